/** An engine's own argument, for `--show`. All texts are plain Unicode; each renderer escapes them. */
export type Exhibit = Derivation | Omitted;

/** A proof tree or graph. Parents come before the steps that use them, and the last step is the conclusion. */
export interface Derivation {
  kind: "derivation";
  title: string;
  steps: Step[];
}

export interface Step {
  conclusion: string;
  rule: string;
  /** Positions in `steps`. */
  parents: number[];
  note?: string;
}

/** Stands for an argument that is too large to show, or that has no picture. */
export interface Omitted {
  kind: "omitted";
  summary: string;
}

/** Past this many steps an engine returns a summary. */
export const MAX_EXHIBIT_STEPS = 5000;
