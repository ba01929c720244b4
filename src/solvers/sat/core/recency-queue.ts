import { IntList, withRoom } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";

const NONE = -1;

/** Variables in the order of their last conflict (variable move-to-front). Every operation takes constant time, amortised. */
export class RecencyQueue {
  /** By variable. They rise from the oldest to the newest. */
  stamps = new Float64Array(8);
  private older = new Int32Array(16);
  private newer = new Int32Array(16);
  private oldest: Int = NONE;
  private newest: Int = NONE;
  /** All variables newer than this one have a value. */
  private cursor: Int = NONE;
  private clock = 0;
  private readonly bumped = new IntList();

  /** A new variable is decided last. */
  add(variable: Int): void {
    if (variable >= this.stamps.length) {
      this.stamps = withRoom(this.stamps, 4 * variable);
      this.older = withRoom(this.older, 4 * variable);
      this.newer = withRoom(this.newer, 4 * variable);
    }
    this.stamps[variable] = -1 - variable;
    this.older[variable] = NONE;
    this.newer[variable] = this.oldest;
    if (this.oldest === NONE) this.newest = variable;
    else this.older[this.oldest] = variable;
    this.oldest = variable;
    if (this.cursor === NONE) this.cursor = variable;
  }

  remove(variable: Int): void {
    const older = this.older[variable];
    const newer = this.newer[variable];
    if (older === NONE) this.oldest = newer;
    else this.newer[older] = newer;
    if (newer === NONE) this.newest = older;
    else this.older[newer] = older;
    if (this.cursor === variable) this.cursor = older;
  }

  /** The variable must have a value. It moves at the next `moveBumped`. */
  bump(variable: Int): void {
    this.bumped.push(variable);
  }

  /** Makes the bumped variables the newest, in the order that they had. */
  moveBumped(): void {
    const { bumped, stamps, older, newer } = this;
    const { items, length } = bumped;
    sortBy(items, length, stamps);
    for (let i = 0; i < length; i++) {
      const variable = items[i];
      this.remove(variable);
      older[variable] = this.newest;
      newer[variable] = NONE;
      if (this.newest === NONE) this.oldest = variable;
      else newer[this.newest] = variable;
      this.newest = variable;
      stamps[variable] = ++this.clock;
    }
    bumped.length = 0;
  }

  /** The variable has lost its value. @inline */
  reopen(variable: Int): void {
    if (this.cursor === NONE || this.stamps[variable] > this.stamps[this.cursor]) this.cursor = variable;
  }

  reopenAll(): void {
    this.cursor = this.newest;
  }

  /** The newest variable without a value, or −1. */
  top(values: Int8Array): Int {
    const { older } = this;
    let variable = this.cursor;
    while (variable !== NONE && values[variable << 1] !== 0) variable = older[variable];
    return (this.cursor = variable);
  }
}

/** Shell sort: the built-in one would call back for each comparison. */
function sortBy(items: Int32Array, length: Int, keys: Float64Array): void {
  let gap = 1;
  while (9 * gap < length) gap = 3 * gap + 1;
  for (; gap > 0; gap = (gap / 3) | 0) {
    for (let i = gap; i < length; i++) {
      const item = items[i];
      const key = keys[item];
      let at = i;
      for (; at >= gap && keys[items[at - gap]] > key; at -= gap) items[at] = items[at - gap];
      items[at] = item;
    }
  }
}
