import { IntList, withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { ONE, ZERO, compare, complement, type Rational } from "../../../../formula/rational.js";
import { BoundSide, argumentRequirements, type ValueRequirement } from "./subformulas.js";

/**
 * Finds the leaves that the value of a formula rests on, in a solver's last model. A round is the work on one model.
 *
 * If `box p | box q` must be at least 1/2 and both boxes are 1/2, then a lower bound on one of them justifies it, and
 * the cheaper one is chosen. The value of the other does not matter, so no world is built for it.
 *
 * It works on a `Skeleton`, where every leaf is an atom.
 */
export class Justifier {
  /** The most formulas that one round has evaluated. */
  largestRound = 0;
  private evaluated = 0;
  private readonly values: Rational[] = [];
  private weights = new Float64Array(16);
  private evaluatedIn = new Int32Array(16);
  /** By requirement: the last round that had it, or 0. */
  private requiredIn = new Int32Array(16);
  private round = 1;
  private readonly pending = new IntList();
  private readonly unevaluated = new IntList();

  constructor(
    private readonly formulas: Formulas,
    readonly leafValue: (atom: Formula) => Rational,
    /** How much there may be to search below an atom. */
    private readonly weightOf: (atom: Formula) => number,
    private readonly budget: Budget,
  ) {}

  /** Forgets the values and requirements of the last model. */
  nextRound(): void {
    this.round++;
    this.evaluated = 0;
  }

  /** Reports each atom that the requirement rests on and that this round has not reported yet. */
  *follow(formula: Formula, side: BoundSide, report: (atom: Formula, side: BoundSide) => void): Task<void> {
    const { formulas, pending, budget } = this;
    this.requiredIn = withRoom(this.requiredIn, 2 * formulas.count);
    yield* this.valueOf(formula);
    for (pending.push(2 * formula + side); pending.length > 0;) {
      const requirement = pending.pop();
      const node = requirement >> 1;
      if (this.requiredIn[requirement] === this.round || isTrivial(this.values[node], requirement & 1)) continue;
      this.requiredIn[requirement] = this.round;
      if (formulas.kind(node) === Kind.Atom) report(node, requirement & 1);
      else this.pushJustification(node, requirement & 1);
      if (budget.due(4 + formulas.arity(node))) yield;
    }
  }

  /**
   * Queues the requirements on arguments that together guarantee this one. One argument is enough for a lower bound on
   * a maximum and for an upper bound on a minimum.
   */
  private pushJustification(node: Formula, side: BoundSide): void {
    const { formulas, values } = this;
    const kind = formulas.kind(node);
    let best = -1;
    if (kind === (side === BoundSide.Lower ? Kind.Or : Kind.And)) {
      for (let i = 0; i < formulas.arity(node); i++) {
        const part = formulas.arg(node, i);
        if (compare(values[part], values[node]) === 0) best = this.cheaper(best, 2 * part + side);
      }
    } else if (side === BoundSide.Upper ? kind === Kind.Less : kind === Kind.Implies || kind === Kind.AtMost) {
      // The requirement is that low ≤ high stays true, which rests on one argument if low is 0 or high is 1. The
      // exception is an implication below 1: it has the value of its consequent, and rests on that alone.
      const low = formulas.arg(node, kind === Kind.Less ? 1 : 0);
      const high = formulas.arg(node, kind === Kind.Less ? 0 : 1);
      if (isTrivial(values[high], BoundSide.Upper) || compare(values[low], values[high]) > 0)
        best = 2 * high + BoundSide.Lower;
      if (isTrivial(values[low], BoundSide.Lower)) best = this.cheaper(best, 2 * low + BoundSide.Upper);
    }
    if (best >= 0) this.pending.push(best);
    else for (const part of argumentRequirements(formulas, 2 * node + side)) this.pending.push(part);
  }

  private cheaper(best: ValueRequirement, requirement: ValueRequirement): ValueRequirement {
    return best < 0 || this.costOf(requirement) < this.costOf(best) ? requirement : best;
  }

  /**
   * A requirement that this round has already is free. Next best is the one that was chosen most recently, since its
   * demands have been answered.
   */
  private costOf(requirement: ValueRequirement): number {
    const last = this.requiredIn[requirement];
    return last === this.round ? -1 : Math.min(this.weights[requirement >> 1], last === 0 ? Infinity : 1 / last);
  }

  *valueOf(formula: Formula): Task<Rational> {
    const { formulas, unevaluated, round } = this;
    const evaluatedIn = (this.evaluatedIn = withRoom(this.evaluatedIn, formulas.count));
    this.weights = withRoom(this.weights, formulas.count);
    while (this.values.length < formulas.count) this.values.push(ZERO);
    for (unevaluated.push(formula); unevaluated.length > 0;) {
      const node = unevaluated.items[unevaluated.length - 1];
      const kind = formulas.kind(node);
      const waiting = unevaluated.length;
      if (evaluatedIn[node] !== round) {
        if (kind === Kind.Atom) {
          this.values[node] = this.leafValue(node);
          this.weights[node] = this.weightOf(node);
        } else {
          let weight = 0;
          for (let i = formulas.arity(node) - 1; i >= 0; i--) {
            const part = formulas.arg(node, i);
            if (evaluatedIn[part] !== round) unevaluated.push(part);
            weight += this.weights[part];
          }
          if (unevaluated.length > waiting) continue;
          this.values[node] = this.combined(node);
          this.weights[node] = weight;
        }
      }
      if (evaluatedIn[node] !== round) this.largestRound = Math.max(this.largestRound, ++this.evaluated);
      evaluatedIn[node] = round;
      unevaluated.length--;
      if (this.budget.due(8)) yield;
    }
    return this.values[formula];
  }

  private combined(node: Formula): Rational {
    const { formulas, values } = this;
    const kind = formulas.kind(node);
    if (kind === Kind.Constant) return formulas.value(node);
    let value = values[formulas.arg(node, 0)];
    if (kind === Kind.Inv) return complement(value);
    if (kind === Kind.Delta) return isTrivial(value, BoundSide.Upper) ? ONE : ZERO;
    for (let i = 1; i < formulas.arity(node); i++) {
      const right = values[formulas.arg(node, i)];
      const order = value === right ? 0 : compare(value, right);
      switch (kind) {
        case Kind.And:
          if (order > 0) value = right;
          break;
        case Kind.Or:
          if (order < 0) value = right;
          break;
        case Kind.Implies:
          value = order <= 0 ? ONE : right;
          break;
        case Kind.Less:
          value = order < 0 ? ONE : ZERO;
          break;
        case Kind.AtMost:
          value = order <= 0 ? ONE : ZERO;
          break;
        default:
          throw unexpectedKind(kind);
      }
    }
    return value;
  }
}

/** Whether the bound says nothing: every value is at least 0 and at most 1. */
function isTrivial({ numerator, denominator }: Rational, side: BoundSide): boolean {
  return numerator === (side === BoundSide.Lower ? 0n : denominator);
}
