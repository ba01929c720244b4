import { IntList } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { Floors } from "./constant-bounds.js";
import { NO_EDGE, type OrderGraph } from "./graph.js";
import type { EdgeChecker, Heights } from "./heights.js";
import { Places } from "./topological-order.js";

/** Checks edges in linear room where the values are infinitely many: `Places` finds the cycles, and `Floors` minds the constants. */
export class SparseOrder implements EdgeChecker {
  culprits = new IntList();
  readonly places: Places;
  /** A total order has no edges to constants. */
  private readonly floors: Floors | undefined;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    isTotal: boolean,
    private readonly newHeights: () => Heights,
  ) {
    this.places = new Places(core, graph, +isTotal);
    this.floors = isTotal ? undefined : new Floors(core, graph);
  }

  coverPoints(): void {
    this.places.coverPoints();
    this.floors?.coverPoints();
  }

  mark(): number {
    return this.floors?.undo.length ?? 0;
  }

  restore(mark: number): void {
    this.floors?.restore(mark);
  }

  repair(edge: Literal, tickLimit: number): boolean | undefined {
    const { places, floors, culprits } = this;
    if (this.core.ticks > tickLimit) return undefined;
    return places.admit(edge, culprits) && (!floors || floors.raiseAbove(edge, culprits));
  }

  repairAll(): boolean {
    const { graph, floors } = this;
    const heights = this.newHeights();
    if (!heights.repairAll()) {
      this.culprits = heights.culprits;
      return false;
    }
    this.places.adopt(heights.values);
    if (!floors) return true;
    // From the highest constant down, no point is raised more than a few times.
    for (const constant of graph.constants.toReversed()) {
      for (let edge = graph.firstOut[constant]; edge !== NO_EDGE; edge = graph.nextOut[edge])
        floors.raiseAbove(edge, this.culprits);
    }
    for (const edge of graph.linked.view()) floors.raiseAbove(edge, this.culprits);
    return true;
  }
}
