/** What a plan may ask of `chaining` and `hyperres`. Without settings, an engine runs both kinds of strategy. */
export interface SaturationSettings {
  /** Run only the strategies made to prove, or only those made to saturate over a few truth values. */
  readonly seeks: "proof" | "model";
}

/** Which negative literal a clause must be resolved on first. */
export const enum Selection {
  /** None: the ordering alone decides. */
  None,
  /** A ground one, or else the one with the most function symbols. */
  Specific,
  /** The same, but only in place of maximal literals that are negative or several. */
  Sparing,
  /** Every negative literal on a predicate, all at once: hyperresolution. */
  All,
  /** A positive literal instead, so that the search runs backwards from what fails. It is never taken for complete. */
  Backward,
}

/** Chaining `s < A` with `A < t` leaves `s < t`. Unifying s and t is a shortcut that may lose proofs. */
export const enum Thresholds {
  /** Always keep `s < t`. */
  Compared,
  /** Unify where a variable is also an argument of a Skolem function, so that it could not be eliminated. */
  Shielded,
  /** Unify unless s is the root, where `s < t` is false anyway. */
  Unified,
  /** Always unify: reason at one threshold, as a classical prover does. */
  Flat,
}

/** How one saturation draws and filters its conclusions, as plain data. */
export interface Calculus {
  readonly selection: Selection;
  readonly thresholds: Thresholds;
  /** Keeps to the simplifications under which a saturated set has a model. */
  readonly complete: boolean;
  /** Tests new clauses for subsumption by all active ones, and not just by units. */
  readonly filtersFully: boolean;
  /** The set of support: every inference has a parent that stems from the goal, and may use any atom of an axiom. */
  readonly supported: boolean;
}
