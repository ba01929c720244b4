import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { provingBy, saturate, verdictOf } from "../../../../support/saturation.js";

describe("superposition of an equation that holds only below the atom", () => {
  // `saturate` has each proof checked.
  it.each(["gd", "g3", "g5"])("carries the atom over at the equation's threshold in %s", (logic) => {
    const problem = parseProblem("~~(f(a) = b), p(f(a)) |- ~~p(b)", logic);
    expect(saturate(provingBy({}), problem, 20).verdict).toBe("proved");
  });

  it.each([
    "~~(f(a) = b), p(f(a)) |- p(b)",
    "~~(f(a) = b), delta p(f(a)) |- ~~delta p(b)",
    "0.3 < (f(a) = b), 0.6 < p(f(a)) |- 0.6 < p(b)",
  ])("carries it no higher: %s", (text) => {
    for (const logic of ["gd", "g11"]) expect(verdictOf(provingBy({}), parseProblem(text, logic), 20)).toBe("gaveUp");
  });
});

describe("deferring guards", () => {
  it.each(["cpl", "g3"])("shows no model in %s, since it may lose proofs", (logic) => {
    const problem = parseProblem("list(nil), forall x. list(x) -> p(f(x)) |- p(nil)", logic);
    expect(verdictOf(provingBy({}), problem, 20)).toBe("saturated");
    expect(verdictOf(provingBy({ defersGuards: true }), problem, 20)).toBe("gaveUp");
  });
});
