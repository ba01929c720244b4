import { build } from "esbuild";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { now } from "../../src/base/budget.js";

test("a thread that starts later and sees another date reads the same clock, so a deadline can be sent to it", async () => {
  const contents = `
    import { parentPort } from "node:worker_threads";
    import { now } from "./src/base/budget.ts";
    const date = Date.now;
    Date.now = () => date() + 36e5;
    parentPort.postMessage(now());`;
  const stdin = { contents, resolveDir: process.cwd() };
  const { outputFiles } = await build({ stdin, bundle: true, platform: "node", write: false, logLevel: "error" });
  const before = now();
  const [inThread] = await once(new Worker(outputFiles[0].text, { eval: true, execArgv: [] }), "message");
  expect(inThread).toBeGreaterThanOrEqual(before);
  expect(inThread).toBeLessThanOrEqual(now());
});
