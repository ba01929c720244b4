import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { ResultLine } from "../../src/batch/result-line.js";
import { GDPROVE, jsonLinesOf, scratchFolder, start, until } from "../support/command.js";

/** Stops the first solver, and perhaps its run, just after a deadline has been set. Its clock then shows an hour more. */
const STOPPER = `
import fs from "node:fs";
if (process.send && !fs.existsSync("stopped")) {
  const uptime = process.uptime;
  let looks = 0;
  process.uptime = () => {
    if (++looks === 3) {
      fs.writeFileSync("stopped", String(process.pid));
      if (process.env.STOP === "both") process.kill(process.ppid, "SIGSTOP");
      process.kill(process.pid, "SIGSTOP");
    }
    return uptime() + (looks >= 3 ? 3600 : 0);
  };
}`;

test.runIf(process.platform === "linux").each(["both", "solver"])(
  "a problem whose time ran out while it was suspended is run again: %s",
  async (STOP) => {
    const cwd = scratchFolder({ "a.gd": "(p -> q) | (q -> p)", "stopper.mjs": STOPPER });
    const env = { STOP, NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, "stopper.mjs"))}` };
    const args = [GDPROVE, "batch", "a.gd", "--out", "out.jsonl", "--timeout", "60"];
    const { child, ending } = start(process.execPath, args, { cwd, env });
    let solver = "";
    await until(() => {
      try {
        solver = readFileSync(join(cwd, "stopped"), "utf8");
        return /\) T /.test(readFileSync(`/proc/${solver}/stat`, "utf8"));
      } catch {
        return false;
      }
    });
    process.kill(Number(solver), "SIGCONT");
    if (STOP === "both") child.kill("SIGCONT");
    await ending;
    expect(jsonLinesOf<ResultLine>(cwd, "out.jsonl")).toMatchObject([{ status: "Theorem" }]);
  },
);
