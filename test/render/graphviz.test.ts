import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { toSvg } from "../../src/render/graphviz.js";

const PROGRAM = `
  import { prove } from "./src/index.ts";
  const results = [await prove("p | ~p", { show: "svg" }), await prove("p | ~p", { show: "latex" })];
  console.log(JSON.stringify(results));`;

/** The results of a program that has bundled the library, and so has none of its workers. */
async function bundledResults(external: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-"));
  const outfile = join(folder, "program.mjs");
  try {
    const stdin = { contents: PROGRAM, resolveDir: process.cwd() };
    await build({ stdin, outfile, bundle: true, platform: "node", format: "esm", external });
    return JSON.parse(execFileSync(process.execPath, [outfile], { encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

it("draws in the calling thread when no worker starts", async () => {
  const [svg, latex] = await bundledResults([]);
  expect(svg.shown).toMatch(/^<svg.*Countermodel with 2 worlds/s);
  expect(latex.shown).toContain("tikzpicture");
});

it("keeps the verdict without Graphviz, and says what is missing", async () => {
  const [svg, latex] = await bundledResults(["@viz-js/viz"]);
  expect(svg).toMatchObject({
    status: "CounterSatisfiable",
    model: { values: { p: "1/2" } },
    reason: expect.stringContaining("the picture is missing: Graphviz failed"),
  });
  expect(latex.shown).toMatch(/Graphviz failed.*Subformulas/s);
});

/** The calling thread refuses so many arrows, so only a worker can draw them. */
const CHAIN = `digraph { ${Array.from({ length: 400 }, (_, n) => `n${n}`).join(" -> ")} }`;

it("draws a large graph on a thread of its own", async () => {
  expect(await toSvg([CHAIN], { seconds: 100 })).toContain(">n399<");
});

it("ends that thread at its time limit", async () => {
  await expect(toSvg([CHAIN], { seconds: 0 })).rejects.toThrow("found no layout in 0 s");
});
