import { Kind } from "./formulas.js";

/** The words for kinds and roles in stored certificates, in the order of their enums. They never change. */
export const KIND_NAMES: readonly string[] = [
  "constant",
  "atom",
  "and",
  "or",
  "implies",
  "delta",
  "inv",
  "less",
  "less-or-equal",
  "forall",
  "exists",
  "box",
  "dia",
  "variable",
  "function",
];
export const ROLE_NAMES: readonly string[] = ["predicate", "function", "variable", "distinct", "agent", "equality"];

/** Whether a node's label is a symbol. */
export function hasSymbol(kind: Kind): boolean {
  return kind === Kind.Atom || kind >= Kind.Forall;
}
