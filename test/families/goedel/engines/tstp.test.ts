import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { engine as instances } from "../../../../src/families/goedel/engines/instances/engine.js";
import { propositionalTstpOf } from "../../../../src/families/goedel/engines/instances/propositional-tstp.js";
import { engine as chaining } from "../../../../src/families/goedel/engines/saturation/chaining.js";
import { engine as hyperres } from "../../../../src/families/goedel/engines/saturation/hyperres.js";
import type { GoedelProblem, GoedelEngine } from "../../../../src/families/goedel/problem.js";
import { readProblem } from "../../../../src/syntax/read.js";
import { GDPROVE, scratchFolder, start } from "../../../support/command.js";
import { firstOrderProblems } from "../../../support/first-order.js";
import { saturate } from "../../../support/saturation.js";
import { asAxioms, HAS_E, linesOf, obligationOf, refutationOf, statusByE } from "../../../support/tstp.js";
import { DEFAULT_READING } from "../../../syntax/support.js";

const ENGINES = Object.entries({ chaining, hyperres, instances });

function tstpBy(engine: GoedelEngine, problem: GoedelProblem, verdict = "proved"): string {
  const outcome = saturate(engine, problem, 2000, { wants: { tstp: true } });
  expect(outcome.verdict).toBe(verdict);
  return (outcome as { tstp: string }).tstp;
}

function sourcesOf(tstp: string): string[] {
  return refutationOf(tstp).flatMap(({ source }) => (source?.startsWith("file") ? [source] : []));
}

const AWKWARD_NAMES = [
  "forall x. größe(x) -> gr_u00f6_u00dfe(x), größe(é) |- gr_u00f6_u00dfe(é)",
  "forall W1 w1 ä. p(W1, w1, ä) -> val_p(w1), p(a, b, c) |- val_p(b)",
  "forall x. holds(x) -> less(x, root), exists x. holds(x), eq = sk1 |- exists x. less(x, root) & sk1 = eq",
  "forall x. 0.5 -> truth_1_2(mirror(x)) |- inv truth_1_2(mirror(def1)) <= 0.5",
  String.raw`fof('two words', axiom, ![X]: ('It\'s \\'(X) => '$q'(X))). fof(g, conjecture, 'It\'s \\'('X') => '$q'('X')).`,
  `fof(a, axiom, ![X]: (p(X) => X = 1)). fof(g, conjecture, ~p("1") & ~p(2.5) & ~p(-3) & ~p("ü") & ~p("_u00fc")).`,
  "fof(order, axiom, a = b). fof(order, axiom, b = c). fof(c1, axiom, c = d). fof(equality, conjecture, f(a) = f(d)).",
  "fof(1, axiom, a = b). fof('1', axiom, b = c). fof(123456789012345678901234567890, axiom, c = d). fof('ö', conjecture, a = d).",
  "cnf(a, axiom, p(X)). cnf(b, negated_conjecture, ~p(a)).",
];

/** Each needs another of the axioms. */
const THEOREMS = [
  ["gd", "forall x y z. (p(x) -> p(y)) | (p(y) -> p(z)) | (p(z) -> p(x))"],
  ["gd", "(exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y))"],
  ["gd", "~~(exists x. p(x)) -> (exists x. ~~p(x))"],
  ["gd", "exists x. p(x), forall x. ~p(x) |-"],
  ["gd", "(forall x. q(x) -> 0.3) -> ((exists x. q(x)) -> 0.5)"],
  ["gd", "forall x. inv p(x) -> q(x), p(a) <= 0.3 |- 0.7 -> q(a)"],
  ["gd", "forall x. p(x) & inv p(x) -> 0.5"],
  ["gd", "forall x. delta p(x) == q(x), p(a) < 1 |- ~q(a)"],
  ["gd", "0.6 -> a = b, 0.8 -> p(f(a)) |- 0.6 -> p(f(b))"],
  ["g3", "(forall x. ~~p(x)) -> ~~(forall x. p(x))"],
  ["g3", "forall x. 0.5 < p(x) |- p(a)"],
  ["cpl", "forall x y. x = y | x != y"],
];

describe.each(ENGINES)("TSTP from %s", (_, engine) => {
  const problems = [...AWKWARD_NAMES.map((text) => ["gd", text]), ...THEOREMS];

  it.each(problems)("reads back, in %s: %s", (logic, text) => {
    expect(sourcesOf(tstpBy(engine, parseProblem(text, logic)))).not.toEqual([]);
  });

  // `hyperres` has the writer of `chaining`, so a few problems will do for it.
  it.skipIf(!HAS_E).each(engine === hyperres ? problems.slice(-4) : problems)(
    "is read by E, which confirms each consequence, in %s: %s",
    (logic, text) => {
      const tstp = tstpBy(engine, parseProblem(text, logic));
      const lines = refutationOf(tstp);
      expect(statusByE(tstp)).toMatch(/^(Theorem|Unsatisfiable|ContradictoryAxioms)$/);
      const consequences = lines.filter(({ status }) => status === "thm");
      expect(consequences).not.toEqual([]);
      for (const step of consequences) {
        expect(statusByE(obligationOf(step, lines)), step.source).toMatch(/^(Theorem|ContradictoryAxioms)$/);
      }
      const axioms = lines.filter(({ source }) => /^introduced.*\[(order|equality)\]/.test(source!));
      if (engine === instances) expect(axioms).not.toEqual([]);
      expect(statusByE(asAxioms(axioms), 100)).toMatch(/^(Satisfiable|ResourceOut)$/);
    },
  );

  it("reads back for random problems", () => {
    const rich = { delta: true, inv: true, constants: true };
    let proofs = 0;
    for (const language of [{}, rich]) {
      const random = firstOrderProblems({ ...language, logics: ["gd", "g3"], equality: true, distinct: true });
      for (const problem of fc.sample(random, { numRuns: 40, seed: 1 })) {
        const outcome = saturate(engine, problem, 20, { wants: { tstp: true } });
        // The work may run out while the derivation is written.
        if ("tstp" in outcome && outcome.tstp?.startsWith("% The derivation is missing")) continue;
        if (outcome.verdict === "proved") proofs += Math.sign(refutationOf(outcome.tstp!).length);
        if (outcome.verdict === "saturated") linesOf(outcome.tstp!);
      }
    }
    expect(proofs).toBeGreaterThan(10);
  });

  it("cites the file and the name of each formula that it uses, and of every conjecture", () => {
    const folder = scratchFolder({ "sets/it's.ax": "fof(7, axiom, ![X]: (p(X) => q(X))). fof(unused, axiom, r(b))." });
    const text = String.raw`fof('a $1', axiom, p(a)). include('sets/it\'s.ax'). fof(7, axiom, s(a)).
      fof(g, conjecture, q(a)). fof(h, conjecture, s(a)).`;
    const problem = runNow(readProblem({ text, file: join(folder, "main.p") }, DEFAULT_READING, new Budget()));
    expect(sourcesOf(tstpBy(engine, problem))).toEqual([
      "file('main.p', 'a $1')",
      String.raw`file('sets/it\'s.ax', 7)`,
      "file('main.p', 7)",
      "file('main.p', g)",
      "file('main.p', h)",
    ]);
  });
});

it("keeps the verdict when the terms of a proof are too large to print", () => {
  const rules = Array.from({ length: 30 }, (_, i) => `forall x. p${i}(x) -> p${i + 1}(f(x, x))`);
  const problem = parseProblem(`p0(a), ${rules.join(", ")} |- exists x. p30(x)`);
  expect(tstpBy(instances, problem)).toMatch(/^% The derivation is missing: .* characters\.$/);
});

describe("a saturation", () => {
  const saturations = (): string[] =>
    [
      "exists x. forall y. p(y) -> p(x)",
      "forall x. 0.5 -> größe(x) |- größe(a)",
      "a = b |- forall x. f(x) = a",
      "forall x. p(x) -> p(x) |-",
    ].map((text) => tstpBy(chaining, parseProblem(text), "saturated"));

  it("reads back, even if no clause is left", () => {
    for (const tstp of saturations()) expect(linesOf(tstp)).not.toEqual([]);
  });

  it.skipIf(!HAS_E)("is read by E, which finds no contradiction", () => {
    for (const tstp of saturations()) expect(statusByE(tstp, 300)).toMatch(/^(Satisfiable|ResourceOut)$/);
  });
});

describe("TSTP for a propositional problem", () => {
  const tstp = (): string =>
    runNow(propositionalTstpOf(parseProblem("0.7 -> p\nr\np -> q(a)\n|- 0.5 -> q(a)"), new Budget(), 0));

  it("has the premises that it needs", () => {
    expect(sourcesOf(tstp())).toEqual(["file('input', line_1)", "file('input', line_3)", "file('input', goal)"]);
  });

  it.skipIf(!HAS_E)("ends in a step that E confirms", () => {
    const lines = refutationOf(tstp());
    expect(statusByE(obligationOf(lines.at(-1)!, lines))).toMatch(/^(Theorem|ContradictoryAxioms)$/);
  });
});

describe("the command", () => {
  it.each([
    ["a first-order theorem", ["-e", "a = b |- f(a) = f(b)", "--premises", "used"]],
    ["a propositional theorem on request", ["-e", "(p -> q) | (q -> p)", "--proof"]],
  ])("prints nothing but TPTP for %s", async (_, args) => {
    refutationOf((await start(process.execPath, [GDPROVE, ...args]).ending).stdout.trimEnd());
  });

  it("calls a problem on stdin by that name", async () => {
    const { child, ending } = start(process.execPath, [GDPROVE, "-", "--json", "--proof"]);
    child.stdin.end("a = b\n|- f(a) = f(b)");
    expect(sourcesOf(JSON.parse((await ending).stdout).proof)).toEqual([
      "file('stdin', line_1)",
      "file('stdin', goal)",
    ]);
  });
});
