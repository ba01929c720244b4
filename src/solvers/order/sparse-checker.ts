import { IntList } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";
import type { Core } from "../sat/core/core.js";
import { ConstantBounds } from "./constant-bounds.js";
import type { EdgeChecker } from "./edge-checker.js";
import { NO_EDGE, type OrderGraph } from "./graph.js";
import type { Heights } from "./heights.js";
import { TopologicalOrder } from "./topological-order.js";

/**
 * Checks the edges of a dense order in linear room. `TopologicalOrder` finds the strict cycles, and `ConstantBounds`
 * the paths that contradict the order of the constants.
 */
export class SparseChecker implements EdgeChecker {
  conflictEdges = new IntList();
  readonly topologicalOrder: TopologicalOrder;
  /** Absent in an order without ties, which has no edges to constants. */
  private readonly constantBounds: ConstantBounds | undefined;

  constructor(
    private readonly core: Core,
    private readonly graph: OrderGraph,
    isTotal: boolean,
    private readonly newHeights: () => Heights,
  ) {
    this.topologicalOrder = new TopologicalOrder(core, graph, +isTotal);
    this.constantBounds = isTotal ? undefined : new ConstantBounds(core, graph);
  }

  coverPoints(): void {
    this.topologicalOrder.coverPoints();
    this.constantBounds?.coverPoints();
  }

  mark(): number {
    return this.constantBounds?.undo.length ?? 0;
  }

  restore(mark: number): void {
    this.constantBounds?.restore(mark);
  }

  repair(edge: Literal, tickLimit: number): boolean | undefined {
    const { topologicalOrder, constantBounds, conflictEdges } = this;
    if (this.core.ticks > tickLimit) return undefined;
    return (
      topologicalOrder.admit(edge, conflictEdges) && (!constantBounds || constantBounds.raiseAbove(edge, conflictEdges))
    );
  }

  repairAll(): boolean {
    const { graph, constantBounds } = this;
    const heights = this.newHeights();
    if (!heights.repairAll()) {
      this.conflictEdges = heights.conflictEdges;
      return false;
    }
    this.topologicalOrder.adopt(heights.values);
    if (!constantBounds) return true;
    // From the highest constant down, no point is raised more than a few times.
    for (const constant of graph.constants.toReversed()) {
      for (let edge = graph.firstOut[constant]; edge !== NO_EDGE; edge = graph.nextOut[edge])
        constantBounds.raiseAbove(edge, this.conflictEdges);
    }
    for (const edge of graph.linked.view()) constantBounds.raiseAbove(edge, this.conflictEdges);
    return true;
  }
}
