import { withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { isAtomic, Polarity, isTruthFunctional, unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import { rankOfCompound } from "../../semantics/propositional-model.js";
import { Scale } from "../../semantics/scale.js";

/** A leaf is a formula that the ground solver does not look into: a constant, an atom or a quantified formula. */
export function isGroundLeaf(kind: Kind): boolean {
  return !isTruthFunctional(kind);
}

/**
 * The values of formulas in the last ground model, and which of them that model depends on.
 *
 * A value is kept as its rank: its position among the model's values, from 0 to `top`. A formula is needed positively
 * if the model relies on its value being no lower, and negatively if on its being no higher. If the premise `p | q`
 * holds because p is 1, then p is needed positively and q not at all. A leaf that is needed is called relevant, and the
 * search looks at no other.
 */
export class GroundValuation {
  ranks = new Int32Array(16);
  /** By formula: the polarities with which it is needed, or 0. */
  needs = new Uint8Array(16);
  /** The truth value of each rank. */
  values: Rational[] = [];
  top = 1;
  /** The leaves that are needed, in the order in which they were marked. */
  relevant: Formula[] = [];
  /** Arguments come before their parents. */
  private readonly compounds: Formula[] = [];
  private readonly leaves: Formula[] = [FALSE, TRUE];
  private isTracked = Uint8Array.of(1, 1);

  constructor(
    private readonly formulas: Formulas,
    readonly hasInv: boolean,
    private readonly budget: Budget,
  ) {}

  /** From the next `update` on, the formula and its parts have ranks. */
  track(root: Formula): void {
    const { formulas } = this;
    const isTracked = (this.isTracked = withRoom(this.isTracked, formulas.count));
    const found = isTracked[root] ? [] : [root];
    isTracked[root] = 1;
    for (const node of found) {
      for (let i = isGroundLeaf(formulas.kind(node)) ? -1 : formulas.arity(node) - 1; i >= 0; i--) {
        const arg = formulas.arg(node, i);
        if (!isTracked[arg]) found.push(arg);
        isTracked[arg] = 1;
      }
    }
    this.budget.poll(4 * found.length);
    for (const node of Int32Array.from(found).sort())
      (isGroundLeaf(formulas.kind(node)) ? this.leaves : this.compounds).push(node);
  }

  /** Takes a new model, and forgets all needs. */
  *update(valueOf: (leaf: Formula) => Rational): Task<void> {
    const { formulas, budget } = this;
    const fractions: string[] = [];
    for (const leaf of this.leaves) {
      const value = formulas.kind(leaf) === Kind.Constant ? formulas.value(leaf) : valueOf(leaf);
      fractions.push(value.numerator === 0n ? "0" : value.denominator === 1n ? "1" : showRational(value));
      if (budget.due(8)) yield;
    }
    const scale = new Scale(fractions, this.hasInv);
    const ranks = (this.ranks = withRoom(this.ranks, formulas.count));
    this.values = scale.values;
    this.top = scale.top;
    this.leaves.forEach((leaf, at) => (ranks[leaf] = scale.rankOf(fractions[at])));
    for (const node of this.compounds) {
      ranks[node] = rankOfCompound(formulas, node, ranks, this.top);
      if (budget.due(2)) yield;
    }
    this.needs = withRoom(this.needs, formulas.count).fill(0);
    this.relevant = [];
  }

  /**
   * Marks a formula as needed, and with it enough of its parts to keep its value from moving the wrong way. A
   * conjunction that must not fall needs all its members, but one that must not rise needs only a least member.
   * `onLeaf` hears of each new mark on a leaf.
   */
  need(root: Formula, rootNeed: Polarity, onLeaf: (leaf: Formula, need: Polarity) => void): void {
    const { formulas, ranks, needs, top } = this;
    const pending: number[] = [];
    const mark = (node: Formula, need: Polarity): void => {
      if (needs[node] & need || ranks[node] === (need === Polarity.Positive ? 0 : top)) return;
      if (needs[node] === 0 && isGroundLeaf(formulas.kind(node))) this.relevant.push(node);
      needs[node] |= need;
      pending.push(node, need);
    };
    mark(root, rootNeed);
    for (let at = 0; at < pending.length; at += 2) {
      const node = pending[at];
      const need = pending[at + 1];
      const opposite = Polarity.Both ^ need;
      const kind = formulas.kind(node);
      if (isGroundLeaf(kind)) {
        onLeaf(node, need);
      } else if (kind === Kind.And || kind === Kind.Or) {
        if ((kind === Kind.And) !== (need === Polarity.Positive)) mark(this.decidingPart(node, need), need);
        else for (let i = 0; i < formulas.arity(node); i++) mark(formulas.arg(node, i), need);
      } else if (kind === Kind.Delta || kind === Kind.Inv) {
        mark(formulas.arg(node, 0), kind === Kind.Delta ? need : opposite);
      } else if (kind === Kind.Implies || kind === Kind.AtMost || kind === Kind.Less) {
        const left = formulas.arg(node, 0);
        const right = formulas.arg(node, 1);
        // `A -> B` and `A <= B` stay high by A alone if A is 0, and by B alone if B is 1 or lies below A.
        const oneSideMayDo = need === Polarity.Positive && kind !== Kind.Less;
        if (!oneSideMayDo || (ranks[right] < top && ranks[left] <= ranks[right])) mark(left, opposite);
        if (!oneSideMayDo || ranks[left] > 0) mark(right, need);
        else mark(left, opposite);
      } else {
        throw unexpectedKind(kind);
      }
    }
    this.budget.poll(2 * pending.length);
  }

  /** A part with the value of the whole: if possible one that is needed anyway, or else an atom. */
  private decidingPart(junction: Formula, need: Polarity): Formula {
    const { formulas, ranks } = this;
    let best = -1;
    for (let i = 0; i < formulas.arity(junction); i++) {
      const part = formulas.arg(junction, i);
      if (ranks[part] !== ranks[junction]) continue;
      if (this.needs[part] & need) return part;
      if (best < 0 || (isAtomic(formulas.kind(part)) && !isAtomic(formulas.kind(best)))) best = part;
    }
    if (globalThis.CHECKS_INVARIANTS) invariant(best >= 0, "a minimum or maximum has the rank of one of its parts");
    return best;
  }
}
