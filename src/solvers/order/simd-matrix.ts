import { host } from "#host";
import type { ClosureMatrix, MatrixShape } from "./plain-matrix.js";

const KERNEL_FILE = "matrix-kernel.wasm";
/** Pages of 64 kB. The undo log of the largest closure cannot fill them. */
const MAX_PAGES = 16_384;

/** The exports of matrix-kernel.as. */
interface Kernel extends Pick<ClosureMatrix, "insert" | "mark" | "restore"> {
  layOut(rows: number, width: number, strictHalf: number): number;
}

/** Undefined where the host cannot run the WebAssembly kernel. */
export function simdMatrix({ rows, width, strictHalf }: MatrixShape): ClosureMatrix | undefined {
  const instance = host.instantiate<Kernel>(KERNEL_FILE, MAX_PAGES);
  if (!instance) return undefined;
  const { memory, exports } = instance;
  const { layOut, insert, mark, restore } = exports;
  const start = layOut(rows, width, strictHalf);
  const size = rows * (width + strictHalf);
  const [hits, bits, watched] = [
    new Int32Array(memory.buffer, 0, 32 * size),
    new Int32Array(memory.buffer, start, size),
    new Int32Array(memory.buffer, start + 4 * size, size),
  ];
  return { bits, watched, hits, insert, mark, restore };
}
