import type { Formula } from "../../../../formula/formulas.js";
import type { Rational } from "../../../../formula/rational.js";

/**
 * A value in a world that has a counterpart in each successor. For a modality it is r → A or min(r, A) there, with A
 * the body and r the degree; for a constant, or a pinned modality of the successor's cluster, it is the same value.
 */
export type Term = Rational | { modality: Formula; isPinned: boolean; isMirrored: boolean };

export interface Comparison {
  readonly small: Term;
  readonly large: Term;
  readonly isStrict: boolean;
  /** A successor repeats it only if it attains the witness's value. */
  readonly assumesWitness: boolean;
}

/**
 * If `witness` needs a successor, the comparisons cannot all hold, since their counterparts could not hold there.
 * A lemma names no world: it holds in every world of every model.
 */
export interface Lemma {
  readonly kind: "lemma";
  readonly number: number;
  readonly witness: Formula;
  readonly comparisons: readonly Comparison[];
  /** It may rest on a witness that attains its infimum or supremum. */
  readonly assumesWitness: boolean;
  /** The first `knownCount` of `known` are enough to refute the counterparts. */
  readonly known: readonly Law[];
  readonly knownCount: number;
}

/** In s5g: `box A ≤ A ≤ dia A`, with equality if A cannot vary within a cluster. */
export interface Axiom {
  readonly kind: "reflexive" | "uniform";
  readonly modality: Formula;
}

export type Law = Lemma | Axiom;

export class Lemmas {
  /** Each after those that it rests on. */
  all: Lemma[] = [];
  private count = 0;
  private readonly byWitness = new Map<Formula, Lemma[]>();

  add(content: Omit<Lemma, "kind" | "number">): Lemma {
    const lemma: Lemma = { ...content, kind: "lemma", number: ++this.count };
    this.all.push(lemma);
    const others = this.byWitness.get(lemma.witness);
    if (others) others.push(lemma);
    else this.byWitness.set(lemma.witness, [lemma]);
    return lemma;
  }

  about(witness: Formula): readonly Lemma[] {
    return this.byWitness.get(witness) ?? [];
  }

  /** Keeps those that are sure to hold in unwitnessed models too. */
  stopAssumingWitnesses(): void {
    const holds = (lemma: Lemma): boolean => !lemma.assumesWitness;
    this.all = this.all.filter(holds);
    for (const [witness, lemmas] of this.byWitness) this.byWitness.set(witness, lemmas.filter(holds));
  }
}
