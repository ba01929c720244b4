import { statSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { InputFault } from "../base/errors.js";
import { onFile } from "../batch/files.js";
import { systemPath } from "../host/node/paths.js";
import { compare, readRuns } from "../report/runs.js";
import { reportCsv, reportText } from "../report/text.js";
import { print } from "./files.js";

interface Flags {
  html?: string;
  cactus?: string;
  csv?: string;
}

export function register(program: Command): void {
  program
    .command("report")
    .description("compare the results of batches")
    .argument("<results...>", "files written by gdprove batch")
    .option("--html <file>", "write one self-contained page with plots and tables")
    .option("--cactus <file>", "write the cactus plot alone, as SVG")
    .option("--csv <file>", "write one record for each problem and run")
    .action(report);
}

async function report(files: string[], { html, cactus, csv }: Flags): Promise<void> {
  const comparison = compare(readRuns(files));
  const write = (file: string, text: string): void => {
    onFile(file, "write", () => {
      if (files.some((input) => isSameFile(input, file))) {
        throw new InputFault("UsageError", `${file} holds results, and the report would overwrite them`, { file });
      }
      writeFileSync(systemPath(file), text);
    });
  };
  if (html !== undefined) write(html, (await import("../report/page.js")).reportPage(comparison));
  if (cactus !== undefined) write(cactus, (await import("../report/plots.js")).cactusSvg(comparison));
  if (csv !== undefined) write(csv, reportCsv(comparison));
  print(1, reportText(comparison));
}

function isSameFile(existing: string, other: string): boolean {
  const [a, b] = [statSync(systemPath(existing)), statSync(systemPath(other), { throwIfNoEntry: false })];
  return a.ino === b?.ino && a.dev === b.dev;
}
