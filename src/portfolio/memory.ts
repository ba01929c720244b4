import { Budget, type Limits } from "../base/budget.js";

export const MEGABYTE = 2 ** 20;
/** V8 aborts the whole process at its heap limit, so a search stops well before. */
const USABLE_HEAP_SHARE = 0.75;

/** Half of the machine's or the container's memory. */
export function defaultMemory(): number {
  const total = process.getBuiltinModule("node:os").totalmem();
  return Math.min(total, process.constrainedMemory() || total) / 2;
}

/**
 * A budget that watches this thread's memory. When the process serves one request, its resident size counts.
 * Otherwise it is what the thread's heap and buffers have grown by, since the rest belongs to others.
 */
export function meteredBudget(limits: Limits): Budget {
  let baseline = Infinity;
  return new Budget(limits, (sharedBytes) => {
    const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
    if (heap.used_heap_size > USABLE_HEAP_SHARE * heap.heap_size_limit) return Number.MAX_VALUE;
    if (limits.ownsProcess) return process.memoryUsage.rss();
    const used = heap.used_heap_size + heap.external_memory;
    baseline = Math.min(baseline, used);
    return used - baseline + sharedBytes;
  });
}
