import { expect, test } from "vitest";
import { Board, Column, ThreadState } from "../../src/portfolio/board.js";

/** Each thread's view of one board, on which all are racing. */
function racing(threads: number): Board[] {
  const { cells } = Board.of(threads);
  const views = Array.from({ length: threads }, (_, row) => new Board(cells, row));
  for (const view of views) view.set(Column.State, ThreadState.Racing);
  return views;
}
const pausing = (views: Board[]) => views.filter((view) => view.mustGiveWay).map(({ row }) => row);

test("of two threads, rounds get one only when its lane has dropped out", () => {
  const [first, second] = racing(2);
  expect(first.roomForJobs).toBe(0);
  second.set(Column.State, ThreadState.Spare);
  expect(first.roomForJobs).toBe(1);
});

test("of eight, the last two pause for rounds, as far as spare threads do not suffice", () => {
  const views = racing(8);
  expect([views[0].roomForJobs, pausing(views)]).toEqual([2, []]);
  views[0].add(Column.RunningJobs, 1);
  expect([views[0].roomForJobs, views[1].roomForJobs, pausing(views)]).toEqual([2, 1, [7]]);
  views[1].add(Column.RunningJobs, 1);
  expect([views[2].roomForJobs, pausing(views)]).toEqual([0, [6, 7]]);
  views[3].set(Column.State, ThreadState.Spare);
  expect([views[2].roomForJobs, pausing(views)]).toEqual([1, [7]]);
});

test("a lane does not pause for its own round", () => {
  const views = racing(8);
  views[7].add(Column.RunningJobs, 1);
  expect([views[7].roomForJobs, pausing(views)]).toEqual([1, [6]]);
});
