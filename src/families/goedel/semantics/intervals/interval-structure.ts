import type { Budget } from "../../../../base/budget.js";
import { shortened } from "../../../../base/shortened.js";
import type { Task } from "../../../../base/task.js";
import { isTruthValue } from "../../../../formula/logic.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { GoedelLogic } from "../../logics.js";
import type { UsedSymbol } from "../signature.js";
import { ModelFault } from "../structure.js";
import { fixed, substituted, type Linear } from "./linear.js";
import { BOTTOM, TOP, isPoint, order, sweep, type Piece, type Quantity } from "./sweep.js";

/** A linear function of one of a symbol's arguments, which are numbered from 0. */
export type ArgumentTerm = Linear<number>;

export interface Condition {
  readonly left: ArgumentTerm;
  readonly relation: "<" | "=";
  readonly right: ArgumentTerm;
}

export interface Case {
  readonly conditions: readonly Condition[];
  readonly value: ArgumentTerm;
}

/** An interval model in numbers. */
export interface IntervalStructure {
  /** Ascending and disjoint. */
  readonly individuals: readonly Piece[];
  /** A predicate that is missing has no cases. */
  readonly cases: ReadonlyMap<SymbolId, readonly Case[]>;
}

export function termAt(term: ArgumentTerm, args: readonly Quantity[]): Quantity {
  return substituted(term, args[term.variable ?? 0]);
}

export function holds({ left, relation, right }: Condition, args: readonly Quantity[]): boolean {
  const sign = order(termAt(left, args), termAt(right, args));
  return relation === "<" ? sign < 0 : sign === 0;
}

/**
 * Throws `ModelFault` unless each function is total, and each case yields a truth value or an individual as it should.
 * A case must do so wherever its conditions on the argument that it uses hold, even if an earlier case covers the place.
 * So the check never has to go through tuples.
 */
export function* checkRanges(
  { individuals, cases }: IntervalStructure,
  signature: readonly UsedSymbol[],
  logic: GoedelLogic,
  budget: Budget,
): Task<void> {
  const isValue = (value: Quantity): boolean =>
    value.variable
      ? logic.values === Infinity && order(BOTTOM, value) <= 0 && order(value, TOP) <= 0
      : isTruthValue(logic, value.plus);
  for (const { symbol, name, arity, isPredicate } of signature) {
    const own = cases.get(symbol) ?? [];
    const shown = `\`${shortened(name, 80)}\``;
    if (!isPredicate && own.at(-1)?.conditions.length !== 0)
      throw new ModelFault(`${shown} needs a last case without conditions`);
    for (const [position, { conditions, value }] of own.entries()) {
      const isAboutValue = ({ variable }: ArgumentTerm): boolean =>
        variable === undefined || variable === value.variable;
      const bounds = conditions.filter(({ left, right }) => isAboutValue(left) && isAboutValue(right));
      for (const { at } of value.variable === undefined ? [{ at: BOTTOM }] : sweep(individuals, 0)) {
        if (budget.due(16 + arity + conditions.length + (isPredicate ? 0 : individuals.length))) yield;
        const args = new Array<Quantity>(arity).fill(at);
        if (!bounds.every((bound) => holds(bound, args))) continue;
        const result = termAt(value, args);
        if (isPredicate ? isValue(result) : individuals.some((piece) => isIn(piece, result))) continue;
        const what = isPredicate ? `truth value of ${logic.name}` : "individual";
        throw new ModelFault(`case ${position + 1} of ${shown} can yield what is no ${what}`);
      }
    }
  }
}

function isIn(piece: Piece, quantity: Quantity): boolean {
  const sign = order(quantity, fixed(piece.from));
  return isPoint(piece) ? sign === 0 : sign > 0 && order(quantity, fixed(piece.to)) < 0;
}
