/** Flags that change invalidate the code caches, so an easy problem is over before they do. */
const DELAY_MS = 30;
/** Other versions have other compilers, and might complain of the flags. */
const MEASURED_V8 = "11.";

/**
 * A run of a second or two spends much of it waiting for V8's optimiser, which competes with the race for the cores.
 * Without deep inlining and loop peeling it is done sooner, and its code is as fast. Only for a process that is ours.
 */
export function hastenCompiler(): void {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return;
  const flags = "--max-inlined-bytecode-size-cumulative=250 --no-turbo-loop-peeling";
  setTimeout(() => process.getBuiltinModule("node:v8").setFlagsFromString(flags), DELAY_MS).unref();
}
