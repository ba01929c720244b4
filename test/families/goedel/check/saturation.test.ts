import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { Budget } from "../../../../src/base/budget.js";
import { runNow } from "../../../../src/base/task.js";
import { checkCountermodel } from "../../../../src/families/goedel/check/saturation/countermodel.js";
import { engine as chaining } from "../../../../src/families/goedel/engines/saturation/chaining.js";
import { engine as hyperres } from "../../../../src/families/goedel/engines/saturation/hyperres.js";
import { StrategyRun } from "../../../../src/families/goedel/engines/saturation/loop/strategy-run.js";
import { saturationCertificateOf } from "../../../../src/families/goedel/engines/saturation/proof/saturation-certificate.js";
import {
  LiteralSelection,
  ThresholdUnification,
} from "../../../../src/families/goedel/engines/saturation/strategy/settings.js";
import { strategyOf } from "../../../../src/families/goedel/engines/saturation/strategy/strategies.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { check, prove } from "../../../../src/index.js";
import { firstOrderProblems } from "../../../support/first-order.js";
import { rejectionBy } from "../../../support/rejection.js";
import { saturate } from "../../../support/saturation.js";

const faultIn = rejectionBy(checkCountermodel);
const numRuns = Number(process.env.EFFORT ?? 1);

function evidenceFor(problem: GoedelProblem, engine = chaining): string {
  const outcome = saturate(engine, problem, 300);
  if (outcome.verdict !== "saturated") throw new Error(`not saturated: ${outcome.verdict}`);
  return outcome.evidence!.lines;
}

/** Non-theorems without a finite countermodel, each with a theorem so like it that the certificate nearly fits. */
const PAIRS = [
  ["exists x. p(f(x)) -> p(x)", "exists x. p(f(x)) -> p(f(x))"],
  ["(forall x. ~~p(x)) -> ~~(forall x. p(x))", "(exists x. ~~p(x)) -> ~~(exists x. p(x))"],
  ["exists x. p(x), forall x. ~delta p(x) |-", "forall x. p(x), forall x. ~delta p(x) |-"],
  ["forall x. exists y. p(y) < p(x) |-", "exists x. forall y. p(y) < p(x) |-"],
  ["exists x. inv p(x) -> inv (exists y. p(y))", "exists x. inv p(x) -> inv (forall y. p(y))"],
  ["forall x. inv p(x) < inv p(f(x)), 0.3 < p(a) |-", "forall x. inv p(x) < inv p(f(x)), 1 < p(a) |-"],
  ["a = a |- exists x. p(x) -> (forall y. p(y))", "a != a |- exists x. p(x) -> (forall y. p(y))"],
  ["a = b |- exists x. p(f(x)) -> p(x)", "a = f(a) |- exists x. p(f(x)) -> p(x)"],
  [
    "forall x y. f(x) = f(y) -> x = y, forall x. f(x) != a |-",
    "forall x y. f(x) = f(x) -> x = y, forall x. f(x) != a |-",
  ],
].map((texts) => texts.map((text) => parseProblem(text)));

describe("a saturation", () => {
  it.each(PAIRS.map((pair, i) => [i, ...pair] as const))(
    "is accepted for its problem alone (%i)",
    (_, own, theorem) => {
      for (const engine of [chaining, hyperres]) {
        expect(faultIn(own, evidenceFor(own, engine))).toBeUndefined();
        expect(saturate(engine, theorem).verdict).toBe("proved");
        expect(faultIn(theorem, evidenceFor(own, engine))).toBeDefined();
      }
    },
  );

  it("comes with its certificate through the library, and is still marked as one", async () => {
    const text = "exists x. p(f(x)) -> p(x)";
    const result = await prove(text, { engine: "hyperres", certificate: true, threads: 1 });
    expect(result).toMatchObject({ status: "CounterSatisfiable", saturated: true });
    expect(await check(text, result.certificate!)).toEqual({ accepted: true, status: "CounterSatisfiable" });
    expect(await check(text, result.certificate!, { logic: "g9" })).toMatchObject({ accepted: false });
  });

  it("is accepted where the equation that rewrote a premise was subsumed afterwards", () => {
    const text = `s -> a = f("c"), r(f(2), f(1)) <-> p(2), p("c") & q(a), forall z. f(z) = f(2)
      |- (p(f(2)) -> p(a)) <-> (forall x. x = x)`;
    const problem: GoedelProblem = { ...parseProblem(text, "g3"), equality: "crisp" };
    expect(faultIn(problem, evidenceFor(problem))).toBeUndefined();
  });

  it("is accepted as the page on its format prints it", () => {
    const block = readFileSync("docs/internals/saturation-certificates.md", "utf8")
      .split("## Example")[1]
      .split("```")[1];
    const lines = block.match(/\[\S+/g)!.join("\n");
    expect(faultIn(PAIRS[0][0], lines)).toBeUndefined();
    expect(faultIn(PAIRS[0][0], lines.replace(/\n\["rising".*/, ""))).toMatch(/order of the thresholds/);
  });

  it("needs each of its clauses and cases", () => {
    for (const [problem] of PAIRS.slice(0, 5)) {
      const lines = evidenceFor(problem).split("\n");
      for (const [i, line] of lines.entries()) {
        if (/^\["(kept|cases|point)"/.test(line))
          expect(faultIn(problem, lines.with(i, '["less"]').join("\n"))).toBeDefined();
      }
    }
  });

  it("fits no theorem after mutations, and these cause nothing worse than a rejection", () => {
    const certificates = PAIRS.map(([own]) => evidenceFor(own).split(/(\d+|"\w+")/));
    const odd = fc.constantFrom(
      "null",
      "[]",
      "-1",
      "1e99",
      '"kept"',
      '"rising"',
      '"mirror"',
      '"levels"',
      '"definition"',
    );
    const mutations = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(60).map(String), odd)), {
      minLength: 1,
      maxLength: 3,
    });
    fc.assert(
      fc.property(fc.nat(PAIRS.length - 1), mutations, (pair, changes) => {
        const parts = [...certificates[pair]];
        for (const [at, token] of changes) parts[1 + 2 * (at % (parts.length >> 1))] = token;
        faultIn(PAIRS[pair][0], parts.join(""));
        expect(faultIn(PAIRS[pair][1], parts.join(""))).toBeDefined();
      }),
      { numRuns: 300 * numRuns },
    );
  });
});

describe("a forged saturation of a theorem", () => {
  it("is rejected at every stage of the search for the proof", () => {
    const language = { logics: ["gd", "g3"], equality: true, functions: true, constants: true, inv: true, depth: 2 };
    const selections = fc.constantFrom(LiteralSelection.None, LiteralSelection.Specific, LiteralSelection.All);
    let lacksOnlyConclusions = 0;
    fc.assert(
      fc.property(firstOrderProblems({ ...language, maxPremises: 6 }), selections, (problem, selection) => {
        const budget = new Budget();
        const options = { selection, thresholds: ThresholdUnification.Never };
        const strategy = strategyOf(options, { values: problem.logic.values, crisp: true }, true);
        const run = runNow(StrategyRun.begin(problem, strategy, { budget, seed: 0, wants: {}, stats: {} }));
        const stages: string[] = [];
        for (; !run.loop.isOver && stages.length < 25; runNow(run.loop.round()))
          stages.push(runNow(saturationCertificateOf(run, budget)).lines);
        for (const lines of run.loop.refutation ? stages : []) {
          const fault = faultIn(problem, lines);
          expect(fault).toBeDefined();
          if (fault!.includes("not redundant")) lacksOnlyConclusions++;
        }
      }),
      { numRuns: 60 * numRuns },
    );
    expect(lacksOnlyConclusions).toBeGreaterThan(0);
  });

  type Line = (string | number | Line)[];

  /** Writes lines on demand, so that a forgery reads like what it claims. */
  class Forgery {
    readonly lines: string[];
    readonly root: number;

    constructor(...reading: Line) {
      this.lines = [JSON.stringify(["reading", ...reading])];
      this.root = this.term(["root"]);
      if (reading[0] === "dense") this.line("point", this.root, "1/2");
    }

    line(...fields: Line): number {
      const text = JSON.stringify(fields);
      return this.lines.includes(text) ? this.lines.indexOf(text) : this.lines.push(text) - 1;
    }

    term(symbol: Line, ...args: number[]): number {
      return this.line("term", this.line(...symbol), args);
    }

    less(low: number, high: number): number {
      return this.term(["less"], low, high);
    }

    holds(atom: number): number {
      return this.less(this.root, atom);
    }

    fails(atom: number): number {
      return this.less(atom, this.root);
    }

    p(...args: number[]): number {
      return this.term(["predicate", "p"], ...args);
    }

    keep(...literals: number[]): void {
      this.line("kept", literals, []);
    }

    /** The goal and the premises need no unfolding. */
    close(premises: number): void {
      this.line("cases", ["goal"], [[]]);
      for (let i = 0; i < premises; i++) this.line("cases", ["premise", i], [[]]);
    }
  }

  const DENSE = ["dense"];
  const CLASSICAL = ["levels", 2];
  const forgeries: [what: string, theorem: string, reading: Line, fault: RegExp, forge: (f: Forgery) => void][] = [
    ["leaves out a premise", "p |- p", DENSE, /has no cases/, (f) => (f.keep(f.fails(f.p())), f.close(0))],
    ["ignores a premise", "p |- p", DENSE, /case open/, (f) => (f.keep(f.fails(f.p())), f.close(1))],
    [
      "selects a holding atom",
      "p |- p",
      DENSE,
      /only a failing atom/,
      (f) => (f.keep(f.fails(f.p())), f.line("kept", [f.holds(f.p())], [0]), f.close(1)),
    ],
    [
      "lets a definition rest on itself",
      "p | ~p",
      CLASSICAL,
      /case open/,
      (f) => {
        const name = f.fails(f.term(["value", f.line("goal")]));
        f.keep(name);
        f.line("cases", ["definition", name], [[name], [], []]);
        f.close(0);
      },
    ],
    [
      "takes a constant for a universal variable",
      "forall x. p(x), p(a) |- p(b)",
      CLASSICAL,
      /needs a variable/,
      (f) => {
        const [a, b] = ["a", "b"].map((name) => f.term(["function", name]));
        f.keep(f.holds(f.p(a)));
        f.keep(f.fails(f.p(b)));
        f.line("cases", ["premise", 0], [[f.holds(f.term(["value", f.line("premise", 0)])), a], []]);
      },
    ],
    [
      "takes one variable for two",
      "forall x y. p(x, y) |- p(a, b)",
      CLASSICAL,
      /needs a variable/,
      (f) => {
        const [x, premise] = [f.line("individual", 0), f.line("premise", 0)];
        const [outer, inner] = [f.term(["value", premise]), f.term(["value", f.line("part", premise, 0)], x)];
        f.keep(f.holds(f.p(x, x)));
        f.line("cases", ["premise", 0], [[f.holds(outer), x], [f.holds(inner), x], []]);
      },
    ],
    [
      "takes one variable for those of two disjuncts",
      "(forall x. p(x)) | (forall y. ~p(y)), p(a), ~p(b) |-",
      CLASSICAL,
      /case open/,
      (f) => {
        const [x, premise] = [f.line("individual", 0), f.line("premise", 0)];
        const parts = [0, 1].map((i) => f.line("part", premise, i));
        const formulas = [premise, ...parts].map((formula) => f.holds(f.term(["value", formula])));
        const negation = f.holds(f.term(["value", f.line("part", parts[1], 0)], x));
        f.line("cases", ["premise", 0], [[formulas[0]], [formulas[1], x], [formulas[2], x], [negation], []]);
      },
    ],
    [
      "skips a factor",
      "p(a) |- p(a)",
      CLASSICAL,
      /factor is not redundant/,
      (f) => {
        const atoms = [0, 1].map((i) => f.p(f.line("individual", i)));
        f.keep(...atoms.map((atom) => f.holds(atom)));
        f.keep(...atoms.map((atom) => f.fails(atom)));
      },
    ],
    [
      "identifies distinct objects",
      'fof(a, axiom, "a" = "b").',
      CLASSICAL,
      /objects may be equal/,
      (f) => (f.keep(f.holds(f.term(["equal"], f.term(["object", '"a"']), f.term(["object", '"b"'])))), f.close(1)),
    ],
    [
      "puts a threshold above the one that it lies below",
      "(p -> p) | q",
      DENSE,
      /not below its ceiling/,
      (f) => {
        const implication = f.fails(f.term(["value", f.line("part", f.line("goal"), 0)]));
        f.line("point", f.term(["witness", implication], f.root), "3/4");
      },
    ],
    [
      "orders thresholds that an equation identifies",
      "forall x. p(x) < p(f(x)), forall x. f(x) = x |-",
      DENSE,
      /may rewrite one of its thresholds/,
      (f) => {
        const x = f.line("individual", 0);
        const fx = f.term(["function", "f"], x);
        const cut = ["witness", f.holds(f.term(["value", f.line("part", f.line("premise", 0), 0)], x))];
        f.keep(f.less(f.term(cut, x), f.term(cut, fx)));
        f.keep(f.holds(f.term(["equal"], fx, x)));
        f.line("rising", f.line(...cut));
      },
    ],
    [
      "has a constant that ties with a level",
      "p |- p",
      CLASSICAL,
      /constant lies on a level/,
      (f) => (f.keep(f.less(f.term(["constant", "1/2"]), f.root)), f.close(1)),
    ],
    [
      "compares an atom with a constant",
      "p |- p",
      DENSE,
      /other than a threshold/,
      (f) => f.keep(f.less(f.term(["constant", "1"]), f.p())),
    ],
    [
      "reads an equation at a variable",
      "a = a",
      DENSE,
      /not read at the root/,
      (f) => {
        const a = f.term(["function", "a"]);
        f.keep(f.less(f.term(["equal"], a, a), f.line("threshold", 0)));
      },
    ],
    [
      "hides an inference behind the mirror of a variable",
      "inv p -> inv p",
      DENSE,
      /mirror of a variable/,
      (f) => {
        const breach = ["breach", f.line("goal")];
        f.keep(f.holds(f.term(breach, f.root)));
        f.keep(f.fails(f.term(breach, f.term(["mirror"], f.line("threshold", 0)))));
      },
    ],
    [
      "selects an equation beside an atom",
      "p(a) |- a = a",
      CLASSICAL,
      /selected alone/,
      (f) => {
        const a = f.term(["function", "a"]);
        f.line("kept", [f.fails(f.p(a)), f.fails(f.term(["equal"], a, a))], [0, 1]);
      },
    ],
    [
      "lets an equation depend on a threshold variable",
      "a = b |- a = b",
      DENSE,
      /equation depends on thresholds/,
      (f) => {
        const equation = f.term(["equal"], f.term(["function", "a"]), f.term(["function", "b"]));
        f.keep(f.holds(equation), f.less(f.line("threshold", 0), f.root));
      },
    ],
    [
      "ranks a symbol twice",
      "p |- p",
      DENSE,
      /ranked twice/,
      (f) => [0, 1].forEach((tier) => f.line("rank", f.line("predicate", "p"), tier)),
    ],
    ["places a threshold twice", "p |- p", DENSE, /two places/, (f) => f.line("point", f.root, "1/4")],
    [
      "places a mirror apart from its threshold",
      "inv p -> inv p",
      DENSE,
      /is a mirror/,
      (f) => f.line("point", f.term(["mirror"], f.root), "1/4"),
    ],
    [
      "rests on a point that ties with a constant",
      "0.5 -> 0.5",
      DENSE,
      /order of the thresholds/,
      (f) => f.keep(f.less(f.term(["constant", "1/2"]), f.root)),
    ],
    ["keeps the empty clause", "p |- p", DENSE, /order of the thresholds/, (f) => (f.keep(), f.close(1))],
    ["has no place for a constant", "0.5 < p, p < 0.5 |-", CLASSICAL, /constant of the problem/, () => {}],
  ];

  it.each(forgeries)("is rejected if it %s", (_, theorem, reading, fault, forge) => {
    const forgery = new Forgery(...reading);
    forge(forgery);
    const logic = reading === CLASSICAL && !theorem.includes("0.5") ? "cpl" : "gd";
    expect(faultIn(parseProblem(theorem, logic), forgery.lines.join("\n"))).toMatch(fault);
  });

  it("may have the longest clause and nearly the deepest term without overflowing the stack", () => {
    const names = Array.from({ length: 999 }, (_, i) => `q${i}`);
    const f = new Forgery(...CLASSICAL);
    let deep = f.line("individual", 0);
    for (let i = 0; i < 2490; i++) deep = f.term(["function", "f"], deep);
    const literals = [...names.map((name) => f.term(["predicate", name])), f.p(deep)].map((atom) => f.fails(atom));
    // The chaining of the first and the last is subsumed by the second.
    f.line("kept", literals, [0]);
    f.line("kept", literals.slice(1), [0]);
    f.keep(f.holds(f.term(["predicate", "q0"])));
    expect(faultIn(parseProblem(`${names.join(", ")}, p(f(a)) |- q0`, "cpl"), f.lines.join("\n"))).toMatch(
      /has no cases/,
    );
  });

  it("takes all individuals for one only if it keeps an equation of two variables", () => {
    const faultWith = (other: number): string | undefined => {
      const f = new Forgery(...CLASSICAL);
      const x = f.line("individual", 0);
      f.keep(f.holds(f.term(["equal"], x, f.line("individual", other))));
      f.keep(f.holds(f.p(x)), f.holds(f.term(["predicate", "q"], x)));
      f.line("cases", ["goal"], [[]]);
      f.line("cases", ["premise", 0], [[f.holds(f.term(["value", f.line("premise", 0)]))], []]);
      return faultIn(parseProblem("p(a) | q(b) |-", "cpl"), f.lines.join("\n"));
    };
    expect(faultWith(1)).toBeUndefined();
    expect(faultWith(0)).toMatch(/case open/);
  });

  it.each([
    ["g3", '["reading","dense"]', /so many truth values/],
    ["g3", '["reading","levels",4]', /so many truth values/],
    ["g4", '["reading","levels",3]', /not the logic's/],
  ])("is rejected in %s under %s", (logic, line, fault) => {
    expect(faultIn(parseProblem("p == inv p |-", logic), line)).toMatch(fault);
  });
});
