// Node's modules are fetched where they are used, since loading them all would slow the command's start.
import type { Host } from "../host.js";
import { freeAddressSpace } from "./address-space.js";
import { files } from "./files.js";
import { text } from "./text.js";
import { threads } from "./threads.js";
import { instantiate } from "./webassembly.js";

const GUNZIP_PIECE_BYTES = 1 << 18;

export const host: Host = {
  // Unlike `performance`, this needs no module to be loaded.
  now: () => process.uptime() * 1000,
  pause: () => new Promise((resolve) => setImmediate(resolve)),
  sharedBuffer: (bytes) => new SharedArrayBuffer(bytes),
  gunzip(packed) {
    const stream = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: GUNZIP_PIECE_BYTES });
    return stream.end(packed)[Symbol.asyncIterator]();
  },
  instantiate,
  text,
  memory: {
    total() {
      const total = process.getBuiltinModule("node:os").totalmem();
      return Math.min(total, process.constrainedMemory() || total);
    },
    heap() {
      const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
      return { used: heap.used_heap_size, limit: heap.heap_size_limit, buffers: heap.external_memory };
    },
    resident: () => process.memoryUsage.rss(),
    reservable: freeAddressSpace,
  },
  files,
  threads,
};
