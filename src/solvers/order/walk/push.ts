import type { Int } from "../../compiled/int.js";
import type { Literal } from "../../sat/core/arena.js";
import type { Dice } from "../../sat/local-search/dice.js";
import type { WeightedClauses } from "../../sat/local-search/weighted-clauses.js";
import type { Point } from "../graph.js";
import type { Placement } from "./placement.js";

/** Larger groups flip too many edges by the way. */
const MAX_GROUP = 4;
/** A push may make the false clauses weigh this much more, which lets it trade one for another. */
const TOLERATED_COST = 200;

/**
 * Makes a false edge a < b true by taking b just past a, or a past b, together with the points that have to stay ahead
 * of it. From b < c < a, where a clause needs b < c, it reaches a < b < c in one move. Single points would first have to
 * move c, for no gain. Only for orders without ties.
 */
export class Push {
  /** The work of the last attempt. */
  work: Int = 0;
  private readonly group = new Int32Array(MAX_GROUP);
  private size: Int = 0;

  constructor(
    private readonly placement: Placement,
    private readonly clauses: WeightedClauses,
    private readonly dice: Dice,
  ) {}

  /** Returns false, and moves nothing, if the group is too large or the move too costly. */
  attempt(edge: Literal): boolean {
    const { placement, group } = this;
    const { positions, outgoing, starts } = placement;
    const isDown = this.dice.below(2);
    const sign = 1 - 2 * isDown;
    const obstacle = placement.sources[edge ^ isDown];
    if (!this.gather(edge, isDown, obstacle)) return false;
    const { size } = this;
    const from = positions[obstacle];
    let room = isDown === 1 ? from : placement.top - from;
    for (let i = 0; i < size; i++) {
      for (let at = starts[group[i]], end = starts[group[i] + 1]; at < end; at++, this.work += 2) {
        const distance = sign * (placement.reach(outgoing[at]) - from);
        if (distance > 0) room = Math.min(room, distance);
      }
    }
    const step = ((room * (0.3 + 0.7 * this.dice.next())) / (size + 1)) | 0;
    if (step === 0) return false;
    this.sortGroup(sign);
    for (let i = 0; i < size; i++) positions[group[i]] = from + sign * step * (i + 1);
    for (let i = 0; i < size; i++) placement.settle(group[i], this.clauses);
    return true;
  }

  /** Collects the group, and says whether to move it. It cannot take the obstacle or a constant along. */
  private gather(edge: Literal, isDown: Int, obstacle: Point): boolean {
    const { placement, clauses, group } = this;
    const { positions, sources, outgoing, starts, isFixed } = placement;
    const sign = 1 - 2 * isDown;
    group[0] = sources[edge ^ 1 ^ isDown];
    this.size = 1;
    this.work = 4;
    let cost = clauses.costOf(edge);
    if (cost >= 0 || isFixed[group[0]] === 1) return false;
    for (let i = 0; i < this.size; i++) {
      for (let at = starts[group[i]], end = starts[group[i] + 1]; at < end; at++, this.work += 2) {
        const ahead = outgoing[at] ^ isDown;
        const other = sources[outgoing[at] ^ 1];
        if (sign * positions[other] > sign * positions[obstacle] || !clauses.isTrue(ahead)) continue;
        if (ahead === (edge ^ 1) || this.has(other)) continue;
        const loss = clauses.costOf(ahead ^ 1);
        this.work += 4;
        if (loss <= 0) continue;
        if (other === obstacle || isFixed[other] === 1) cost += loss;
        else if (this.size === MAX_GROUP) return false;
        else group[this.size++] = other;
        if (cost >= TOLERATED_COST) return false;
      }
    }
    return true;
  }

  /** @inline */
  private has(point: Point): boolean {
    for (let i = 0; i < this.size; i++) if (this.group[i] === point) return true;
    return false;
  }

  /** The hindmost comes first. */
  private sortGroup(sign: Int): void {
    const { group } = this;
    const { positions } = this.placement;
    for (let i = 1; i < this.size; i++) {
      const point = group[i];
      let at = i;
      for (; at > 0 && sign * positions[group[at - 1]] > sign * positions[point]; at--) group[at] = group[at - 1];
      group[at] = point;
    }
  }
}
