import { withRoom } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import { rankOfCompound } from "../../semantics/propositional-model.js";
import { Scale } from "../../semantics/scale.js";

/** Which change in a formula's value could spoil the ground model. */
export const enum Need {
  /** It must not be lower. */
  High = 1,
  /** It must not be higher. */
  Low = 2,
}

export function isLeaf(kind: Kind): boolean {
  return kind <= Kind.Atom || kind >= Kind.Forall;
}

/** The values of formulas in the last ground model, and which of them that model depends on. */
export class Valuation {
  ranks = new Int32Array(16);
  needs = new Uint8Array(16);
  /** By rank. */
  values: Rational[] = [];
  top = 1;
  /** The leaves with a need, in the order in which they got it. */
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
      for (let i = isLeaf(formulas.kind(node)) ? -1 : formulas.arity(node) - 1; i >= 0; i--) {
        const arg = formulas.arg(node, i);
        if (!isTracked[arg]) found.push(arg);
        isTracked[arg] = 1;
      }
    }
    this.budget.poll(4 * found.length);
    for (const node of Int32Array.from(found).sort())
      (isLeaf(formulas.kind(node)) ? this.leaves : this.compounds).push(node);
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

  /** Marks enough of a formula's parts that it keeps to its need if they keep to theirs. Reports each newly marked leaf. */
  need(root: Formula, rootNeed: Need, onLeaf: (leaf: Formula, need: Need) => void): void {
    const { formulas, ranks, needs, top } = this;
    const pending: number[] = [];
    const mark = (node: Formula, need: Need): void => {
      if (needs[node] & need || ranks[node] === (need === Need.High ? 0 : top)) return;
      if (needs[node] === 0 && isLeaf(formulas.kind(node))) this.relevant.push(node);
      needs[node] |= need;
      pending.push(node, need);
    };
    mark(root, rootNeed);
    for (let at = 0; at < pending.length; at += 2) {
      const node = pending[at];
      const need = pending[at + 1];
      const opposite = Need.High + Need.Low - need;
      const kind = formulas.kind(node);
      if (isLeaf(kind)) {
        onLeaf(node, need);
      } else if (kind === Kind.And || kind === Kind.Or) {
        if ((kind === Kind.And) !== (need === Need.High)) mark(this.decidingPart(node, need), need);
        else for (let i = 0; i < formulas.arity(node); i++) mark(formulas.arg(node, i), need);
      } else if (kind === Kind.Delta || kind === Kind.Inv) {
        mark(formulas.arg(node, 0), kind === Kind.Delta ? need : opposite);
      } else {
        const left = formulas.arg(node, 0);
        const right = formulas.arg(node, 1);
        const holdsAnyway = need === Need.High && kind !== Kind.Less;
        if (!holdsAnyway || (ranks[right] < top && ranks[left] <= ranks[right])) mark(left, opposite);
        if (!holdsAnyway || ranks[left] > 0) mark(right, need);
        else mark(left, opposite);
      }
    }
    this.budget.poll(2 * pending.length);
  }

  /** A part with the value of the whole: if possible one that is needed anyway, or else an atom. */
  private decidingPart(junction: Formula, need: Need): Formula {
    const { formulas, ranks } = this;
    let best = -1;
    for (let i = 0; i < formulas.arity(junction); i++) {
      const part = formulas.arg(junction, i);
      if (ranks[part] !== ranks[junction]) continue;
      if (this.needs[part] & need) return part;
      if (best < 0 || (formulas.kind(part) <= Kind.Atom && formulas.kind(best) > Kind.Atom)) best = part;
    }
    return best;
  }
}
