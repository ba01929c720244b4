import type { Evidence } from "../kernel/certificate/checker.js";
import { claimWithParts, type WrittenPart } from "../kernel/certificate/write.js";

/**
 * Each needed premise has a countermodel of its own, so their size is quadratic. It is counted in characters, and in
 * the formulas that the checker must pass over.
 */
const MAX_SIZE_OF_COUNTERMODELS = 50_000_000;

/** Gathers a certificate of the kind `premises` while they shrink. All lists hold ascending positions. */
export class PremisesCertificate {
  private proof: { premises: readonly number[]; evidence: Evidence } | undefined;
  private readonly countermodels = new Map<number, WrittenPart>();
  private room = MAX_SIZE_OF_COUNTERMODELS;

  constructor(private readonly formulaCount: number) {}

  /** The sets only shrink, so their sizes tell them apart. */
  proves(premises: readonly number[]): boolean {
    return this.proof?.premises.length === premises.length;
  }

  addProof(premises: readonly number[], evidence: Evidence | undefined): void {
    if (evidence) this.proof = { premises, evidence };
  }

  /** Takes a countermodel of the premises without one. */
  addCountermodel(premises: readonly number[], needed: number, make: () => Evidence | undefined): void {
    const evidence = this.room > 0 ? make() : undefined;
    if (!evidence) return;
    this.room -= evidence.lines.length + 8 * premises.length + this.formulaCount;
    this.countermodels.set(needed, { head: headOf(premises.filter((position) => position !== needed)), evidence });
  }

  /** It claims that the premises are minimal if each has its countermodel. */
  written(premises: readonly number[]): { evidence: Evidence; minimal: boolean } | undefined {
    if (!this.proof || !this.proves(premises)) return undefined;
    const minimal = premises.every((position) => this.countermodels.has(position));
    const proof = { head: headOf(premises), evidence: this.proof.evidence };
    const parts = [proof, ...(minimal ? this.countermodels.values() : [])];
    return { evidence: claimWithParts("premises", { ...proof.head, minimal }, parts), minimal };
  }
}

function headOf(positions: readonly number[]): object {
  return { premises: positions.map((position) => position + 1) };
}
