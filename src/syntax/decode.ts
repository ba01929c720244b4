import { host } from "#host";

const { adopt, decode, decodeLatin1, encode, indexOf, isAscii, isUtf8 } = host.text;

/** Windows-1252 from 0x80 to 0x9F, where it differs from Latin-1. Node's own decoder gets these wrong. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const UNICODE_LINE_BREAKS = ["\u0085", "\u2028", "\u2029"];
const SAMPLE_BYTES = 4096;

/** Any text as valid UTF-8 without a byte-order mark, whose only line breaks are LF, CR and CRLF. */
export function toUtf8(text: string | Uint8Array): Uint8Array {
  let bytes = typeof text === "string" ? encode(text) : transcoded(text);
  if (isAscii(bytes)) return bytes;
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
  if (!UNICODE_LINE_BREAKS.some((mark) => indexOf(bytes, mark) >= 0)) return bytes;
  return encode(decode(bytes).replace(/[\u0085\u2028\u2029]/g, "\n"));
}

function transcoded(raw: Uint8Array): Uint8Array {
  const bytes = adopt(raw);
  const mark = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (mark === "fffe0000" || mark === "0000feff") return fromUtf32(bytes, mark === "fffe0000");
  const wide = mark.startsWith("fffe") ? "utf-16le" : mark.startsWith("feff") ? "utf-16be" : unmarkedUtf16(bytes);
  if (wide) return encode(new TextDecoder(wide).decode(bytes));
  // A byte-order mark settles the matter: a broken sequence after it becomes U+FFFD, and is reported where it matters.
  if (!isUtf8(bytes)) return mark.startsWith("efbbbf") ? encode(decode(bytes)) : fromWindows1252(bytes);
  return bytes;
}

/** Text in one-byte encodings has no zero bytes. In UTF-16 each ASCII character has one, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const length = Math.min(bytes.length, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (bytes[at] === 0) zeros[at & 1]++;
  const [even, odd] = zeros;
  if (bytes.length % 2 === 1 || even === odd || 8 * Math.max(even, odd) < length / 2) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function fromWindows1252(bytes: Uint8Array): Uint8Array {
  return encode(decodeLatin1(bytes).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]));
}

function fromUtf32(bytes: Uint8Array, isLittleEndian: boolean): Uint8Array {
  const codes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const result = adopt(new Uint8Array(bytes.length));
  let length = 0;
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = codes.getUint32(at, isLittleEndian);
    if (code < 0x80) result[length++] = code;
    else for (const byte of encode(String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd))) result[length++] = byte;
  }
  return result.subarray(0, length);
}
