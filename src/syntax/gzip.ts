import { host } from "#host";
import type { Budget } from "../base/budget.js";
import { InputFault, messageOf } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import { MAX_INPUT_BYTES } from "./limits.js";

export function isGzip(text: string | Uint8Array): boolean {
  return text[0] === 0x1f && text[1] === 0x8b;
}

/** Unpacks piece by piece, so that a small file that unpacks to a huge one meets the limits on the way. */
export function* gunzipped(
  packed: Uint8Array,
  file: string | undefined,
  budget: Budget,
  room = MAX_INPUT_BYTES,
): Task<Uint8Array> {
  const fail = (message: string): InputFault =>
    new InputFault("InputError", message, file === undefined ? {} : { file });
  const pieces = host.gunzip(packed);
  const chunks: Uint8Array[] = [];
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
    pieces.return?.().catch(() => undefined);
  }
  const whole = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
