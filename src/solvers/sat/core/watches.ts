import { withRoom } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import type { ClauseRef, Literal } from "./arena.js";

/**
 * For each literal, the list of the clauses that watch it. All lists share one pool. An entry is a pair of a blocker
 * and a reference. The blocker is some other literal of the clause: while it is true, the clause need not be read. A
 * binary clause has its other literal as blocker and `~ref` as reference, so it is never read at all.
 */
export class Watches {
  pool = new Int32Array(16);
  /** Four words for each literal: where its list starts, where it ends, where its room ends, and its count of `expect`. */
  lists = new Int32Array(16);
  private poolEnd: Int = 0;

  growTo(literals: Int): void {
    this.lists = withRoom(this.lists, 4 * literals);
  }

  /** @inline */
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
    const end = lists[(literal << 2) + 1] - 2;
    lists[(literal << 2) + 1] = end;
    let at = lists[literal << 2];
    while (pool[at + 1] !== ref) at += 2;
    pool[at] = pool[end];
    pool[at + 1] = pool[end + 1];
  }

  /** Has the next `layOut` leave room for one more watch of this literal. */
  expect(literal: Literal): void {
    this.lists[(literal << 2) + 3]++;
  }

  /** Empties the lists of so many literals, and lays them out side by side with half as much room again as is expected. */
  layOut(literals: Int): void {
    const { lists } = this;
    let end = 0;
    for (let list = 0; list < 4 * literals; list += 4) {
      lists[list] = end;
      lists[list + 1] = end;
      end += 2 * (lists[list + 3] + (lists[list + 3] >> 1));
      lists[list + 2] = end;
      lists[list + 3] = 0;
    }
    this.poolEnd = end;
    this.pool = withRoom(this.pool, end);
  }

  private relocate(list: Int): void {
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
