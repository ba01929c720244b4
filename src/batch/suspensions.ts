const BEAT_MS = 100;
/** A process that has nothing else to do, and misses its beats for this long, was not running. */
const SILENCE_MS = 700;

/**
 * Counts the times that this process was suspended. SIGCONT tells of job control and of Slurm's `suspend`. A frozen
 * container or a sleeping machine sends no signal, but leaves a gap in the beats of a process that is mostly idle.
 */
class Suspensions {
  private seen = 0;
  private lastBeat = performance.now();

  constructor() {
    process.on("SIGCONT", () => this.seen++);
    setInterval(() => this.count(), BEAT_MS).unref();
  }

  count(): number {
    const time = performance.now();
    if (time - this.lastBeat > SILENCE_MS) this.seen++;
    this.lastBeat = time;
    return this.seen;
  }
}

let suspensions: Suspensions | undefined;

/** Returns a test of whether this process has been suspended since this call. */
export function watchForSuspension(): () => boolean {
  const watch = (suspensions ??= new Suspensions());
  const before = watch.count();
  return () => watch.count() > before;
}
