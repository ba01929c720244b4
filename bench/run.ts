// Runs every bench/*.bench.ts, or the named ones. A suite is a script; each gets a process, so that none warms another.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SUFFIX = ".bench.ts";
const folder = fileURLToPath(new URL(".", import.meta.url));
const known = readdirSync(folder)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .sort();
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((suite) => !known.includes(suite));

if (unknown !== undefined) {
  console.error(`unknown suite \`${unknown}\`: choose from ${known.join(", ")}`);
  process.exitCode = 2;
} else {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? "an unknown CPU"}`);
  for (const suite of chosen) {
    console.log(`\n== ${suite}`);
    const { status } = spawnSync(process.execPath, ["--import", "tsx", join(folder, suite + SUFFIX)], {
      stdio: "inherit",
    });
    if (status === 0) continue;
    console.error(`the suite \`${suite}\` failed`);
    process.exitCode = 1;
  }
}
