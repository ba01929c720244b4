/**
 * Work that can be paused. A bare `yield` offers the thread to the scheduler, which checks the limits, lets the event
 * loop run and gives other engines a turn. Yielding a promise pauses the task until the promise settles.
 */
export type Task<T> = Generator<Promise<unknown> | undefined, T, unknown>;

/** `await` for tasks: `const value = yield* awaited(promise)`. */
export function* awaited<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

/** Runs a task that never waits for a promise to its end. */
export function runNow<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("a task that waits cannot run synchronously");
  }
}
