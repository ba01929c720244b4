import { hasRoomForWebAssembly } from "../../base/address-space.js";
import { builtFile } from "../../base/built.js";
import { Unavailable } from "../../base/errors.js";
import type { Matrix, Shape } from "./plain-matrix.js";

const KERNEL_FILE = "matrix-kernel.wasm";
const PAGE_BYTES = 2 ** 16;
/** The undo log of the largest closure cannot fill them. */
const MAX_PAGES = 16_384;

/** The exports of matrix-kernel.as. */
interface Kernel extends Pick<Matrix, "insert" | "mark" | "restore"> {
  layOut(rows: number, width: number, strictHalf: number): number;
}

/** The part of the WebAssembly API that is used here: TypeScript declares it only among the browser's types. */
declare const WebAssembly:
  | {
      Memory: new (limits: { initial: number; maximum: number; shared: true }) => { buffer: SharedArrayBuffer };
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object, imports: object) => { exports: Kernel };
    }
  | undefined;

/** Null once it is known that the kernel cannot run here. */
let compiled: object | null | undefined;

/** Undefined without WebAssembly SIMD, or without the gigabytes of address space that each of its memories reserves. */
export function simdMatrix({ rows, width, strictHalf }: Shape): Matrix | undefined {
  if (typeof WebAssembly === "undefined" || compiled === null) return undefined;
  if (!hasRoomForWebAssembly(MAX_PAGES * PAGE_BYTES)) return undefined;
  try {
    compiled ??= new WebAssembly.Module(process.getBuiltinModule("node:fs").readFileSync(builtFile(KERNEL_FILE)));
  } catch (error) {
    if (error instanceof Unavailable) process.emitWarning(`${error.message}, so some problems take longer`);
    compiled = null;
    return undefined;
  }
  let memory;
  try {
    // Growing an unshared memory detaches its buffer, and V8 then checks every typed array in the thread for that.
    memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    compiled = null;
    return undefined;
  }
  const { layOut, insert, mark, restore } = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
  const start = layOut(rows, width, strictHalf);
  const size = rows * (width + strictHalf);
  const [hits, bits, watched] = [
    new Int32Array(memory.buffer, 0, 32 * size),
    new Int32Array(memory.buffer, start, size),
    new Int32Array(memory.buffer, start + 4 * size, size),
  ];
  return { bits, watched, hits, insert, mark, restore };
}
