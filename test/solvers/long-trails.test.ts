import { expect, test } from "vitest";
import { Budget } from "../../src/base/budget.js";
import { Random } from "../../src/base/random.js";
import { OrderTheory } from "../../src/solvers/order/order-theory.js";
import { Solver } from "../../src/solvers/sat/solver.js";

const POINTS = 20;
const PAIRS = [...Array(POINTS).keys()].flatMap((high) => [...Array(high).keys()].map((low) => [2 + low, 2 + high]));
/** To assume so many idle variables makes a trail too long to jump back over. */
const IDLE = Array.from({ length: 2100 }, (_, index) => 2 * (PAIRS.length + index));

/** Variable v compares the points of `PAIRS[v]`. */
function orderWith(clauses, isCompiled, isSparse = false) {
  const solver = new Solver(new Budget());
  const theory = new OrderTheory(solver.core, undefined, false, [0, 2 ** 20]);
  if (isCompiled) solver.moveToWebAssembly();
  else solver.moveToJavaScript();
  theory.isSparse = isSparse;
  for (let point = 0; point < POINTS; point++) theory.graph.addPoint();
  for (const [low, high] of PAIRS) {
    const edge = 2 * solver.newVariable();
    theory.need(edge, low, high);
    theory.need(edge ^ 1, high, low);
  }
  IDLE.forEach(() => solver.newVariable());
  for (const clause of clauses) solver.addClause(clause);
  theory.prepare();
  return { solver, theory };
}

test.each([
  ["the closure", false, false],
  ["the compiled closure", true, false],
  ["the sparse check", true, true],
])(
  "chronological backtracking keeps the answers and the failed assumptions right with %s",
  (_, isCompiled, isSparse) => {
    const random = new Random(1);
    const edges = (count) => Array.from({ length: count }, () => random.below(2 * PAIRS.length));
    const answers = new Set();
    let shortJumps = 0;
    for (let round = 0; round < 5; round++) {
      const clauses = Array.from({ length: 70 }, () => edges(2));
      const { solver, theory } = orderWith(clauses, isCompiled, isSparse);
      const reference = orderWith(clauses, false).solver;
      const { branching, analysis } = solver.search;
      const backtrack = branching.backtrack.bind(branching);
      branching.backtrack = (level) => {
        if (!isCompiled && level === solver.core.level - 1 && level > analysis.jumpLevel + 100) shortJumps++;
        backtrack(level);
      };
      for (let call = 0; call < 5; call++) {
        const assumed = edges(3);
        const found = solver.solveNow([...assumed, ...IDLE]);
        answers.add(found);
        expect(found).toBe(reference.solveNow(assumed));
        const holds = (edge) => theory.model[PAIRS[edge >> 1][0]] <= theory.model[PAIRS[edge >> 1][1]] === !(edge & 1);
        if (found) expect(assumed.every(holds) && clauses.every((clause) => clause.some(holds))).toBe(true);
        else expect(reference.solveNow(solver.failedAssumptions())).toBe(false);
      }
    }
    expect(answers.size).toBe(2);
    if (!isCompiled) expect(shortJumps).toBeGreaterThan(10);
  },
);
