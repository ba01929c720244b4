/** What a plan may ask of `chaining` and `hyperres`. Without settings, an engine runs both kinds of strategy. */
export interface SaturationSettings {
  /** Run only the strategies made to prove, or only those made to saturate over a few truth values. */
  readonly seeks: "proof" | "model";
}

/**
 * Which literals of a clause are selected: inferences must then use these. A literal `A < w` is negative, and `w < A`
 * positive.
 */
export const enum LiteralSelection {
  /** None: the ordering alone decides. */
  None,
  /** A ground negative literal, or else the one with the most function symbols. */
  Specific,
  /** As `Specific`, but nothing is selected if the clause has just one maximal literal and that is positive. */
  Sparing,
  /** Every negative literal on a predicate, all at once: hyperresolution. */
  All,
  /** A positive literal instead, so that the search runs backwards from what fails. It is never taken for complete. */
  Backward,
}

/**
 * Chaining `s < A` with `A < t` leaves `s < t`. Unifying the thresholds s and t makes that literal false, and so the
 * clause shorter, but may lose proofs. This says when to do it.
 */
export const enum ThresholdUnification {
  /** Keep `s < t`. Over dense thresholds, only this lets a saturation show a model. */
  Never,
  /**
   * As `ExceptAtRoot`, but spare a variable that is no argument of a function, since elimination can remove that one.
   */
  IfShielded,
  /** Unify unless s is the root, where `s < t` is false anyway. */
  ExceptAtRoot,
  /** Reason at one threshold, as a classical prover does. */
  Always,
}

/** How one given-clause loop draws and filters its conclusions. It is plain data, since it crosses threads. */
export interface CalculusOptions {
  readonly selection: LiteralSelection;
  readonly thresholds: ThresholdUnification;
  /** Keeps to the simplifications under which a saturated set has a model. */
  readonly complete: boolean;
  /** Tests new clauses for subsumption by all active ones, and not just by units. */
  readonly filtersFully: boolean;
  /** The set of support: every inference has a parent that stems from the goal, and may use any atom of an axiom. */
  readonly usesSetOfSupport: boolean;
  /**
   * Leaves a guard alone while the clause has a more specific literal. A guard is a failing atom on nothing but
   * variables, such as the `list(X)` of `list(X) -> append(X, nil) = X`.
   */
  readonly defersGuards: boolean;
  /** Selects the atom whose arguments are best known, as one would order the goals of a logic program. */
  readonly selectsBound: boolean;
}
