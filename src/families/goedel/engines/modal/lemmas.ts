import { invariant } from "../../../../base/invariant.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Rational } from "../../../../formula/rational.js";

/**
 * What a lemma compares: a constant or a modality, or 1 minus a modality if `isMirrored`. A term has a value in a
 * world, and a counterpart in each successor. If the successor is accessible to the degree r, the counterparts are:
 *
 *   box A    r → A       (just A where accessibility is crisp)
 *   dia A    min(r, A)   (just A where accessibility is crisp)
 *
 * A constant is its own counterpart. So is a pinned modality, which has one value throughout a cluster of s5g.
 */
export type LemmaTerm = Rational | { modality: Formula; isPinned: boolean; isMirrored: boolean };

/** `small < large` or `small ≤ large`. A successor repeats a comparison if it holds between the counterparts there. */
export interface LemmaComparison {
  readonly small: LemmaTerm;
  readonly large: LemmaTerm;
  readonly isStrict: boolean;
  /** A successor repeats it only if it attains the witness's value. */
  readonly assumesWitness: boolean;
}

/**
 * A fact that is learned from a demand that no world can meet. It holds in every world of every model.
 *
 *   the counterparts of c1, …, cn cannot all hold in one world
 *   ──────────────────────────────────────────────────────────
 *   `witness` needs no successor, or one of c1, …, cn is false
 *
 * A box with the value 1 and a diamond with the value 0 need no successor. For example, no world has p < p ∧ q, so `box
 * p` is 1 or `box p < box (p & q)` is false.
 */
export interface WitnessLemma {
  readonly kind: "lemma";
  readonly number: number;
  readonly witness: Formula;
  readonly comparisons: readonly LemmaComparison[];
  /** It may rest on a witness that attains its infimum or supremum. */
  readonly assumesWitness: boolean;
  /** The first `knownCount` of `known` are enough to refute the counterparts. */
  readonly known: readonly Law[];
  readonly knownCount: number;
}

/** In s5g: `box A ≤ A ≤ dia A`, with equality if A cannot vary within a cluster. */
export interface ClusterAxiom {
  readonly kind: "reflexive" | "uniform";
  readonly modality: Formula;
}

/** What a solver may be told about every world. */
export type Law = WitnessLemma | ClusterAxiom;

/** All lemmas of a search, which can be looked up by their witness. */
export class Lemmas {
  /** Each after those that it rests on. */
  all: WitnessLemma[] = [];
  private count = 0;
  private readonly byWitness = new Map<Formula, WitnessLemma[]>();

  add(content: Omit<WitnessLemma, "kind" | "number">): WitnessLemma {
    const lemma: WitnessLemma = { ...content, kind: "lemma", number: ++this.count };
    if (globalThis.CHECKS_INVARIANTS) {
      const laws = lemma.known.slice(0, lemma.knownCount);
      const isInherited = laws.some((law) => law.kind === "lemma" && law.assumesWitness);
      invariant(lemma.assumesWitness || !isInherited, "a lemma assumes witnesses if one that it rests on does");
    }
    this.all.push(lemma);
    const others = this.byWitness.get(lemma.witness);
    if (others) others.push(lemma);
    else this.byWitness.set(lemma.witness, [lemma]);
    return lemma;
  }

  about(witness: Formula): readonly WitnessLemma[] {
    return this.byWitness.get(witness) ?? [];
  }

  /** Keeps those that are sure to hold in unwitnessed models too. */
  stopAssumingWitnesses(): void {
    const holds = (lemma: WitnessLemma): boolean => !lemma.assumesWitness;
    this.all = this.all.filter(holds);
    for (const [witness, lemmas] of this.byWitness) this.byWitness.set(witness, lemmas.filter(holds));
  }
}
