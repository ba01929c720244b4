import { freeAddressSpace } from "../base/address-space.js";
import { Budget, type Limits } from "../base/budget.js";

export const MEGABYTE = 2 ** 20;
/** V8 aborts the whole process at its heap limit, so a search stops well before. */
const USABLE_HEAP_SHARE = 0.75;
/** It also aborts when the address space runs out. Between two looks the heap may grow by this, and by half its size. */
const HEAP_GROWTH_BYTES = 48 * MEGABYTE;

/** Half of the machine's or the container's memory. */
export function defaultMemory(): number {
  const total = process.getBuiltinModule("node:os").totalmem();
  return Math.min(total, process.constrainedMemory() || total) / 2;
}

/**
 * A budget that watches this thread's memory. When the process serves one request, its resident size counts.
 * Otherwise it is what the thread's heap and buffers have grown by, since the rest belongs to others.
 * Under a limit on the address space, no more of the budget is left than can still be reserved.
 */
export function meteredBudget(limits: Limits): Budget {
  let baseline = Infinity;
  return new Budget(limits, (sharedBytes) => {
    const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
    if (heap.used_heap_size > USABLE_HEAP_SHARE * heap.heap_size_limit) return Number.MAX_VALUE;
    const reservable = freeAddressSpace() - HEAP_GROWTH_BYTES - heap.used_heap_size / 2;
    const atLeast = reservable < limits.memory ? limits.memory - reservable : 0;
    if (limits.ownsProcess) return Math.max(atLeast, process.memoryUsage.rss());
    const used = heap.used_heap_size + heap.external_memory;
    baseline = Math.min(baseline, used);
    return Math.max(atLeast, used - baseline + sharedBytes);
  });
}
