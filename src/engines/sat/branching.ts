import { withRoom } from "../../base/arrays.js";
import type { Literal } from "./arena.js";
import type { Core } from "./core.js";

const ABSENT = -1;
const RETIRED = -2;
const RESCALE_ABOVE = 1e100;

/** Chooses decisions: the open variable most active in recent conflicts, with the value that it last had. */
export class Branching {
  /** By variable: the low bit of the literal to decide. */
  saved = new Uint8Array(16);
  /** The same plus one, where a choice overrides `saved`: the longest conflict-free assignment, and the caller's wish. */
  targets = new Uint8Array(16);
  pins = new Uint8Array(16);
  decay = 0.95;
  private activities = new Float64Array(8);
  private increment = 1;
  private heap = new Int32Array(16);
  private heapSize = 0;
  private places = new Int32Array(16);

  constructor(private readonly core: Core) {}

  add(variable: number, activity: number): void {
    if (variable >= this.activities.length) {
      const room = 4 * variable;
      this.activities = withRoom(this.activities, room);
      this.saved = withRoom(this.saved, room);
      this.targets = withRoom(this.targets, room);
      this.pins = withRoom(this.pins, room);
      this.heap = withRoom(this.heap, room);
      this.places = withRoom(this.places, room);
    }
    this.saved[variable] = 1;
    this.activities[variable] = activity;
    this.rise(variable, this.heapSize++);
  }

  /** The variable is never decided again. */
  retire(variable: number): void {
    const place = this.places[variable];
    if (place >= 0) {
      this.activities[variable] = Infinity;
      this.rise(variable, place);
      this.popTop();
    }
    this.activities[variable] = 0;
    this.places[variable] = RETIRED;
  }

  activity(variable: number): number {
    return this.activities[variable];
  }

  bump(variable: number): void {
    if ((this.activities[variable] += this.increment) > RESCALE_ABOVE) this.rescale();
    const place = this.places[variable];
    if (place > 0) this.rise(variable, place);
  }

  /** Makes later bumps count for more. */
  age(): void {
    if ((this.increment /= this.decay) > RESCALE_ABOVE) this.rescale();
  }

  /** Backtracks the core, keeping the values that it gives up as the phases to try next. */
  backtrack(level: number): void {
    const { core, saved, places } = this;
    if (level >= core.level) return;
    const { trail } = core;
    for (let at = core.levelStarts.items[level]; at < core.trailSize; at++) {
      const variable = trail[at] >> 1;
      saved[variable] = trail[at] & 1;
      if (places[variable] === ABSENT) this.rise(variable, this.heapSize++);
    }
    core.backtrack(level);
  }

  /** The most active open variable, or −1 if all have a value. */
  top(): number {
    const { values, trailSize, variables } = this.core;
    if (trailSize === variables) return -1;
    while (this.heapSize > 0 && values[this.heap[0] << 1] !== 0) this.popTop();
    return this.heapSize > 0 ? this.heap[0] : -1;
  }

  phase(variable: number, followTarget: boolean): Literal {
    const override = this.pins[variable] || (followTarget ? this.targets[variable] : 0);
    return 2 * variable + (override ? override - 1 : this.saved[variable]);
  }

  private rescale(): void {
    for (let variable = 0; variable < this.core.variables; variable++) this.activities[variable] /= RESCALE_ABOVE;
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
