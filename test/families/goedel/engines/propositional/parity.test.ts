import { expect, test } from "vitest";
import { Random } from "../../../../../src/base/random.js";
import { ClauseSteps } from "../../../../../src/families/goedel/check/clause-steps.js";
import { engine as cdcl } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { checked } from "../../../../support/checked.js";
import { longLayers } from "../../../../support/engine-stages.js";

const range = (count) => [...Array(count).keys()];

function system(random, atoms, equations) {
  const equation = () => {
    const chain = random
      .shuffle(range(atoms))
      .slice(0, 3 + random.below(2))
      .map((atom) => `p${atom}`);
    return `${random.pick(["", "~"])}(${chain.reduce((inner, atom) => `(${inner} <-> ${atom})`)})`;
  };
  return `${range(equations).map(equation).join(", ")} |-`;
}

test("Gaussian elimination agrees with plain search", async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seen = new Set();
  for (let round = 0; round < 40; round++) {
    const text = system(random, 14, 10 + random.below(8));
    const { verdict, certificate } = await checked(longLayers, text, "cpl");
    expect((await checked(cdcl, text, "cpl")).verdict).toBe(verdict);
    seen.add(certificate.includes('["parity"') ? "parity" : verdict);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["parity", "model"]));
});

test.each([
  [260, "model"],
  [330, "proved"],
])("%i equations on 300 atoms need no long search", async (equations, expected) => {
  const { verdict, conflicts } = await checked(layers, system(new Random(1), 300, equations), "gd");
  expect(verdict).toBe(expected);
  expect(conflicts).toBeLessThan(5000);
});

test("the checker accepts only equations that are complete and add up to a contradiction", () => {
  const accepts = (...lists) => {
    const steps = new ClauseSteps(3);
    return steps.parity(lists.flatMap((list) => [0, ...list.map((clause) => steps.clauses.push(clause) - 1)]).slice(1));
  };
  const differ = (a, b) => [
    [a, b],
    [-a, -b],
  ];
  const agree = (a, b) => [
    [a, -b],
    [-a, b],
  ];
  expect(accepts(differ(1, 2), differ(2, 3), differ(3, 1))).toBe(true);
  expect(accepts(differ(1, 2), differ(2, 3), agree(3, 1))).toBe(false);
  expect(accepts(differ(1, 2), agree(2, 3))).toBe(false);
  expect(accepts([[1, 2]], agree(1, 2))).toBe(false);
  expect(
    accepts(
      [
        [1, 2],
        [2, 1],
      ],
      agree(1, 2),
    ),
  ).toBe(false);
  expect(
    accepts(
      [
        [1, 2],
        [-1, 2],
      ],
      agree(1, 2),
    ),
  ).toBe(false);
  expect(
    accepts(
      [
        [1, 2],
        [-1, -3],
      ],
      agree(1, 2),
    ),
  ).toBe(false);
  expect(accepts([[1, 1]])).toBe(false);
  expect(accepts([])).toBe(false);
});
