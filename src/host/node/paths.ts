// Outside Windows a file's name is bytes, which need not be UTF-8. As in Python, a path holds each stray byte B as the
// lone surrogate U+DC00 + B, which no text contains and which JSON can write.

const STRAY_BYTE = /([\udc80-\udcff])/u;
const STRAY_BASE = 0xdc00;

/** Decodes UTF-8, and keeps the bytes that are not. */
export function pathOf(bytes: Buffer): string {
  const { isUtf8 } = process.getBuiltinModule("node:buffer");
  if (isUtf8(bytes)) return bytes.toString();
  let path = "";
  for (let at = 0; at < bytes.length;) {
    const first = bytes[at];
    const character = bytes.subarray(at, at + (first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4));
    const isWhole = isUtf8(character);
    path += isWhole ? character.toString() : String.fromCharCode(STRAY_BASE + first);
    at += isWhole ? character.length : 1;
  }
  return path;
}

/** What to hand to `node:fs` for a path. */
export function systemPath(path: string): string | Buffer {
  return process.platform !== "win32" && hasStrayBytes(path) ? bytesOfPath(path) : path;
}

/** The path without links. Node's own `realpathSync` replaces stray bytes, also those of the current folder. */
export function realPath(path: string): string {
  return pathOf(process.getBuiltinModule("node:fs").realpathSync.native(systemPath(path), "buffer"));
}

export function hasStrayBytes(path: string): boolean {
  return STRAY_BYTE.test(path);
}

/** The inverse of `pathOf`. */
export function bytesOfPath(path: string): Buffer {
  const pieces = path.split(STRAY_BYTE);
  return Buffer.concat(
    pieces.map((piece, position) => (position % 2 ? Buffer.of(piece.charCodeAt(0) - STRAY_BASE) : Buffer.from(piece))),
  );
}
