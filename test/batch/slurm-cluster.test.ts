import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { gdproveIn, jsonLinesOf, scratchFolder } from "../support/command.js";

async function untilQueueIs(tasks: string): Promise<void> {
  const queue = () => execFileSync("squeue", ["--me", "--noheader", "--array", "--format=%K %T"], { encoding: "utf8" });
  while (queue().trim() !== tasks) await sleep(200);
}

// `make test-slurm` starts a cluster and sets the variable, so that no real one is ever used.
test.runIf(process.env.GDPROVE_TEST_CLUSTER)("a job array is submitted, cut short, finished and gathered", async () => {
  const names = ["<script>", "=1+1", "a b;c", "d", "e", "f"].map((name) => `set/${name}`);
  const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, "(p -> q) | (q -> p)"])));
  writeFileSync(join(folder, "set/e"), endlessGoal());
  const run = "a run; 100%j";
  const submit = ["slurm", "submit", "set", "--dir", run, "--shards", "3", "--check", "--sbatch=--time=5"];
  const gather = ["slurm", "gather", run, "--out", "all.jsonl"];

  const first = await gdproveIn(folder, ...submit);
  expect(first.stdout).toContain("6 problems in shards 1-3 of 3");
  await untilQueueIs("2 RUNNING");
  expect((await gdproveIn(folder, ...submit)).stdout).toContain("Nothing to submit");
  const shard = join(folder, run, "shard-2.jsonl");
  while (!existsSync(shard) || readFileSync(shard).length === 0) await sleep(100);
  execFileSync("scancel", [/job (\d+)/.exec(first.stdout)![1]]);
  await untilQueueIs("");
  expect(readFileSync(join(folder, run, "shard-2.log"), "utf8")).toContain("SZS status User");
  expect(await gdproveIn(folder, ...gather)).toMatchObject({ code: 1, stderr: expect.stringContaining("shards: 2.") });

  writeFileSync(join(folder, "set/e"), "p -> p");
  expect((await gdproveIn(folder, ...submit)).stdout).toContain("1 problem in shards 2 of 3");
  await untilQueueIs("");
  expect(await gdproveIn(folder, ...gather)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("6 certificates accepted"),
  });
  expect(
    jsonLinesOf<ResultLine>(folder, "all.jsonl")
      .map(({ problem }) => problem)
      .sort(),
  ).toEqual(names);
  expect((await gdproveIn(folder, ...submit)).stdout).toContain("Every shard is finished");

  const refused = await gdproveIn(
    folder,
    "slurm",
    "submit",
    "set",
    "--dir",
    "other",
    "--shards",
    "2",
    "--sbatch=--partition=none",
  );
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("invalid partition") });
});
