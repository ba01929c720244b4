import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import {
  job,
  type InferenceRoundInput,
  type InferenceRoundOutput,
} from "../../../../../src/families/goedel/engines/saturation/loop/round.js";
import { StrategyRun } from "../../../../../src/families/goedel/engines/saturation/loop/strategy-run.js";
import { LiteralSelection } from "../../../../../src/families/goedel/engines/saturation/strategy/settings.js";
import { provingStrategies } from "../../../../../src/families/goedel/engines/saturation/strategy/strategies.js";
import type { Workers } from "../../../../../src/kernel/engine.js";
import { poolWorkers } from "../../../../../src/portfolio/pool.js";
import { gdproveIn, scratchFolder } from "../../../../support/command.js";
import { finish, runEngine } from "../../../../support/run-engine.js";
import { provingBy } from "../../../../support/saturation.js";

// Łukasiewicz's axioms and detachment, in a fuzzy predicate: short to state, and with large rounds.
const AXIOMS = `forall x y. t(i(x, y)) & t(x) -> t(y)
  forall x y z. t(i(i(x, y), i(i(y, z), i(x, z)))), forall x. t(i(i(n(x), x), x)), forall x y. t(i(x, i(n(x), y)))`;
// Its proof takes long enough for rounds to be shared with a worker.
const THEOREM = `${AXIOMS} |- t(i(i(n(a), n(b)), i(b, a)))`;
const ENDLESS = `${AXIOMS} |- t(i(i(a, b), i(b, a)))`;

describe("rounds on workers", () => {
  it.each([LiteralSelection.Specific, LiteralSelection.All])(
    "leave the same clauses as one thread (selection %i)",
    async (selection) => {
      let claimed = 0;
      const workers: Workers = {
        count: 2,
        // It runs at once, and so claims the whole round, from a replica of its own.
        async run<Input, Output>(_: string, input: Input) {
          const output = job(structuredClone(input) as InferenceRoundInput, new Budget());
          claimed += output.results.length;
          return structuredClone(output) as Output;
        },
      };
      const clausesWith = async (pool?: Workers) => {
        const problem = parseProblem(ENDLESS);
        const context = { budget: new Budget(), seed: 0, wants: {}, stats: {}, workers: pool };
        const { loop } = await finish(
          StrategyRun.begin(problem, provingStrategies(problem, [{ selection }])[0], context),
        );
        while (loop.work < 1_500_000) await finish(loop.round());
        loop.release();
        return [loop.generated, loop.active.clauses.map(({ cells, retired }) => `${cells} ${retired}`)];
      };
      expect(await clausesWith(workers)).toEqual(await clausesWith());
      expect(claimed).toBeGreaterThan(0);
    },
  );

  it("give the same proof on real threads", async () => {
    const pool = poolWorkers(1, "goedel", new Budget());
    let claimed = 0;
    const workers: Workers = {
      count: 1,
      // A thread that starts late would claim nothing, so the first half of each round is set aside for it.
      async run<Input, Output>(name: string, input: Input) {
        const { givens, claims } = input as InferenceRoundInput;
        claims[0] = givens.length >> 1;
        const half = { ...input, givens: givens.slice(0, claims[0]), claims: new Int32Array(1) };
        const output = await pool.run<Input, InferenceRoundOutput>(name, half);
        claimed += output.results.length;
        return output as Output;
      },
    };
    const proofWith = (threads?: Workers) =>
      runEngine(provingBy({ selection: LiteralSelection.All }), parseProblem(THEOREM), {
        wants: { tstp: true },
        workers: threads,
      });
    const alone = await proofWith();
    expect(alone).toMatchObject({ verdict: "proved", tstp: expect.stringContaining("$false") });
    expect(await proofWith(workers)).toEqual(alone);
    expect(claimed).toBeGreaterThan(0);
  });
});

describe("rounds on one thread", () => {
  it("stop at the memory limit", async () => {
    const folder = scratchFolder({ "p.gd": ENDLESS });
    const { stdout } = await gdproveIn(
      folder,
      "p.gd",
      "--engine",
      "hyperres",
      "--threads",
      "1",
      "--memory",
      "100",
      "--json",
    );
    expect(JSON.parse(stdout).status).toBe("MemoryOut");
  });
});
