import fc from "fast-check";
import { expect, test } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../../../src/families/goedel/semantics/deduction.js";
import { polaritiesOf, worldBound } from "../../../../src/families/goedel/semantics/world-bound.js";
import { Polarity } from "../../../../src/formula/connectives.js";
import { truthTable } from "../../../support/truth-table.js";

/** The bound, and the fewest worlds of a countermodel of the peeled problem by trying every valuation. */
function boundAndLeast(text: string): [number, number] {
  const problem = parseProblem(text);
  const { leastWorlds } = truthTable({
    ...problem,
    premises: assumptionsOf(problem),
    goal: withAntecedentsAssumed(problem).conclusion,
  });
  return [worldBound(problem), leastWorlds];
}

test.each([
  ["p -> q", 1],
  ["p | ~p", 2],
  ["((p -> q) -> p) -> p", 2],
  ["(p | ~p) & (q | ~q)", 2],
  ["p | (p -> q) | ~q", 3],
  ["p | (p -> q) | (q -> r) | ~r", 4],
  ["q -> p, (q -> p) -> r |- ~~p -> ~r", 1],
  ["false < p, p < q |- q", 3],
])("the bound of %s is attained", (text, worlds) => {
  expect(boundAndLeast(text)).toEqual([worlds, worlds]);
});

test.each([
  ["plain", ["&", "|", "->", "->"]],
  ["with comparisons", ["&", "|", "->", "<", "<="]],
])("no least countermodel exceeds the bound: %s", (_, signs) => {
  const atom = fc.constantFrom("p", "q", "r", "p", "q", "r", "false");
  const joined = (part: fc.Arbitrary<string>) =>
    fc.tuple(part, fc.constantFrom(...signs), part).map((parts) => `(${parts.join(" ")})`);
  const small = fc.oneof(atom, joined(atom), joined(joined(atom)));
  // Disjunctions of implications are what needs many worlds.
  const link = fc.tuple(atom, atom).map(([left, right]) => `(${left} -> ${right})`);
  const disjunction = fc
    .array(fc.oneof(atom, link, link, small), { minLength: 2, maxLength: 5 })
    .map((parts) => `(${parts.join(" | ")})`);
  const texts = fc.tuple(fc.array(small, { maxLength: 1 }), fc.oneof(disjunction, disjunction, joined(disjunction)));
  const attained = new Set<number>();
  for (const [premises, goal] of fc.sample(texts, { seed: 1, numRuns: 1500 })) {
    const text = `${premises.join()} |- ${goal}`;
    const [bound, least] = boundAndLeast(text);
    if (least < Infinity) expect(bound, text).toBeGreaterThanOrEqual(least);
    if (least === bound) attained.add(bound);
  }
  expect([...attained]).toEqual(expect.arrayContaining([1, 2, 3]));
});

test("a theorem has a bound too", () => {
  expect(boundAndLeast("(p -> q) | (q -> p)")).toEqual([2, Infinity]);
});

test("antecedents, `inv` and the left of a comparison reverse the polarity", () => {
  const problem = parseProblem("a -> b, inv c, d < e, delta f |- (g -> h) | b");
  const { formulas, premises, goal } = problem;
  const polarities = polaritiesOf(problem, premises, goal!);
  const atomsWith = (polarity: Polarity) =>
    [...polarities.keys()]
      .filter((node) => node > 1 && formulas.arity(node) === 0 && polarities[node] === polarity)
      .map((node) => formulas.symbols.name(formulas.label(node)))
      .join("");
  expect([Polarity.Positive, Polarity.Negative, Polarity.Both].map(atomsWith)).toEqual(["efg", "acdh", "b"]);
});
