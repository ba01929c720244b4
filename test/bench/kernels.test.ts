import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { plainKernels, simdKernels, type Kernels } from "../../bench/kernels.js";

const kernels: Record<string, Kernels> = { plain: plainKernels() };

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-kernels-"));
  execFileSync(process.execPath, ["scripts/kernels.js", join(folder, "kernels.wasm")]);
  kernels.simd = simdKernels(join(folder, "kernels.wasm"));
  return () => rmSync(folder, { recursive: true });
});

describe.each(["plain", "simd"])("the %s kernels", (name) => {
  it("find the first superset, whichever word decides", () => {
    const { memory, findSuperset } = kernels[name];
    const width = 12;
    for (let word = 0; word < width; word++) {
      memory.fill(0, 0, width).fill(-1, width, 4 * width);
      memory[word] = 1 << (31 - word);
      memory[width + word] = memory[2 * width + word] = ~memory[word];
      expect([2, 3].map((count) => findSuperset(4 * width, count, 4 * width, 0))).toEqual([-1, 2]);
    }
  });
});
