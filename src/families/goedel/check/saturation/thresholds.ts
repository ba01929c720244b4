import type { Budget } from "../../../../base/budget.js";
import { compare, complement, ONE, ZERO, type Rational } from "../../../../formula/rational.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { Reading } from "../first-order/reading.js";
import {
  isThreshold,
  isVariable,
  MIRROR,
  variablesOf,
  type Clause,
  type Head,
  type Literal,
  type Term,
} from "../first-order/terms.js";
import { FalseClause } from "./false-clause.js";
import type { Ordering } from "./ordering.js";
import { matches, mirrorsVariable } from "./unification.js";

/**
 * The certificate's linear order of all ground thresholds. Finitely many, the points, are given a place. The others are
 * added one by one in the term ordering: just below their ceiling if their symbol is rising, and else just above 0.
 */
export class ThresholdOrder {
  readonly rising = new Set<Head>();
  private readonly points = new Map<Term, Rational>();

  constructor(
    private readonly reading: Reading,
    private readonly ordering: Ordering,
    private readonly budget: Budget,
  ) {}

  /** A point's ceiling must have its place already. So the root comes first where it is the greatest threshold. */
  addPoint(point: Term, place: Rational): void {
    demand(variablesOf(point).length === 0 && point.head !== MIRROR, "a point has a variable or is a mirror");
    demand(!this.placeOf(point), "a threshold has two places");
    const ceiling = this.placeOf(this.ceilingOf(point));
    demand(ceiling && compare(ZERO, place) < 0 && compare(place, ceiling) < 0, "a point is not below its ceiling");
    this.points.set(point, place);
  }

  demandRoot(): void {
    demand(this.placeOf(this.reading.root), "the root has no place");
  }

  /** Whether all instances of a clause without atoms are true. */
  satisfies(clause: Clause): boolean {
    const { reading } = this;
    const all = [...clause, ...clause.flatMap((literal) => this.sufficientFor(literal))];
    const isPlacedRight = ({ args }: Literal): boolean => {
      const [low, high] = args.map((side) => this.placeOf(side));
      return low !== undefined && high !== undefined && compare(low, high) < 0;
    };
    return all.some(isPlacedRight) || new FalseClause(reading, all, this.budget).isImpossible();
  }

  /** If one side is added after the other, where it goes gives a literal that implies this one. */
  private sufficientFor(literal: Literal): Literal[] {
    const { terms, rooted } = this.reading;
    const mirrored = rooted ? [] : [literal.args.map((side) => terms.apply(MIRROR, [side])).reverse()];
    return [literal.args, ...mirrored].flatMap(([low, high]) => {
      if (this.comesAfter(low, high) && !this.rising.has(low.head)) return [terms.less(terms.constant(ZERO), high)];
      return this.comesAfter(high, low) && this.rising.has(high.head) ? [terms.less(low, this.ceilingOf(high))] : [];
    });
  }

  private comesAfter(late: Term, other: Term): boolean {
    if (!isThreshold(late) || isVariable(late) || late.head === MIRROR || this.placeOf(late)) return false;
    this.budget.poll(10 * this.points.size);
    if (mirrorsVariable(late) || [...this.points.keys()].some((point) => matches(late, point).length > 0)) return false;
    const early = other.head === MIRROR ? other.args[0] : other;
    return this.placeOf(early) !== undefined || (!mirrorsVariable(early) && this.ordering.isGreater(late, early));
  }

  /** The least bound that the reading puts on a threshold. */
  private ceilingOf(threshold: Term): Term {
    const { root, rooted, terms } = this.reading;
    if (threshold.head.kind === "below") return threshold.args[0];
    return rooted && threshold !== root ? root : terms.constant(ONE);
  }

  private placeOf(term: Term): Rational | undefined {
    if (term.head !== MIRROR) return term.head.value ?? this.points.get(term);
    const place = this.points.get(term.args[0]);
    return place && complement(place);
  }
}
