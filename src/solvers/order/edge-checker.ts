import type { IntList } from "../../base/arrays.js";
import type { Literal } from "../sat/core/arena.js";

/** Finds out whether the linked edges can all hold. Unlike the transitive closure, it implies no literal. */
export interface EdgeChecker {
  /** After a conflict: the edges that cannot all hold, as a path or cycle, last edge first. */
  readonly conflictEdges: IntList;
  /** Makes room for the points that were added to the graph. */
  coverPoints(): void;
  /**
   * Takes in an edge that was just linked, and returns false on a conflict. It may give up, as it does once the ticks
   * pass `tickLimit`. Then it returns undefined, and `repairAll` must follow.
   */
  repair(edge: Literal, tickLimit: number): boolean | undefined;
  /** Takes in all linked edges in one pass, and returns false on a conflict. */
  repairAll(): boolean;
  /** What `restore` takes to come back to the present state. */
  mark(): number;
  restore(mark: number): void;
}
