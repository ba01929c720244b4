import { IntList } from "../../../base/arrays.js";
import type { Task } from "../../../base/task.js";
import type { Literal } from "../core/arena.js";

/** Why a clause holds. A caller may use any number from `FirstCallerAxiom` on for the axioms of its own encoding. */
export const enum ProofRule {
  /** Another solver has derived it: see sharing/shared-proof.ts. */
  Foreign = -1,
  /** By unit propagation over earlier steps. */
  Resolve,
  /** By the pigeonhole principle over earlier steps: see pigeonholes.ts. */
  Count,
  /** By adding up parity constraints that earlier steps state: see parity.ts. */
  Parity,
  /** From earlier steps, by an argument of the caller's. */
  CallerInference,
  /** The clause is a part of the problem. */
  Given,
  /** The clause holds in every model of the theory. */
  TheoryLemma,
  FirstCallerAxiom,
}

/** Whether the details of a step with this rule are earlier steps. Among those, −1 separates groups. */
export function citesSteps(rule: number): boolean {
  return (
    rule === ProofRule.Resolve ||
    rule === ProofRule.Count ||
    rule === ProofRule.Parity ||
    rule === ProofRule.CallerInference
  );
}

/**
 * Every clause that a solver is given or derives, with its reason. Such an entry is a step, and is known by its number.
 * Its details are the integers that its rule needs, such as the earlier steps that it rests on.
 */
export class ProofLog {
  /** Set if steps may be foreign. It derives a step once more, with their derivations in their place. */
  withForeignSteps: ((last: number) => Task<number>) | undefined = undefined;
  /** For each step: its rule, its number of literals, the literals, and the details. */
  private readonly words = new IntList();
  private readonly starts = new IntList();

  get count(): number {
    return this.starts.length;
  }

  /** Starts a step. Its details follow through `detail`. */
  add(rule: number, literals: ArrayLike<Literal>, size = literals.length): number {
    const { words } = this;
    this.starts.push(words.length);
    words.push(rule);
    words.push(size);
    for (let i = 0; i < size; i++) words.push(literals[i]);
    return this.starts.length - 1;
  }

  detail(word: number): void {
    this.words.push(word);
  }

  /** The array that the offsets below point into. */
  get items(): Int32Array {
    return this.words.items;
  }

  rule(step: number): number {
    return this.words.items[this.starts.items[step]];
  }

  literalsStart(step: number): number {
    return this.starts.items[step] + 2;
  }

  detailsStart(step: number): number {
    const start = this.starts.items[step];
    return start + 2 + this.words.items[start + 1];
  }

  end(step: number): number {
    return step + 1 < this.count ? this.starts.items[step + 1] : this.words.length;
  }

  /** Marks with 1 the steps that `last` rests on. */
  needed(last: number): Uint8Array {
    const marks = new Uint8Array(last + 1);
    const { items } = this;
    marks[last] = 1;
    for (let step = last; step >= 0; step--) {
      if (!marks[step] || !citesSteps(this.rule(step))) continue;
      for (let at = this.detailsStart(step), end = this.end(step); at < end; at++)
        if (items[at] >= 0) marks[items[at]] = 1;
    }
    return marks;
  }
}
