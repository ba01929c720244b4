// Keeping a bit matrix transitively closed while edges arrive, in TypeScript and in WebAssembly SIMD.
import { Random } from "../src/base/random.js";
import { heading, measure, printSpeedup, type Measurement } from "./harness.js";
import { plainKernels, simdKernels, type Kernels } from "./kernels.js";

const [plain, simd] = [plainKernels(), simdKernels()];
/** The order theory must see each changed row, to propagate its new bits, so it would call once for each row. */
const simdByRow: Kernels = {
  ...simd,
  addEdge(matrix, rows, size, low, high) {
    const { memory, mergeRow } = simd;
    let changed = 0;
    for (let row = 0, at = matrix >> 2; row < rows; row++, at += size >> 2) {
      const gains = (memory[at + (low >> 5)] >>> low) & ~(memory[at + (high >> 5)] >>> high) & 1;
      if (gains) changed += mergeRow(4 * at, matrix + high * size, size);
    }
    return changed;
  },
};

for (const rows of [64, 256, 1024]) {
  const random = new Random(rows);
  const edges = Array.from({ length: 8 * rows }, () => [random.below(rows), random.below(rows)].sort((a, b) => a - b));
  const width = 4 * Math.ceil(rows / 128);
  const close = ({ memory, addEdge }: Kernels): number => {
    memory.fill(0, 0, rows * width);
    for (let row = 0; row < rows; row++) memory[row * width + (row >> 5)] = 1 << row;
    return edges.reduce((changed, [low, high]) => changed + addEdge(0, rows, 4 * width, low, high), 0);
  };
  const measureWith = (name: string, kernels: Kernels): Measurement => {
    if (close(kernels) !== close(plain)) throw new Error(`${name} changes other rows than TypeScript does`);
    return measure(name, () => close(kernels), { seconds: 0.5, work: { amount: edges.length, unit: "edges" } });
  };
  heading(`${rows} nodes`);
  const baseline = measureWith("TypeScript", plain);
  printSpeedup(measureWith("SIMD, a call for each row", simdByRow), baseline);
  printSpeedup(measureWith("SIMD, a call for each edge", simd), baseline);
}
