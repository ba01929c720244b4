import type { Budget } from "../base/budget.js";
import { InputFault, messageOf } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import { MAX_INPUT_BYTES } from "./limits.js";

const CHUNK_BYTES = 1 << 18;

export function isGzip(text: string | Uint8Array): boolean {
  return text[0] === 0x1f && text[1] === 0x8b;
}

/** Unpacks piece by piece, so that a small file that unpacks to a huge one meets the limits on the way. */
export function* gunzipped(
  packed: Uint8Array,
  file: string | undefined,
  budget: Budget,
  room = MAX_INPUT_BYTES,
): Task<Buffer> {
  const fail = (message: string): InputFault =>
    new InputFault("InputError", message, file === undefined ? {} : { file });
  const stream = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: CHUNK_BYTES });
  const pieces: AsyncIterator<Buffer> = stream.end(packed)[Symbol.asyncIterator]();
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for (;;) {
      const piece = yield* awaited(pieces.next().catch(messageOf));
      if (typeof piece === "string") throw fail(`the gzip data is damaged or cut short: ${piece}`);
      if (piece.done) break;
      if ((size += piece.value.length) > room) {
        throw fail(`once unpacked, the problem is larger than ${MAX_INPUT_BYTES / 2 ** 20} MB`);
      }
      chunks.push(piece.value);
      // The pieces will be joined, which takes as much again.
      budget.reserve(size);
      budget.check();
    }
  } finally {
    stream.destroy();
  }
  return Buffer.concat(chunks, size);
}
