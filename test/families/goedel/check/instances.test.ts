import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { GroundSolver } from "../../../../src/families/goedel/engines/cdcl/ground-solver.js";
import { GroundAxioms, type GroundAxiom } from "../../../../src/families/goedel/engines/instances/axioms.js";
import { engine } from "../../../../src/families/goedel/engines/instances/engine.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { FALSE, Kind, TRUE, type Formula } from "../../../../src/formula/formulas.js";
import { occurring } from "../../../../src/formula/problem.js";
import { Role } from "../../../../src/formula/symbols.js";
import { rejectionOf, within } from "../../../support/instances.js";

async function proofOf(problem: GoedelProblem): Promise<string> {
  const outcome = await within(2_000_000, engine, problem, { certificate: true });
  if (outcome.verdict !== "proved") throw new Error("no proof");
  expect(rejectionOf(problem, outcome.refutation!.lines)).toBeUndefined();
  return outcome.refutation!.lines;
}

/** Builds axioms without regard to their side conditions. */
class Forger extends GroundAxioms {
  constructor(readonly problem: GoedelProblem) {
    super(problem.formulas, new Budget());
  }

  /** The problem's subformulas of one kind, in the order in which their text ends. */
  all(kind: Kind): Formula[] {
    const marks = occurring(this.problem);
    return [...marks.keys()].filter((node) => marks[node] && this.formulas.kind(node) === kind);
  }

  term(name: string, role = Role.Function): Formula {
    const { symbols } = this.formulas;
    const symbol = symbols.find(name, role) ?? symbols.add(name, role, 0);
    return this.formulas.make(role === Role.Variable ? Kind.Variable : Kind.Function, symbol);
  }

  at(rule: "instance" | "attained" | "rootWitness", quantified: Formula, ...terms: Formula[]): GroundAxiom {
    return this[rule](quantified, terms, this.bodyAt(quantified, terms));
  }

  past(bound: Formula, quantified: Formula, ...terms: Formula[]): GroundAxiom {
    return this.witness(quantified, terms, this.bodyAt(quantified, terms), bound);
  }
}

/** A refutation that is flawless but for the axioms that it assumes. */
function rejectionOfForged(text: string, forge: (forger: Forger) => GroundAxiom[]): string | undefined {
  const problem = parseProblem(text);
  const axioms = forge(new Forger(problem));
  const ground = new GroundSolver(problem.formulas, problem.logic, new Budget(), { proof: true });
  problem.premises.forEach((premise, position) => ground.give(premise, { premise: position }));
  if (problem.goal !== undefined) ground.give(problem.formulas.binary(Kind.Less, problem.goal, TRUE), "goal");
  for (const axiom of axioms) ground.give(axiom.formula, axiom);
  expect(runNow(ground.solve())).toBe(false);
  return rejectionOf(parseProblem(text), ground.refutation().lines);
}

const FORGERIES: [text: string, reason: string, forge: (f: Forger) => GroundAxiom[]][] = [
  ["p(a) |- forall x. p(x)", "not new", (f) => [f.past(TRUE, f.all(Kind.Forall)[0], f.term("a"))]],
  [
    "exists x. p(x), exists x. ~p(x) |-",
    "not new",
    (f) => f.all(Kind.Exists).map((each) => f.past(FALSE, each, f.term("w"))),
  ],
  [
    "forall x. r(x, x) |- forall x y. r(x, y)",
    "not new",
    (f) => [
      f.at("instance", f.all(Kind.Forall)[0], f.term("w")),
      f.past(TRUE, f.problem.goal!, f.term("w"), f.term("w")),
    ],
  ],
  [
    "forall x. ~~p(x), ~(forall x. p(x)) |-",
    "depends on itself",
    (f) => {
      const [positive, all] = f.all(Kind.Forall);
      const w = f.term("w");
      return [f.at("instance", positive, w), f.past(f.bodyAt(all, [w]), all, w)];
    },
  ],
  [
    "forall x. ~~p(x), forall x. ~~q(x), ~(forall x. p(x)), ~(forall x. q(x)) |-",
    "depends on itself",
    (f) => {
      const [positiveP, positiveQ, allP, allQ] = f.all(Kind.Forall);
      const [v, w] = [f.term("v"), f.term("w")];
      const crossed = [f.past(f.bodyAt(allQ, [w]), allP, v), f.past(f.bodyAt(allP, [v]), allQ, w)];
      return [f.at("instance", positiveP, v), f.at("instance", positiveQ, w), ...crossed];
    },
  ],
  [
    "forall x. exists y. r(x, y), forall x. ~r(x, x) |-",
    "depends on itself",
    (f) => {
      const [serial, strict] = f.all(Kind.Forall);
      const w = f.term("w");
      return [f.at("instance", serial, w), f.at("instance", strict, w), f.past(FALSE, f.bodyAt(serial, [w]), w)];
    },
  ],
  [
    "forall x. exists y. r(x, y) |- exists y. r(y, y)",
    "not ground",
    (f) => [f.at("instance", f.all(Kind.Forall)[0], f.term("y", Role.Variable))],
  ],
  [
    "forall x. ~~p(x), ~(forall x. p(x)) |-",
    "finite logic",
    (f) => [f.at("instance", f.all(Kind.Forall)[0], f.term("w")), f.at("attained", f.all(Kind.Forall)[1], f.term("w"))],
  ],
  [
    "exists x. p(x), forall y. ~delta p(y) |-",
    "plain problem",
    (f) => [
      f.at("instance", f.all(Kind.Forall)[0], f.term("w")),
      f.at("rootWitness", f.all(Kind.Exists)[0], f.term("w")),
    ],
  ],
  ["p -> delta p", "plain problem", (f) => [f.failingGoal(f.problem.goal!, () => f.term("w"))]],
  ["p(a) |- forall x. p(x)", "not new", (f) => [f.failingGoal(f.problem.goal!, () => f.term("a"))]],
  ["a = b | a != b", "not crisp", (f) => [f.crisp(f.all(Kind.Atom)[0])]],
  ["a = b |-", "distinct objects", (f) => [f.distinct(f.all(Kind.Atom)[0])]],
  [
    "forall x y. x = y |-",
    "distinct objects",
    (f) => {
      const objects = ['"a"', '"b"'].map((name) => f.term(name, Role.Distinct));
      const [all] = f.problem.premises;
      return [f.at("instance", all, ...objects), f.distinct(f.bodyAt(all, objects))];
    },
  ],
  ["a = b, c = d |- a = d", "does not fit", (f) => [f.chain(f.problem.goal!, f.problem.premises)]],
  ["a = b |- a = c", "do not join", (f) => [f.chain(f.problem.goal!, f.problem.premises)]],
  ["a = b |- f(a) = g(b)", "different symbols", (f) => [f.congruence(f.problem.goal!, f.problem.premises)]],
  ["p(a), a = b |- q(b)", "different symbols", (f) => [f.congruence(f.problem.goal!, f.problem.premises)]],
  ["p(a), a = b |- p(c)", "does not fit", (f) => [f.congruence(f.problem.goal!, f.problem.premises)]],
  [
    "forall x. p(f(x)) |- forall x. p(x)",
    "no constant",
    (f) => {
      const [all] = f.problem.premises;
      const image = f.formulas.arg(f.bodyAt(all, [f.term("w")]), 0);
      return [f.at("instance", all, f.term("w")), f.past(TRUE, f.problem.goal!, image)];
    },
  ],
  ["r(a, c), a = b |- r(b, d)", "missing", (f) => [f.congruence(f.problem.goal!, f.problem.premises)]],
];

/** Theorems, each with a problem that differs little from it and is none. */
const NEAR_MISSES = [
  [
    "(exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y))",
    "(forall y. exists x. r(x, y)) -> (exists x. forall y. r(x, y))",
  ],
  ["forall x. p(x) < 0.5 |- (exists x. p(x)) <= 0.5", "forall x. p(x) < 0.5 |- (exists x. p(x)) < 0.5"],
  ["exists x. p(x), forall y. p(y) -> q |- q", "exists x. p(x), forall y. delta p(y) -> q |- q"],
  ["a = b, b = c, p(f(a)) |- p(f(c))", "a = b, b = d, p(f(a)) |- p(f(c))"],
];

describe("the checker of instances", () => {
  it.each(FORGERIES)("rejects a proof of %s: %s", (text, reason, forge) => {
    expect(rejectionOfForged(text, forge)).toContain(reason);
  });

  it("rejects a finite logic's proof in gd", async () => {
    const text = "(forall x. ~~p(x)) -> ~~(forall x. p(x))";
    expect(rejectionOf(parseProblem(text), await proofOf(parseProblem(text, "g3")))).toBeDefined();
  });

  it.each(NEAR_MISSES)("accepts no alteration of the proof of %s for %s", async (theorem, other) => {
    const lines = await proofOf(parseProblem(theorem));
    const tokens = lines.split(/(-?\d+|"[^"]*")/);
    const places = [...tokens.keys()].filter((place) => place % 2 === 1);
    const names = ["instance", "witness", "attained", "root-witness", "failing-goal", "chain", "crisp"].map(
      (name) => `"${name}"`,
    );
    const edit = fc.tuple(
      fc.constantFrom(...places),
      fc.constantFrom(...places.map((place) => tokens[place]), ...names),
    );
    const problem = parseProblem(other);
    const property = fc.property(fc.array(edit, { maxLength: 3 }), (edits) => {
      const altered = edits.reduce((list, [place, token]) => list.with(place, token), tokens);
      expect(rejectionOf(problem, altered.join(""))).toBeDefined();
    });
    fc.assert(property, { numRuns: 200 });
  });
});
