// Subsumption of bit vectors: rgd's index, beside a linear scan.
import { Random } from "../src/base/random.js";
import { setBit } from "../src/families/goedel/engines/rgd/sequents.js";
import { isSubset, SubsumptionIndex } from "../src/families/goedel/engines/rgd/subsumption.js";
import { heading, measure, printSpeedup } from "./harness.js";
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

  const width = stored[0].length;
  const words = Int32Array.from(stored.flatMap((vector) => [...vector]));
  const hasSuperset = (query: Int32Array): boolean => {
    for (let at = 0; at < words.length; at += width) if (isSubset(query, 0, words, at, width)) return true;
    return false;
  };
  const hitsInScan = (): number => queries.filter(hasSuperset).length;
  if (hitsInScan() !== hitsInIndex()) throw new Error("the index and the scan disagree");

  const scan = measure("linear scan", hitsInScan, settings);
  const forward = measure("index, forward", hitsInIndex, settings);
  // What the queries subsume goes at the first call; the later ones search in vain, as most do in a round.
  measure("index, backward", () => queries.map((query) => index.removeSubsets(query)), settings);
  measure("index, building", indexOf, { ...settings, work: { amount: stored.length, unit: "vectors" } });
  printSpeedup(forward, scan);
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
