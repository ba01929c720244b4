import { withRoom } from "../../../base/arrays.js";

const ABSENT = -1;
const RESCALE_ABOVE = 1e100;

/**
 * Variables by their activity in conflicts, which fades exponentially (VSIDS). In a large problem most are never in one.
 * Those rest outside the heap, with negative activities, and come after it in the order of their numbers.
 */
export class ActivityHeap {
  activities = new Float64Array(8);
  private increment = 1;
  private heap = new Int32Array(16);
  private heapSize = 0;
  private places = new Int32Array(16);
  private count = 0;
  /** All resting variables before this one have a value. */
  private cursor = 0;

  /** Variables come in the order of their numbers. One with the activity 0 rests. */
  add(variable: number, activity: number): void {
    if (variable >= this.activities.length) {
      this.activities = withRoom(this.activities, 4 * variable);
      this.heap = withRoom(this.heap, 4 * variable);
      this.places = withRoom(this.places, 4 * variable);
    }
    this.count = variable + 1;
    this.activities[variable] = activity || -1 - variable;
    this.places[variable] = ABSENT;
    this.reopen(variable);
  }

  remove(variable: number): void {
    const place = this.places[variable];
    if (place !== ABSENT) {
      this.activities[variable] = Infinity;
      this.rise(variable, place);
      this.popTop();
    }
    this.activities[variable] = 0;
  }

  bump(variable: number): void {
    if (this.activities[variable] < 0) {
      this.activities[variable] = 0;
      this.reopen(variable);
    }
    if ((this.activities[variable] += this.increment) > RESCALE_ABOVE) this.rescale();
    const place = this.places[variable];
    if (place > 0) this.rise(variable, place);
  }

  /** Makes later bumps count for more. */
  age(decay: number): void {
    if ((this.increment /= decay) > RESCALE_ABOVE) this.rescale();
  }

  /** The variable has lost its value. */
  reopen(variable: number): void {
    if (this.places[variable] !== ABSENT) return;
    if (this.activities[variable] >= 0) this.rise(variable, this.heapSize++);
    else if (variable < this.cursor) this.cursor = variable;
  }

  /** The most active variable without a value, or −1. */
  top(values: Int8Array): number {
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

  private rise(variable: number, from: number): void {
    const { heap, places, activities } = this;
    const activity = activities[variable];
    let place = from;
    while (place > 0) {
      const parent = heap[(place - 1) >> 1];
      if (activities[parent] >= activity) break;
      heap[place] = parent;
      places[parent] = place;
      place = (place - 1) >> 1;
    }
    heap[place] = variable;
    places[variable] = place;
  }

  private popTop(): void {
    const { heap, places, activities } = this;
    const size = --this.heapSize;
    places[heap[0]] = ABSENT;
    if (size === 0) return;
    const variable = heap[size];
    const activity = activities[variable];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activity) break;
      heap[place] = heap[child];
      places[heap[place]] = place;
      place = child;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
