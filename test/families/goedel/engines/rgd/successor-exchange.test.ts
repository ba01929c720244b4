import { expect, it } from "vitest";
import {
  SuccessorExchange,
  newExchangeCells,
} from "../../../../../src/families/goedel/engines/rgd/successor-exchange.js";

it("shows each thread the others' sequents once, until it is full", () => {
  const cells = newExchangeCells(3, 2);
  const [first, second] = [new SuccessorExchange(cells, 2), new SuccessorExchange(structuredClone(cells), 2)];
  const unread = (exchange: SuccessorExchange) =>
    Array.from({ length: 3 }, () => exchange.next()?.join()).filter(Boolean);
  [first, second, first, second].forEach((exchange, i) => exchange.post(Int32Array.of(i, -1)));
  expect([unread(first), unread(second), unread(second)]).toEqual([["1,-1"], ["0,-1", "2,-1"], []]);
});
