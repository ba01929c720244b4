import { expect, test } from "vitest";
import { spawnSync } from "node:child_process";
import { generate } from "../../bench/families.js";
import { Random } from "../../src/base/random.js";
import { PlainMatrix } from "../../src/solvers/order/plain-matrix.js";
import { simdMatrix } from "../../src/solvers/order/simd-matrix.js";

/** By source and target: 0 for no path, 1 for a path, 2 for one with a strict edge. Floyd and Warshall. */
function pathsOf(points, edges) {
  const paths = Array.from({ length: points }, (_, row) => new Uint8Array(points).fill(1, row, row + 1));
  for (const [source, target, strict] of edges) paths[source][target] = Math.max(paths[source][target], 1 + strict);
  for (let via = 0; via < points; via++) {
    for (const row of paths.filter((each) => each[via])) {
      paths[via].forEach((path, target) => path && (row[target] = Math.max(row[target], row[via], path)));
    }
  }
  return paths;
}

test.each([
  [5, true],
  [33, true],
  [70, false],
  [130, true],
])("both matrices close %i points alike, with strict edges: %s", (points, hasStrict) => {
  const random = new Random(points + Number(process.env.SEED ?? 0));
  const [rows, width] = [4 * Math.ceil(points / 4), Math.ceil(points / 32)];
  const shape = { rows, width, strictHalf: hasStrict ? width : 0 };
  const both = [new PlainMatrix(shape), simdMatrix(shape)];
  const watched = both[0].watched.map(() => random.below(2 ** 32));
  for (const matrix of both) {
    matrix.watched.set(watched);
    for (let point = 0; point < points; point++) matrix.bits[(point >> 5) * rows + point] = 1 << point;
  }
  const ranks = random.shuffle([...Array(points).keys()]);
  const edges = [];
  const marks = [];
  for (let step = 0; step < 8 * points; step++) {
    if (marks.length > 0 && random.below(12) === 0) {
      const kept = Math.max(0, marks.length - 1 - random.below(8));
      both.forEach((matrix, i) => matrix.restore(marks[kept][i]));
      edges.length = marks.length = kept;
    }
    const low = random.below(points - 1);
    const edge = [ranks[low], ranks[low + 1 + random.below(points - 1 - low)], hasStrict ? random.below(2) : 0];
    edges.push(edge);
    marks.push(both.map((matrix) => matrix.mark()));
    const before = both[0].bits.slice();
    const [plain, simd] = both.map((matrix) => {
      const count = matrix.insert(...edge, points);
      return [...matrix.hits.subarray(0, count)];
    });
    expect(simd).toEqual(plain);
    const gained = both[0].bits.map((word, at) => word & ~before[at] & watched[at]);
    for (const hit of plain) gained[hit >> 5] ^= 1 << hit;
    expect(gained.some(Boolean)).toBe(false);
  }
  for (const { bits } of both) {
    const has = (source, target, half) => (bits[(half + (target >> 5)) * rows + source] >>> target) & 1;
    const found = pathsOf(points, []).map((row, source) =>
      row.map((_, target) => has(source, target, 0) + (hasStrict ? has(source, target, width) : 0)),
    );
    expect(found).toEqual(pathsOf(points, edges));
  }
});

test("a long search takes the same course without WebAssembly", () => {
  const [simd, plain] = [[], ["--no-expose-wasm"]].map((flags) => {
    const command = [...flags, "dist/gdprove.js", "-", "--json", "--engine", "cdcl"];
    return JSON.parse(spawnSync(process.execPath, command, { input: generate("ordercnf", 50).text }).stdout);
  });
  expect(simd.stats.conflicts).toBeGreaterThan(1000);
  expect([plain.status, plain.stats.conflicts]).toEqual([simd.status, simd.stats.conflicts]);
});
