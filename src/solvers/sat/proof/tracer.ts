import { IntList, withRoom } from "../../../base/arrays.js";
import { Word, type ClauseRef, type Literal } from "../core/arena.js";
import type { Core } from "../core/core.js";
import { ProofRule, type ProofLog } from "./proof-log.js";

/**
 * Logs each derived clause with hints, as in the LRAT format. The hints are earlier steps. If the clause is assumed
 * false, each hint in turn forces a literal and the last is false, so a checker needs no search. For b from a ∨ b and
 * ¬a ∨ b, the hints are those two: without b, the first forces a and the second fails.
 */
export class ProofTracer {
  /** By variable: the step of its unit clause, once it is fixed at level 0. */
  private unitSteps = new Int32Array(16);
  private settled = 0;
  private stamps = new Int32Array(16);
  private stamp = 0;
  private readonly stack = new IntList();
  private readonly hints = new IntList();
  private readonly unit = [0];

  constructor(
    private readonly core: Core,
    readonly log: ProofLog,
  ) {}

  unitStep(variable: number): number {
    return this.unitSteps[variable];
  }

  /** Logs a unit clause for every literal on the trail. Call it at level 0, before their reasons are collected. */
  settle(): void {
    const { core } = this;
    this.unitSteps = withRoom(this.unitSteps, core.variables);
    for (; this.settled < core.trailSize; this.settled++) {
      const literal = (this.unit[0] = core.trail[this.settled]);
      const reason = core.reasonOf(literal >> 1);
      const { words } = core.arena;
      this.unitSteps[literal >> 1] =
        words[reason + Word.Size] === 1 ? words[reason + Word.Step] : this.derive(this.unit, 1, reason);
    }
  }

  /** Logs a clause whose negation leads to `conflict` through the reasons on the trail. */
  derive(literals: ArrayLike<Literal>, size: number, conflict: ClauseRef): number {
    const { core, stack, hints } = this;
    const stamps = (this.stamps = withRoom(this.stamps, core.variables));
    const stamp = ++this.stamp;
    for (let i = 0; i < size; i++) stamps[literals[i] >> 1] = stamp;
    hints.length = 0;
    let ref = conflict;
    let at = ref + Word.Literals;
    let { words } = core.arena;
    for (;;) {
      if (at === ref + Word.Literals + words[ref + Word.Size]) {
        hints.push(words[ref + Word.Step]);
        if (stack.length === 0) break;
        at = stack.pop();
        ref = stack.pop();
        continue;
      }
      const variable = words[at++] >> 1;
      if (stamps[variable] === stamp) continue;
      stamps[variable] = stamp;
      if (core.levels[variable] === 0) {
        hints.push(this.unitSteps[variable]);
        continue;
      }
      stack.push(ref);
      stack.push(at);
      ref = core.reasonOf(variable);
      at = ref + Word.Literals;
      words = core.arena.words;
    }
    const step = this.log.add(ProofRule.Resolve, literals, size);
    for (let i = 0; i < hints.length; i++) this.log.detail(hints.items[i]);
    return step;
  }

  /** Logs what is left of a clause, or of the resolvent of two, without the literals that are false at level 0. */
  combine(result: IntList, parents: readonly ClauseRef[]): number {
    const { core, log } = this;
    const step = log.add(ProofRule.Resolve, result.items, result.length);
    for (const parent of parents) {
      for (const literal of core.arena.literals(parent))
        if (core.values[literal] < 0) log.detail(this.unitSteps[literal >> 1]);
      log.detail(core.arena.words[parent + Word.Step]);
    }
    return step;
  }
}
