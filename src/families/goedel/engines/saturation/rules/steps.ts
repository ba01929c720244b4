/**
 * A step from the current clause to the next. Its arguments a, b and c are positions or sides, and its partner is an
 * active clause. The order matters: the kinds up to `Superpose` have a second premise, and those from `Prune` on change
 * the clause in place.
 */
export const enum StepKind {
  /**
   * The chain at a goes on, from its term at b, through a link of the partner. c holds the positions of the link's first
   * and last literal. Only here may the partner be an input clause.
   */
  Link,
  /** The current clause has `s < m` at a, and the partner `m < t` at b. */
  ChainUp,
  /** The partner has `s < m` at b, and the current clause `m < t` at a. */
  ChainDown,
  /** The current clause's equation at a / 2, from its side a % 2, into the partner's literal b at c. */
  Superpose,
  /** The literal at a absorbs the one at b. */
  Factor,
  /**
   * Equality factoring on the equation at a / 2, whose side a % 2 unifies with the term at b; c is the side opposite b.
   */
  FactorEquations,
  /** The instance that unifies the terms at a and b. c is an `InstanceReason`. */
  Unify,
  /** The literal `s < below(w, …)` at a becomes `s < w`. */
  Descend,
  /** The variable a becomes the root. */
  SetToRoot,
  /** The threshold variable a is eliminated. */
  Eliminate,
  /** Literals that are false, or that imply another, are dropped. */
  Prune,
  /** The partner rewrites, from its side c, the term at b in the literal at a. */
  Rewrite,
  /** Subsumption resolution with the partner. */
  SubsumptionResolution,
}

/** Why an instance is taken. */
export const enum InstanceReason {
  Irreflexivity,
  Reflexivity,
  Simplification,
}

/**
 * A derivation is a list of numbers: its origin (an active clause's id, or `~index` of an input clause), and then this
 * many for each step.
 */
export const STEP_WORDS = 3;
export const KIND_BITS = 4;
export const POSITION_BITS = 15;

export interface RecordedStep {
  kind: StepKind;
  partner: number;
  a: number;
  b: number;
  c: number;
}

export function stepAt(words: Int32Array, at: number): RecordedStep {
  const a = words[at + 1] & ((1 << POSITION_BITS) - 1);
  const kind = words[at] & ((1 << KIND_BITS) - 1);
  return { kind, partner: words[at] >> KIND_BITS, a, b: words[at + 1] >> POSITION_BITS, c: words[at + 2] };
}
