import { withRoom, type IntList } from "../../../base/arrays.js";
import type { Int } from "../../compiled/int.js";
import { Flag, Word, type Arena, type ClauseRef, type Literal } from "../core/arena.js";
import { Watches } from "../core/watches.js";

/**
 * For each literal, the clauses that contain it. Beside each clause stands its signature, a hash of its set of
 * variables. A clause can subsume another only if the other has all bits of its signature, which rules most out unread.
 */
export class Occurrences {
  /** By literal, without the discarded clauses. Those leave a list when it is next collected. */
  counts = new Int32Array(0);
  private readonly lists = new Watches();

  constructor(private readonly arena: Arena) {}

  /** Makes room for the clauses that were given. */
  layOut(variables: Int): void {
    const { arena, lists } = this;
    const { words } = arena;
    this.counts = withRoom(this.counts, 2 * variables);
    lists.growTo(2 * variables);
    for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
      if (arena.has(ref, Flag.Learned)) continue;
      for (let at = ref + Word.Literals, end = arena.next(ref); at < end; at++) lists.expect(words[at]);
    }
    lists.layOut(2 * variables);
  }

  add(ref: ClauseRef): void {
    const { words } = this.arena;
    const signature = this.signatureOf(ref);
    for (let at = ref + Word.Literals, end = this.arena.next(ref); at < end; at++) {
      this.lists.add(words[at], signature, ref);
      this.counts[words[at]]++;
    }
  }

  discard(ref: ClauseRef): void {
    const { arena } = this;
    for (let at = ref + Word.Literals, end = arena.next(ref); at < end; at++) this.counts[arena.words[at]]--;
    arena.discard(ref);
  }

  /** One bit for each variable, modulo 32. */
  signatureOf(ref: ClauseRef): Int {
    const { words } = this.arena;
    let signature = 0;
    for (let at = ref + Word.Literals, end = this.arena.next(ref); at < end; at++) signature |= 1 << (words[at] >> 1);
    return signature;
  }

  /** Fills `found` with the literal's clauses whose signatures cover this one. Returns how many entries it read. */
  collect(literal: Literal, signature: Int, found: IntList): Int {
    const { lists, pool } = this.lists;
    const start = lists[literal << 2];
    const end = lists[(literal << 2) + 1];
    let write = start;
    found.length = 0;
    for (let read = start; read < end; read += 2) {
      if ((signature & ~pool[read]) === 0) {
        if (this.arena.has(pool[read + 1], Flag.Garbage)) continue;
        found.push(pool[read + 1]);
      }
      pool[write++] = pool[read];
      pool[write++] = pool[read + 1];
    }
    lists[(literal << 2) + 1] = write;
    return (end - start) >> 1;
  }
}
