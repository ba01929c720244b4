import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../../../../src/base/random.js";
import { SubsumptionIndex } from "../../../../../src/families/goedel/engines/rgd/subsumption.js";

const within = (small: Int32Array, large: Int32Array) => small.every((word, i) => (word & large[i]) === word);

function randomVector(random: Random, width: number, bits: number[]): Int32Array {
  const vector = new Int32Array(width);
  for (const bit of bits) if (random.below(2)) vector[bit >> 5] |= 1 << bit;
  return vector;
}

it("answers as a linear scan does, through any sequence of additions and removals", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 3 }), fc.nat(18), (seed, width, live) => {
    const random = new Random(seed);
    const bits = [31, ...Array.from({ length: live }, () => random.below(32 * width))];
    const index = new SubsumptionIndex(width);
    const scan = new Map<number, Int32Array>();
    for (let step = 0; step < 300; step++) {
      const vector = randomVector(random, width, bits);
      const home = Int32Array.of(-1, -1, ...vector, -1);
      const found = index.findSuperset(home, 2);
      expect(found >= 0).toBe([...scan.values()].some((other) => within(vector, other)));
      if (found >= 0) expect(within(vector, scan.get(found)!)).toBe(true);
      if (random.below(8) > 0) scan.set(index.add(home, 2), vector);
      else {
        const expected = [...scan.keys()].filter((entry) => within(scan.get(entry)!, vector));
        expect(index.removeSubsets(home, 2).sort((a, b) => a - b)).toEqual(expected);
        for (const entry of expected) scan.delete(entry);
      }
      expect(index.size).toBe(scan.size);
    }
  });
  fc.assert(property, { numRuns: 60 });
});

it("looks at a small part of a large index", () => {
  const random = new Random(1);
  const bits = Array.from({ length: 64 }, (_, bit) => bit);
  const index = new SubsumptionIndex(2);
  for (let i = 0; i < 20_000; i++) index.add(randomVector(random, 2, bits));
  for (const ask of [index.findSuperset, index.removeSubsets]) {
    index.takeWork();
    for (let i = 0; i < 100; i++) ask.call(index, randomVector(random, 2, bits));
    expect(index.takeWork() / 100).toBeLessThan(2000);
  }
});
