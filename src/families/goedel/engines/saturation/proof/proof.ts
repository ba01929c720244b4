import type { ClauseLiteral, ClauseTerm } from "../../../clauses/terms.js";
import type { Translation } from "../../../clauses/translation.js";

/** An instance of an earlier lemma, given by pairs of a variable and its image. */
export interface LemmaInstance {
  lemma: ClauseLemma;
  images: [ClauseTerm, ClauseTerm][];
}

/** The hints of docs/internals/first-order-certificates.md. */
export type LemmaHint =
  | { kind: "premise"; position: number; threshold: ClauseTerm }
  | { kind: "goal" }
  | { kind: "either"; literal: ClauseLiteral }
  | { kind: "unfold"; literal: ClauseLiteral; choice: number; any?: ClauseTerm }
  | ({ kind: "use" } & LemmaInstance)
  | ({ kind: "eliminate"; variable: ClauseTerm } & LemmaInstance)
  | { kind: "rewrite"; equation: ClauseTerm; from: ClauseLiteral; to: ClauseLiteral };

/** A step as the checker sees it. */
export interface ClauseLemma {
  literals: ClauseLiteral[];
  hints: LemmaHint[];
}

/** A step as people see it: one inference, with the simplifications of its conclusion. */
export interface ClauseInference {
  literals: ClauseLiteral[];
  rule: string;
  /** Positions in `inferences`. */
  parents: number[];
  /** For a clause of the translation: the premise's position, `GOAL` or `DISTINCTNESS`. Undefined for a definition. */
  source?: number;
}

/** A refutation, trimmed to the steps that it uses. Both lists end in the empty clause. */
export interface SaturationProof {
  translation: Translation;
  lemmas: ClauseLemma[];
  inferences: ClauseInference[];
}

/** The premises that the proof states, ascending. */
export function premisesOf({ inferences }: SaturationProof): number[] {
  const sources = inferences.flatMap(({ source }) => (source !== undefined && source >= 0 ? [source] : []));
  return [...new Set(sources)].sort((a, b) => a - b);
}
