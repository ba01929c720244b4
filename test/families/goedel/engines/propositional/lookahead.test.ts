import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { IntList } from "../../../../../src/base/arrays.js";
import { Random } from "../../../../../src/base/random.js";
import { engine as cdcl } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { TopScores } from "../../../../../src/solvers/sat/lookahead/top-scores.js";
import { checked } from "../../../../support/checked.js";
import { runEngine } from "../../../../support/run-engine.js";

const ROUNDS = Number(process.env.RUNS ?? 8);
const LOOKAHEAD = { style: "lookahead", lastScaleOnly: true };

const below = (random, atoms) => {
  const small = random.below(atoms);
  return `p${small} < p${(small + 1 + random.below(atoms - 1)) % atoms}`;
};
const atMost = (random, atoms) => below(random, atoms).replace("<", random.pick(["<", "<="]));
const nested = (random, atoms) =>
  below(random, atoms).replace(/p\d+$/, `($& ${random.pick(["&", "|"])} p${random.below(atoms)})`);
const signed = (random, atoms) => `${random.pick(["", "~"])}p${random.below(atoms)}`;

test.each([
  ["strict comparisons", "gd", cdcl, below, 18, 14],
  ["mixed comparisons", "gd", cdcl, atMost, 16, 16],
  ["mixed comparisons", "g9", cdcl, atMost, 16, 15],
  ["nested formulas", "gd", cdcl, nested, 16, 12],
  ["mixed comparisons", "g4", layers, atMost, 18, 11],
  ["literals", "gd", layers, signed, 110, 4.4],
])("lookahead agrees with clause learning on %s in %s", async (_, logic, engine, literal, atoms, density) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const branched = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    const count = atoms * density * (0.6 + (0.8 * round) / ROUNDS);
    const clause = () => [0, 1, 2].map(() => literal(random, atoms)).join(" | ");
    const text = `${Array.from({ length: count }, clause).join("\n")} |-`;
    const { verdict } = await runEngine(engine, parseProblem(text, logic));
    const stats = { branches: 0 };
    expect((await runEngine(engine, parseProblem(text, logic), { settings: LOOKAHEAD, stats })).verdict).toBe(verdict);
    expect((await checked(engine, text, logic, LOOKAHEAD)).verdict).toBe(verdict);
    if (stats.branches > 1) branched.add(verdict);
  }
  expect([...branched].sort()).toEqual(["model", "proved"]);
});

test("a tenth of the way through a refutation, the reported share is right within a factor of three", async () => {
  const shares = [];
  const problem = parseProblem(generate("boolean", 200, 2).text, "gd");
  const outcome = await runEngine(layers, problem, { settings: LOOKAHEAD, onProgress: (share) => shares.push(share) });
  expect(outcome.verdict).toBe("proved");
  expect(shares.length).toBeGreaterThan(200);
  expect(shares[Math.floor(shares.length / 10)]).toBeGreaterThan(0.1 / 3);
  expect(shares[Math.floor(shares.length / 10)]).toBeLessThan(0.1 * 3);
  expect(shares.at(-1)).toBeCloseTo(1, 1);
});

test("a tree that is too deep is undecided", async () => {
  const text = `${Array.from({ length: 100 }, (_, i) => `a${i} < b${i} & b${i} < c${i} | c${i} < b${i} & b${i} < a${i}`).join("\n")} |-`;
  expect((await runEngine(cdcl, parseProblem(text, "gd"), { settings: LOOKAHEAD })).verdict).toBe("gaveUp");
});

test("a ranking gives what sorting does", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 20 }), { maxLength: 60 }),
    fc.nat(70),
    (scores, count) => {
      const ranking = new TopScores(scores.length);
      scores.forEach((score, item) => ranking.add(item, score));
      const best = new IntList();
      ranking.drain(count, best);
      expect([...best.view()]).toEqual(
        [...scores.keys()].sort((a, b) => scores[b] - scores[a] || a - b).slice(0, count),
      );
    },
  );
  fc.assert(property, { numRuns: 500 });
});
