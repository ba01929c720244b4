import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { runPeer } from "../../bench/solvers.js";

const folder = mkdtempSync(join(tmpdir(), "gdprove-peers-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe("the comparison with peers", () => {
  it.each([
    ["echo unsat", "Unsatisfiable"],
    ["echo s SATISFIABLE", "Satisfiable"],
    ["echo '# SZS status CounterSatisfiable'", "CounterSatisfiable"],
    ["echo '# SZS status ResourceOut'", "GaveUp"],
    ["echo '(error \"line 1\")'; echo sat", "Error"],
    ["exit 1", "Error"],
  ])("reads `%s` as %s", (script, status) => {
    expect(runPeer({ encoding: "smtlib", command: ["sh", "-c", script] }, "problem", 60).status).toBe(status);
  });

  it("kills a peer at the limit", () => {
    expect(runPeer({ encoding: "smtlib", command: ["sleep"] }, "60", 0.05).status).toBe("Timeout");
  });

  it("ends in a report, and fails when a peer contradicts the known status", () => {
    // This stand-in proves whatever SMT-LIB it is given.
    writeFileSync(join(folder, "z3"), '#!/bin/sh\ngrep -qs check-sat -- "$2" && echo unsat\n', { mode: 0o755 });
    const out = join(folder, "out");
    const flags = ["--peers", "z3", "--out", out, "--timeout", "60", "--families", "crowded:4", "ladder:4"];
    const env = { ...process.env, PATH: folder + delimiter + process.env.PATH };
    const run = spawnSync(process.execPath, ["--import", "tsx", "bench/peers.ts", ...flags], { env, encoding: "utf8" });
    const statuses = (name: string) =>
      readFileSync(join(out, `${name}.jsonl`), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).status);
    expect(statuses("gdprove")).toEqual(["Theorem", "CounterSatisfiable"]);
    expect(statuses("best-peer")).toEqual(["Unsatisfiable", "Unsatisfiable"]);
    expect(run.stdout.split("\n").filter((line) => line.includes("CONFLICTING"))).toEqual([
      expect.stringContaining("ladder"),
    ]);
    expect(run.status).toBe(1);
    expect(readFileSync(join(out, "report.html"), "utf8")).toContain("best-peer");
  });
});
