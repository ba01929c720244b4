import { sharedCells } from "../base/shared-memory.js";
import { accessFault } from "../host/node/file-faults.js";
import { systemPath } from "../host/node/paths.js";
import { MAX_INPUT_BYTES } from "../syntax/limits.js";
import type { Source } from "../syntax/read.js";

const fs = process.getBuiltinModule("node:fs");

/** Reads a file, or stdin for `-`. A pipe is read without blocking, so that limits and signals hold meanwhile. */
export async function readSource(path: string): Promise<Source & { text: Uint8Array }> {
  try {
    if (path === "-") return { text: await readStream(process.stdin), name: "stdin" };
    const place = systemPath(path);
    const stats = fs.statSync(place);
    if (stats.size > MAX_INPUT_BYTES) throw tooLarge();
    return { text: stats.isFile() ? fs.readFileSync(place) : await readStream(fs.createReadStream(place)), file: path };
  } catch (error) {
    throw accessFault("read", path === "-" ? "stdin" : path, error);
  }
}

function tooLarge(): Error {
  return new Error(`it is over the limit of ${MAX_INPUT_BYTES / 2 ** 20} MB`);
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    if ((size += chunk.length) > MAX_INPUT_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Fails now, rather than after a long search, if the file cannot be written or is the problem itself. */
export function checkWritable(path: string, problemPath: string | undefined): void {
  try {
    const stats = fs.statSync(systemPath(path), { throwIfNoEntry: false });
    const problem =
      problemPath === undefined ? undefined : fs.statSync(systemPath(problemPath), { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error("it is a folder");
    if (stats?.isFile() && stats.ino === problem?.ino && stats.dev === problem.dev)
      throw new Error("it is the problem");
    fs.accessSync(systemPath(stats ? path : process.getBuiltinModule("node:path").dirname(path)), fs.constants.W_OK);
  } catch (error) {
    throw accessFault("write", path, error);
  }
}

export function writeFile(path: string, text: string): void {
  try {
    fs.writeFileSync(systemPath(path), text);
  } catch (error) {
    throw accessFault("write", path, error);
  }
}

/** Writes all of the text to stdout (1) or stderr (2), however slow the reader is. A reader that has left is no error. */
export function print(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw accessFault("write", descriptor === 1 ? "stdout" : "stderr", error);
      Atomics.wait(sharedCells(1), 0, 0, 1);
    }
  }
}
