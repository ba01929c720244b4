import { describe, expect, it } from "vitest";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Attempt } from "../../../../../src/families/goedel/engines/saturation/loop/attempt.js";
import { job, type RoundInput } from "../../../../../src/families/goedel/engines/saturation/loop/round.js";
import { Selection } from "../../../../../src/families/goedel/engines/saturation/strategy/settings.js";
import { provingStrategies } from "../../../../../src/families/goedel/engines/saturation/strategy/strategies.js";
import type { Workers } from "../../../../../src/kernel/engine.js";
import { gdproveIn, scratchFolder } from "../../../../support/command.js";
import { finish } from "../../../../support/run-engine.js";

// Łukasiewicz's axioms and detachment, in a fuzzy predicate: short to state, and with large rounds.
const AXIOMS = `forall x y. t(i(x, y)) & t(x) -> t(y)
  forall x y z. t(i(i(x, y), i(i(y, z), i(x, z)))), forall x. t(i(i(n(x), x), x)), forall x y. t(i(x, i(n(x), y)))`;
const THEOREM = `${AXIOMS} |- t(i(a, i(b, a)))`;
const ENDLESS = `${AXIOMS} |- t(i(i(a, b), i(b, a)))`;

describe("rounds on workers", () => {
  it.each([Selection.Specific, Selection.All])(
    "leave the same clauses as one thread (selection %i)",
    async (selection) => {
      let claimed = 0;
      const workers: Workers = {
        count: 2,
        // It runs at once, and so claims the whole round, from a replica of its own.
        async run<Input, Output>(_: string, input: Input) {
          const output = job(structuredClone(input) as RoundInput, new Budget());
          claimed += output.yields.length;
          return structuredClone(output) as Output;
        },
      };
      const clausesWith = async (pool?: Workers) => {
        const problem = parseProblem(ENDLESS);
        const context = { budget: new Budget(), seed: 0, wants: {}, stats: {}, workers: pool };
        const { saturation } = await finish(
          Attempt.begin(problem, provingStrategies(problem, [{ selection }])[0], context),
        );
        while (saturation.work < 1_500_000) await finish(saturation.round());
        saturation.release();
        return [saturation.generated, saturation.active.clauses.map(({ cells, retired }) => `${cells} ${retired}`)];
      };
      expect(await clausesWith(workers)).toEqual(await clausesWith());
      expect(claimed).toBeGreaterThan(0);
    },
  );

  it("give the same proof on real threads", async () => {
    const folder = scratchFolder({ "p.gd": THEOREM });
    const proofs = [];
    for (const threads of ["1", "3"]) {
      const { stdout } = await gdproveIn(
        folder,
        "p.gd",
        "--engine",
        "hyperres",
        "--threads",
        threads,
        "--json",
        "--proof",
      );
      proofs.push(JSON.parse(stdout).proof);
    }
    expect(proofs[0]).toContain("$false");
    expect(proofs[1]).toBe(proofs[0]);
  });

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
