/** Other versions have other compilers, and might complain of the flags. */
const MEASURED_V8 = "11.";
const DEFAULTS = "--max-inlined-bytecode-size-cumulative=920 --turbo-loop-peeling --interrupt-budget=67584";
/** Without deep inlining and loop peeling the optimiser is done sooner, and its code is as fast. */
const BRISK = "--max-inlined-bytecode-size-cumulative=250 --no-turbo-loop-peeling --interrupt-budget=67584";
/** A function must run three times as long to be optimised. */
const PATIENT = `${BRISK} --interrupt-budget=200000`;
const PATIENT_MS = 400;
/** With a longer input, reading and translation run long enough to repay their optimisation. */
const MAX_PATIENT_BYTES = 160_000;
/** Setting a flag takes milliseconds, so a shorter input gets this long to be decided without. */
const TRIVIAL_BYTES = 2048;
const TRIVIAL_MS = 30;

/**
 * Tunes V8's optimiser, which competes with the race for the cores, and in a short run mostly compiles code whose work is
 * nearly done. Only for a process that is ours.
 */
export function hastenCompiler(inputBytes = 0): void {
  if (!process.versions.v8.startsWith(MEASURED_V8)) return;
  let isPatient = inputBytes <= MAX_PATIENT_BYTES;
  let startingWorkers = 0;
  // V8 accepts a code cache only under the flags that it was made with, and a thread that starts reads many.
  const setFlags = (): void =>
    process
      .getBuiltinModule("node:v8")
      .setFlagsFromString(startingWorkers > 0 ? DEFAULTS : isPatient ? PATIENT : BRISK);
  if (inputBytes > TRIVIAL_BYTES) setFlags();
  else setTimeout(setFlags, TRIVIAL_MS).unref();
  setTimeout(() => {
    isPatient = false;
    setFlags();
  }, PATIENT_MS).unref();
  process.on("worker", (worker) => {
    startingWorkers++;
    setFlags();
    worker.once("message", () => {
      startingWorkers--;
      setFlags();
    });
  });
}
