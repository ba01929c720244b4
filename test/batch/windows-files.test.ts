import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import type { ResultLine } from "../../src/batch/result-line.js";
import { ResultsFile } from "../../src/batch/results-file.js";
import { jsonLinesOf, scratchFolder } from "../support/command.js";

// A file system that, like Windows's, refuses to truncate or rename a file that is open.
vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const open = new Map<number, string>();
  const refuseOpen = (...paths: string[]) => {
    if ([...open.values()].some((path) => paths.includes(path))) throw new Error("the file is open");
  };
  return {
    ...fs,
    openSync(path: string, flags: string, mode?: number) {
      const descriptor = fs.openSync(path, flags, mode);
      open.set(descriptor, path);
      return descriptor;
    },
    closeSync: (descriptor: number) => (open.delete(descriptor), fs.closeSync(descriptor)),
    ftruncateSync: (descriptor: number) => refuseOpen(open.get(descriptor)!),
    truncateSync: (path: string, size: number) => (refuseOpen(path), fs.truncateSync(path, size)),
    renameSync: (from: string, to: string) => (refuseOpen(from, to), fs.renameSync(from, to)),
  };
});

test("a torn line is dropped and a replaced one removed, while the file is closed", async () => {
  const file = join(scratchFolder(), "out.jsonl");
  for (const status of ["Timeout", "Theorem"] as const) {
    appendFileSync(file, '{"version":1,"prob');
    const results = await ResultsFile.open(file, "gdprove", {});
    results.append({ problem: "a", status });
    results.close();
  }
  expect(jsonLinesOf<ResultLine>(file).map(({ status }) => status)).toEqual(["Theorem"]);
});
