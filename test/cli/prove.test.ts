import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { generate } from "../../bench/families.js";
import { GDPROVE, gdproveIn, scratchFolder, start } from "../support/command.js";

const gdprove = (...args) => gdproveIn(".", ...args);
const ENDLESS = generate("boolean", 2000).text;

test("the README's examples print what it shows", async () => {
  const examples = [...readFileSync("README.md", "utf8").matchAll(/^\$ gdprove (.*)\n((?:[^$`].*\n)+)/gm)];
  expect(examples.length).toBeGreaterThanOrEqual(3);
  for (const [, line, output] of examples) {
    const args = line.match(/'[^']*'|\S+/g)!.map((word) => word.replaceAll("'", ""));
    expect(await gdprove(...args)).toEqual({ code: 0, stdout: output, stderr: "" });
  }
});

test("a problem comes from stdin, and --json is one line", async () => {
  const { child, ending } = start(process.execPath, [GDPROVE, "prove", "-", "--json", "--logic=cpl"]);
  child.stdin.end("p | ~p");
  const { code, stdout } = await ending;
  expect([code, stdout.split("\n").length, JSON.parse(stdout).status]).toEqual([0, 2, "Theorem"]);
});

test.each([
  [["empty.gd"], "SyntaxError", /empty\.gd:1:1/],
  [["stray.gd"], "SyntaxError", /stray\.gd:2:3/],
  [["-e", "(p & q"], "SyntaxError", /input:1:\d+/],
  [["-e", "1.5 -> p"], "SemanticError", /1:1/],
  [["-e", "0.3 -> p", "--logic", "g3"], "SemanticError", /g3/],
  [["-e", "p(a) & p(a, b)"], "SemanticError", /`p`/],
  [["loop.p"], "InputError", /loop\.p/],
  [["missing.gd"], "InputError", /no such file/],
  [["."], "InputError", /folder/],
  [["-e", "thf(a, axiom, p)."], "Inappropriate", /THF|thf/],
  [["-e", "forall x. p(x)", "--engine", "cdcl"], "Inappropriate", /quantifiers/],
  [["-e", "p", "--logik", "gd"], "UsageError", /--logic/],
  [["-e", "p", "--engine", "rdg"], "UsageError", /`rgd`/],
  [["-e", "p", "--timeout", "soon"], "UsageError", /number/],
  [["chekc", "a", "b"], "UsageError", /`check`/],
  [["stray.gd", "--certificate", "stray.gd"], "InputError", /it is the problem/],
  [["-e", "p", "--certificate", "no/such/place"], "InputError", /cannot write/],
])("%j is %s", async (args, status, message) => {
  const folder = scratchFolder({ "empty.gd": "", "stray.gd": "p\n& @", "loop.p": "include('loop.p')." });
  const { code, stdout, stderr } = await gdproveIn(folder, ...args);
  expect(code).toBe(2);
  expect(stdout).toMatch(new RegExp(`^% SZS status ${status} for [^\n]*\n$`));
  expect(stdout).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("a usage error is JSON too", async () => {
  expect(JSON.parse((await gdprove("--json", "--bogus")).stdout).status).toBe("UsageError");
});

test("a certificate goes to a file, and check takes it", async () => {
  const folder = scratchFolder({ "a.gd": "(p -> q) | (q -> p)", "b.gd": "(p -> q) | (q -> r)" });
  expect((await gdproveIn(folder, "a.gd", "--certificate", "a.cert")).code).toBe(0);
  expect(await gdproveIn(folder, "check", "a.gd", "a.cert")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("accepted"),
  });
  expect(await gdproveIn(folder, "check", "b.gd", "a.cert")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("rejected"),
  });
  expect((await gdproveIn(folder, "check", "a.gd", "none.cert")).code).toBe(2);
});

test("a picture goes to its own file", async () => {
  const folder = scratchFolder();
  expect((await gdproveIn(folder, "-e", "p | ~p", "--show", "svg", "--output", "m.svg")).code).toBe(0);
  expect(readFileSync(join(folder, "m.svg"), "utf8")).toContain("<svg");
});

test.each([
  ["SIGINT", "User"],
  ["SIGTERM", "User"],
  ["SIGXCPU", "Timeout"],
  ["SIGALRM", "Timeout"],
])("%s gives one status line: %s", async (signal, status) => {
  const { child, ending } = start(process.execPath, [GDPROVE, "-"]);
  // More than a pipe holds: once it is written, the process is reading and so has its handlers.
  await new Promise((done) => child.stdin.end(ENDLESS + " ".repeat(1 << 20), done));
  await sleep(200);
  child.kill(signal);
  const { code, stdout } = await ending;
  expect([code, stdout.match(/^% SZS status \w+/gm)]).toEqual([1, [`% SZS status ${status}`]]);
});

test("a time limit holds while stdin stays silent", async () => {
  const { code, stdout } = await start(process.execPath, [GDPROVE, "-", "--timeout", "0.3"]).ending;
  expect([code, stdout.split(" ")[3]]).toEqual([1, "Timeout"]);
});

test("a memory limit gives MemoryOut", async () => {
  const folder = scratchFolder({ "big.gd": generate("ladder", 300_000).text });
  const { code, stdout } = await gdproveIn(folder, "big.gd", "--memory", "80");
  expect([code, stdout.split(" ")[3]]).toEqual([1, "MemoryOut"]);
});

test("deep nesting is decided", async () => {
  const folder = scratchFolder({
    "deep.gd": `${"~".repeat(200_000)}${"(".repeat(200_000)}p${")".repeat(200_000)} -> ~~p`,
  });
  expect((await gdproveIn(folder, "deep.gd")).stdout).toMatch(/^% SZS status Theorem/);
});

test("a large model reaches a slow reader whole", async () => {
  const folder = scratchFolder({ "ladder.gd": generate("ladder", 20_000).text });
  const { child, ending } = start(process.execPath, [GDPROVE, "ladder.gd", "--json"], { cwd: folder });
  child.stdout.once("data", () => {
    child.stdout.pause();
    setTimeout(() => child.stdout.resume(), 300);
  });
  expect(Object.keys(JSON.parse((await ending).stdout).model.values)).toHaveLength(20_000);
});

test("a program that has its answer from a race exits by itself", async () => {
  const script = `
    import { prove } from ${JSON.stringify(resolve("dist/index.js"))};
    import { readFileSync } from "node:fs";
    console.log((await prove(readFileSync("hard.gd"), { timeout: 0.8, threads: 2 })).status);`;
  const folder = scratchFolder({ "hard.gd": ENDLESS });
  expect(await start(process.execPath, ["--input-type=module", "-e", script], { cwd: folder }).ending).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Timeout\n/),
  });
});

test.each(["prove", "help", "check"])("after `--`, %s is the name of a file", async (name) => {
  const { stdout } = await gdproveIn(scratchFolder({ [name]: "p -> p" }), "--", name);
  expect(stdout).toContain(`Theorem for ${name}`);
});

test("help ends quietly if nobody reads it", async () => {
  const { child, ending } = start(process.execPath, [GDPROVE, "--help"]);
  child.stdout.destroy();
  expect(await ending).toMatchObject({ code: 0, stderr: "" });
});

test.each([["batch"], ["serve"], ["slurm", "submit"]])(
  "the help of %s gives its own default of threads",
  async (...command) => {
    expect((await gdprove(...command, "--help")).stdout).toMatch(/--threads <n> .*\(default: 1\)/);
  },
);
