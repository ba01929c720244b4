import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { plainKernels, simdKernels, type Kernels } from "../../bench/kernels.js";
import { Random } from "../../src/base/random.js";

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

  it("keep a matrix equal to the transitive closure", () => {
    const { memory, addEdge } = kernels[name];
    const [rows, width] = [150, 8];
    const random = new Random(1);
    const reaches = Array.from({ length: rows }, (_, row) => new Set([row]));
    memory.fill(0, 0, rows * width);
    for (let row = 0; row < rows; row++) memory[row * width + (row >> 5)] = 1 << row;
    for (let edge = 0; edge < 200; edge++) {
      const [low, high] = [random.below(rows), random.below(rows)];
      const growing = reaches.filter((set) => set.has(low) && !set.has(high));
      for (const set of growing) for (const node of reaches[high]) set.add(node);
      expect(addEdge(0, rows, 4 * width, low, high)).toBe(growing.length);
    }
    const rowOf = (row: number) => [...reaches.keys()].filter((bit) => (memory[row * width + (bit >> 5)] >>> bit) & 1);
    expect(reaches.map((_, row) => new Set(rowOf(row)))).toEqual(reaches);
  });
});
