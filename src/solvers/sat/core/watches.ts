import { withRoom } from "../../../base/arrays.js";
import type { ClauseRef, Literal } from "./arena.js";

/**
 * For each literal, the list of the clauses that watch it. All lists share one pool. An entry is a pair of a blocker
 * and a reference. The blocker is some other literal of the clause: while it is true, the clause need not be read. A
 * binary clause has its other literal as blocker and `~ref` as reference, so it is never read at all.
 */
export class Watches {
  pool = new Int32Array(16);
  /** Four words for each literal: where its list starts, where it ends, and where its room ends. */
  lists = new Int32Array(16);
  private poolEnd = 0;

  growTo(literals: number): void {
    this.lists = withRoom(this.lists, 4 * literals);
  }

  add(literal: Literal, blocker: Literal, ref: ClauseRef): void {
    const { lists } = this;
    const list = literal << 2;
    if (lists[list + 1] === lists[list + 2]) this.relocate(list);
    const end = lists[list + 1];
    this.pool[end] = blocker;
    this.pool[end + 1] = ref;
    lists[list + 1] = end + 2;
  }

  remove(literal: Literal, ref: ClauseRef): void {
    const { lists, pool } = this;
    const end = (lists[(literal << 2) + 1] -= 2);
    let at = lists[literal << 2];
    while (pool[at + 1] !== ref) at += 2;
    pool[at] = pool[end];
    pool[at + 1] = pool[end + 1];
  }

  /** Empties every list, and lays them out side by side with room for about `counts[literal]` watches. */
  reset(counts: Int32Array): void {
    let end = 0;
    for (let literal = 0; literal < counts.length; literal++) {
      this.lists[4 * literal] = this.lists[4 * literal + 1] = end;
      end += 2 * (counts[literal] + (counts[literal] >> 1));
      this.lists[4 * literal + 2] = end;
    }
    this.poolEnd = end;
    this.pool = withRoom(this.pool, end);
  }

  private relocate(list: number): void {
    const { lists } = this;
    const from = lists[list];
    const size = lists[list + 1] - from;
    const start = this.poolEnd;
    this.poolEnd += 2 * size + 4;
    if (this.poolEnd > this.pool.length) this.pool = withRoom(this.pool, this.poolEnd + 128);
    const { pool } = this;
    for (let i = 0; i < size; i++) pool[start + i] = pool[from + i];
    lists[list] = start;
    lists[list + 1] = start + size;
    lists[list + 2] = this.poolEnd;
  }
}
