import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { checkRefutation } from "../../../../src/families/goedel/check/first-order/refutation.js";
import { engine } from "../../../../src/families/goedel/engines/saturation/chaining.js";
import type { GoedelProblem } from "../../../../src/families/goedel/problem.js";
import { rejectionBy } from "../../../support/rejection.js";
import { proofBy } from "../../../support/saturation.js";

const faultIn = rejectionBy(checkRefutation);

const crisp = (text: string): GoedelProblem => ({ ...parseProblem(text), equality: "crisp" });
const both = (theorem: string, other: string): [GoedelProblem, GoedelProblem] => [
  parseProblem(theorem),
  parseProblem(other),
];
const SHIFT = "(forall x. ~~p(x)) -> ~~(forall x. p(x))";
const CONGRUENCE = "a = b & delta p(a) -> delta p(b)";

/** Theorems, each with a non-theorem so like it that the certificate nearly fits. */
const PAIRS: [GoedelProblem, GoedelProblem][] = [
  both(
    "(exists x. forall y. r(x, y)) -> (forall y. exists x. r(x, y))",
    "(forall x. exists y. r(x, y)) -> (exists y. forall x. r(x, y))",
  ),
  both("exists x. forall y. delta p(y) -> p(x)", "exists x. forall y. ~~p(y) -> p(x)"),
  both("(forall x. q(x) -> 0.3) -> ((exists x. q(x)) -> 0.5)", "(forall x. q(x) -> 0.5) -> ((exists x. q(x)) -> 0.3)"),
  both("forall x. p(x) < 0.5 |- (exists x. p(x)) <= 0.5", "forall x. p(x) < 0.5 |- (exists x. p(x)) < 0.5"),
  both("0.5 -> p(a), p(a) -> 0.4 |-", "0.5 -> p(a), p(a) -> 0.5 |-"),
  both("0.6 -> a = b, 0.8 -> p(a) |- 0.6 -> p(b)", "0.6 -> a = b, 0.8 -> p(a) |- 0.8 -> p(b)"),
  both("forall x. p(x) |- forall x. q(x) -> p(x)", "exists x. p(x) |- forall x. q(x) -> p(x)"),
  both("inv p(a) -> q, p(a) <= 0.3 |- 0.7 -> q", "inv p(a) -> q, p(a) <= 0.4 |- 0.7 -> q"),
  [parseProblem(SHIFT, "g3"), parseProblem(SHIFT)],
  [parseProblem("p | (p -> q) | ~q", "g3"), parseProblem("p | (p -> q) | ~q", "g4")],
  [crisp(CONGRUENCE), parseProblem(CONGRUENCE)],
  [crisp("a = b | a != b"), parseProblem("a = b | a != b")],
];

/** Writes a certificate from nested terms, so that a test can read like the step that it tries. */
class Forgery {
  private readonly lines: unknown[][] = [["reading", "dense"]];
  readonly root = this.term(["root"]);

  add(...line: unknown[]): number {
    return this.lines.push(line) - 1;
  }

  term(symbol: unknown[], ...args: number[]): number {
    return this.add("term", this.add(...symbol), args);
  }

  less(low: number, high: number): number {
    return this.term(["less"], low, high);
  }

  faultOf(text: string | GoedelProblem, literals: number[], ...hints: unknown[][]): string | undefined {
    this.add("clause", literals, hints);
    return faultIn(
      typeof text === "string" ? parseProblem(text) : text,
      this.lines.map((line) => JSON.stringify(line)).join("\n"),
    );
  }
}

describe("the checker of first-order refutations", () => {
  const certificates = PAIRS.map(([theorem]) => proofBy(engine, theorem).refutation!.lines);

  it("accepts no borrowed certificate", () => {
    for (const [, other] of PAIRS) for (const lines of certificates) expect(faultIn(other, lines)).toBeDefined();
  });

  it("accepts no altered certificate for a non-theorem, and never fails in another way", () => {
    const junk = [
      "null",
      "-1",
      "1e99",
      "0.5",
      "[]",
      "{}",
      '"__proto__"',
      '"levels"',
      '"dense"',
      '"0.5"',
      '"3/10"',
      '"2/5"',
      '"4/5"',
      "[[0]]",
    ];
    const words = [
      "use",
      "unfold",
      "either",
      "rewrite",
      "eliminate",
      "goal",
      "value",
      "breach",
      "witness",
      "threshold",
      "individual",
      "mirror",
    ];
    const token = fc.oneof(
      fc.nat(60).map(String),
      fc.constantFrom(...junk),
      fc.constantFrom(...words).map((word) => `"${word}"`),
    );
    const edits = fc.array(fc.tuple(fc.nat(), token), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.nat(PAIRS.length - 1), edits, (which, changes) => {
        const parts = certificates[which].split(/("[^"]*"|\d+)/);
        for (const [place, text] of changes) parts[(2 * place + 1) % (parts.length - 1)] = text;
        faultIn(PAIRS[which][0], parts.join(""));
        expect(faultIn(PAIRS[which][1], parts.join(""))).toBeDefined();
      }),
      { numRuns: 1000 },
    );
  });

  it("rejects a truncated or garbled certificate", () => {
    const [theorem] = PAIRS[0];
    const lines = certificates[0].split("\n");
    expect(faultIn(theorem, lines.slice(0, -1).join("\n"))).toMatch(/ends before the empty clause/);
    expect(faultIn(theorem, certificates[0].slice(0, -3))).toMatch(/not JSON/);
    expect(faultIn(theorem, "")).toMatch(/step 0/);
    expect(faultIn(theorem, [lines[0], '["clause",[],[]]'].join("\n"))).toMatch(/no contradiction/);
  });

  it("does not let a threshold be a truth constant", () => {
    const forgery = new Forgery();
    const [w, half] = [forgery.add("threshold", 0), forgery.term(["constant", "1/2"])];
    const p = forgery.term(["predicate", "p"]);
    const clause = forgery.add("clause", [forgery.less(w, p), forgery.less(p, w)], [["either", forgery.less(w, p)]]);
    const literals = [forgery.less(half, p), forgery.less(p, half)];
    expect(forgery.faultOf("p < 0.5 | p > 0.5", literals, ["use", clause, [w, half]])).toMatch(/wrong sort/);
  });

  it("does not take two thresholds for unequal", () => {
    const forgery = new Forgery();
    const literal = forgery.less(forgery.root, forgery.root);
    expect(forgery.faultOf("p", [], ["either", literal])).toMatch(/sure to differ/);
  });

  it("replaces fuzzy equals in a plain subformula, but not under delta", () => {
    const attempt = (body: string, text: string): string | undefined => {
      const forgery = new Forgery();
      const [w, x, y] = [forgery.add("threshold", 0), forgery.add("individual", 0), forgery.add("individual", 1)];
      const name = ["value", forgery.add("part", forgery.add("goal"), 0)];
      const equation = forgery.term(["equal"], x, y);
      const [ofX, ofY] = [forgery.term(name, x), forgery.term(name, y)];
      const [from, to] = [forgery.less(w, ofX), forgery.less(w, ofY)];
      const literals = [forgery.less(equation, w), forgery.less(ofX, w), to];
      return forgery.faultOf(`forall x. ${body} ${text}`, literals, ["rewrite", equation, from, to], ["either", from]);
    };
    expect(attempt("~", "p(x)")).toMatch(/ends before/);
    expect(attempt("delta", "p(x)")).toMatch(/differ by more/);
  });

  // Each step would yield a clause that is false, though the clause that it starts from is true.
  it.each<
    [string, string, (terms: Record<string, number>, forgery: Forgery) => [clause: number[][], variable: number]]
  >([
    [
      "only a variable",
      "delta p",
      ({ root, p }) => [
        [
          [root, p],
          [p, root],
        ],
        root,
      ],
    ],
    [
      "bounds an atom",
      "delta p",
      ({ W, V, p }) => [
        [
          [W, p],
          [p, W],
          [V, W],
        ],
        W,
      ],
    ],
    [
      "bounds an atom",
      "p",
      ({ W, V, p }) => [
        [
          [W, p],
          [p, W],
          [W, V],
        ],
        W,
      ],
    ],
    [
      "inside a term",
      "inv p",
      ({ W, p }, forgery) => [
        [
          [W, p],
          [p, W],
          [W, forgery.term(["mirror"], W)],
        ],
        W,
      ],
    ],
    [
      "bound every threshold",
      "delta p",
      ({ W, p }, forgery) => [
        [
          [W, p],
          [p, W],
          [forgery.term(["constant", "0"]), W],
        ],
        W,
      ],
    ],
  ])("refuses to eliminate where it says: %s (%s)", (reason, text, make) => {
    const forgery = new Forgery();
    const [W, V, p] = [forgery.add("threshold", 0), forgery.add("threshold", 1), forgery.term(["predicate", "p"])];
    const [pairs, variable] = make({ W, V, p, root: forgery.root }, forgery);
    const literals = pairs.map(([low, high]) => forgery.less(low, high));
    const clause = forgery.add("clause", literals, [["either", literals[0]]]);
    expect(forgery.faultOf(text, [], ["eliminate", clause, [], variable])).toContain(reason);
  });

  it.each([
    ["p", [["W", "root"]], "may be the root"],
    ["p", [["half", "W"]], "a constant has no place"],
    [
      "0.5 -> p",
      [
        ["half", "W"],
        ["W", "half"],
      ],
      "between a constant and itself",
    ],
  ])("in %s, does not eliminate W from %j", (text, pairs, reason) => {
    const forgery = new Forgery();
    const terms = { W: forgery.add("threshold", 0), root: forgery.root, half: forgery.term(["constant", "1/2"]) };
    const truth = forgery.less(forgery.root, forgery.term(["predicate", "p"]));
    const falsity = forgery.less(forgery.term(["predicate", "p"]), forgery.root);
    const literals = pairs.map(([low, high]) => forgery.less(terms[low], terms[high]));
    const clause = forgery.add("clause", [truth, falsity, ...literals], [["either", truth]]);
    expect(forgery.faultOf(text, [], ["eliminate", clause, [], terms.W])).toContain(reason);
  });

  it("does not substitute for a constant", () => {
    const forgery = new Forgery();
    const [a, b] = ["a", "b"].map((name) => forgery.term(["function", name]));
    const literal = forgery.less(forgery.root, forgery.term(["predicate", "p"], a));
    const clause = forgery.add("clause", [literal], [["premise", 0, forgery.root]]);
    expect(forgery.faultOf("p(a) |- p(b)", [], ["use", clause, [a, b]], ["goal"])).toMatch(/only variables/);
  });

  it.each([
    ["r(a, b), p(a) |- p(b)", ["predicate", "r"], /needs an equation/],
    ["p(a), p(a) |- p(b)", ["equal"], /not known to hold/],
    ["a = b, p(a) |- q", ["equal"], /not known to be false/],
  ])("does not rewrite in %s", (text, relation, reason) => {
    const forgery = new Forgery();
    const { root } = forgery;
    const [a, b] = ["a", "b"].map((name) => forgery.term(["function", name]));
    const [from, to] = [a, b].map((term) => forgery.less(root, forgery.term(["predicate", "p"], term)));
    const rewrite = ["rewrite", forgery.term(relation, a, b), from, to];
    expect(forgery.faultOf(text, [], ["goal"], ["premise", 0, root], rewrite, ["premise", 1, root])).toMatch(reason);
  });

  it("has no breach of a disjunction, and no rule for a modality", () => {
    const forgery = new Forgery();
    const literal = forgery.less(forgery.root, forgery.term(["breach", forgery.add("goal")], forgery.root));
    expect(forgery.faultOf("p | q", [], ["unfold", literal, 0])).toMatch(/cannot be unfolded/);
    expect(new Forgery().faultOf(parseProblem("box p", "gk"), [])).toMatch(/no modalities/);
  });

  it("refuses a term nested past its limit", () => {
    const forgery = new Forgery();
    let term = forgery.add("individual", 0);
    for (let depth = 0; depth < 3000; depth++) term = forgery.term(["function", "f"], term);
    expect(forgery.faultOf("p(f(a))", [])).toMatch(/nested more than/);
  });

  it("accepts the example of the manual", () => {
    const page = readFileSync("docs/internals/first-order-certificates.md", "utf8");
    const lines = [...page.matchAll(/^ ?\d+ (\[\S+)/gm)].map((match) => match[1]).join("\n");
    expect(faultIn(parseProblem("forall x. p(x) |- p(a)"), lines)).toBeUndefined();
    expect(faultIn(parseProblem("forall x. p(x) |- q(a)"), lines)).toBeDefined();
  });

  it("goes on accepting a certificate of the first version", () => {
    const lines =
      `["reading","dense"] ["root"] ["term",1,[]] ["individual",4096] ["predicate","q"] ["term",4,[3]] ["less"]
      ["term",6,[5,2]] ["goal"] ["value",8] ["term",9,[]] ["term",6,[10,2]]
      ["clause",[7],[["unfold",11,0,3],["goal"]]] ["threshold",4098] ["individual",4097] ["predicate","p"]
      ["term",15,[14]] ["term",6,[16,13]] ["term",4,[14]] ["term",6,[13,18]] ["premise",0] ["value",20]
      ["term",21,[]] ["term",6,[2,22]] ["part",20,0] ["value",24] ["term",25,[14]] ["term",6,[2,26]]
      ["clause",[17,19],[["unfold",27,0,13],["unfold",23,0,14],["premise",0,2]]] ["premise",1] ["value",29]
      ["term",30,[]] ["term",6,[2,31]] ["witness",32] ["term",33,[]] ["term",15,[34]] ["term",6,[2,35]]
      ["clause",[36],[["unfold",32,0],["premise",1,2]]] ["term",4,[34]] ["threshold",0] ["term",6,[39,38]]
      ["clause",[40],[["use",37,[]],["use",28,[14,34,13,39]]]] ["term",6,[2,38]] ["clause",[42],[["use",41,[39,2]]]]
      ["clause",[],[["use",12,[3,34]],["use",43,[]]]]`.replace(/\s+/g, "\n");
    expect(faultIn(parseProblem("forall x. p(x) -> q(x), exists x. p(x) |- exists x. q(x)"), lines)).toBeUndefined();
  });
});
