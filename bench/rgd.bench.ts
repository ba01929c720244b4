// One large round of Rgd(G), with its look-ahead and its merge, on one thread and on two. The pool is warm.
// Then the problems on which rgd beats cdcl.
import { pathToFileURL } from "node:url";
import { SequentDatabase, SHARING } from "../src/families/goedel/engines/rgd/sequent-database.js";
import type * as Library from "../src/index.js";
import { drive } from "../src/portfolio/drive.js";
import { poolWorkers } from "../src/portfolio/pool.js";
import { builtFile } from "../src/host/node/built.js";
import { generate } from "./families.js";
import { heading, measureAsync, printSpeedup, type Measurement } from "./harness.js";
import { derivedRanks } from "./ranks.js";

const ROUNDS = [
  { family: "distinct", size: 13, rank: 5 },
  { family: "ranking", size: 13, rank: 3 },
];

for (const { family, size, rank } of ROUNDS) {
  const { environment, segments } = derivedRanks(family, size, rank + 1);
  const expected = segments[rank].words.join();

  const measureRound = async (threads: number): Promise<Measurement> => {
    const workers = threads > 1 ? poolWorkers(threads - 1, "goedel", environment.budget) : undefined;
    const round = async (): Promise<void> => {
      const database = new SequentDatabase(environment, workers, { ...SHARING, startAfter: 0 });
      for (const earlier of segments.slice(0, rank)) await drive(database.append(earlier), environment.budget);
      await drive(database.lookAhead(), environment.budget);
      await drive(database.advance(), environment.budget);
      if (database.store.segments[rank].words.join() !== expected) throw new Error("the round's result changed");
      database.store.release();
    };
    for (let warming = 0; warming < 2; warming++) await round();
    const work = { amount: segments[rank].count, unit: "sequents" };
    return measureAsync(threads > 1 ? `${threads} threads` : "1 thread", round, { seconds: 3, work });
  };

  heading(`${family} ${size}, rank ${rank}: ${segments[rank - 1].count} parents, ${segments[rank].count} new sequents`);
  const alone = await measureRound(1);
  printSpeedup(await measureRound(2), alone);
}

/** Each value lies strictly between two others, so one of them is 1. The atoms are interchangeable. */
function dense(size: number): string {
  const atoms = Array.from({ length: size }, (_, i) => `p${i}`);
  const below = (a: string, b: string): string => `((${b} -> ${a}) -> ${a})`;
  const premises = atoms.map((middle) => {
    const others = atoms.filter((atom) => atom !== middle);
    const pairs = others.flatMap((low) => others.filter((high) => high !== low).map((high) => [low, high]));
    return pairs.map(([low, high]) => `${below(low, middle)} & ${below(middle, high)}`).join(" | ");
  });
  return `${premises.join(", ")} |- ${atoms.join(" | ")}`;
}

const { prove }: typeof Library = await import(pathToFileURL(builtFile("index.js")).href);
const CONTESTS = [
  { name: "dense 12", text: dense(12), least: false, status: "Theorem" },
  {
    name: "ladder 10000, fewest worlds",
    text: generate("ladder", 10_000).text,
    least: true,
    status: "CounterSatisfiable",
    worlds: 9999,
  },
];

for (const { name, text, least, status, worlds } of CONTESTS) {
  heading(name);
  const measureEngine = (engine: string): Promise<Measurement> => {
    const decide = async (): Promise<void> => {
      const result = await prove(text, { engine, least, threads: 1 });
      if (result.status !== status || result.model?.worlds?.length !== worlds || (least && !result.model?.least))
        throw new Error(`${engine} gave a wrong answer, or none: ${result.status}`);
    };
    return measureAsync(engine, decide, { seconds: 3 });
  };
  const rival = await measureEngine("cdcl");
  printSpeedup(await measureEngine("rgd"), rival);
}
