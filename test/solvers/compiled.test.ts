import { expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Random } from "../../src/base/random.js";
import { runNow } from "../../src/base/task.js";
import { Blocks } from "../../src/solvers/compiled/blocks.js";
import { eliminate } from "../../src/solvers/sat/inprocessing/eliminate.js";
import { ProofLog, ProofRule } from "../../src/solvers/sat/proof/proof-log.js";
import { Solver } from "../../src/solvers/sat/solver.js";

const GIGABYTE = 2 ** 30;
const VARIABLES = 150;
const KEPT_VARIABLES = 20;

/** All that can be seen of a series of searches. `move` is called before each, with its number. */
function historyOf(seed, settings, move) {
  const random = new Random(seed);
  const literals = (count, variables = VARIABLES) => Array.from({ length: count }, () => random.below(2 * variables));
  const log = seed % 2 ? new ProofLog() : undefined;
  const solver = new Solver(new Budget(), { ...settings, seed, log });
  const add = (clause) => solver.addClause(clause, clause.length, log?.add(ProofRule.Given, clause));
  const history = [];
  move(solver, 0);
  for (let i = 0; i < VARIABLES; i++) solver.newVariable();
  for (let i = 0; i < 4.1 * VARIABLES; i++) add(literals(i % 50 ? 3 : 30));
  for (let round = 1; round <= 6; round++) {
    move(solver, round);
    if (round === 2) runNow(eliminate(solver, (variable) => variable < KEPT_VARIABLES));
    const found = solver.solveNow(literals(round % 3, KEPT_VARIABLES));
    const model = Array.from({ length: VARIABLES }, (_, variable) => solver.isTrue(2 * variable));
    history.push({ found, ticks: solver.core.ticks, evidence: found ? model : solver.failedAssumptions() });
    add(literals(2, KEPT_VARIABLES));
  }
  return { history, conflicts: solver.conflicts, proof: log?.items.join() };
}

test.each([{}, { modes: "stable" }, { focusesByRecency: true }])(
  "a solver takes the same steps in WebAssembly, whenever it moves in or out: %j",
  (settings) => {
    let conflicts = 0;
    for (let seed = 0; seed < 4; seed++) {
      const plain = historyOf(seed, settings, (solver) => solver.moveToJavaScript());
      const moved = historyOf(seed, settings, (solver, round) => {
        if (round === (seed & 2)) solver.moveToWebAssembly();
        if (round === 3) expect(solver.core.memory).toBeDefined();
        if (round === 5) solver.moveToJavaScript();
      });
      expect(moved).toEqual(plain);
      conflicts += plain.conflicts;
    }
    expect(conflicts).toBeGreaterThan(2000);
  },
);

test.each([0, 3])("a solver whose memory is crowded before round %i goes on in JavaScript", (crowdedRound) => {
  const plain = historyOf(1, {}, (solver) => solver.moveToJavaScript());
  const moved = historyOf(1, {}, (solver, round) => {
    if (round === 0) solver.moveToWebAssembly();
    if (round === crowdedRound) solver.core.memory.allocate(1.5 * GIGABYTE);
    if (round > crowdedRound) expect(solver.core.memory).toBeUndefined();
  });
  expect(moved).toEqual(plain);
});

test("a solver takes the same steps at addresses beyond 2 GB", () => {
  const plain = historyOf(1, {}, (solver) => solver.moveToJavaScript());
  const moved = historyOf(1, {}, (solver, round) => {
    if (round === 0) {
      solver.moveToWebAssembly();
      solver.core.memory.allocate(2 * GIGABYTE - 2 ** 15);
      Object.defineProperty(solver.core.memory, "isCrowded", { get: () => false, set: () => undefined });
    }
    if (round === 6) expect(solver.core.arena.words.byteOffset).toBeGreaterThan(2 * GIGABYTE);
  });
  expect(moved).toEqual(plain);
});

test("a solver that has exhausted its memory gives no more answers", () => {
  const solver = new Solver(new Budget());
  solver.moveToWebAssembly();
  solver.addClause([2 * solver.newVariable()]);
  const memoryOut = expect.objectContaining({ status: "MemoryOut" });
  expect(() => solver.core.memory.allocate(4 * GIGABYTE)).toThrow(memoryOut);
  expect(() => solver.solveNow()).toThrow(memoryOut);
});

test("blocks never overlap, and all room comes back", () => {
  const random = new Random(1);
  const blocks = new Blocks(8);
  const taken = [];
  for (let step = 0; step < 2000; step++) {
    if (taken.length > 0 && random.below(2)) blocks.giveBack(...taken.splice(random.below(taken.length), 1)[0]);
    else {
      const bytes = 1 + random.below(6);
      const start = blocks.take(bytes);
      expect(taken.some(([other, size]) => other < start + bytes && start < other + size)).toBe(false);
      taken.push([start, bytes]);
    }
  }
  for (const block of taken) blocks.giveBack(...block);
  expect(blocks.take(10_000)).toBe(8);
});
