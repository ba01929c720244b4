export type Format = "native" | "tptp";

/** Builds the text of propositional formulas. Every compound is bracketed, since TPTP has no precedence. */
export interface Notation {
  readonly falsum: string;
  not(operand: string): string;
  and(parts: string[]): string;
  or(parts: string[]): string;
  implies(antecedent: string, consequent: string): string;
  iff(left: string, right: string): string;
  /** Has the value 1 when `low < high` or `low` is 1. */
  below(low: string, high: string): string;
  problem(premises: string[], goal: string | undefined): string;
}

function notation(falsum: string, arrow: string, problem: Notation["problem"]): Notation {
  const implies = (antecedent: string, consequent: string): string => `(${antecedent} ${arrow} ${consequent})`;
  const chain = (operator: string, parts: string[]): string =>
    parts.length === 1 ? parts[0] : `(${parts.join(` ${operator} `)})`;
  return {
    falsum,
    not: (operand) => `~ ${operand}`,
    and: (parts) => chain("&", parts),
    or: (parts) => chain("|", parts),
    implies,
    iff: (left, right) => `(${left} <${arrow} ${right})`,
    below: (low, high) => implies(implies(high, low), low),
    problem,
  };
}

export const NOTATIONS: Record<Format, Notation> = {
  native: notation("false", "->", (premises, goal) => `${premises.join(",\n")}\n|- ${goal ?? ""}\n`),
  tptp: notation("$false", "=>", (premises, goal) => {
    const lines = premises.map((premise, i) => `fof(premise_${i}, axiom, ${premise}).\n`);
    return lines.join("") + (goal === undefined ? "" : `fof(goal, conjecture, ${goal}).\n`);
  }),
};
