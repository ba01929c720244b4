import type { Int } from "../../compiled/int.js";
import type { Dice } from "../../sat/local-search/dice.js";
import type { WeightedClauses } from "../../sat/local-search/weighted-clauses.js";
import type { Point } from "../graph.js";
import type { Placement } from "./placement.js";

/** A point that stays mends nothing, so staying counts as this much weight. */
const COST_OF_STAYING = 300;

/**
 * Takes one point to a new position, preferring those where the false clauses weigh least. To price all positions, the
 * point slides past its neighbours, which flips one variable at a time. With a at 1 and b at 2, a point x that slides up
 * from 0 first falsifies x < a and then x < b.
 */
export class Slide {
  /** For each choice of the move being priced: its cost, and its range of positions. */
  private readonly choices: Int32Array;
  private filled: Int = 0;

  constructor(
    private readonly placement: Placement,
    private readonly clauses: WeightedClauses,
    private readonly dice: Dice,
    private readonly allowsTies: boolean,
  ) {
    // Before and after each edge of a point there are up to three choices.
    const mostEdges = placement.starts.reduce(
      (most, end, at, all) => Math.max(most, end - all[Math.max(0, at - 1)]),
      0,
    );
    this.choices = new Int32Array(9 * (mostEdges + 1));
  }

  /** Returns the work that it took. */
  move(point: Point): Int {
    const { placement, clauses, choices } = this;
    const { outgoing } = placement;
    const start = placement.starts[point];
    const end = placement.starts[point + 1];
    let passed = start;
    let work = this.sort(start, end);
    for (let at = start; at < end; at++) {
      passed += clauses.isTrue(outgoing[at]) ? 0 : 1;
      work += 3 + 2 * clauses.degree(outgoing[at]);
    }
    this.filled = 0;
    this.offerPositions(start, end, passed, COST_OF_STAYING);
    for (let at = passed, cost = 0; at > start; at--) {
      cost += clauses.suppose(outgoing[at - 1]);
      this.offerPositions(start, end, at - 1, cost);
    }
    for (let at = start; at < passed; at++) clauses.withdraw(outgoing[at]);
    for (let at = passed, cost = 0; at < end; at++) {
      cost += clauses.suppose(outgoing[at] ^ 1);
      this.offerPositions(start, end, at + 1, cost);
    }
    for (let at = passed; at < end; at++) clauses.withdraw(outgoing[at] ^ 1);
    if (this.filled === 0) return work;
    const choice = this.choose();
    const room = choices[choice + 2] - choices[choice + 1];
    // The ends of a wide range are avoided, so that there is room on both sides.
    placement.positions[point] = choices[choice + 1] + (room >> 4) + this.dice.below(room - (room >> 3) + 1);
    placement.settle(point, clauses);
    return work;
  }

  /**
   * Sorts a point's edges by the positions of their targets, and strict before weak, so that the false ones come first.
   * Insertion suits, since few neighbours have moved since the last time. Returns the work.
   */
  private sort(start: Int, end: Int): Int {
    const { placement } = this;
    const { outgoing } = placement;
    let shifts = 0;
    for (let i = start + 1; i < end; i++) {
      const edge = outgoing[i];
      const position = placement.reach(edge);
      let at = i;
      for (; at > start; at--) {
        const other = placement.reach(outgoing[at - 1]);
        if (other < position || (other === position && (outgoing[at - 1] & 1) >= (edge & 1))) break;
        outgoing[at] = outgoing[at - 1];
      }
      outgoing[at] = edge;
      shifts += i - at;
    }
    return shifts >> 2;
  }

  /** Lists the positions at which just the edges before `passed` are false: a gap, and ties with its ends. @inline */
  private offerPositions(start: Int, end: Int, passed: Int, cost: Int): void {
    const { placement } = this;
    const { outgoing } = placement;
    const hasBelow = passed > start;
    const hasAbove = passed < end;
    const below = hasBelow ? placement.reach(outgoing[passed - 1]) : -1;
    const above = hasAbove ? placement.reach(outgoing[passed]) : placement.top + 1;
    if (below + 1 < above) this.offer(cost, below + 1, above - 1);
    if (!this.allowsTies) return;
    const mayMeetBelow = hasBelow && (outgoing[passed - 1] & 1) === 1;
    const mayMeetAbove = hasAbove && (outgoing[passed] & 1) === 0;
    if (mayMeetBelow && (mayMeetAbove || below !== above)) this.offer(cost, below, below);
    if (mayMeetAbove && below !== above) this.offer(cost, above, above);
  }

  /** @inline */
  private offer(cost: Int, low: Int, high: Int): void {
    const { choices, filled } = this;
    choices[filled] = cost;
    choices[filled + 1] = low;
    choices[filled + 2] = high;
    this.filled += 3;
  }

  /** Turns the costs into running sums of odds, and draws. */
  private choose(): Int {
    const { choices, filled } = this;
    let least = choices[0];
    let total = 0;
    for (let at = 3; at < filled; at += 3) least = Math.min(least, choices[at]);
    for (let at = 0; at < filled; at += 3) {
      total += this.clauses.oddsOf(choices[at] - least);
      choices[at] = total;
    }
    const drawn = this.dice.below(total);
    let chosen = 0;
    while (chosen + 3 < filled && choices[chosen] <= drawn) chosen += 3;
    return chosen;
  }
}
