import type { Formula, Term } from "../../../../formula/formulas.js";

export interface Instance {
  terms: Term[];
  body: Formula;
}

/** New constants at which a body comes close to the value of its quantified formula. */
export interface Witness extends Instance {
  /** The witnesses that must be chosen after this one, since their formulas or bounds hold its constants. */
  dependents: Set<Witness>;
}

/** What has been derived from a closed quantified formula. */
export interface Quantifier {
  readonly node: Formula;
  readonly isUniversal: boolean;
  instances: Instance[];
  witnesses: Witness[];
}
