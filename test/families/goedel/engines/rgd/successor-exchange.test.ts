import { expect, it } from "vitest";
import { Board, newBoardCells } from "../../../../../src/families/goedel/engines/rgd/successor-exchange.js";

it("shows each thread the others' sequents once, until it is full", () => {
  const cells = newBoardCells(3, 2);
  const [first, second] = [new Board(cells, 2), new Board(structuredClone(cells), 2)];
  const unread = (board: Board) => Array.from({ length: 3 }, () => board.next()?.join()).filter(Boolean);
  [first, second, first, second].forEach((board, i) => board.post(Int32Array.of(i, -1)));
  expect([unread(first), unread(second), unread(second)]).toEqual([["1,-1"], ["0,-1", "2,-1"], []]);
});
