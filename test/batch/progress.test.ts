import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { Progress } from "../../src/batch/progress.js";
import { until } from "../support/command.js";

const OUTCOME = { problem: "a.p", status: "Theorem", seconds: 1, prover: "gdprove", settings: {} } as const;

function watched(isTTY: boolean) {
  const stream = Object.assign(new PassThrough(), { isTTY, columns: 100, text: "" });
  stream.on("data", (chunk) => (stream.text += chunk));
  const progress = new Progress(stream as unknown as NodeJS.WriteStream);
  progress.passStarts(1, 4, 1);
  progress.ended(OUTCOME);
  return { stream, progress };
}

test("a terminal gets a bar with an estimate, and a log gets none", async () => {
  const [terminal, log] = [watched(true), watched(false)];
  await until(() => terminal.stream.text.includes("2/4"));
  terminal.progress.stop();
  expect(terminal.stream.text).toMatch(/█{10}░{10} 2\/4, 1 decided, \d+ s, about \d+ s left/);
  expect(log.stream.text).toBe("Resuming: 1 of 4 problems already done\n");
});
