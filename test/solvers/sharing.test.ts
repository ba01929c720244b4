import { expect, test } from "vitest";
import { Commons } from "../../src/base/commons.js";
import { Random } from "../../src/base/random.js";
import { Ring } from "../../src/solvers/sat/sharing/ring.js";

test("threads that name a region get the same words, however far the commons have grown", () => {
  const first = Commons.upTo(2 ** 22)!;
  const second = new Commons(first.buffer);
  first.region("large", 300_000)!.fill(7);
  first.region("a", 4)![3] = 1;
  second.region("ab", 4)![3] = 2;
  expect([second.region("a", 4)![3], first.region("ab", 4)![3], second.region("large", 300_000)!.at(-1)]).toEqual([
    1, 2, 7,
  ]);
  expect([second.region("too large", 2 ** 20), first.allocate(2 ** 20)]).toEqual([undefined, -1]);
  expect(first.region("small", 2)).toEqual(new Int32Array(2));
});

test.each([0, 2 ** 30 - 20, 2 ** 31 - 20])(
  "a ring from ticket %i gives each reader the last lap, in order",
  (ticket) => {
    const random = new Random(1);
    const words = new Int32Array(Ring.wordsFor(8, 3));
    words[0] = ticket;
    const ends = [new Ring(words, 8), new Ring(words, 8)];
    const unread: number[][][] = [[], []];
    for (let turn = 0; turn < 500; turn++) {
      const end = random.below(2);
      if (random.below(2)) {
        const message = [turn, -turn, 5].slice(random.below(3));
        ends[end].write(message, message.length);
        for (const messages of unread) if (messages.push(message) > 8) messages.shift();
      } else {
        const length = ends[end].read();
        expect(length < 0 ? undefined : [...ends[end].message.subarray(0, length)]).toEqual(unread[end].shift());
      }
    }
  },
);

test("a message that is overwritten while it is read is left out", () => {
  const words = new Int32Array(Ring.wordsFor(2, 2));
  const [reader, writer] = [new Ring(words, 2), new Ring(words, 2)];
  writer.write([1, 1], 2);
  let isFirst = true;
  const lapping = new Proxy([], {
    set(message, index, word) {
      if (isFirst) for (const next of [2, 3]) writer.write([next, next], 2);
      isFirst = false;
      return Reflect.set(message, index, word);
    },
  });
  Object.assign(reader, { message: lapping });
  expect(reader.read()).toBe(-1);
  expect([reader.read(), ...lapping]).toEqual([2, 2, 2]);
});
