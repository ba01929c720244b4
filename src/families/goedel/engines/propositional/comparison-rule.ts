/**
 * What `cdcl` and `layers` add to the solver's own `ProofRule`s, in the numbers that it leaves to its caller.
 * docs/internals/certificate-format.md states each of them.
 */
export const enum ComparisonRule {
  /** Earlier steps make more formulas differ than there are truth values. This is `ProofRule.CallerInference`. */
  Distinct = 3,
  /** The negated literals form a path or cycle that no order of the truth values allows. This is `ProofRule.TheoryLemma`. */
  Order = 5,
  /** The clause follows from the definition by cases of an implication, `delta` or a comparison. */
  Cases,
  /** A conjunction is at most each of its parts, and a disjunction at least each. */
  Bound,
  /** A conjunction or a disjunction equals one of its parts. */
  Choice,
  /** `inv` reverses the order. */
  Mirror,
}
