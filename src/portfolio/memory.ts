import { host } from "#host";
import { Budget, type Limits } from "../base/budget.js";

export const MEGABYTE = 2 ** 20;
/** V8 aborts the whole process at its heap limit, so a search stops well before. */
const USABLE_HEAP_SHARE = 0.75;
/** It also aborts when the address space runs out. Between two checks the heap may grow by this, and by half its size. */
const HEAP_GROWTH_BYTES = 48 * MEGABYTE;

/** Half of the machine's or the container's memory. */
export function defaultMemory(): number {
  return host.memory.total() / 2;
}

/**
 * A budget that measures memory. When the process serves one request, all that the process holds counts.
 * Otherwise only the growth of this thread's heap and buffers counts, since the rest belongs to the program around us.
 *
 * Under a limit on the address space, the part of the budget that could no longer be reserved counts as used. With a
 * budget of 1000 MB and 300 MB left to reserve, at least 700 MB are in use.
 */
export function meteredBudget(limits: Limits): Budget {
  let baseline = Infinity;
  return new Budget(limits, (sharedBytes) => {
    const heap = host.memory.heap();
    if (!heap) return sharedBytes;
    if (heap.used > USABLE_HEAP_SHARE * heap.limit) return Number.MAX_VALUE;
    const reservable = host.memory.reservable() - HEAP_GROWTH_BYTES - heap.used / 2;
    const atLeast = reservable < limits.memory ? limits.memory - reservable : 0;
    if (limits.ownsProcess) return Math.max(atLeast, host.memory.resident());
    const used = heap.used + heap.buffers;
    baseline = Math.min(baseline, used);
    // Without threads a "shared" buffer is a plain one, which the heap's figures include.
    return Math.max(atLeast, used - baseline + (host.threads ? sharedBytes : 0));
  });
}
