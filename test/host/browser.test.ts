// A user's program that imports the built package, bundled for a browser and run where Node is not.
import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { createContext, runInContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { endlessGoal } from "../../bench/endless.js";
import { ENGINE_NAMES } from "../../src/families/index.js";
import { prove, type ProveOptions, type Result } from "../../src/index.js";
import { scratchFolder } from "../support/command.js";

/** Bytes are a list of numbers, so that a case can be written as JSON. */
type Case = [problem: string | number[], options: ProveOptions, status: string];

const LINEARITY = "(p -> q) | (q -> p)";
const SYLLOGISM = "forall x (p(x) -> q(x)), p(a) |- exists y q(y)";
const certified = (problem: string, engine: string, logic?: string): Case => [
  problem,
  { engine, logic, certificate: true },
  "Theorem",
];
const UNICODE = "¬¬é → é";
const utf32 = (text: string) => [...Buffer.from(Uint32Array.from(text, (sign) => sign.codePointAt(0)!).buffer)];
/** It packs so badly that a browser gets it in several pieces. */
const LARGE = `${endlessGoal(1000)} | (p -> p)`;

const CASES: Case[] = [
  ...["auto", "rgd", "cdcl", "layers", "decompose", "graph"].map((engine) => certified(LINEARITY, engine)),
  ...["auto", "chaining", "hyperres", "instances"].map((engine) => certified(SYLLOGISM, engine)),
  certified("box (p -> q) -> box p -> box q", "modal", "gw"),
  ["exists x p(x) -> forall x p(x)", { engine: "finite", certificate: true }, "CounterSatisfiable"],
  ["exists x. p(f(x)) -> p(x)", { engine: "intervals", certificate: true, show: "svg" }, "CounterSatisfiable"],
  certified(SYLLOGISM, "one-variable"),
  ["p | ~p", { engine: "rgd", threads: 4, certificate: true }, "CounterSatisfiable"],
  [endlessGoal(60), { engine: "cdcl", certificate: true }, "Theorem"],
  ["p | ~p", { logic: "mccarthy", certificate: true }, "CounterSatisfiable"],
  certified("p & q |- p", "signed", "mccarthy"),
  ["p | ~p", { show: "svg" }, "CounterSatisfiable"],
  ["p | ~p", { show: "latex", least: true }, "CounterSatisfiable"],
  ["0.7 -> p, p -> q |- q", { degree: true }, "CounterSatisfiable"],
  [
    "/* é */ fof(a, axiom, p(c)). fof('b é', conjecture, ? [X] : p(X)).",
    { engine: "chaining", proof: true, premises: "minimal", file: "folder/own.p" },
    "Theorem",
  ],
  ["c é\np cnf 1 2\n1\u00a00\n-1 0\n", {}, "Unsatisfiable"],
  ["p cnf 1 1\n1 é 0\n", {}, "SyntaxError"],
  ["if (é and q) then not not é", {}, "Theorem"],
  ["\\neg\\neg p \\to p", {}, "CounterSatisfiable"],
  ["é &\n  → q", {}, "SyntaxError"],
  [[...Buffer.from(`\ufeff${UNICODE}`)], {}, "CounterSatisfiable"],
  [[...Buffer.from(UNICODE, "utf16le")], {}, "CounterSatisfiable"],
  [utf32(`\ufeff${UNICODE}`), {}, "CounterSatisfiable"],
  [[...Buffer.from("\xac\xac\x9a -> \x9a", "latin1")], {}, "CounterSatisfiable"],
  [[...gzipSync(LARGE)], {}, "Theorem"],
];

/** It sets `report` to a promise of JSON. */
const PROGRAM = `
  import { check, prove } from "gdprove";
  const ENDLESS = ${JSON.stringify(endlessGoal())};
  async function run() {
    const answers = [];
    for (const [given, options] of ${JSON.stringify(CASES)}) {
      const problem = typeof given === "string" ? given : Uint8Array.from(given);
      const result = await prove(problem, options);
      const checked = result.certificate && (await check(problem, result.certificate, { logic: options.logic }));
      answers.push({ result, checked });
    }
    // Only the library's pauses let this timer fire. They must set none of their own.
    const controller = new AbortController();
    const { setTimeout: setTimer } = globalThis;
    let timers = 0;
    setTimer(() => controller.abort(), 150);
    globalThis.setTimeout = (...args) => (timers++, setTimer(...args));
    const aborted = await prove(ENDLESS, { signal: controller.signal, threads: 4 });
    globalThis.setTimeout = setTimer;
    return JSON.stringify({
      answers,
      aborted,
      timers,
      late: await prove(ENDLESS, { timeout: 0.05 }),
      included: await prove("fof(a, axiom, p).\\ninclude('Axioms/a.ax')."),
      damaged: await prove(Uint8Array.from(${JSON.stringify([...gzipSync(LINEARITY).subarray(0, -6)])})),
      forged: await check("p", answers[0].result.certificate),
      present: ["process", "Buffer", "setImmediate", "SharedArrayBuffer"].filter((name) => name in globalThis),
    });
  }
  globalThis.report = run();`;

/** The path of the bundle, in a project that has installed the package. */
async function bundled(): Promise<string> {
  const project = scratchFolder({ "program.js": PROGRAM });
  mkdirSync(join(project, "node_modules"));
  symlinkSync(process.cwd(), join(project, "node_modules/gdprove"), "junction");
  const outfile = join(project, "bundle.js");
  const entryPoints = [join(project, "program.js")];
  const { warnings } = await build({ entryPoints, outfile, bundle: true, platform: "browser", logLevel: "silent" });
  expect(warnings).toEqual([]);
  return outfile;
}

/** What may not differ between hosts. The winner of a race, and so its evidence, may. */
function comparable(result: Result, { engine }: ProveOptions): object {
  const { status, error, degree, shown, reason, goalValue, model } = result;
  if (engine && engine !== "auto") return { ...result, stats: undefined };
  return { status, error, degree, shown, reason, goalValue, atoms: Object.keys(model?.values ?? {}) };
}

async function expectAsOnNode(report: string): Promise<void> {
  const { answers, ...rest } = JSON.parse(report);
  for (const [position, [given, options, status]] of CASES.entries()) {
    const { result, checked } = answers[position];
    const onNode = await prove(typeof given === "string" ? given : Uint8Array.from(given), { ...options, threads: 1 });
    expect(result.status, `case ${position}`).toBe(status);
    expect(comparable(result, options)).toEqual(comparable(onNode, options));
    if (options.certificate) expect(checked).toEqual({ accepted: true, status });
    const picture = result.infiniteModel ? /^<svg.*the rationals.*<polyline/s : /^<svg.*Countermodel with 2 worlds/s;
    if (options.show === "svg") expect(result.shown).toMatch(picture);
  }
  expect(rest).toMatchObject({
    aborted: { status: "User" },
    timers: 0,
    late: { status: "Timeout" },
    included: { status: "InputError", error: { line: 2, message: expect.stringContaining("a browser has no files") } },
    damaged: { status: "InputError", error: { message: expect.stringContaining("gzip data is damaged") } },
    forged: { accepted: false },
    present: [],
  });
  expect(rest.aborted.reason).toBeUndefined();
}

test("the cases name every engine", () => {
  expect(CASES.map(([, { engine }]) => engine)).toEqual(expect.arrayContaining([...ENGINE_NAMES]));
});

test("a bundle for browsers runs in a context that has only the web's globals", async () => {
  const code = readFileSync(await bundled(), "utf8");
  expect(code.match(/"node:\w+|(?<![\w"])(Buffer\.|setImmediate|SharedArrayBuffer|getBuiltinModule)/g)).toBeNull();
  const context = createContext({
    ...{ TextEncoder, TextDecoder, ReadableStream, DecompressionStream, MessageChannel, AbortController, URL },
    ...{ performance, crypto, console, setTimeout, clearTimeout, setInterval, clearInterval },
  });
  runInContext("delete globalThis.SharedArrayBuffer", context);
  // Looking up a global is slow in such a context, so the most used ones become locals.
  const locals = "Math, Object, Array, Map, Set, Symbol, Number, Infinity, undefined, Uint8Array, Int32Array, Atomics";
  runInContext(`(({ ${locals} }) => {${code}})(globalThis)`, context);
  await expectAsOnNode(await context.report);
});

const onPath = (name: string) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
const executablePath =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].flatMap(onPath).find(existsSync);

test("it runs in Chromium, in a page and in a Web Worker, and fetches nothing", async ({ skip }) => {
  if (!executablePath && !process.env.CI) skip("there is no Chromium on the PATH or in $CHROMIUM");
  expect(executablePath, "CI needs Chromium").toBeDefined();
  const bundle = await bundled();
  const html = `${bundle}.html`;
  writeFileSync(html, '<!doctype html><meta charset="utf-8"><script src="bundle.js"></script>');

  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const [complaints, requests]: string[][] = [[], []];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", ({ message }) => complaints.push(message));
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(html).href);
  await expectAsOnNode(await page.evaluate("report"));

  const source = JSON.stringify(`${readFileSync(bundle, "utf8")}\nreport.then(postMessage);`);
  const inWorker = `new Promise((resolve, reject) => {
    const worker = new Worker(URL.createObjectURL(new Blob([${source}])));
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  })`;
  await expectAsOnNode(await page.evaluate(inWorker));
  expect(complaints).toEqual([]);
  expect(requests.filter((url) => !/^(file|blob):/.test(url))).toEqual([]);
});
