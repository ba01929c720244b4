// For a page or a Web Worker. Neither needs to be cross-origin isolated, since no memory is shared.
import type { HeapUse, Host } from "../host.js";
import { text } from "./text.js";

/** Browsers tell the machine's memory vaguely or not at all. */
const ASSUMED_MEMORY_BYTES = 4 * 2 ** 30;
/** A browser unpacks all that it is given at once, and gzip can grow a thousandfold. */
const PACKED_PIECE_BYTES = 1 << 14;

/** A message is not delayed as a timer is: by 4 ms when timers nest, and by a second or more in a hidden tab. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(null);
  });
}

async function* gunzip(packed: Uint8Array): AsyncGenerator<Uint8Array> {
  let at = 0;
  const source = new ReadableStream({
    pull(controller) {
      if (at >= packed.length) controller.close();
      else controller.enqueue(packed.slice(at, (at += PACKED_PIECE_BYTES)));
    },
  });
  const reader = source.pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  try {
    for (let piece; !(piece = await reader.read()).done;) yield piece.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** Only Chromium tells this, and only to a page. Its figure includes the array buffers. */
function heap(): HeapUse | undefined {
  const { memory } = performance as { memory?: { usedJSHeapSize: number; jsHeapSizeLimit: number } };
  return memory && { used: memory.usedJSHeapSize, limit: memory.jsHeapSizeLimit, buffers: 0 };
}

export const host: Host = {
  now: () => performance.now(),
  pause,
  sharedBuffer: (bytes) => new ArrayBuffer(bytes),
  gunzip,
  // Our WebAssembly needs shared memory. Its callers have plain code that gives the same results.
  instantiate: () => undefined,
  text,
  memory: { total: () => ASSUMED_MEMORY_BYTES, heap, resident: () => heap()?.used ?? 0, reservable: () => Infinity },
  files: undefined,
  threads: undefined,
};
