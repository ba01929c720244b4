import { readFileSync } from "node:fs";
import { isSubset } from "../src/families/goedel/engines/rgd/subsumption.js";

/** Pages of 64 kB. */
const MEMORY_PAGES = 512;

/** Word-parallel loops over one block of shared memory. Addresses and sizes are in bytes; see kernels.as. */
export interface Kernels {
  readonly memory: Int32Array;
  findSuperset(vectors: number, count: number, size: number, query: number): number;
}

/** The part of the WebAssembly API that is used here: TypeScript declares it only among the browser's types. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => { buffer: SharedArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Omit<Kernels, "memory"> };
};

/** `make kernels` builds the default file. */
export function simdKernels(file: string | URL = new URL("../build/kernels.wasm", import.meta.url)): Kernels {
  const memory = new WebAssembly.Memory({ initial: MEMORY_PAGES, maximum: MEMORY_PAGES, shared: true });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(file)), { env: { memory } });
  return { ...exports, memory: new Int32Array(memory.buffer) };
}

/** The same loops in plain TypeScript. */
export function plainKernels(): Kernels {
  const memory = new Int32Array(new SharedArrayBuffer(MEMORY_PAGES << 16));

  function findSuperset(vectors: number, count: number, size: number, query: number): number {
    const width = size >> 2;
    for (let i = 0, at = vectors >> 2; i < count; i++, at += width) {
      if (isSubset(memory, query >> 2, memory, at, width)) return i;
    }
    return -1;
  }

  return { memory, findSuperset };
}
