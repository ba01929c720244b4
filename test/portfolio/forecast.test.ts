import { expect, test } from "vitest";
import * as forecast from "../../src/portfolio/forecast.js";

const boostFor = (share: number, spent: number, raceAge: number, timeLeft: number, threads = 1) =>
  forecast.boostFor({ share, spent, raceAge, timeLeft, threads });

test("an engine that will soon finish gets most of its lane, and a hopeless one little", () => {
  expect(boostFor(0.3, 1000, 2000, Infinity)).toBeGreaterThan(10);
  expect(boostFor(1e-9, 1000, 2000, Infinity)).toBeLessThan(0.1);
});

test("a long search gets its turn once the others have had theirs, unless it cannot finish in time", () => {
  expect(boostFor(0.01, 1000, 2000, Infinity)).toBeLessThan(0.1);
  expect(boostFor(0.01, 1000, 30_000, Infinity)).toBeGreaterThan(10);
  expect(boostFor(0.01, 1000, 30_000, 20_000)).toBeLessThan(0.1);
});

test.each([
  [1, 0],
  [1 + 1e-12, 50],
  [1e-300, 0],
  [1e-300, 1e9],
])("a share of %d after %d ms gives a usable weight", (share, spent) => {
  expect(boostFor(share, spent, 0, Infinity)).toBeGreaterThan(0);
  expect(boostFor(share, spent, 0, Infinity)).toBeLessThan(100);
});

test("a search that is too long for one thread gets its turn if others can join it", () => {
  expect(boostFor(0.01, 1000, 30_000, 40_000)).toBeLessThan(0.1);
  expect(boostFor(0.01, 1000, 30_000, 40_000, 4)).toBeGreaterThan(10);
});
