import fc from "fast-check";
import { expect, it } from "vitest";
import { NumberedNames } from "../../src/syntax/numbered-names.js";

const stem = fc.oneof(
  fc.constantFrom("", "p", "p0", "p1", "é", "a_long_stem_"),
  fc.nat(100).map((n) => `s${n}_`),
);
const number = fc.oneof(fc.nat(20), fc.nat(2000), fc.nat(), fc.constantFrom("", "0123", "123", "00000000"));
const name = fc.tuple(stem, number).map((parts) => parts.join("") || "q");

it("gives equal names one number and different names different ones, whatever room the arrays get", () => {
  fc.assert(
    fc.property(fc.array(name, { minLength: 200, maxLength: 400 }), fc.nat(20_000), (texts, room) => {
      const names = new NumberedNames();
      const known = new Map<string, number>();
      for (const round of [texts, texts.toReversed()]) {
        names.allowFor(room);
        for (const text of round) {
          const bytes = Buffer.from(`7${text}7`);
          if (!known.has(text)) known.set(text, known.size);
          expect(names.nameOf(bytes, 1, bytes.length - 1)).toBe(known.get(text));
        }
      }
      expect([...known.values()].map((each) => names.pool.text(each))).toEqual([...known.keys()]);
    }),
    { numRuns: 50 },
  );
});
