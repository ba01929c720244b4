import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Kind, type Formula, type Term } from "../../logic/formulas.js";
import { setEntry, type Model } from "../../logic/model.js";
import { showRational } from "../../logic/rational.js";
import { elementName, entryKey } from "../../logic/structure.js";
import { EQUALS, modelName } from "../../logic/symbols.js";
import type { Axioms } from "./axioms.js";
import { equationLevels } from "./equality.js";
import type { TermGraph } from "./term-graph.js";
import { Need, type Valuation } from "./valuation.js";

interface Entry {
  rank: number;
  element?: number;
}

/**
 * The model whose elements are the classes of terms that are equal to degree 1. The valuation must violate no equality
 * axiom, and the graph must start with no equations. What is known of a tuple spreads to similar ones: a predicate's
 * value up to their similarity, and a function's value to those that have no more similar tuple with a value.
 */
export function* termModel(axioms: Axioms, valuation: Valuation, graph: TermGraph, budget: Budget): Task<Model> {
  const { formulas } = axioms;
  const { top, ranks, needs } = valuation;
  const elements = new Map<Term, number>();
  const firstTerms: Term[] = [];
  const predicates = new Map<string, Entry>();
  const functions = new Map<string, Entry>();
  const facts = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom && needs[leaf] & Need.High);

  for (const [level, equations] of equationLevels(axioms, valuation)) {
    graph.assume(equations);
    for (const term of level === top ? graph.terms : []) {
      elements.set(term, elements.get(graph.representative(term)) ?? firstTerms.push(term) - 1);
    }
    const similar = new Map<number, number[]>();
    firstTerms.forEach((term, element) => {
      if (!similar.get(graph.find(term))?.push(element)) similar.set(graph.find(term), [element]);
    });
    function* spread(table: Map<string, Entry>, name: string, args: Term[], entry: Entry): Task<void> {
      const choices = args.map((arg) => similar.get(graph.find(arg)) as number[]);
      const count = choices.reduce((product, { length }) => product * length, 1);
      for (let number = 0; number < count; number++) {
        let rest = number;
        const tuple = choices.map((choice) => {
          const digit = rest % choice.length;
          rest = (rest - digit) / choice.length;
          return choice[digit];
        });
        const key = entryKey(name, tuple);
        if ((table.get(key)?.rank ?? 0) < entry.rank) table.set(key, entry);
        if (budget.due(32)) yield;
      }
    }
    const nameOf = (node: Formula): string => modelName(formulas.symbols, formulas.label(node));
    for (const term of graph.terms) {
      yield* spread(functions, nameOf(term), formulas.args(term), { rank: level, element: elements.get(term) });
    }
    for (const atom of facts) {
      if (formulas.label(atom) === EQUALS) continue;
      yield* spread(predicates, nameOf(atom), formulas.args(atom), { rank: Math.min(level, ranks[atom]) });
    }
    for (const group of level === top ? [] : similar.values()) {
      yield* spread(predicates, "=", [firstTerms[group[0]], firstTerms[group[0]]], { rank: level });
    }
  }
  firstTerms.forEach((_, element) => predicates.delete(entryKey("=", [element, element])));

  const domain = Array.from({ length: Math.max(1, firstTerms.length) }, (_, element) => elementName(element));
  const model: Required<Pick<Model, "values" | "domain" | "functions">> = { values: {}, domain, functions: {} };
  for (const [key, { rank }] of predicates) setEntry(model.values, key, showRational(valuation.values[rank]));
  for (const [key, { element = 0 }] of functions) setEntry(model.functions, key, domain[element]);
  return model;
}
