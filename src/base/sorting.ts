import type { Budget } from "./budget.js";
import type { Task } from "./task.js";

/** Runs of this length are sorted without a pause. */
const RUN_LENGTH = 512;
const WORK_PER_COMPARISON = 4;

/** A sorted copy, by a stable merge sort that can be paused. */
export function* sorted<T>(items: readonly T[], compare: (a: T, b: T) => number, budget: Budget): Task<T[]> {
  let runs: T[][] = [];
  for (let from = 0; from < items.length; from += RUN_LENGTH) {
    const run = items.slice(from, from + RUN_LENGTH).sort(compare);
    runs.push(run);
    if (budget.due(Math.log2(RUN_LENGTH) * WORK_PER_COMPARISON * run.length)) yield;
  }
  while (runs.length > 1) {
    const longer: T[][] = [];
    for (let at = 0; at < runs.length; at += 2) {
      const [left, right = []] = runs.slice(at, at + 2);
      const merged: T[] = [];
      let [i, j] = [0, 0];
      while (i < left.length && j < right.length) {
        merged.push(compare(left[i], right[j]) <= 0 ? left[i++] : right[j++]);
        if (budget.due(WORK_PER_COMPARISON)) yield;
      }
      longer.push(merged.concat(left.slice(i), right.slice(j)));
    }
    runs = longer;
  }
  return runs[0] ?? [];
}
