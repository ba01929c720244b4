import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import { Polarity } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import type { QuantifierRecord, QuantifierWitness } from "./quantifiers.js";
import type { GroundValuation } from "./valuation.js";

/** A bound, with its rank in the ground model. */
interface RankedBound {
  formula: Formula;
  rank: number;
}

/**
 * Which witnesses must be chosen before which. A witness is picked to suit its formula and its bounds, so the witnesses
 * whose constants occur in those come first. The axioms are sound only while this order has no cycle: no w can be
 * picked so that p(w) < p(w).
 */
export class WitnessOrder {
  private readonly owners = new Map<Term, QuantifierWitness>();
  private readonly mentioned = new Map<Formula, QuantifierWitness[]>();

  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  enter(witness: QuantifierWitness, quantified: Formula): void {
    for (const constant of witness.terms) this.owners.set(constant, witness);
    this.placeAfter(witness, quantified);
  }

  /** Puts the witness after all those whose constants occur in the formula. */
  placeAfter(witness: QuantifierWitness, formula: Formula): void {
    const mentioned = this.witnessesIn(formula);
    if (globalThis.CHECKS_INVARIANTS) {
      const later = withDependents(witness);
      invariant(!mentioned.some((other) => later.has(other)), "no witness depends on itself");
    }
    for (const earlier of mentioned) earlier.dependents.add(witness);
  }

  /** The witness and those that must be chosen after it. */
  from(witness: QuantifierWitness): Set<QuantifierWitness> {
    const later = withDependents(witness);
    this.budget.poll(4 * later.size);
    return later;
  }

  witnessesIn(formula: Formula): QuantifierWitness[] {
    let witnesses = this.mentioned.get(formula);
    if (witnesses) return witnesses;
    const nodes = new Set([formula]);
    for (const node of nodes) for (const arg of this.formulas.args(node)) nodes.add(arg);
    this.budget.poll(8 * nodes.size);
    witnesses = [...new Set([...nodes].flatMap((node) => this.owners.get(node) ?? []))];
    this.mentioned.set(formula, witnesses);
    return witnesses;
  }
}

/**
 * Finds bounds for witnesses. In [0,1] an infimum need not be attained, so a witness w of `forall x. p(x)` cannot be
 * asked to have its value. But for any formula b above the infimum, w can be picked with p(w) < b: it passes the bound
 * b. The bounds worth asking for are the relevant leaves that the ground model puts between a quantified formula and
 * its best witness.
 */
export class WitnessBounds {
  /** Leaves needed positively are bounds for `forall`, and those needed negatively for `exists`. Oldest first. */
  private readonly high: RankedBound[] = [];
  private readonly low: RankedBound[] = [];

  constructor(
    formulas: Formulas,
    private readonly valuation: GroundValuation,
    private readonly order: WitnessOrder,
    private readonly budget: Budget,
  ) {
    const { ranks, needs, top, hasInv } = valuation;
    for (const leaf of new Set([FALSE, TRUE, ...Int32Array.from(valuation.relevant).sort()])) {
      const own = formulas.kind(leaf) === Kind.Constant ? Polarity.Both : needs[leaf];
      for (const need of [Polarity.Positive, Polarity.Negative]) {
        if (!(own & need)) continue;
        const [same, opposite] = need === Polarity.Positive ? [this.high, this.low] : [this.low, this.high];
        same.push({ formula: leaf, rank: ranks[leaf] });
        if (hasInv && leaf !== FALSE && leaf !== TRUE)
          opposite.push({ formula: formulas.unary(Kind.Inv, leaf), rank: top - ranks[leaf] });
      }
    }
  }

  /**
   * Of the bounds that the witness fails to pass, `usable` has up to two that may be asked of it: the oldest, and the
   * tightest that adds nothing to the order of witnesses. `blocked` is the tightest of those that depend on the
   * witness.
   */
  missedBy(quantifier: QuantifierRecord, witness: QuantifierWitness): { usable: Formula[]; blocked?: Formula } {
    const { ranks } = this.valuation;
    const sign = quantifier.isUniversal ? 1 : -1;
    const distance = (rank: number): number => sign * (rank - ranks[quantifier.node]);
    const reach = distance(ranks[witness.body]);
    if (reach <= 0) return { usable: [] };
    const all = quantifier.isUniversal ? this.high : this.low;
    this.budget.poll(all.length);
    const later = this.order.from(witness);
    let oldest: RankedBound | undefined;
    let tightest: RankedBound | undefined;
    let blocked: RankedBound | undefined;
    const tighter = (known: RankedBound | undefined, bound: RankedBound): RankedBound =>
      known && distance(known.rank) <= distance(bound.rank) ? known : bound;
    for (const bound of all) {
      if (distance(bound.rank) <= 0 || distance(bound.rank) > reach) continue;
      const mentioned = this.order.witnessesIn(bound.formula);
      if (mentioned.some((other) => later.has(other))) {
        blocked = tighter(blocked, bound);
        continue;
      }
      oldest ??= bound;
      // A bound that orders no further witnesses cannot block another one later.
      if (mentioned.every((other) => other.dependents.has(witness))) tightest = tighter(tightest, bound);
    }
    const usable = [...new Set([oldest, tightest])].flatMap((bound) => bound?.formula ?? []);
    return { usable, blocked: blocked?.formula };
  }
}

function withDependents(witness: QuantifierWitness): Set<QuantifierWitness> {
  const later = new Set([witness]);
  for (const each of later) for (const dependent of each.dependents) later.add(dependent);
  return later;
}
