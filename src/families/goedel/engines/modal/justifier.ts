import { IntList, withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { ONE, ZERO, compare, complement, type Rational } from "../../../../formula/rational.js";
import { Side, partsOf, type Need } from "./subformulas.js";

/**
 * Follows a need through the connectives to the leaves that justify it in the solver's model. Where one part of
 * several is enough, it takes the cheapest. All other leaves are free, and no world is made for them.
 */
export class Needs {
  /** The most formulas that one round has evaluated. */
  largestRound = 0;
  private evaluated = 0;
  private readonly values: Rational[] = [];
  private weights = new Float64Array(16);
  private evaluatedIn = new Int32Array(16);
  /** By need: the last round that had it. */
  private neededIn = new Int32Array(16);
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

  /** Forgets the values and needs of the last model. */
  nextRound(): void {
    this.round++;
    this.evaluated = 0;
  }

  /** Reports each atom that the need rests on and that this round has not reported yet. */
  *follow(formula: Formula, side: Side, report: (atom: Formula, side: Side) => void): Task<void> {
    const { formulas, pending, budget } = this;
    this.neededIn = withRoom(this.neededIn, 2 * formulas.count);
    yield* this.valueOf(formula);
    for (pending.push(2 * formula + side); pending.length > 0;) {
      const need = pending.pop();
      const node = need >> 1;
      if (this.neededIn[need] === this.round || isVoid(this.values[node], need & 1)) continue;
      this.neededIn[need] = this.round;
      if (formulas.kind(node) === Kind.Atom) report(node, need & 1);
      else this.pushJustification(node, need & 1);
      if (budget.due(4 + formulas.arity(node))) yield;
    }
  }

  private pushJustification(node: Formula, side: Side): void {
    const { formulas, values } = this;
    const kind = formulas.kind(node);
    let best = -1;
    if (kind === (side === Side.Lower ? Kind.Or : Kind.And)) {
      for (let i = 0; i < formulas.arity(node); i++) {
        const part = formulas.arg(node, i);
        if (compare(values[part], values[node]) === 0) best = this.cheaper(best, 2 * part + side);
      }
    } else if (side === Side.Upper ? kind === Kind.Less : kind === Kind.Implies || kind === Kind.AtMost) {
      // The need is low ≤ high. It rests on one side alone if low is 0 or high is 1, or if an implication is below 1.
      const low = formulas.arg(node, kind === Kind.Less ? 1 : 0);
      const high = formulas.arg(node, kind === Kind.Less ? 0 : 1);
      if (isVoid(values[high], Side.Upper) || compare(values[low], values[high]) > 0) best = 2 * high + Side.Lower;
      if (isVoid(values[low], Side.Lower)) best = this.cheaper(best, 2 * low + Side.Upper);
    }
    if (best >= 0) this.pending.push(best);
    else for (const part of partsOf(formulas, 2 * node + side)) this.pending.push(part);
  }

  private cheaper(best: Need, need: Need): Need {
    return best < 0 || this.costOf(need) < this.costOf(best) ? need : best;
  }

  /** Keeping to the latest choice keeps its demands, which are answered already. */
  private costOf(need: Need): number {
    const last = this.neededIn[need];
    return last === this.round ? -1 : Math.min(this.weights[need >> 1], last === 0 ? Infinity : 1 / last);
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
    if (kind === Kind.Delta) return isVoid(value, Side.Upper) ? ONE : ZERO;
    for (let i = 1; i < formulas.arity(node); i++) {
      const right = values[formulas.arg(node, i)];
      const order = value === right ? 0 : compare(value, right);
      if (kind === Kind.And) value = order <= 0 ? value : right;
      else if (kind === Kind.Or) value = order >= 0 ? value : right;
      else if (kind === Kind.Implies) value = order <= 0 ? ONE : right;
      else value = order < 0 || (order === 0 && kind === Kind.AtMost) ? ONE : ZERO;
    }
    return value;
  }
}

/** Every value is at least 0 and at most 1. */
function isVoid({ numerator, denominator }: Rational, side: Side): boolean {
  return numerator === (side === Side.Lower ? 0n : denominator);
}
