import { readFileSync } from "node:fs";
import { isSubset } from "../src/engines/rgd/subsumption.js";

/** Pages of 64 kB. */
const MEMORY_PAGES = 512;

/** Word-parallel loops over one block of shared memory. Addresses and sizes are in bytes; see kernels.as. */
export interface Kernels {
  readonly memory: Int32Array;
  findSuperset(vectors: number, count: number, size: number, query: number): number;
  mergeRow(target: number, source: number, size: number): number;
  addEdge(matrix: number, rows: number, size: number, low: number, high: number): number;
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
  const hasBit = (row: number, bit: number): boolean => ((memory[(row >> 2) + (bit >> 5)] >>> bit) & 1) === 1;

  function findSuperset(vectors: number, count: number, size: number, query: number): number {
    const width = size >> 2;
    for (let i = 0, at = vectors >> 2; i < count; i++, at += width) {
      if (isSubset(memory, query >> 2, memory, at, width)) return i;
    }
    return -1;
  }

  function mergeRow(target: number, source: number, size: number): number {
    let gained = 0;
    for (let to = target >> 2, from = source >> 2, end = to + (size >> 2); to < end; to++, from++) {
      gained |= memory[from] & ~memory[to];
      memory[to] |= memory[from];
    }
    return Number(gained !== 0);
  }

  function addEdge(matrix: number, rows: number, size: number, low: number, high: number): number {
    let changed = 0;
    for (let row = 0, target = matrix; row < rows; row++, target += size) {
      if (hasBit(target, low) && !hasBit(target, high)) changed += mergeRow(target, matrix + high * size, size);
    }
    return changed;
  }

  return { memory, findSuperset, mergeRow, addEdge };
}
