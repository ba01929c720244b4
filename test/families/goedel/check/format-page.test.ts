import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ClauseSteps } from "../../../../src/families/goedel/check/clause-steps.js";
import { check } from "../../../../src/index.js";

const page = readFileSync("docs/internals/certificate-format.md", "utf8");

test.each([
  ["order", "p, p -> q |- q", "p, q -> p |- q"],
  ["restated", "p <-> q & r |- p -> q", "p <-> q | r |- p -> q"],
])("the example of the kind %s proves %s, and not %s", async (kind, theorem, other) => {
  const block = page.slice(page.indexOf(`\`${theorem}\``)).split("```")[1];
  const header = JSON.stringify({ format: "gdprove-certificate", version: 1, kind });
  const certificate = [header, ...block.match(/^\S+/gm)!, '"end"'].join("\n");
  expect(await check(theorem, certificate)).toEqual({ accepted: true, status: "Theorem" });
  expect((await check(other, certificate)).accepted).toBe(false);
});

test("the example of `count` is accepted, and rejected with an extra hole", () => {
  const [, , hints] = JSON.parse(/`(\["count", \[\].*?)`/.exec(page)![1]);
  const hole = (a: number, b: number, c: number) => [
    [-a, -b],
    [-a, -c],
    [-b, -c],
  ];
  const isAccepted = (firstPigeon: number[]) => {
    const steps = new ClauseSteps(8);
    steps.clauses.push(firstPigeon, [3, 4], [5, 6], ...hole(1, 3, 5), ...hole(2, 4, 6));
    return steps.count(hints);
  };
  expect([isAccepted([1, 2]), isAccepted([1, 2, 7])]).toEqual([true, false]);
});
