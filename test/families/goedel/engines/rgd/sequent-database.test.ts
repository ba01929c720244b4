import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Unavailable } from "../../../../../src/base/errors.js";
import { runNow } from "../../../../../src/base/task.js";
import { compile } from "../../../../../src/families/goedel/engines/rgd/compile.js";
import { engine } from "../../../../../src/families/goedel/engines/rgd/engine.js";
import { job } from "../../../../../src/families/goedel/engines/rgd/round.js";
import { SequentDatabase } from "../../../../../src/families/goedel/engines/rgd/sequent-database.js";
import type { SharingThresholds } from "../../../../../src/families/goedel/engines/rgd/settings.js";
import { Sequents } from "../../../../../src/families/goedel/engines/rgd/sequents.js";
import type { Workers } from "../../../../../src/kernel/engine.js";
import { drive } from "../../../../../src/portfolio/drive.js";
import { poolWorkers } from "../../../../../src/portfolio/pool.js";
import { nearlyDistinct, tallProblemText } from "./tall-problems.js";

const EAGER: SharingThresholds = { parents: 1, startAfter: 0, joinAfter: 0, cubeAfter: 2 };

/** Stands in for threads: each job runs at once on a clone of its input, and takes all that is left. */
function inlineWorkers() {
  const workers = {
    count: 2,
    successors: 0,
    async run(_round, input) {
      const share = job(structuredClone(input), new Budget());
      workers.successors += share.successors.count;
      return structuredClone(share);
    },
  };
  return workers;
}

async function ranksOf(text: string, seed: number, workers?: Workers, sharing?: SharingThresholds): Promise<string[]> {
  const budget = new Budget();
  const { circuit } = runNow(compile(parseProblem(text), budget));
  const database = new SequentDatabase({ sequents: new Sequents(circuit), budget, seed }, workers, sharing);
  while (await drive(database.advance(), budget));
  return database.store.segments.map((segment) => segment.words.join());
}

async function answerOf(
  text: string,
  logic: string,
  workers?: Workers,
  sharing?: SharingThresholds,
  withDives = false,
) {
  const settings = { only: withDives ? undefined : ("ranks" as const), sharing };
  const context = { budget: new Budget(), seed: 0, wants: { exhibit: true }, stats: {}, workers, settings };
  return [await drive(engine.search(parseProblem(text, logic), context), context.budget), context.stats];
}

describe("the database of sequents", () => {
  it("stores the same ranks whichever solver or thread finds them", async () => {
    const workers = inlineWorkers();
    const property = fc.asyncProperty(tallProblemText(7), async (text) => {
      expect(await ranksOf(text, 7, workers, EAGER)).toEqual(await ranksOf(text, 0));
    });
    await fc.assert(property, { numRuns: 100 });
    expect(workers.successors).toBeGreaterThan(100);
  });

  it("gives the same model and derivation with and without workers", async () => {
    const workers = inlineWorkers();
    const property = fc.asyncProperty(tallProblemText(8), async (text) => {
      expect(await answerOf(text, "gd", workers, EAGER)).toEqual(await answerOf(text, "gd"));
    });
    await fc.assert(property, { numRuns: 100 });
    expect(workers.successors).toBeGreaterThan(0);
  });

  it("gives them with the dives taking turns too", async () => {
    const workers = inlineWorkers();
    const sharing = { ...EAGER, parents: 8 };
    const alone = await answerOf(nearlyDistinct(8), "gd", undefined, sharing, true);
    expect(await answerOf(nearlyDistinct(8), "gd", workers, sharing, true)).toEqual(alone);
    expect([alone[1].dives, workers.successors]).not.toContain(0);
  });

  it("gives them when some workers cannot start", async () => {
    const text = nearlyDistinct(7);
    const inline = inlineWorkers();
    let jobs = 0;
    const run: Workers["run"] = (round, input) =>
      jobs++ % 2 ? inline.run(round, input) : Promise.reject(new Unavailable("no thread"));
    expect(await answerOf(text, "gd", { count: 2, run }, EAGER)).toEqual(await answerOf(text, "gd"));
    expect(inline.successors).toBeGreaterThan(0);
  });

  it("gives them on real threads too", async () => {
    const pool = poolWorkers(2, "goedel", new Budget());
    let successors = 0;
    const run: Workers["run"] = async (round, input) => {
      const share = await pool.run(round, input);
      successors += share.successors.count;
      return share;
    };
    const text = nearlyDistinct(9);
    const alone = await answerOf(text, "gd");
    // The workers miss the rounds that end while they start.
    for (let attempt = 0; attempt < 100 && successors < 100; attempt++) {
      expect(await answerOf(text, "gd", { count: 2, run }, EAGER)).toEqual(alone);
    }
    expect(successors).toBeGreaterThanOrEqual(100);
  });

  it("leaves small rounds on one thread", async () => {
    const workers = inlineWorkers();
    const patient = { ...EAGER, startAfter: Infinity };
    expect(await ranksOf(generate("distinct", 6).text, 0, workers, patient)).not.toHaveLength(0);
    expect(workers.successors).toBe(0);
  });
});
