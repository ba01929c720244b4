import { CONNECTIVES } from "./connectives.js";
import type { Kind } from "./formulas.js";

/**
 * The words for kinds and roles in stored certificates, in the order of their enums. They never change.
 * No certificate lists a symbol of `Role.Connective`, so that role has no word.
 */
export const KIND_NAMES: readonly string[] = Object.values(CONNECTIVES).map(({ name }) => name);
export const ROLE_NAMES: readonly string[] = ["predicate", "function", "variable", "distinct", "agent", "equality"];

/** Whether a node's label is a symbol. */
export function hasSymbol(kind: Kind): boolean {
  return CONNECTIVES[kind].hasSymbol === true;
}
