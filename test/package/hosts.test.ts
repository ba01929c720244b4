// The built package on hosts that lack something.
import { cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import type { Result } from "../../src/index.js";
import { GDPROVE, jsonLinesOf, scratchFolder, start, until } from "../support/command.js";

/** A theorem that takes long enough for the race to call for a worker. */
const HARD = endlessGoal(150);

function copyOfPackage(files: Record<string, string> = {}): string {
  const folder = scratchFolder(files);
  for (const path of ["dist", "package.json"]) cpSync(path, join(folder, path), { recursive: true });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  return folder;
}

async function printedBy(cwd: string, ...args: string[]): Promise<unknown> {
  const { stdout, stderr } = await start(process.execPath, args, { cwd }).ending;
  expect(stdout, stderr).not.toBe("");
  return JSON.parse(stdout);
}

test("the code cache serves only the build of Node that made it", async () => {
  const cwd = copyOfPackage({
    "load.js": `
      import { loadScript } from ${JSON.stringify(pathToFileURL("scripts/load-script.js"))};
      if (process.argv[2]) process.execPath = process.argv[2];
      loadScript(process.cwd() + "/dist/gdprove.js", "full", (_, script) => console.log(script.cachedDataRejected === false));`,
  });
  expect(await printedBy(cwd, "load.js")).toBe(true);
  expect(await printedBy(cwd, "load.js", "package.json")).toBe(false);
});

test.each([
  ["is missing", (file: string) => rmSync(file)],
  ["fails as it loads", (file: string) => writeFileSync(file, 'throw new Error("damaged")')],
])("the race goes on when the worker's file %s", async (_, damage) => {
  const cwd = copyOfPackage({ "hard.gd": endlessGoal(190) });
  damage(join(cwd, "dist/portfolio-worker.cjs"));
  expect(await printedBy(cwd, "dist/gdprove.js", "hard.gd", "--json", "--threads", "2")).toMatchObject({
    status: "Theorem",
    reason: expect.stringContaining("without a worker thread"),
  });
});

test.each(["esm", "cjs"] as const)("the library works in a user's %s bundle", async (format) => {
  const cwd = scratchFolder();
  const contents = `
    import { prove } from "./dist/index.js";
    Promise.all([prove(${JSON.stringify(endlessGoal(190))}, { threads: 2 }), prove("p", { logic: "gdd" }), prove("p", { show: "svg" })])
      .then((results) => console.log(JSON.stringify(results)));`;
  const outfile = join(cwd, format === "esm" ? "user.mjs" : "user.cjs");
  const stdin = { contents, resolveDir: process.cwd() };
  await build({ stdin, outfile, format, bundle: true, minify: true, platform: "node", logLevel: "error" });
  expect(await printedBy(cwd, outfile)).toMatchObject([
    { status: "Theorem", reason: expect.stringContaining("portfolio-worker.cjs was not found") },
    { status: "UsageError" },
    { status: "CounterSatisfiable", shown: expect.stringContaining("Countermodel with") },
  ]);
});

describe.runIf(process.platform === "linux")("under a limit on the address space", () => {
  /** Later versions of Node reserve more before they run anything. */
  const TIGHT_KB = parseInt(process.versions.node) < 24 ? 1_200_000 : 2_000_000;
  const limited = (kilobytes: number, cwd: string, ...args: string[]) =>
    start("sh", ["-c", `ulimit -v ${kilobytes}; exec "$@"`, "sh", process.execPath, GDPROVE, ...args], { cwd });
  const childOf = (pid?: number) => parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"));

  test.each([TIGHT_KB, 12_000_000])("of %d kB, prove, batch and serve decide a hard problem", async (kilobytes) => {
    const cwd = scratchFolder({ "hard.gd": HARD });
    const proved = await limited(kilobytes, cwd, "hard.gd", "--threads", "4").ending;
    expect(proved).toMatchObject({ code: 0, stdout: expect.stringMatching(/^% SZS status Theorem for hard.gd/) });
    await limited(kilobytes, cwd, "batch", "hard.gd", "--out", "out.jsonl", "--threads", "2").ending;
    expect(jsonLinesOf<Result>(cwd, "out.jsonl")).toMatchObject([{ status: "Theorem" }]);
    const { child, ending } = limited(kilobytes, cwd, "serve");
    child.stdin.end(JSON.stringify({ jsonrpc: "2.0", id: 1, method: "prove", params: { problem: HARD } }));
    expect(JSON.parse((await ending).stdout)).toMatchObject({ result: { status: "Theorem" } });
  });

  test("a picture is drawn", async () => {
    const { stdout } = await limited(TIGHT_KB, scratchFolder(), "-e", "p", "--show", "svg").ending;
    expect(stdout).toMatch(/^% SZS status CounterSatisfiable.*<svg.*Countermodel with/s);
  });

  test("an abort of the search still gives a status line", async () => {
    const { child, ending } = limited(TIGHT_KB, scratchFolder(), "-");
    await until(
      () => childOf(child.pid) > 0 && /MALLOC/.test(readFileSync(`/proc/${childOf(child.pid)}/environ`, "utf8")),
    );
    process.kill(childOf(child.pid), "SIGABRT");
    expect(await ending).toMatchObject({ code: 1, stdout: expect.stringMatching(/^% SZS status MemoryOut for stdin/) });
  });

  test("the search ends when the command is killed", async () => {
    const { child, ending } = limited(TIGHT_KB, scratchFolder(), "-e", endlessGoal(600));
    await until(() => childOf(child.pid) > 0);
    child.kill("SIGKILL");
    // The streams close only when the search has gone too.
    expect(await ending).toMatchObject({ code: null, stdout: "" });
  });
});
