import { host } from "#host";
import { now, type Budget } from "../base/budget.js";
import { Stopped } from "../base/errors.js";
import type { Task } from "../base/task.js";

const SLICE_MS = 4;
/** How often the limits are checked while a task waits for a promise. */
const WATCH_MS = 10;

export interface Supervision {
  /** An abort whose reason is a `Stopped` ends the task with that status, and any other with User. */
  signal?: AbortSignal;
  /** Called between slices. */
  onPause?: () => void;
}

/**
 * Runs a task in time slices of a few milliseconds, and lets the event loop run between them.
 * A limit or an abort is thrown into the task, so that it can clean up, or answer with what it has.
 */
export async function drive<T>(task: Task<T>, budget: Budget, { signal, onPause }: Supervision = {}): Promise<T> {
  const check = (): void => {
    if (signal?.aborted) throw signal.reason instanceof Stopped ? signal.reason : new Stopped("User");
    budget.check();
    onPause?.();
  };
  check();
  let resume = (): ReturnType<Task<T>["next"]> => task.next();
  for (;;) {
    budget.sliceEnd = now() + SLICE_MS;
    const step = resume();
    if (step.done) return step.value;
    try {
      const value = await (step.value ? watching(step.value, check) : host.pause());
      check();
      resume = () => task.next(value);
    } catch (error) {
      resume = () => task.throw(error);
    }
  }
}

/** Settles as the promise does, or rejects with what `check` throws meanwhile. */
function watching(promise: Promise<unknown>, check: () => void): Promise<unknown> {
  let timer: ReturnType<typeof setInterval>;
  return new Promise((resolve, reject) => {
    promise.then(resolve, reject);
    timer = setInterval(() => {
      try {
        check();
      } catch (error) {
        reject(error);
      }
    }, WATCH_MS);
  }).finally(() => clearInterval(timer));
}
