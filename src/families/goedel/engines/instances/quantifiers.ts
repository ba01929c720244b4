import type { Formula, Term } from "../../../../formula/formulas.js";

/** Ground terms for the variables of a quantified formula, and its body with them put in. */
export interface QuantifierInstance {
  terms: Term[];
  body: Formula;
}

/** An instance at new constants, which stand for elements at which the body comes close to the formula's value. */
export interface QuantifierWitness extends QuantifierInstance {
  /** The witnesses that must be chosen after this one, since their formulas or bounds hold its constants. */
  dependents: Set<QuantifierWitness>;
}

/** What has been derived from a closed quantified formula. */
export interface QuantifierRecord {
  readonly node: Formula;
  readonly isUniversal: boolean;
  instances: QuantifierInstance[];
  witnesses: QuantifierWitness[];
}
