import type { Budget } from "../../../../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import type { Quantifier, Witness } from "./quantifiers.js";
import { Need, type Valuation } from "./valuation.js";

/** A formula that a witness can be made to pass, and its rank. */
interface Bound {
  formula: Formula;
  rank: number;
}

/** The order in which witnesses are chosen. A witness can pass any bounds that do not depend on it, all at once. */
export class WitnessOrder {
  private readonly owners = new Map<Term, Witness>();
  private readonly mentioned = new Map<Formula, Witness[]>();

  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  enter(witness: Witness, quantified: Formula): void {
    for (const constant of witness.terms) this.owners.set(constant, witness);
    this.placeAfter(witness, quantified);
  }

  placeAfter(witness: Witness, formula: Formula): void {
    for (const earlier of this.witnessesIn(formula)) earlier.dependents.add(witness);
  }

  /** The witness and those that must be chosen after it. */
  from(witness: Witness): Set<Witness> {
    const later = new Set([witness]);
    for (const each of later) for (const dependent of each.dependents) later.add(dependent);
    this.budget.poll(4 * later.size);
    return later;
  }

  witnessesIn(formula: Formula): Witness[] {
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
 * In [0,1] an infimum need not be attained, but a witness can get below any bound that lies above it. This finds the
 * bounds that the ground model has between a quantified formula and its best witness.
 */
export class Bounds {
  /** What must stay high is a bound for universal formulas, and what must stay low for existential ones. Oldest first. */
  private readonly high: Bound[] = [];
  private readonly low: Bound[] = [];

  constructor(
    formulas: Formulas,
    private readonly valuation: Valuation,
    private readonly order: WitnessOrder,
    private readonly budget: Budget,
  ) {
    const { ranks, needs, top, hasInv } = valuation;
    for (const leaf of new Set([FALSE, TRUE, ...Int32Array.from(valuation.relevant).sort()])) {
      const own = formulas.kind(leaf) === Kind.Constant ? Need.High | Need.Low : needs[leaf];
      for (const need of [Need.High, Need.Low]) {
        if (!(own & need)) continue;
        const [same, opposite] = need === Need.High ? [this.high, this.low] : [this.low, this.high];
        same.push({ formula: leaf, rank: ranks[leaf] });
        if (hasInv && leaf > TRUE) opposite.push({ formula: formulas.unary(Kind.Inv, leaf), rank: top - ranks[leaf] });
      }
    }
  }

  /** The bounds that the witness fails to pass: those that it may be given, and the tightest of the others. */
  missedBy(quantifier: Quantifier, witness: Witness): { usable: Formula[]; blocked?: Formula } {
    const { ranks } = this.valuation;
    const sign = quantifier.isUniversal ? 1 : -1;
    const distance = (rank: number): number => sign * (rank - ranks[quantifier.node]);
    const reach = distance(ranks[witness.body]);
    if (reach <= 0) return { usable: [] };
    const all = quantifier.isUniversal ? this.high : this.low;
    this.budget.poll(all.length);
    const later = this.order.from(witness);
    let oldest: Bound | undefined;
    let tightest: Bound | undefined;
    let blocked: Bound | undefined;
    const tighter = (known: Bound | undefined, bound: Bound): Bound =>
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
