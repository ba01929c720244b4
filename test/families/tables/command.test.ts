import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { DaemonClient } from "../../../bench/daemon-client.js";
import { ResultsFile } from "../../../src/batch/results-file.js";
import { runBatch } from "../../../src/batch/run.js";
import { batchChoices } from "../../../src/cli/batch-flags.js";
import { substituteFor } from "../../../src/serve/job.js";
import { check, prove } from "../../../src/index.js";
import { gdproveIn, jsonLinesOf, scratchFolder } from "../../support/command.js";
import { LUKASIEWICZ } from "./support.js";

const FILES = { "l3.tables": LUKASIEWICZ, "a.gd": "p | ~p", "b.gd": "q, ~~p |- p & q & p" };

it("decides and checks a batch with the tables of a file", async () => {
  const folder = scratchFolder(FILES);
  await gdproveIn(folder, ..."batch a.gd b.gd --tables l3.tables --check --out out.jsonl --jobs 1".split(" "));
  const lines = jsonLinesOf<{ problem: string; status: string }>(folder, "out.jsonl");
  expect(lines.map(({ problem, status }) => `${problem} ${status}`).sort()).toEqual([
    "a.gd CounterSatisfiable",
    "b.gd Theorem",
  ]);
});

it("exports native text, and clauses that are satisfiable exactly if there is a countermodel", async () => {
  const folder = scratchFolder(FILES);
  const exported = async (file: string, target: string): Promise<string> =>
    (await gdproveIn(folder, "export", file, "--tables", "l3.tables", "--to", target)).stdout;
  expect(await exported("b.gd", "native")).toContain("\nq,\n~~p\n|- p & q & p\n");
  const options = { logic: "cpl", strict: true };
  expect((await prove(await exported("a.gd", "dimacs"), options)).status).toBe("Satisfiable");
  expect((await prove(await exported("b.gd", "dimacs"), options)).status).toBe("Unsatisfiable");
});

/** `p | ~p` is a theorem here, and not in Łukasiewicz's logic. */
const CLASSICAL = "values 0 1\ndesignated 1\n~ 1 0\n| 0 1 1 1\n";

it("keeps a batch's tables, even if their file changes during the run", async () => {
  const folder = scratchFolder(FILES);
  const tables = join(folder, "l3.tables");
  const { prover, settings, recorded, logicText } = await batchChoices({ tables, check: true });
  writeFileSync(tables, CLASSICAL);
  const results = await ResultsFile.open(join(folder, "out.jsonl"), prover, recorded);
  onTestFinished(() => results.close());
  const batch = { problems: [join(folder, "a.gd")], settings, logicText, results };
  const lines = await runBatch(batch, { passStarts() {}, changed() {}, ended() {} });
  expect(lines).toMatchObject([{ status: "CounterSatisfiable", check: { accepted: true } }]);
});

it("takes expected statuses for the logic's name in the results, and not for other tables", async () => {
  const folder = scratchFolder(FILES);
  const { logic } = await prove("p", { tables: join(folder, "l3.tables") });
  writeFileSync(
    join(folder, "expected.csv"),
    `problem,logic,status\na.gd,${logic},Theorem\na.gd,l3#0123abcd,CounterSatisfiable\n`,
  );
  const flags = "batch a.gd --tables l3.tables --expect expected.csv --out out.jsonl".split(" ");
  const { stdout, stderr } = await gdproveIn(folder, ...flags);
  expect(stdout).toContain("but Theorem was expected");
  expect(stderr).toContain("1 unused row (line 3): for l3#0123abcd");
});

it("keeps the daemon's default tables and their name, and shows no other file outside the include roots", async () => {
  const folder = scratchFolder(FILES);
  const { logic } = await prove("p", { tables: join(folder, "l3.tables") });
  const client = new DaemonClient(["--tables", "l3.tables"], folder);
  onTestFinished(() => void client.child.kill("SIGKILL"));
  expect(await client.call("info")).toMatchObject({ defaults: { tables: "l3.tables" } });
  writeFileSync(join(folder, "l3.tables"), CLASSICAL);
  const refuted = { status: "CounterSatisfiable", logic };
  expect(await client.call("prove", { problem: "p | ~p" })).toMatchObject(refuted);
  const { theory } = await client.call<{ theory: number }>("theory/open", { premises: "q" });
  expect(await client.call("theory/ask", { theory, goal: "p | ~p" })).toMatchObject(refuted);
  expect((await client.call("prove", { problem: "p", tables: "l3.tables" })).status).toBe("InputError");
});

it("keeps an open theory's tables on every worker", async () => {
  const folder = scratchFolder(FILES);
  const client = new DaemonClient(["--include-root", "."], folder);
  onTestFinished(() => void client.child.kill("SIGKILL"));
  const { theory } = await client.call<{ theory: number }>("theory/open", { premises: "q", tables: "l3.tables" });
  writeFileSync(join(folder, "l3.tables"), CLASSICAL);
  // A long goal is not tried on the worker that opened the theory.
  const goals = ["p | ~p", `p | ~p${" ".repeat(1 << 20)}`];
  for (const goal of goals)
    expect((await client.call("theory/ask", { theory, goal })).status).toBe("CounterSatisfiable");
});

it("does not call the logic gd where the daemon answers for a worker", () => {
  const job = { work: { kind: "prove", problem: "p" }, deadline: 0, wantsProgress: false } as const;
  const answer = (options: object) => substituteFor({ ...job, options }, { status: "Timeout" }, 1);
  expect(answer({})).toHaveProperty("logic", "gd");
  expect(answer({ tables: CLASSICAL })).not.toHaveProperty("logic");
});

it.each(["text", "dot", "latex"] as const)("shows the model of a problem without formulas as %s", async (show) => {
  const shown = expect.stringContaining("no formula");
  expect(await prove("|-", { logic: "mccarthy", show })).toMatchObject({ status: "Satisfiable", shown });
});

it("names the tables that a rejected certificate was made with", async () => {
  const { certificate, logic } = await prove("p | ~p", { tables: CLASSICAL, certificate: true });
  const { reason } = await check("p | ~p", certificate!, { tables: LUKASIEWICZ });
  expect(reason).toContain(`(it was made with the logic ${logic})`);
});
