import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { FAMILIES, generate, MIN_SIZE } from "../../bench/families.js";
import { parseProblem } from "../../bench/parse.js";
import { writeProblemSet } from "../../bench/problem-set.js";
import { engine } from "../../src/families/goedel/engines/cdcl/engine.js";
import { runEngine } from "../support/run-engine.js";

describe("the generators", () => {
  it.each(Object.keys(FAMILIES))("give %s its stated status, and one verdict in both formats", async (family) => {
    for (let size = MIN_SIZE; size <= 6; size++) {
      const statuses: string[] = [];
      for (const format of ["native", "tptp"] as const) {
        const { text, logic, status } = generate(family, size, size, format);
        const { verdict } = await runEngine(engine, parseProblem(text, logic));
        statuses.push(verdict === "proved" ? "Theorem" : "CounterSatisfiable");
        if (status !== "Unknown") statuses.push(status);
      }
      expect(new Set(statuses).size).toBe(1);
    }
  });

  it("refuse unknown families and impossible sizes", () => {
    expect(() => generate("toString", 5)).toThrow(/choose from cycle/);
    for (const size of [2, 4.5, NaN]) expect(() => generate("cycle", size)).toThrow(/whole number/);
  });

  it("write a set with its statuses", () => {
    const folder = mkdtempSync(join(tmpdir(), "gdprove-set-"));
    try {
      expect(writeProblemSet(folder, ["crowded:4,5"], 2, "tptp")).toBe(2);
      const table = "problem\tlogic\tstatus\ncrowded-4-2.p\tg3\tTheorem\ncrowded-5-2.p\tg4\tTheorem\n";
      expect(readFileSync(join(folder, "status.tsv"), "utf8")).toBe(table);
      expect(readFileSync(join(folder, "crowded-5-2.p"), "utf8")).toBe(generate("crowded", 5, 2, "tptp").text);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
