import { expect, test, vi } from "vitest";
import { generate } from "../../../../../bench/families.js";
import { parseProblem } from "../../../../../bench/parse.js";
import { Budget } from "../../../../../src/base/budget.js";
import { Commons } from "../../../../../src/base/commons.js";
import { Random } from "../../../../../src/base/random.js";
import { engine as cdcl, solverFor } from "../../../../../src/families/goedel/engines/cdcl/engine.js";
import { engine as layers } from "../../../../../src/families/goedel/engines/layers/engine.js";
import { EncodingEnd } from "../../../../../src/families/goedel/engines/propositional/copies.js";
import { family } from "../../../../../src/families/goedel/family.js";
import { verify } from "../../../../../src/kernel/certificate/verify.js";
import { certificateOf } from "../../../../../src/kernel/certificate/write.js";
import { longLayers } from "../../../../support/engine-stages.js";
import { finish, runEngine } from "../../../../support/run-engine.js";

const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.RUNS ?? 1);
const LOOKAHEAD = { style: "lookahead", lastScaleOnly: true };

/**
 * Runs copies of an engine on one thread, in turns of random lengths, each on a problem of its own as a worker would. With
 * `leavers`, copies are now and then ended, or forgotten as if their thread had died. The first answer's evidence is
 * checked: that is the oracle.
 */
async function together(engine, { text, logic }, styles, random, { certificate = true, leavers = 0, bytes = 2 ** 26 }) {
  const { buffer } = Commons.upTo(bytes)!;
  const copies = styles.map((settings, place) => {
    const [problem, budget, commons] = [parseProblem(text, logic), new Budget(), new Commons(buffer)];
    const stats = { imported: 0, branches: 0 };
    budget.sliceEnd = 0;
    const context = { budget, seed: 2 * place, wants: { certificate }, stats, settings, commons: () => commons };
    return { problem, stats, task: engine.search(problem, context) };
  });
  for (const running = [...copies]; running.length > 0;) {
    const copy = random.pick(running);
    for (let turns = 1 + random.below(8); turns > 0; turns--) {
      let step = copy.task.next();
      while (!step.done && step.value) step = copy.task.next(await step.value);
      if (!step.done) continue;
      const outcome = step.value;
      running.splice(running.indexOf(copy), 1);
      if (outcome.verdict === "gaveUp") break;
      if (certificate || outcome.model) {
        const evidence = certificateOf(copy.problem, outcome.refutation ?? outcome.model);
        const check = await finish(verify(family, parseProblem(text, logic), evidence, new Budget()));
        expect(check).toMatchObject({ accepted: true });
      }
      return { verdict: outcome.verdict, winner: copy.stats, all: copies.map(({ stats }) => stats) };
    }
    if (copies.length - running.length < leavers && running.includes(copy) && copy.stats.branches > 2) {
      running.splice(running.indexOf(copy), 1);
      if (random.below(2)) copy.task.return();
    }
  }
  return { verdict: "gaveUp" };
}

/** Random clauses of two comparisons, mostly too many to hold together. */
function comparisons(atoms, density, seed, relations) {
  const random = new Random(seed);
  const comparison = () => {
    const small = random.below(atoms);
    return `p${small} ${random.pick(relations)} p${(small + 1 + random.below(atoms - 1)) % atoms}`;
  };
  const clauses = Array.from({ length: density * atoms }, () => `${comparison()} | ${comparison()}`);
  return { text: `${clauses.join("\n")} |-`, logic: "gd" };
}
/** Problems grow while they are too easy for the copies to meet. */
const grown = (size, extraRounds) => Math.round(size * 1.1 ** Math.max(0, extraRounds));
const strict = (atoms) => (seed, extra) => comparisons(grown(atoms, extra), 5.8, seed, ["<"]);
const mixed = (atoms) => (seed, extra) => comparisons(grown(atoms, extra), 6.2, seed, ["<", "<", "<", "<="]);
const member = (name, size) => (seed, extra) => generate(name, grown(size, extra), seed);

const verdictAlone = async (engine, { text, logic }) => (await runEngine(engine, parseProblem(text, logic))).verdict;

test.each([
  ["strict comparisons", strict(52), cdcl, [{}, {}, { style: "models" }]],
  ["3-SAT", member("boolean", 130), layers, [{}, { style: "recency" }, { style: "models" }]],
  ["colourings", member("chromatic", 80), layers, [{}, { style: "models" }, {}]],
])("copies that share clauses decide %s as one does, with evidence", async (_, problemFor, engine, styles) => {
  const random = new Random(SEED);
  let provedWithImports = 0;
  for (let round = 0; round < ROUNDS || provedWithImports === 0; round++) {
    expect(round).toBeLessThan(ROUNDS + 8);
    const problem = problemFor(100 * SEED + round, round + 1 - ROUNDS);
    const { verdict, winner } = await together(engine, problem, styles, random, {});
    if (round < ROUNDS)
      expect((await together(engine, problem, styles, random, { certificate: false })).verdict).toBe(verdict);
    if (verdict === "proved" && winner.imported > 0) provedWithImports++;
  }
});

test.each([
  ["strict comparisons", strict(44), cdcl],
  ["mixed comparisons", mixed(44), cdcl],
  ["3-SAT", member("boolean", 130), layers],
  ["colourings", member("chromatic", 48), layers],
])(
  "copies that divide lookahead's tree decide %s as clause learning does, whoever leaves",
  async (_, problemFor, engine) => {
    const random = new Random(SEED);
    const styles = [LOOKAHEAD, LOOKAHEAD, LOOKAHEAD, LOOKAHEAD];
    let provedTogether = 0;
    for (let round = 0; round < 4 * ROUNDS || provedTogether === 0; round++) {
      expect(round).toBeLessThan(4 * ROUNDS + 8);
      const problem = problemFor(100 * SEED + round, round + 1 - 4 * ROUNDS);
      const { verdict, all } = await together(engine, problem, styles, random, { leavers: round % 4 });
      expect(verdict).toBe(await verdictAlone(engine, problem));
      const plain = await together(engine, problem, styles, random, { certificate: false, leavers: round % 3 });
      expect(plain.verdict).toBe(verdict);
      if (verdict === "proved" && all.filter(({ branches }) => branches > 0).length > 1) provedTogether++;
    }
  },
);

test("four copies of lookahead share its work, and do not repeat it", async () => {
  const problem = generate("boolean", 200, 2);
  const branches = async (count) => {
    const { verdict, all } = await together(layers, problem, Array(count).fill(LOOKAHEAD), new Random(1), {});
    expect(verdict).toBe("proved");
    return all.map((stats) => stats.branches);
  };
  const [alone] = await branches(1);
  expect(Math.max(...(await branches(4)))).toBeLessThan(alone / 2);
});

test("when the commons are full, clause learning goes on alone, and lookahead never answers without evidence", async () => {
  const problem = generate("boolean", 200, 2);
  const small = comparisons(40, 6.5, 1, ["<"]);
  for (const bytes of [1, 600_000]) {
    expect((await together(cdcl, small, [{}, {}], new Random(1), { bytes })).verdict).toBe("proved");
  }
  expect((await together(cdcl, small, [LOOKAHEAD, LOOKAHEAD], new Random(1), { bytes: 1 })).verdict).toBe("proved");
  expect((await together(layers, problem, [LOOKAHEAD], new Random(1), { bytes: 1_450_000 })).verdict).toBe("gaveUp");
});

/** The names of the encodings that a search joins. It keeps no proof, so only its variables and its label tell them apart. */
async function namesJoined(search, seed, settings?) {
  const commons = Commons.upTo(2 ** 24)!;
  const region = vi.spyOn(commons, "region");
  await finish(search({ budget: new Budget(), seed, wants: {}, stats: {}, settings, commons: () => commons }));
  return region.mock.calls.map(([name]) => name).filter((name) => !name.includes(" of "));
}

test("copies of layers meet under any seed, but only on the same scale and with the same symmetry", async () => {
  const { text, logic } = generate("crowded", 5);
  const search = (context) => longLayers.search(parseProblem(text, logic), context);
  const names = await namesJoined(search, 0);
  expect(new Set(names).size).toBe(3);
  expect(await namesJoined(search, 2)).toEqual(names);
  expect(names).not.toContain((await namesJoined(search, 0, { style: "models" })).at(-1));
});

test("parts of one shape do not meet if their atoms or constants differ", async () => {
  const problem = parseProblem("p < q | q < 1/3, r < s | s < 1/3, p < q | q < 1/4 |-", "gd");
  function* joinEachPart(context) {
    for (const premise of problem.premises) {
      const ground = yield* solverFor({ ...problem, premises: [premise] }, context);
      yield* ground.translate();
      yield* new EncodingEnd("cdcl", problem.formulas, ground.comparisons).joinCopies(context);
    }
  }
  expect(new Set(await namesJoined(joinEachPart, 0)).size).toBe(3);
});
