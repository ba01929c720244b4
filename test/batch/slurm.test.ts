import { execFileSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { ResultLine } from "../../src/batch/result-line.js";
import { sbatchArguments, shellWord } from "../../src/batch/slurm.js";
import { rangesOf } from "../../src/batch/summary.js";
import { GDPROVE, gdproveIn, jsonLinesOf, scratchFolder, start } from "../support/command.js";

test("a shell reads a quoted word back unchanged", () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(..."a '\"\\$`;\n*~#=%!é") }), 200);
  const printed = execFileSync("sh", ["-c", `printf '%s\\0' ${words.map(shellWord).join(" ")}`], { encoding: "utf8" });
  expect(printed.split("\0").slice(0, -1)).toEqual(words);
});

test("shards are written as ranges", () => {
  expect(rangesOf([1, 2, 3, 5, 7, 8])).toBe("1-3,5,7-8");
});

test.each([[["--array=1-9%4"]], [["--array", "%4"]], [["-a", "1-9%4"]], [["-a0-99:2%4"]]])(
  "%j keeps its limit on running tasks, and not its indices",
  (array) => {
    const args = sbatchArguments("run", [1, 2, 5], 1, ["--mem=1G", ...array, "--hold"]);
    expect(args.slice(-4, -1)).toEqual(["--mem=1G", "--hold", "--array=1-2,5%4"]);
  },
);

test("a shard that waits in a hidden partition is not submitted again", async () => {
  const cwd = scratchFolder({
    "a.gd": "p",
    "bin/sbatch": "#!/bin/sh\necho 7",
    "bin/squeue": '#!/bin/sh\ncase "$SQUEUE_PARTITION: $* " in :*" --all "*) echo 7 1;; esac',
  });
  for (const command of ["sbatch", "squeue"]) chmodSync(join(cwd, "bin", command), 0o755);
  const env = { PATH: join(cwd, "bin"), SQUEUE_PARTITION: "other" };
  const args = [GDPROVE, "slurm", "submit", "a.gd", "--dir", "run", "--shards", "1"];
  expect((await start(process.execPath, args, { cwd, env }).ending).stdout).toContain("Submitted job 7");
  expect((await start(process.execPath, args, { cwd, env }).ending).stdout).toContain("Nothing to submit");
});

test("the job script runs its shard, gathering says what is missing, and only that is submitted again", async () => {
  const names = ["<script>", "=1+1", "a b;c", "$(touch hit)", "line\nbreak'"].map((name) => `set/${name}`);
  const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, "p | ~p"])));
  const run = "run; `touch hit` '\n";
  const submit = ["slurm", "submit", "set", "--dir", run, "--shards", "2", "--logic", "cpl", "--least", "--dry-run"];
  const gather = ["slurm", "gather", run, "--out", "all.jsonl"];
  const task = (id: string) => start("sh", [join(folder, run, "job.sh")], { env: { SLURM_ARRAY_TASK_ID: id } }).ending;

  expect((await gdproveIn(folder, ...submit)).stdout).toContain("--array=1-2 ");
  expect((await task("2")).code).toBe(0);
  expect(await gdproveIn(folder, ...gather)).toMatchObject({ code: 1, stderr: expect.stringContaining("shards: 1.") });
  expect((await gdproveIn(folder, ...submit)).stdout).toContain("--array=1 ");
  expect(await gdproveIn(folder, ...submit, "--timeout", "9")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("another batch"),
  });
  await task("1");
  expect((await gdproveIn(folder, ...gather)).code).toBe(0);
  const lines = jsonLinesOf<ResultLine>(folder, "all.jsonl");
  expect(lines.map(({ problem }) => problem).sort()).toEqual(names.toSorted());
  expect(lines.every(({ status }) => status === "Theorem")).toBe(true);
  expect(existsSync(join(folder, "hit"))).toBe(false);
});
