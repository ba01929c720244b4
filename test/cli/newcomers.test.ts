import { describe, expect, it } from "vitest";
import { answerText } from "../../src/cli/answer-text.js";
import { echoLines } from "../../src/cli/echo.js";
import { guide } from "../../src/cli/guide.js";
import { family } from "../../src/families/goedel/family.js";
import { LOGIC_NAMES, parseLogic, ENGINE_NAMES } from "../../src/families/index.js";
import { read, shown } from "../syntax/support.js";

describe("the echo of a problem", () => {
  it.each([
    ["p & q >= 0.7 |- p", "Read as: p & (7/10 <= q) |- p"],
    ["∀xP(x) → ∀x. P(x) → q", "Read as: (forall x. P(x)) -> (forall x. (P(x) -> q))"],
    ["a -> b -> c, a | b & c |-", "Read as: a -> (b -> c), a | (b & c) |-"],
  ])("of %j has brackets, and reads back", (text, expected) => {
    expect(echoLines(read(text))).toEqual([expected]);
    expect(shown(read(expected.slice("Read as:".length)))).toBe(shown(read(text)));
  });

  it("is left out for a long one", () => {
    expect(echoLines(read(`${"p -> ".repeat(100)}p`))).toEqual([]);
  });
});

describe("messages", () => {
  it("put warnings right after the status line, and say that a timeout settles nothing", () => {
    const problem = read("p -> True");
    const lines = answerText(
      { problem, view: family.view },
      { status: "Timeout", warnings: [...problem.warnings!] },
      "a",
    ).split("\n");
    expect(lines[1]).toMatch(/^% Warning: input:1:6: `True`/);
    expect(lines.slice(3).join(" ")).toMatch(/Nothing is known.*Try a longer --timeout/);
  });

  it("give each logic and engine a line of help", () => {
    for (const name of [...LOGIC_NAMES, ...ENGINE_NAMES])
      expect(guide()).toMatch(new RegExp(`^  ${name} +\\w+.{10}`, "m"));
  });

  it("list the logics, and guess only another name of one of them", () => {
    expect(() => parseLogic("ipl")).toThrow(/^unknown logic `ipl`: the logics are gd, gN/);
    expect(() => parseLogic("Gödel")).toThrow(/did you mean `gd`\? All the logics are/);
    expect(() => parseLogic("G_3")).toThrow(/did you mean `g3`/);
  });
});
