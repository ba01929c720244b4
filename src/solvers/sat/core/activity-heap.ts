import { withRoom } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";

const ABSENT = -1;
const RESCALE_ABOVE = 1e100;

/**
 * Orders variables by activity (VSIDS). Each conflict bumps the activity of its variables, and later bumps count
 * exponentially more.
 *
 * In a large problem most variables are never in a conflict. These "rest": they stay outside the heap, have negative
 * activities, and are decided after all others, in the order of their numbers.
 */
export class ActivityHeap {
  activities = new Float64Array(8);
  private increment = 1;
  private heap = new Int32Array(16);
  private heapSize: Int = 0;
  /** By variable: its index in `heap`, or `ABSENT`. */
  private indexes = new Int32Array(16);
  private count: Int = 0;
  /** All resting variables before this one have a value. */
  private cursor: Int = 0;

  /** Variables come in the order of their numbers. One with the activity 0 rests. */
  add(variable: Int, activity: number): void {
    if (variable >= this.activities.length) {
      this.activities = withRoom(this.activities, 4 * variable);
      this.heap = withRoom(this.heap, 4 * variable);
      this.indexes = withRoom(this.indexes, 4 * variable);
    }
    this.count = variable + 1;
    this.activities[variable] = activity > 0 ? activity : -1 - variable;
    this.indexes[variable] = ABSENT;
    this.reopen(variable);
  }

  remove(variable: Int): void {
    const index = this.indexes[variable];
    if (index !== ABSENT) {
      this.activities[variable] = Infinity;
      this.rise(variable, index);
      this.popTop();
    }
    this.activities[variable] = 0;
  }

  /** @inline */
  bump(variable: Int): void {
    if (this.activities[variable] < 0) {
      this.activities[variable] = 0;
      this.reopen(variable);
    }
    const activity = this.activities[variable] + this.increment;
    this.activities[variable] = activity;
    if (activity > RESCALE_ABOVE) this.rescale();
    const index = this.indexes[variable];
    if (index > 0) this.rise(variable, index);
  }

  /** Makes later bumps count for more. */
  age(decay: number): void {
    if ((this.increment /= decay) > RESCALE_ABOVE) this.rescale();
  }

  /** The variable has lost its value. @inline */
  reopen(variable: Int): void {
    if (this.indexes[variable] !== ABSENT) return;
    if (this.activities[variable] >= 0) this.rise(variable, this.heapSize++);
    else if (variable < this.cursor) this.cursor = variable;
  }

  /** The most active variable without a value, or −1. */
  top(values: Int8Array): Int {
    while (this.heapSize > 0 && values[this.heap[0] << 1] !== 0) this.popTop();
    if (this.heapSize > 0) return this.heap[0];
    const { activities, count } = this;
    let { cursor } = this;
    while (cursor < count && (values[cursor << 1] !== 0 || activities[cursor] >= 0)) cursor++;
    this.cursor = cursor;
    return cursor < count ? cursor : -1;
  }

  private rescale(): void {
    const { activities } = this;
    for (let variable = 0; variable < activities.length; variable++)
      if (activities[variable] > 0) activities[variable] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  private rise(variable: Int, from: Int): void {
    const { heap, indexes, activities } = this;
    const activity = activities[variable];
    let index = from;
    while (index > 0) {
      const parent = heap[(index - 1) >> 1];
      if (activities[parent] >= activity) break;
      heap[index] = parent;
      indexes[parent] = index;
      index = (index - 1) >> 1;
    }
    heap[index] = variable;
    indexes[variable] = index;
  }

  private popTop(): void {
    const { heap, indexes, activities } = this;
    const size = --this.heapSize;
    indexes[heap[0]] = ABSENT;
    if (size === 0) return;
    const variable = heap[size];
    const activity = activities[variable];
    let index = 0;
    for (let child = 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activity) break;
      heap[index] = heap[child];
      indexes[heap[index]] = index;
      index = child;
    }
    heap[index] = variable;
    indexes[variable] = index;
  }
}
