import { join } from "node:path";
import { lineOf, type ProblemResult, type Settings } from "../../src/batch/result-line.js";
import type { Status } from "../../src/library/result.js";
import { scratchFolder } from "../support/command.js";

export type Entry = [problem: string, status: Status, seconds: number, more?: Partial<ProblemResult>];

export function resultsText(entries: Entry[], settings: Settings = { timeout: 10 }): string {
  const lines = entries.map(([problem, status, seconds, more]) => {
    return lineOf({ problem, status, stats: { seconds }, ...more }, "gdprove", settings);
  });
  return lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}

export function resultsFiles(texts: Record<string, string>): string[] {
  const folder = scratchFolder(texts);
  return Object.keys(texts).map((name) => join(folder, name));
}

export const ODD_NAMES = ["<script>document.title='run'</script>", '"><img src=x>&amp;', "=1+1", "a b;c"];
