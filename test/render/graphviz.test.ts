import { expect, it, vi } from "vitest";
import { prove } from "../../src/index.js";

const graphviz = vi.hoisted(() => ({ isBroken: false }));

// As in a program that has bundled the library without its workers.
vi.mock("../../src/base/built.js", async (original) => ({
  ...(await original<object>()),
  builtFile: (name: string) => {
    throw new Error(`Cannot find module '#dist/${name}'`);
  },
}));
vi.mock("@viz-js/viz", async (original) => {
  const { instance } = await original<typeof import("@viz-js/viz")>();
  return { instance: () => (graphviz.isBroken ? Promise.reject(new Error("no WebAssembly")) : instance()) };
});

it("draws in this thread when no worker starts", async () => {
  graphviz.isBroken = false;
  const { shown } = await prove("p | ~p", { show: "svg" });
  expect(shown).toMatch(/^<svg.*Countermodel with 2 worlds/s);
});

it("keeps the verdict when Graphviz fails, and says what is missing", async () => {
  graphviz.isBroken = true;
  expect(await prove("p | ~p", { show: "svg" })).toMatchObject({
    status: "CounterSatisfiable",
    model: { values: { p: "1/2" } },
    reason: expect.stringContaining("the picture is missing: Graphviz failed (no WebAssembly)"),
  });
  expect((await prove("p | ~p", { show: "latex" })).shown).toMatch(/Graphviz failed.*Subformulas/s);
});
