import fc from "fast-check";
import { Packr } from "msgpackr";
import { describe, expect, test } from "vitest";
import type { Codec } from "../../src/serve/codec.js";
import { jsonLines } from "../../src/serve/json-lines.js";
import { LIMITS } from "../../src/serve/limits.js";
import { msgpack } from "../../src/serve/msgpack.js";

const packr = new Packr({ useRecords: false, variableMapSize: true });
const hex = (text: string) => Buffer.from(text.replaceAll(" ", ""), "hex");
const refused = (code: number) => ({ refused: code });

function decoded(codec: Codec, ...chunks: (Buffer | string)[]): unknown[] {
  const events: unknown[] = [];
  const decoder = codec.decoder({
    message: (value) => events.push(value),
    refused: ({ code }) => events.push({ refused: code }),
    broken: ({ code }) => events.push({ broken: code }),
  });
  for (const chunk of chunks) decoder.push(Buffer.from(chunk));
  decoder.end();
  return events;
}

describe.each([
  { codec: jsonLines, wire: (value: unknown) => Buffer.from(`${JSON.stringify(value)}\n`) },
  { codec: msgpack, wire: (value: unknown) => Buffer.from(packr.pack(value)) },
])("$codec.name", ({ codec, wire }) => {
  test("finds the same messages however the stream is cut", () => {
    const value = fc.oneof(fc.jsonValue({ maxDepth: 4, stringUnit: "grapheme" }), fc.string({ minLength: 300 }));
    const plain = value.map((one) => ({ one: JSON.parse(JSON.stringify(one).replaceAll("__proto__", "proto")) }));
    fc.assert(
      fc.property(fc.array(plain), fc.array(fc.nat()), (values, cuts) => {
        const bytes = Buffer.concat(values.map(wire));
        const places = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
        const chunks = places.slice(1).map((end, position) => bytes.subarray(places[position], end));
        expect(decoded(codec, ...chunks)).toEqual(values);
      }),
    );
  });

  test("never throws on random bytes", () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: 60 }), (bytes) => {
        expect(decoded(codec, Buffer.from(bytes)).length).toBeLessThanOrEqual(bytes.length);
      }),
      { numRuns: 2000 },
    );
  });

  test("refuses a message past a limit once, and reads the next", () => {
    const nested = (depth: number): unknown => (depth === 0 ? 1 : [0, nested(depth - 1)]);
    const long = wire(["x".repeat(LIMITS.maxMessageBytes)]);
    const next = wire({ id: 1 });
    expect(decoded(codec, long.subarray(0, 999), long.subarray(999), next)).toEqual([refused(-32600), { id: 1 }]);
    expect(decoded(codec, wire(Array(LIMITS.maxMessageValues + 1).fill(0)), next)).toEqual([
      refused(-32600),
      { id: 1 },
    ]);
    expect(decoded(codec, wire(nested(LIMITS.maxNesting + 1)), next)).toEqual([refused(-32600), { id: 1 }]);
    const wide = Array(100).fill(nested(LIMITS.maxNesting - 1));
    expect(decoded(codec, wire(wide))).toEqual([wide]);
  });
});

test("lines may have a byte order mark, CRLF, blanks between them and no final break", () => {
  expect(decoded(jsonLines, '\ufeff{"a":1}\r\n\r\n  \n{"b":"[[\\"["}')).toEqual([{ a: 1 }, { b: '[["[' }]);
});

test("junk and bad UTF-8 are parse errors", () => {
  expect(decoded(jsonLines, "hello\n", hex("22 ff 22 0a"), "1\n")).toEqual([refused(-32700), refused(-32700), 1]);
});

test("a 64-bit id keeps every digit", () => {
  const text = '"id": 12345678901234567891,';
  const [message] = decoded(jsonLines, `{${text} "text": ${JSON.stringify(text)}}\n`);
  expect(message).toEqual({ id: 12345678901234567891n, text });
  expect(jsonLines.reply(12345678901234567891n, "result", "null")).toContain('"id":12345678901234567891,');
  expect(
    Buffer.from(msgpack.reply(2n ** 64n - 1n, "result", "\xc0"), "latin1").includes(hex("cf" + "ff".repeat(8))),
  ).toBe(true);
});

test("broken MessagePack ends the stream, and an extension does not", () => {
  expect(decoded(msgpack, hex("01 c1 02"))).toEqual([1, { broken: -32700 }]);
  expect(decoded(msgpack, hex("82 a1 61"))).toEqual([{ broken: -32700 }]);
  expect(decoded(msgpack, '{"jsonrpc":"2.0"}\n')).toEqual([{ broken: -32700 }]);
  expect(decoded(msgpack, hex("91 d4 72 40  c7 02 05 c1 c1  07"))).toEqual([refused(-32600), refused(-32600), 7]);
});

test("MessagePack output is plain whatever the atoms are called", () => {
  const values = JSON.parse('{"constructor":"1","toJSON":"0","hasOwnProperty":"1"}');
  expect(msgpack.encode([undefined, new Array(1)])).toBe("\x92\xc0\x91\xc0");
  const bytes = Buffer.from(msgpack.encode({ values, gone: undefined, half: "\ud800" }), "latin1");
  expect(decoded(msgpack, bytes).map((value) => JSON.stringify(value))).toEqual([
    JSON.stringify({ values, half: "\ufffd" }),
  ]);
  const many = Object.fromEntries(Array.from({ length: 70_000 }, (_, atom) => [`p${atom}`, "1"]));
  expect(Object.keys(packr.unpack(Buffer.from(msgpack.encode(many), "latin1")))).toHaveLength(70_000);
});
