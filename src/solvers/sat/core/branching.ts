import { withRoom } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import { ActivityHeap } from "./activity-heap.js";
import type { Literal } from "./arena.js";
import type { Core } from "./core.js";
import { RecencyQueue } from "./recency-queue.js";

/** No activity is more than a few dozen bumps, so after this decay one bump outweighs them all. */
const PROMOTION_DECAY = 1 / 64;

/** Chooses decisions: the open variable that counts most in recent conflicts, with the value that it last had. */
export class Branching {
  /** By variable: its saved phase, which is the low bit of the literal to decide. */
  saved = new Uint8Array(16);
  /** By variable: one more than its phase in the longest trail without a conflict, or 0. The stable mode follows it. */
  targets = new Uint8Array(16);
  /** By variable: one more than the phase that the caller insists on, or 0. */
  pins = new Uint8Array(16);
  private decay = 0.95;
  private retired = new Uint8Array(16);
  private readonly heap = new ActivityHeap();
  private readonly queue = new RecencyQueue();
  private isByRecency = false;
  private readonly compiled: Branching | undefined = undefined;

  constructor(private readonly core: Core) {}

  /** Adds a variable to the core and to the order of decisions. */
  newVariable(activity: number): Int {
    if (this.compiled) return this.compiled.newVariable(activity);
    const variable = this.core.newVariable();
    if (variable >= this.saved.length) {
      const room = 4 * variable;
      this.saved = withRoom(this.saved, room);
      this.targets = withRoom(this.targets, room);
      this.pins = withRoom(this.pins, room);
      this.retired = withRoom(this.retired, room);
    }
    this.saved[variable] = 1;
    this.heap.add(variable, activity);
    this.queue.add(variable);
    return variable;
  }

  /** The variable is never decided again. */
  retire(variable: Int): void {
    if (this.compiled) return this.compiled.retire(variable);
    if (this.retired[variable]) return;
    this.retired[variable] = 1;
    this.heap.remove(variable);
    this.queue.remove(variable);
  }

  isRetired(variable: Int): boolean {
    return this.retired[variable] === 1;
  }

  /** Switches between the order of the latest conflicts and that of activity. Only the one in use is kept current. */
  chooseOrder(isByRecency: boolean, decay: number): void {
    if (this.compiled) return this.compiled.chooseOrder(isByRecency, decay);
    this.decay = decay;
    if (isByRecency === this.isByRecency) return;
    this.isByRecency = isByRecency;
    if (isByRecency) return this.queue.reopenAll();
    for (let variable = 0; variable < this.core.variables; variable++)
      if (!this.retired[variable]) this.heap.reopen(variable);
  }

  /** Variables with a higher priority are decided first. */
  priority(variable: Int): number {
    if (this.compiled) return this.compiled.priority(variable);
    return this.isByRecency ? this.queue.stamps[variable] : this.heap.activities[variable];
  }

  /** @inline */
  bump(variable: Int): void {
    if (!this.isByRecency) this.heap.bump(variable);
    else if (!this.retired[variable]) this.queue.bump(variable);
  }

  /** Makes these variables more active than all others. @script */
  promote(variables: readonly number[]): void {
    this.startPromotion();
    for (const variable of variables) this.activate(variable);
  }

  private startPromotion(): void {
    if (this.compiled) return this.compiled.startPromotion();
    this.heap.age(PROMOTION_DECAY);
  }

  private activate(variable: Int): void {
    if (this.compiled) return this.compiled.activate(variable);
    this.heap.bump(variable);
  }

  /** Call after the bumps of one conflict, before backtracking. */
  age(): void {
    if (this.isByRecency) this.queue.moveBumped();
    else this.heap.age(this.decay);
  }

  /** Backtracks the core, keeping the values that it gives up as the phases to try next. */
  backtrack(level: Int): void {
    if (this.compiled) return this.compiled.backtrack(level);
    const { core, saved, retired, heap, queue, isByRecency } = this;
    if (level >= core.level) return;
    const { trail, trailSize } = core;
    for (let at = core.levelStarts.items[level]; at < trailSize; at++) {
      const variable = trail[at] >> 1;
      saved[variable] = trail[at] & 1;
      if (retired[variable]) continue;
      if (isByRecency) queue.reopen(variable);
      else heap.reopen(variable);
    }
    core.backtrack(level);
  }

  /** The variable to decide next, or −1 if all have a value. */
  top(): Int {
    const { values, trailSize, variables } = this.core;
    if (trailSize === variables) return -1;
    return this.isByRecency ? this.queue.top(values) : this.heap.top(values);
  }

  phase(variable: Int, followTarget: boolean): Literal {
    const imposed = this.pins[variable] || (followTarget ? this.targets[variable] : 0);
    return 2 * variable + (imposed ? imposed - 1 : this.saved[variable]);
  }
}
