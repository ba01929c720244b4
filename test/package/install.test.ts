import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import { scratchFolder, start } from "../support/command.js";

const TEN_MINUTES = 600_000;
/** At this size it takes about a second: far too long for the first attempt on the calling thread. */
const PROBLEM = endlessGoal(200);

const LIBRARY_USER = `
import { readFileSync } from "node:fs";
import { prove } from "gdprove";
let workers = 0;
process.on("worker", () => workers++);
const { status } = await prove(readFileSync("problem.gd", "utf8"), { threads: 2 });
console.log(JSON.stringify({ status, usedWorkers: workers > 0 }));`;
const WORKER_SPY = `process.on("worker", () => require("node:fs").writeFileSync("used-workers", ""));`;
const TYPED_USER = `
import { prove, type Result } from "gdprove";
export const result: Result = await prove("p", { logic: "gd" });
// @ts-expect-error A time limit is a number.
await prove("p", { timeout: "1" });`;

/** `npm test` hands its own settings down, and they would point the inner npm at this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
);

async function run(cwd: string, program: string, args: string[], input = ""): Promise<string> {
  const { child, ending } = start(program, args, { cwd, env: { ...env, npm_config_prefer_offline: "true" } });
  child.stdin.on("error", () => {}).end(input);
  const { code, stdout, stderr } = await ending;
  expect(code, `${program} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The project's files as they are now, without anything built. Building here would pull dist/ from under other tests. */
function freshCopy(): string {
  const copy = scratchFolder();
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    encoding: "utf8",
  });
  for (const file of listed.split("\0").filter(existsSync)) cpSync(file, join(copy, file));
  return copy;
}

async function expectUsable(source: string): Promise<string> {
  const user = scratchFolder({
    "package.json": '{ "type": "module" }',
    "problem.gd": PROBLEM,
    "use.js": LIBRARY_USER,
    "typed.ts": TYPED_USER,
    "spy.cjs": WORKER_SPY,
  });
  await run(user, "npm", ["install", "--no-audit", "--no-fund", source]);
  const gdprove = join(user, "node_modules/.bin/gdprove");
  const answer = await run(user, process.execPath, [
    "--require",
    "./spy.cjs",
    gdprove,
    "problem.gd",
    "--threads",
    "2",
    "--json",
  ]);
  const { status } = JSON.parse(answer);
  expect([status, existsSync(join(user, "used-workers"))]).toEqual(["Theorem", true]);
  expect(JSON.parse(await run(user, process.execPath, ["use.js"]))).toEqual({ status, usedWorkers: true });
  return user;
}

test(
  "npm pack's tarball installs, with its command, library, types and schemas",
  { timeout: TEN_MINUTES },
  async () => {
    const copy = freshCopy();
    symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
    await run(copy, "npm", ["pack"]);
    const user = await expectUsable(
      join(
        copy,
        readdirSync(copy).find((name) => name.endsWith(".tgz"))!,
      ),
    );

    const gdprove = join(user, "node_modules/.bin/gdprove");
    const request = { jsonrpc: "2.0", id: 1, method: "prove", params: { problem: "p | ~p", show: "svg" } };
    expect(await run(user, gdprove, ["serve"], JSON.stringify(request))).toContain("<svg");
    expect(await run(user, gdprove, ["serve", "--msgpack"])).toBe("");
    writeFileSync(join(user, "easy.gd"), "p -> p");
    expect(await run(user, gdprove, ["batch", "easy.gd", "--out", "out.jsonl", "--check"])).toContain(
      "1 certificate accepted",
    );
    await run(user, gdprove, ["report", "out.jsonl", "--html", "out.html"]);
    await run(user, process.execPath, [
      "-e",
      'require("node:module").createRequire(process.cwd() + "/")("gdprove/schema/result.json")',
    ]);
    const tsc = [
      resolve("node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "typed.ts",
    ];
    await run(user, process.execPath, tsc);
  },
);

test("a git URL installs, and builds itself", { timeout: TEN_MINUTES }, async () => {
  const copy = freshCopy();
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--message=test"]]) await run(copy, "git", args);
  await expectUsable(`git+${pathToFileURL(copy).href}`);
});
