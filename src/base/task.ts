/**
 * Work that can be paused. At a bare `yield`, whoever runs the task may check the limits, let the event loop run and
 * give other engines a turn. Yielding a promise pauses the task until the promise settles.
 */
export type Task<T> = Generator<Promise<unknown> | undefined, T, unknown>;

/** `await` for tasks: `const value = yield* awaited(promise)`. */
export function* awaited<T>(promise: Promise<T>): Task<T> {
  return (yield promise) as T;
}

/** Runs a task up to its next bare `yield`, or its end. The promises that it waits for are passed on. */
export function* nextSlice<T>(task: Task<T>): Task<IteratorResult<unknown, T>> {
  let step = task.next();
  while (!step.done && step.value) step = task.next(yield step.value);
  return step;
}

/** Runs a task that never waits for a promise to its end. */
export function runNow<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("a task that waits cannot run synchronously");
  }
}

/** Runs a task to its end, and lets the event loop run only while the task waits for a promise. */
export async function runToEnd<T>(task: Task<T>): Promise<T> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}
