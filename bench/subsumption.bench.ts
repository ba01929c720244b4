// Subsumption of bit vectors: rgd's index, beside a linear scan in TypeScript and in WebAssembly SIMD.
import { Builder } from "flatbuffers";
import { Random } from "../src/base/random.js";
import { setBit } from "../src/families/goedel/engines/rgd/sequents.js";
import { SubsumptionIndex } from "../src/families/goedel/engines/rgd/subsumption.js";
import { Batch } from "../src/solvers/store/batch.js";
import { decodeSegment, encodeSegment } from "../src/solvers/store/segment.js";
import { heading, measure, printSpeedup, type Measurement } from "./harness.js";
import { plainKernels, simdKernels, type Kernels } from "./kernels.js";
import { derivedRanks } from "./ranks.js";

const QUERIES = 200;
const settings = { seconds: 0.5, work: { amount: QUERIES, unit: "queries" } };

function compare(title: string, stored: Int32Array[], queries: Int32Array[]): void {
  heading(`${title}: ${stored.length} vectors of ${32 * stored[0].length} bits`);
  const indexOf = (): SubsumptionIndex => {
    const index = new SubsumptionIndex(stored[0].length);
    for (const vector of stored) index.add(vector);
    return index;
  };
  const index = indexOf();
  const hitsInIndex = (): number => queries.filter((query) => index.findSuperset(query) >= 0).length;

  /** The kernel scans a FlatBuffers segment that lies in its own shared memory. */
  const measureScan = (name: string, { memory, findSuperset }: Kernels): Measurement => {
    const width = 4 * Math.ceil(stored[0].length / 4);
    const batch = new Batch(0);
    for (const vector of [...stored, ...queries])
      batch.add(
        [],
        Array.from({ length: width }, (_, i) => vector[i] ?? 0),
      );
    const encoded = encodeSegment(new Builder(), 0, batch.view());
    const bytes = new Uint8Array(memory.buffer, 0, encoded.length);
    bytes.set(encoded);
    const [first, size] = [decodeSegment(bytes).words.byteOffset, 4 * width];
    const hits = (): number =>
      queries.filter((_, i) => findSuperset(first, stored.length, size, first + size * (stored.length + i)) >= 0)
        .length;
    if (hits() !== hitsInIndex()) throw new Error(`the index and the ${name} disagree`);
    return measure(name, hits, settings);
  };

  const plain = measureScan("TypeScript scan", plainKernels());
  const simd = measureScan("SIMD scan", simdKernels());
  const forward = measure("index, forward", hitsInIndex, settings);
  // What the queries subsume goes at the first call; the later ones search in vain, as most do in a round.
  measure("index, backward", () => queries.map((query) => index.removeSubsets(query)), settings);
  measure("index, building", indexOf, { ...settings, work: { amount: stored.length, unit: "vectors" } });
  printSpeedup(simd, plain);
  printSpeedup(forward, simd);
}

const random = new Random(1);

for (const [family, size, ranks] of [
  ["distinct", 13, 7],
  ["ranking", 12, 5],
] as const) {
  const byRank = derivedRanks(family, size, ranks).segments.map(({ count, starts, words }) =>
    Array.from({ length: count }, (_, i) => words.subarray(starts[i], starts[i + 1])),
  );
  const queries = random.shuffle(byRank[ranks - 1]).splice(0, QUERIES);
  compare(`sequents of ${family} ${size}`, byRank.flat(), queries);
}

function randomVector(): Int32Array {
  const vector = new Int32Array(16);
  for (let bit = 0; bit < 512; bit++) if (random.below(2)) setBit(vector, bit);
  return vector;
}
compare("random", Array.from({ length: 50_000 }, randomVector), Array.from({ length: QUERIES }, randomVector));
