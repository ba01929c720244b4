import type { Budget } from "../../../../base/budget.js";
import { shortened } from "../../../../base/shortened.js";
import type { Task } from "../../../../base/task.js";
import { isTruthValue } from "../../../../formula/logic.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { GoedelLogic } from "../../logics.js";
import type { UsedSymbol } from "../signature.js";
import { ModelFault } from "../structure.js";
import { fixed, inverse, substituted, type Linear } from "./linear.js";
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

/** The position of the first piece that the quantity does not lie beyond, or else of the last. */
export function pieceAt(quantity: Quantity, individuals: readonly Piece[]): number {
  let [low, high] = [0, individuals.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    const sign = order(quantity, fixed(individuals[middle].to));
    if (sign > 0 || (sign === 0 && !isPoint(individuals[middle]))) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first and the last piece in which an argument can meet the conditions that compare it with a number. */
export function spanOf(
  conditions: readonly Condition[],
  place: number,
  individuals: readonly Piece[],
): [number, number] {
  let [first, last] = [0, individuals.length - 1];
  for (const { left, relation, right } of conditions) {
    const [moving, other] = left.variable === place ? [left, right] : [right, left];
    if (moving.variable !== place || other.variable !== undefined) continue;
    const piece = pieceAt(substituted(inverse(moving), fixed(other.plus)), individuals);
    const isUpperBound = (moving === left) === moving.times.numerator > 0n;
    if (isUpperBound || relation === "=") last = Math.min(last, piece);
    if (!isUpperBound || relation === "=") first = Math.max(first, piece);
  }
  return [first, last];
}

/**
 * Throws `ModelFault` unless each function is total, and each case yields a truth value or an individual as it should.
 * For a case, only conditions on the one argument that it uses are heeded, so the check never goes through tuples.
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
      const isAboutValue = ({ left, right }: Condition): boolean =>
        [left, right].every(({ variable }) => variable === undefined || variable === value.variable);
      const bounds = conditions.filter(isAboutValue);
      const [first, last] = spanOf(bounds, value.variable ?? 0, individuals);
      const places = value.variable === undefined ? [{ at: BOTTOM }] : sweep(individuals.slice(first, last + 1), 0);
      for (const { at } of places) {
        if (budget.due(32 + arity + 4 * conditions.length)) yield;
        const args = new Array<Quantity>(arity).fill(at);
        if (!bounds.every((bound) => holds(bound, args))) continue;
        const result = termAt(value, args);
        if (isPredicate ? isValue(result) : isIn(individuals[pieceAt(result, individuals)], result)) continue;
        budget.poll(8 * position);
        const applies = (earlier: Case): boolean =>
          earlier.conditions.every((test) => isAboutValue(test) && holds(test, args));
        if (own.slice(0, position).some(applies)) continue;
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
