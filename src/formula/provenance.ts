import type { Formula } from "./formulas.js";

/** Where the formulas of a TPTP problem were read. A file is a path, or undefined for text that came without one. */
export class Provenance {
  /** The position of the first premise of each run that one file holds, ascending. */
  readonly runs: { first: number; file: string | undefined }[] = [];
  /** The goal is their conjunction. */
  readonly conjectures: { formula: Formula; label: string; file: string | undefined }[] = [];

  addPremise(position: number, file: string | undefined): void {
    const { runs } = this;
    if (runs.length === 0 || runs[runs.length - 1].file !== file) runs.push({ first: position, file });
  }
}

/** What is left of it after crossing threads. */
export type ProvenanceData = Pick<Provenance, "runs" | "conjectures">;
