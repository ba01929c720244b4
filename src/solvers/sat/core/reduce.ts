import { Flag, GLUE_SHIFT, Word } from "./arena.js";
import type { Core } from "./core.js";

/** Learned clauses up to this glue are kept for good. */
const KEEP_GLUE = 2;
/** Up to this glue they are kept for as long as they are used now and then. */
export const GOOD_GLUE = 6;
const DROPPED_SHARE = 0.75;
const REF_RANGE = 2 ** 31;

/** Discards the learned clauses that promise least: unused of late, of high glue, and long. */
export function discardUseless(core: Core): void {
  const { arena } = core;
  const { words } = arena;
  const keys: number[] = [];
  for (let ref = 0; ref < arena.end; ref = arena.next(ref)) {
    const flags = words[ref + Word.Flags];
    if ((flags & (Flag.Learned | Flag.Garbage)) !== Flag.Learned) continue;
    const glue = flags >> GLUE_SHIFT;
    const used = flags & Flag.Used;
    if (used) words[ref + Word.Flags] -= Flag.UsedOnce;
    if (glue <= KEEP_GLUE || (glue <= GOOD_GLUE && used > Flag.UsedOnce)) continue;
    const badness =
      (used === Flag.Used ? 0 : 1 << 20) + (Math.min(glue, 1023) << 10) + Math.min(words[ref + Word.Size], 1023);
    // One number holds both the badness and the clause, so that sorting needs no comparator.
    keys.push(badness * REF_RANGE + (REF_RANGE - 1 - ref));
  }
  const sorted = Float64Array.from(keys).sort();
  for (let i = Math.floor(sorted.length * (1 - DROPPED_SHARE)); i < sorted.length; i++) {
    arena.discard(REF_RANGE - 1 - (sorted[i] % REF_RANGE));
  }
}
