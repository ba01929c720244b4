import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import { scratchFolder, start } from "../support/command.js";

test("the StarExec package runs by itself, under StarExec's limits", async () => {
  const folder = scratchFolder({
    "a b.p": "include('Axioms/a.ax'). fof(g, conjecture, p).",
    "tptp/Axioms/a.ax": "fof(a, axiom, p).",
    "endless.gd": endlessGoal(),
    // Packing the real Node would take most of the test's time.
    node: `#!/bin/sh\nexec '${process.execPath}' "$@"\n`,
  });
  execFileSync("chmod", ["+x", join(folder, "node")]);
  execFileSync(process.execPath, ["scripts/starexec.js", join(folder, "solver.tgz"), join(folder, "node")]);
  execFileSync("tar", ["-xzf", "solver.tgz"], { cwd: folder });
  const run = (problem: string, wall: number, cpu: number) => {
    const limits = { STAREXEC_WALLCLOCK_LIMIT: `${wall}`, STAREXEC_CPU_LIMIT: `${cpu}`, STAREXEC_MAX_MEM: "4096" };
    const env = { PATH: process.env.PATH, TPTP: join(folder, "tptp"), ...limits };
    return start("./starexec_run_default", [join(folder, problem)], { cwd: join(folder, "bin"), env }).ending;
  };
  expect(await run("a b.p", 60, 60)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^% SZS status Theorem for a b/),
  });
  expect(await run("endless.gd", 1, 2)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^% SZS status Timeout/),
  });
});
