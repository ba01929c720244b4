// `ulimit -v` bounds what a process reserves, not what it uses. V8 reserves much, and aborts when a reservation fails.
import type { ResourceLimits } from "node:worker_threads";

const MEGABYTE = 2 ** 20;
/** By default a thread reserves 512 MB for compiled code, of which ours use a few. */
const CODE_RANGE_MB = 32;
/** A thread's code range, stack, first heap pages and arena of malloc. */
const THREAD_BYTES = 128 * MEGABYTE;
/** V8 surrounds each WebAssembly memory with guard pages, unless Node is told to check the bounds instead. */
const GUARDED_MEMORY_BYTES = 10 * 2 ** 30;
export const NO_GUARD_PAGES = "--disable-wasm-trap-handler";
/** How V8, libuv and the C++ library end a process when an allocation fails. */
export const ABORT_SIGNALS = ["SIGABRT", "SIGSEGV", "SIGBUS", "SIGILL", "SIGTRAP"];
export const EXHAUSTED = "the limit on the address space was reached";

let limit: number | undefined;

/** In bytes. Infinity if there is none, or if the system does not tell. */
export function addressLimit(): number {
  return (limit ??= figureIn("limits", /^Max address space +(\d+)/m) ?? Infinity);
}

/** The bytes that the process can still reserve. */
export function freeAddressSpace(): number {
  if (addressLimit() === Infinity) return Infinity;
  return addressLimit() - 1024 * (figureIn("status", /^VmSize:\s+(\d+)/m) ?? 0);
}

/** How many more threads fit, if `spare` bytes are to stay free. */
export function roomForThreads(spare = 0): number {
  return Math.max(0, Math.floor((freeAddressSpace() - spare) / THREAD_BYTES));
}

/** As many of the wanted threads as take a quarter of the room, which leaves the rest to heaps; but at least one. */
export function affordableThreads(wanted: number): number {
  return Math.max(1, Math.min(wanted, Math.floor(roomForThreads() / 4)));
}

/** Every thread must start with these, or `THREAD_BYTES` does not hold. */
export function threadLimits(): ResourceLimits {
  return addressLimit() === Infinity ? {} : { codeRangeSizeMb: CODE_RANGE_MB };
}

/** Whether a WebAssembly memory of this maximum size leaves half of the address space to the rest of the search. */
export function hasRoomForWebAssembly(bytes: number): boolean {
  const reserved = process.env.NODE_OPTIONS?.includes(NO_GUARD_PAGES) ? bytes : GUARDED_MEMORY_BYTES;
  return freeAddressSpace() - reserved >= addressLimit() / 2;
}

function figureIn(file: string, pattern: RegExp): number | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    const match = pattern.exec(process.getBuiltinModule("node:fs").readFileSync(`/proc/self/${file}`, "utf8"));
    return match ? Number(match[1]) : undefined;
  } catch {
    return undefined;
  }
}
