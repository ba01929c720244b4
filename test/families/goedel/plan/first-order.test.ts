import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../bench/parse.js";
import { firstOrderLanes } from "../../../../src/families/goedel/plan/first-order.js";

const firstLane = (text: string): string[] => firstOrderLanes(parseProblem(text))[0].map(({ engine }) => engine);

describe("the lanes of a first-order race", () => {
  it("give each further thread a seed of its own, and half of them a guided search", () => {
    const further = firstOrderLanes(parseProblem("forall x. p(f(x))"), 10).slice(2).flat();
    expect(new Set(further.map(({ seed }) => seed)).size).toBe(8);
    expect(further.filter(({ settings }) => JSON.stringify(settings)?.includes("saturation"))).toHaveLength(4);
  });

  it("have no guided search where there are truth constants", () => {
    expect(firstLane("forall x. 0.5 -> p(f(x))")).toEqual(["chaining", "hyperres"]);
  });

  it("start with hyperres where comparisons abound", () => {
    const chain = Array.from({ length: 20 }, (_, i) => `forall x. p${i}(x) < p${i + 1}(x)`);
    expect(firstLane(`${chain.join(", ")} |- p0(a) < p20(a)`)[0]).toBe("hyperres");
  });
});
