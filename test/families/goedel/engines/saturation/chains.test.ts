import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CHAIN_SHAPES, comparisonChain } from "../../../../../bench/comparison-chains.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { Random } from "../../../../../src/base/random.js";
import { engine as hyperres } from "../../../../../src/families/goedel/engines/saturation/hyperres.js";
import { proofBy, saturate } from "../../../../support/saturation.js";

/** The rules of the derived clauses in a checked proof, with the number of clauses that each takes. */
function stepsOf(text: string, logic = "gd"): string[] {
  const { tstp } = proofBy(hyperres, parseProblem(text, logic));
  return [...tstp!.matchAll(/^cnf.*inference\((\w+), ?\[status\(thm\)\], ?\[(.*)\]\)/gm)].map(
    ([, rule, parents]) => `${rule} ${parents.split(",").length - 1}`,
  );
}

describe("order hyperresolution", () => {
  it("proves Guller's worked example in one step", () => {
    expect(stepsOf("(forall x. q(x) -> 0.3) -> ((exists x. q(x)) -> 0.5)")).toEqual(["order_hyperresolution 3"]);
  });

  it.each([
    ["a cycle", "forall x. p(x) < q(x), forall x. q(x) <= r(f(x)), forall y. r(y) <= s, s <= p(a) |-", 5],
    ["a chain between constants", "forall x. 0.7 <= p(x), forall x. p(x) <= q(x), q(a) <= 0.3 |-", 3],
    ["a chain past constants", "forall x. p(x) < 0.3, forall x. 0.6 <= q(x), q(b) <= p(a) |-", 4],
    ["a chain from 1", "forall x. p(x), forall x. p(x) <= q(x), q(a) < r |-", 3],
    ["a chain to 0", "r < p(a), forall x. p(x) <= q(x), forall x. q(x) <= 0 |-", 3],
    ["a clause that is used thrice", "forall x. p(x) <= p(f(x)), p(f(f(f(a)))) < p(a) |-", 3],
    ["a mirrored chain", "forall x. inv p(x) <= inv q(x), forall x. inv q(x) <= r(x), r(a) < inv p(a) |-", 4],
  ])("closes %s in one step", (_, text, clauses) => {
    expect(stepsOf(text)).toEqual([`order_hyperresolution ${clauses}`]);
  });

  it("concludes what is left of the clauses", () => {
    const text = "forall x. g(x) -> p(x) <= q(x), forall x. g(x) -> q(x) <= r(x), r(a) < p(a) |- ~g(a)";
    expect(stepsOf(text)[0]).toBe("order_hyperresolution 4");
  });

  it("closes a chain of derived clauses", () => {
    // A link has too long a rest until its conditions are chained away. The size decides whether a search then comes in time.
    const lastSteps = [70, 76, 82].map((size) => {
      const links = Array.from({ length: size }, (_, i) => `forall x. a & b & c -> p${i}(x) < p${(i + 1) % size}(x)`);
      return stepsOf(`a, b, c, ${links.join(", ")} |-`).at(-1);
    });
    expect(lastSteps).toContainEqual(expect.stringMatching(/^order_hyperresolution \d\d/));
  });

  it.each(Object.entries(CHAIN_SHAPES))("draws no other conclusions on the way along the chain `%s`", (_, shape) => {
    const stats = { generated: 0 };
    const problem = parseProblem(comparisonChain(shape, 150, new Random(1)));
    expect(saturate(hyperres, problem, 20_000, { stats }).verdict).toBe("proved");
    expect(stats.generated).toBeLessThan(5);
  });

  it("refutes a graph of comparisons at once, exactly if a cycle in it has a strict edge", () => {
    const VALUES = ["0.25", "0.5", "0.75", "p(x)", "q(x)", "r(x)", "s(x)", "t(x)", "u(x)"];
    const node = fc.nat(VALUES.length - 1);
    const edges = fc.array(fc.tuple(node, fc.integer({ min: 3, max: 8 }), fc.boolean(), fc.boolean()), {
      minLength: 4,
      maxLength: 9,
    });
    const counts = [0, 0];
    fc.assert(
      fc.property(edges, (drawn) => {
        const given = drawn.map(([a, b, strict, turned]) => (turned ? [b, a, +strict] : [a, b, +strict]));
        // The most strict edges on a walk, by Floyd and Warshall.
        const most = VALUES.map(() => VALUES.map(() => -Infinity));
        for (const [a, b, strict] of [...given, [0, 1, 1], [1, 2, 1]]) most[a][b] = Math.max(most[a][b], strict);
        for (const k of VALUES.keys())
          for (const row of most) for (const j of VALUES.keys()) row[j] = Math.max(row[j], row[k] + most[k][j]);
        const isContradictory = most.some((row, i) => row[i] > 0);
        const premises = given.map(([a, b, strict]) => `forall x. ${VALUES[a]} ${strict ? "<" : "<="} ${VALUES[b]}`);
        const stats = { given: 0 };
        const { verdict } = saturate(hyperres, parseProblem(`${premises.join(", ")} |-`), 30, { stats });
        expect(verdict === "proved").toBe(isContradictory);
        if (isContradictory) expect(stats.given).toBe(0);
        counts[+isContradictory]++;
      }),
      { numRuns: 80 },
    );
    expect(Math.min(...counts)).toBeGreaterThan(4);
  });
});
