import { expect, test } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Random } from "../../../../../src/base/random.js";
import { runNow } from "../../../../../src/base/task.js";
import { GroundSolver } from "../../../../../src/families/goedel/engines/cdcl/ground-solver.js";
import { breakTies } from "../../../../../src/families/goedel/engines/cdcl/tie-break.js";
import { OrderWalk } from "../../../../../src/solvers/order/walk/order-walk.js";

const ATOMS = 40;

function solverFor(text, logic) {
  const problem = parseProblem(text, logic);
  const ground = new GroundSolver(problem.formulas, problem.logic, new Budget());
  problem.premises.forEach((formula, premise) => ground.give(formula, { premise }));
  runNow(ground.translate());
  breakTies(ground);
  runNow(ground.solveWithin([], 0));
  return ground;
}

test.each([
  ["gd", ["<"], 1000, []],
  ["gd", ["<", "<=", "=="], 6, []],
  ["gd", ["<", "<="], 5, ["0", "1/2", "1"]],
  ["g5", ["<", "<=", "=="], 5, ["0", "1/2", "1"]],
])("in %s over %j, a walk ends in phases that need no conflict", (logic, relations, levels, constants) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  // The clauses hold in a hidden model.
  const values = new Map(Array.from({ length: ATOMS }, (_, atom) => [`p${atom}`, random.below(levels)]));
  constants.forEach((constant, rank) => values.set(constant, 2 * rank));
  const names = [...values.keys()];
  const comparison = () => [random.pick(names), random.pick(relations), random.pick(names)];
  const holds = ([a, relation, b]) =>
    values.get(a) === values.get(b) ? relation !== "<" : values.get(a) < values.get(b) && relation !== "==";
  const clauses = Array.from({ length: 8 * ATOMS }, () => [comparison(), comparison()]).filter((c) => c.some(holds));
  const text = clauses.map((clause) => clause.map((literal) => literal.join(" ")).join(" | ")).join("\n");
  const unaided = solverFor(`${text} |-`, logic);
  expect(runNow(unaided.solve())).toBe(true);
  expect(unaided.solver.conflicts).toBeGreaterThan(0);
  const ground = solverFor(`${text} |-`, logic);
  const { solver, points } = ground;
  solver.database.drawUnits();
  expect(new OrderWalk(solver.core, points.theory, solver.search.branching.saved, random).run(5e6)).toBe(true);
  expect(runNow(ground.solve())).toBe(true);
  expect(solver.conflicts).toBe(0);
});

test("a walk takes the same steps in WebAssembly as in JavaScript", () => {
  const { text } = generate("between", 120, 4);
  const phases = [true, false].map((isCompiled) => {
    const { solver, points } = solverFor(`${text.replace("|-", ", (")}) < 1 |-`, "gd");
    if (!isCompiled) solver.moveToJavaScript();
    expect(solver.core.memory !== undefined).toBe(isCompiled);
    solver.database.drawUnits();
    const { saved } = solver.search.branching;
    const before = Array.from(saved);
    new OrderWalk(solver.core, points.theory, saved, new Random(1)).run(3e5);
    expect(Array.from(saved)).not.toEqual(before);
    return Array.from(saved);
  });
  expect(phases[0]).toEqual(phases[1]);
});
