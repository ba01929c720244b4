import { expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Random } from "../../src/base/random.js";
import { Solver } from "../../src/solvers/sat/solver.js";

function solverWith(variables, clauses, settings = {}) {
  const solver = new Solver(new Budget(), settings);
  for (let i = 0; i < variables; i++) solver.newVariable();
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

const randomClause = (random, variables, size) => Array.from({ length: size }, () => random.below(2 * variables));

function isSatisfiable(variables, clauses) {
  for (let row = 0; row < 1 << variables; row++) {
    if (clauses.every((clause) => clause.some((literal) => ((row >> (literal >> 1)) & 1) !== (literal & 1))))
      return true;
  }
  return false;
}

test("incremental calls with assumptions agree with truth tables", () => {
  const random = new Random(1);
  for (let round = 0; round < 150; round++) {
    const solver = solverWith(8, [], { seed: round });
    const clauses = [];
    for (let call = 0; call < 8; call++) {
      for (let i = 0; i < 4; i++) {
        clauses.push(randomClause(random, 8, 2 + random.below(3)));
        solver.addClause(clauses.at(-1));
      }
      const assumptions = randomClause(random, 8, random.below(4));
      const all = [...clauses, ...assumptions.map((literal) => [literal])];
      const satisfiable = solver.solveNow(assumptions);
      expect(satisfiable).toBe(isSatisfiable(8, all));
      if (satisfiable) expect(all.every((clause) => clause.some((literal) => solver.isTrue(literal)))).toBe(true);
      else
        expect(isSatisfiable(8, [...clauses, ...solver.failedAssumptions().map((literal) => [literal])])).toBe(false);
    }
  }
});

test("the modes agree on problems long enough for reduction, vivification and walks", () => {
  const random = new Random(2);
  const answers = new Set();
  let mostConflicts = 0;
  for (let round = 0; round < 6; round++) {
    const clauses = Array.from({ length: 730 }, () => randomClause(random, 170, 3));
    const solvers = [{}, { modes: "focused" }, { modes: "stable" }, { focusesByRecency: true }].map((settings) =>
      solverWith(170, clauses, settings),
    );
    const verdicts = solvers.map((solver) => solver.solveNow());
    expect(new Set(verdicts).size).toBe(1);
    answers.add(verdicts[0]);
    mostConflicts = Math.max(mostConflicts, Math.min(...solvers.map((solver) => solver.conflicts)));
    for (const solver of verdicts[0] ? solvers : []) {
      expect(clauses.every((clause) => clause.some((literal) => solver.isTrue(literal)))).toBe(true);
    }
  }
  expect(answers.size).toBe(2);
  // The last of the three to start is the walk, at this many conflicts.
  expect(mostConflicts).toBeGreaterThan(1000);
});

test("a search that runs out of conflicts is undecided, and can go on", () => {
  const random = new Random(3);
  const solver = solverWith(
    100,
    Array.from({ length: 520 }, () => randomClause(random, 100, 3)),
  );
  expect(solver.solveNow([], 3)).toBeUndefined();
  expect(solver.solveNow()).toBe(false);
});

test("the answers stay right where the trail is too long to jump back over", () => {
  const random = new Random(3);
  const [variables, hardVariables] = [30_000, 120];
  const answers = new Set();
  for (let round = 0; round < 4; round++) {
    // The decisions of a large easy part come between those of a small hard one.
    const scattered = (literal) => (literal & ~1) * (variables / hardVariables) + (literal & 1);
    const hard = Array.from({ length: 505 }, () => randomClause(random, hardVariables, 3));
    const easy = Array.from({ length: variables }, () => randomClause(random, variables, 5));
    const clauses = [...hard.map((clause) => clause.map(scattered)), ...easy];
    const solver = solverWith(variables, clauses);
    const found = solver.solveNow();
    answers.add(found);
    expect(found).toBe(solverWith(hardVariables, hard).solveNow());
    if (found) expect(clauses.every((clause) => clause.some((literal) => solver.isTrue(literal)))).toBe(true);
  }
  expect(answers.size).toBe(2);
});
