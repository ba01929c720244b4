import type { FamilyEntry } from "../../kernel/family-entry.js";
import { logicNamed } from "./logics.js";

/** Gödel logics: propositional, first-order and modal, with finitely or infinitely many truth values. */
export const goedel = {
  name: "goedel",
  logics: {
    gd: "Gödel-Dummett logic, with every truth value from 0 to 1 (the default)",
    gN: "Gödel logic with N truth values, such as g3 with 0, 1/2 and 1",
    gdK: "linear Kripke models of height at most K, such as gd1, which is g3",
    cpl: "classical logic, which is g2",
    ht: "here-and-there, the logic of answer set programs, which is g3",
    gk: "Gödel modal logic, where accessibility has degrees",
    gkc: "gk where accessibility is two-valued",
    gw: "gk where some world attains each infimum and supremum",
    gwc: "gw where accessibility is two-valued",
    k: "classical modal logic K",
    s5g: "Gödel logic of knowledge for several agents, with box[a] and dia[a]",
  },
  engines: {
    rgd: "propositional: builds a countermodel with the fewest worlds, forward",
    cdcl: "propositional: learns clauses about the order of the truth values",
    layers: "propositional: SAT with a layer for each world, fast where few decide",
    chaining: "first-order: proves by chaining order clauses",
    hyperres: "first-order: proves by hyperresolution on order clauses",
    finite: "first-order: finds finite countermodels",
    intervals: "first-order: finds infinite countermodels, over intervals of rationals",
    "one-variable": "first-order: decides problems with one variable and no functions",
    instances: "first-order: instantiates quantifiers, for problems with many cases",
    modal: "decides the modal logics, one world at a time",
    decompose: "small propositional problems: a tableau to read",
    graph: "small propositional problems: one graph whose cycles are the proof",
  },
  targets: ["native", "tptp", "clauses", "smtlib", "dimacs", "kripke"],
  otherNames: [
    [/^(g|lc|g(o|oe|ö)del(-dummett)?|dummett|ginf)$/, "gd"],
    [/^(classical|boolean|cl|cpc|fol)$/, "cpl"],
    [/^here-?and-?there$/, "ht"],
  ],
  logicNamed,
  load: () => import("./family.js"),
} as const satisfies FamilyEntry;
