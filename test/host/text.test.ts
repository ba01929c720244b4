// The browser's conversions are written by hand, and Node's serve as their oracle.
import fc from "fast-check";
import { expect, test } from "vitest";
import { text as browser } from "../../src/host/browser/text.js";
import { text as node } from "../../src/host/node/text.js";

const PIECES = ["a", "*", "/", "\0", "\x85", "é", "→", "\ufeff", "𝔾", "\ud800"];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));
/** Valid UTF-8, or such with a byte overwritten. */
const bytes = fc.tuple(texts, fc.nat(40), fc.nat(255)).map(([text, at, byte]) => {
  const result = new TextEncoder().encode(text);
  result[at] = byte;
  return result;
});

test("both hosts encode alike", () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect([...browser.encode(text)]).toEqual([...node.encode(text)]);
      expect(browser.byteLength(text)).toBe(node.byteLength(text));
    }),
  );
});

test("both hosts decode and search alike, also in broken UTF-8 and past its end", () => {
  const wanted = fc.constantFrom("*/", "a", "→", "\x85");
  fc.assert(
    fc.property(bytes, fc.nat(8), fc.nat(40), wanted, (bytes, from, to, wanted) => {
      const [got, expected] = [browser, node].map((codec) => [
        codec.decode(bytes),
        codec.decode(bytes, from, to),
        codec.decodeLatin1(bytes, from, to),
        codec.isAscii(bytes),
        codec.isUtf8(bytes),
        codec.indexOf(bytes, wanted, from),
      ]);
      expect(got).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});

test("a long text in Latin-1 keeps every byte", () => {
  const all = Uint8Array.from({ length: 300_000 }, (_, at) => at % 251);
  expect(browser.decodeLatin1(all) === node.decodeLatin1(all)).toBe(true);
});
