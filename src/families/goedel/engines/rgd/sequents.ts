import { Polarity } from "../../../../formula/connectives.js";
import type { Circuit, Signal } from "./circuit.js";

/** A saturated sequent as a bit vector. One subsumes another when it has all of the other's bits. */
export type Sequent = Int32Array;

export function hasBit(vector: Int32Array, bit: number): boolean {
  return ((vector[bit >> 5] >>> bit) & 1) === 1;
}

export function setBit(vector: Int32Array, bit: number): void {
  vector[bit >> 5] |= 1 << bit;
}

/**
 * The layout of sequents as bit vectors, and the rules of Rgd(G) on them. Each bit is a fact about the sequent's world
 * that can only help a countermodel. There is one for each atom (it holds), then one for each positive latch (it holds)
 * and each negative latch (it fails). In the paper's terms, these are the atoms in Γ, the left implications that are
 * forced and the right implications that are refuted.
 */
export class Sequents {
  /** What each bit says about the sequent's world. */
  readonly signals: Signal[] = [];
  /** Integers in a vector. */
  readonly width: number;
  /**
   * An imaginary world above the top of every model, where all atoms and latches hold. Its successors are exactly the
   * axioms, so Ax needs no code of its own.
   */
  readonly axiomParent: Sequent;
  /** For each latch, where a sequent records its value: twice the number of a bit, plus 1 if that bit means "fails". */
  private readonly latchBits: Int32Array;
  /** Scratch space: the value of each gate. */
  private readonly values: Uint8Array;

  constructor(readonly circuit: Circuit) {
    const { gates, atoms, isLatch, polarities } = circuit;
    this.latchBits = new Int32Array(gates);
    this.values = new Uint8Array(gates);
    for (let gate = 1; gate < gates; gate++) {
      if (gate <= atoms) this.signals.push(2 * gate);
      if (!isLatch[gate]) continue;
      if (polarities[gate] & Polarity.Positive) this.latchBits[gate] = 2 * (this.signals.push(2 * gate) - 1);
      if (polarities[gate] & Polarity.Negative) this.latchBits[gate] = 2 * (this.signals.push(2 * gate + 1) - 1) + 1;
    }
    this.width = Math.max(1, Math.ceil(this.signals.length / 32));
    this.axiomParent = new Int32Array(this.width);
    this.signals.forEach((signal, bit) => (signal & 1) === 0 && setBit(this.axiomParent, bit));
  }

  latchHolds(sequent: Sequent, gate: number): boolean {
    return hasBit(sequent, this.latchBits[gate] >> 1) !== ((this.latchBits[gate] & 1) === 1);
  }

  /**
   *     Γ ⇏k Λ; Δ  saturated              Γ ⇏k Λ; Δ                         Γ ⇏k Λ; Δ
   *   ───────────────────────── Succ   ───────────────── L⊃             ───────────────── R⊃
   *    Γ∖Λ′ ⇏k+1 Λ′; Δ, Λ               A⊃B, Γ ⇏k Λ; Δ                    Γ ⇏k Λ; Δ, A⊃B
   *    Λ′ ⊆ Γ, atoms                    A ∈ Cl⁻(Δ∪Λ), B ∈ Cl⁺(Γ∪Λ)        A ∈ Cl⁺(Γ), B ∈ Cl⁻(Δ∪Λ)
   *
   * Applies Succ so that the atoms of `kept` stay in Γ, and then L⊃ and R⊃ until the sequent is saturated. Their side
   * conditions speak only of subformulas, so one pass suffices. Undefined if there is no such instance of Succ, or if
   * the new world does not force the premises.
   */
  successor(parent: Sequent, kept: Sequent): Sequent | undefined {
    const { values, signals } = this;
    const { gates, atoms, starts, operands, isLatch, premisesHold } = this.circuit;
    for (let atom = 0; atom < atoms; atom++) {
      values[atom + 1] = Number(hasBit(kept, atom));
      if (values[atom + 1] && !hasBit(parent, atom)) return undefined;
    }
    for (let gate = atoms + 1; gate < gates; gate++) {
      let value = isLatch[gate] && !this.latchHolds(parent, gate) ? 0 : 1;
      for (let at = starts[gate]; value === 1 && at < starts[gate + 1]; at++) {
        value = values[operands[at] >> 1] ^ (operands[at] & 1);
      }
      values[gate] = value;
    }
    if (values[premisesHold >> 1] === (premisesHold & 1)) return undefined;
    const sequent = new Int32Array(this.width);
    for (let bit = 0; bit < signals.length; bit++) {
      if (values[signals[bit] >> 1] !== (signals[bit] & 1)) setBit(sequent, bit);
    }
    return sequent;
  }
}
