import { spawn, type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";

export const GDPROVE = resolve("dist/gdprove.js");

export interface Ending {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A new folder with these files in it, which goes when the test ends. */
export function scratchFolder(files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Starts a program that is killed, if it still runs, when the test ends. */
export function start(
  program: string,
  args: string[],
  options: SpawnOptionsWithoutStdio = {},
): { child: ChildProcessWithoutNullStreams; ending: Promise<Ending> } {
  const child = spawn(program, args, options);
  onTestFinished(() => void child.kill("SIGKILL"));
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  const ending = new Promise<Ending>((done, fail) => {
    child.on("close", (code) => done({ code, stdout, stderr })).on("error", fail);
  });
  return { child, ending };
}

export function gdproveIn(cwd: string, ...args: string[]): Promise<Ending> {
  return start(process.execPath, [GDPROVE, ...args], { cwd }).ending;
}

export async function until(isSo: () => boolean): Promise<void> {
  while (!isSo()) await sleep(10);
}

export function jsonLinesOf<T>(...path: string[]): T[] {
  const lines = readFileSync(join(...path), "utf8").split("\n");
  if (lines.pop() !== "") throw new Error("the last line is not ended");
  return lines.map((line) => JSON.parse(line));
}
