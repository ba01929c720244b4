// Builds a StarExec package: node scripts/starexec.js ARCHIVE [NODE]. It holds Node too, since StarExec's hosts have none.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const [archive, node = process.execPath] = process.argv.slice(2);
const { name, version, description } = JSON.parse(readFileSync("package.json", "utf8"));
const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
const runtimePackages = Object.keys(packages).filter((path) => path !== "" && !packages[path].dev && existsSync(path));
const nodeLicense = join(dirname(realpathSync(node)), "..", "LICENSE");

const stage = mkdtempSync(join(tmpdir(), "gdprove-starexec-"));
try {
  // The code cache knows its Node by the file's size and time.
  const options = { recursive: true, dereference: true, preserveTimestamps: true };
  const copy = (from, to = from) => cpSync(from, join(stage, to), options);
  for (const path of ["dist", "package.json", "LICENSE", ...runtimePackages]) copy(path);
  copy(node, "bin/node");
  if (existsSync(nodeLicense)) copy(nodeLicense, "LICENSE.node");
  copy("scripts/starexec-run.sh", "bin/starexec_run_default");
  writeFileSync(join(stage, "starexec_description.txt"), `${name} ${version}. ${description}\n`);
  mkdirSync(dirname(archive), { recursive: true });
  execFileSync("tar", ["-czf", archive, "-C", stage, "."]);
  console.log(`wrote ${archive}`);
} finally {
  rmSync(stage, { recursive: true });
}
