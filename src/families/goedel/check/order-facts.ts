import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { compare, complement } from "../../../formula/rational.js";
import { levelOf, type GoedelLogic } from "../logics.js";

/** A comparison of two formulas' values: `small < large` if `strict` is 1, and `small ≤ large` if it is 0. */
export interface Fact {
  small: Formula;
  large: Formula;
  strict: number;
}

export function negation({ small, large, strict }: Fact): Fact {
  return { small: large, large: small, strict: 1 - strict };
}

/** In gd there is always room between two constants, so their heights are further apart than any chain can climb. */
const GAP = 2 ** 29;

/**
 * Decides whether some facts contradict the order of the truth values. Each constant has an integer height, and a
 * strict fact climbs at least 1. In g3 the heights of 0, 1/2 and 1 are 0, 1 and 2, so `p < q < r < s` is impossible.
 */
export class OrderFacts {
  /** By the label of a constant: its height. */
  private readonly heights: number[];
  /** The results of `mirror` for formulas that start with `inv`, so that a long row of `inv` is walked only once. */
  private readonly mirrors = new Map<Formula, Formula>();

  constructor(
    private readonly formulas: Formulas,
    logic: GoedelLogic,
  ) {
    const values = formulas.constants;
    for (const value of values.slice()) formulas.constant(complement(value));
    // The store holds each value once.
    const ranks = new Map(values.toSorted(compare).map((value, rank) => [value, rank]));
    this.heights = values.map((value) =>
      logic.values === Infinity ? GAP * (ranks.get(value) as number) : levelOf(logic, value),
    );
  }

  /** The condition under which an implication, `delta` or comparison has the value 1, and its value otherwise. */
  definition(formula: Formula): { condition: Fact; otherwise: Formula } | undefined {
    const kind = this.formulas.kind(formula);
    if (kind === Kind.Delta)
      return { condition: { small: TRUE, large: this.formulas.arg(formula, 0), strict: 0 }, otherwise: FALSE };
    if (kind !== Kind.Implies && kind !== Kind.Less && kind !== Kind.AtMost) return undefined;
    const [small, large] = [this.formulas.arg(formula, 0), this.formulas.arg(formula, 1)];
    return {
      condition: { small, large, strict: +(kind === Kind.Less) },
      otherwise: kind === Kind.Implies ? large : FALSE,
    };
  }

  /**
   * The normal form of a fact. `1 ≤ F` becomes the condition of F, and `F < 1` its negation, for as long as F has one.
   * So `1 ≤ (p -> q)` becomes `p ≤ q`.
   */
  normal(fact: Fact): Fact {
    for (let current = fact; ;) {
      const { small, large, strict } = current;
      const condition = (strict ? large : small) === TRUE && this.definition(strict ? small : large)?.condition;
      if (!condition) return current;
      current = strict ? negation(condition) : condition;
    }
  }

  /** The fact about 1 − large and 1 − small, with `inv inv A` read as A. */
  mirrored({ small, large, strict }: Fact): Fact {
    return { small: this.mirror(large), large: this.mirror(small), strict };
  }

  /**
   * Whether the facts form a cycle with a strict fact, or a chain that climbs past a constant or past 1. They are
   * listed from the top down, as in `r ≤ p`, `q < r`, `p ≤ q`.
   */
  isImpossibleChain(facts: readonly Fact[]): boolean {
    const { length } = facts;
    const isJoined = (at: number): boolean => facts[at].small === facts[(at + 1) % length].large;
    if (facts.some((fact) => fact.strict) && facts.every((_, at) => isJoined(at))) return true;
    // Twice round, since the part that fails may straddle the end of the list.
    for (let step = 2 * length - 1, height = 0; step >= 0; step--) {
      const { small, large, strict } = facts[step % length];
      height = Math.max(isJoined(step % length) ? height : 0, this.least(small)) + strict;
      if (height > this.greatest(large)) return true;
    }
    return false;
  }

  /**
   * Whether a few facts in any order are impossible. Each formula is raised to the least height that they allow
   * (Bellman–Ford). Heights that never settle show a strict cycle.
   */
  isImpossible(facts: readonly Fact[]): boolean {
    const points: Formula[] = [];
    const placeOf = (formula: Formula): number =>
      points.includes(formula) ? points.indexOf(formula) : points.push(formula) - 1;
    const ends = facts.flatMap((fact) => [placeOf(fact.small), placeOf(fact.large)]);
    const heights = points.map((point) => this.least(point));
    for (let round = 0; round <= points.length; round++) {
      let isSettled = true;
      for (let at = 0; at < facts.length; at++) {
        const height = heights[ends[2 * at]] + facts[at].strict;
        if (height <= heights[ends[2 * at + 1]]) continue;
        if (height > this.greatest(facts[at].large)) return true;
        heights[ends[2 * at + 1]] = height;
        isSettled = false;
      }
      if (isSettled) return false;
    }
    return true;
  }

  /** A formula for 1 minus the value of this one: a constant, or a formula that starts with at most one `inv`. */
  private mirror(formula: Formula): Formula {
    const { formulas, mirrors } = this;
    const chain: Formula[] = [];
    let inner = formula;
    for (; formulas.kind(inner) === Kind.Inv && !mirrors.has(inner); inner = formulas.arg(inner, 0)) chain.push(inner);
    let image = mirrors.get(inner) ?? this.opposite(inner);
    for (const outer of chain.reverse()) mirrors.set(outer, (image = this.opposite(image)));
    return image;
  }

  private opposite(formula: Formula): Formula {
    const { formulas } = this;
    if (formulas.kind(formula) === Kind.Constant) return formulas.constant(complement(formulas.value(formula)));
    return formulas.kind(formula) === Kind.Inv ? formulas.arg(formula, 0) : formulas.unary(Kind.Inv, formula);
  }

  private least(formula: Formula): number {
    return (this.formulas.kind(formula) === Kind.Constant && this.heights[this.formulas.label(formula)]) || 0;
  }

  private greatest(formula: Formula): number {
    const isConstant = this.formulas.kind(formula) === Kind.Constant;
    return (
      (isConstant ? this.heights[this.formulas.label(formula)] : undefined) ?? this.heights[this.formulas.label(TRUE)]
    );
  }
}
