import { InputFault } from "../../base/errors.js";
import type { Rational } from "../../formula/rational.js";

export const MODAL_LOGICS = ["gk", "gkc", "gw", "gwc", "k", "s5g"] as const;
export type ModalLogic = (typeof MODAL_LOGICS)[number];

export interface Logic {
  /** As the user wrote it. */
  readonly name: string;
  /** The number of truth values, which are evenly spaced; Infinity for all of [0,1]. */
  readonly values: number;
  readonly modal?: ModalLogic;
}

export const GD: Logic = { name: "gd", values: Infinity };
export const LOGIC_SUMMARIES: Record<string, string> = {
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
};
export const LOGIC_NAMES: readonly string[] = Object.keys(LOGIC_SUMMARIES);
/** What our logics are called elsewhere. */
const OTHER_NAMES: [RegExp, string][] = [
  [/^(g|lc|g(o|oe|ö)del(-dummett)?|dummett|ginf)$/, "gd"],
  [/^(classical|boolean|cl|cpc|fol)$/, "cpl"],
  [/^here-?and-?there$/, "ht"],
];
export const MAX_TRUTH_VALUES = 1_000_000_000;

export function finiteLogic(values: number): Logic {
  return { name: `g${values}`, values };
}

export function parseLogic(name: string): Logic {
  if (name === "gd") return GD;
  if (name === "cpl" || name === "ht") return { name, values: name === "cpl" ? 2 : 3 };
  const modal = MODAL_LOGICS.find((known) => known === name);
  if (modal) return { name, values: modal === "k" ? 2 : Infinity, modal };
  const match = /^g(d?)(\d+)$/.exec(name);
  if (!match) throw unknownLogic(name);
  const values = Number(match[2]) + (match[1] ? 2 : 0);
  if (values < 2 || values > MAX_TRUTH_VALUES) {
    throw new InputFault("UsageError", `logic \`${name}\`: a finite logic has 2 to ${MAX_TRUTH_VALUES} truth values`);
  }
  return { name, values };
}

/** The names are too short for a guess by distance: `ipl` is one letter from `cpl`, and another logic. */
function unknownLogic(name: string): InputFault {
  const folded = name
    .trim()
    .toLowerCase()
    .replace(/^g[_-](?=\d)/, "g");
  const isOurs = LOGIC_NAMES.includes(folded) || /^gd?\d+$/.test(folded);
  const meant = isOurs ? folded : OTHER_NAMES.find(([pattern]) => pattern.test(folded))?.[1];
  const known = `the logics are ${LOGIC_NAMES.join(", ")}, with a number for N or K; --help describes them`;
  return new InputFault(
    "UsageError",
    `unknown logic \`${name}\`: ${meant ? `did you mean \`${meant}\`? All ` : ""}${known}`,
  );
}

export function isTruthValue(logic: Logic, { numerator, denominator }: Rational): boolean {
  if (numerator < 0n || numerator > denominator) return false;
  return logic.values === Infinity || BigInt(logic.values - 1) % denominator === 0n;
}

/** The position of a truth value among those of a finite logic, from 0 to `values` − 1. */
export function levelOf(logic: Logic, { numerator, denominator }: Rational): number {
  return Number((numerator * BigInt(logic.values - 1)) / denominator);
}
