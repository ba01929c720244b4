import type { Formula } from "../../logic/formulas.js";
import type { Rational } from "../../logic/rational.js";

/**
 * A value in a world that has a counterpart in each successor. For a modality it is r → A or min(r, A) there, with A
 * the body and r the degree; for a constant, or a pinned modality of the successor's cluster, it is the same value.
 */
export type Term = Rational | { modality: Formula; isPinned: boolean; isMirrored: boolean };

export interface Comparison {
  readonly small: Term;
  readonly large: Term;
  readonly isStrict: boolean;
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
  readonly all: Lemma[] = [];
  /** How many came before the first that assumed that a witness attains its infimum or supremum. */
  private general = Infinity;
  private readonly byWitness = new Map<Formula, Lemma[]>();

  get assumeWitnesses(): boolean {
    return this.general !== Infinity;
  }

  add(content: Omit<Lemma, "kind" | "number">, assumesWitness: boolean): Lemma {
    if (assumesWitness) this.general = Math.min(this.general, this.all.length);
    const lemma: Lemma = { ...content, kind: "lemma", number: this.all.length + 1 };
    this.all.push(lemma);
    const others = this.byWitness.get(lemma.witness);
    if (others) others.push(lemma);
    else this.byWitness.set(lemma.witness, [lemma]);
    return lemma;
  }

  about(witness: Formula): readonly Lemma[] {
    return this.byWitness.get(witness) ?? [];
  }

  /** Those that are sure to hold in unwitnessed models too. They keep their numbers. */
  withoutWitnesses(): Lemmas {
    const lemmas = new Lemmas();
    for (const lemma of this.all.slice(0, this.general)) lemmas.add(lemma, false);
    return lemmas;
  }
}
