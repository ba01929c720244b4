// The saturation engines: unification, retrieval from the term index, and large rounds on one and two threads.
import { IntList } from "../src/base/arrays.js";
import { Budget } from "../src/base/budget.js";
import { Retrieval } from "../src/families/goedel/engines/saturation/indexes/term-index.js";
import { StrategyRun } from "../src/families/goedel/engines/saturation/loop/strategy-run.js";
import { LiteralSelection } from "../src/families/goedel/engines/saturation/strategy/settings.js";
import { provingStrategies } from "../src/families/goedel/engines/saturation/strategy/strategies.js";
import { Matcher } from "../src/families/goedel/engines/saturation/terms/matcher.js";
import { Unifier } from "../src/families/goedel/engines/saturation/terms/unifier.js";
import { drive } from "../src/portfolio/drive.js";
import { poolWorkers } from "../src/portfolio/pool.js";
import { heading, measure, printTable, showSeconds } from "./harness.js";
import { parseProblem } from "./parse.js";

// Neither goal follows, and neither search ends.
const DETACHMENT = `forall x y. t(i(x, y)) & t(x) -> t(y)
  forall x y z. t(i(i(x, y), i(i(y, z), i(x, z)))), forall x. t(i(i(n(x), x), x)), forall x y. t(i(x, i(n(x), y)))
  |- t(i(i(a, b), i(b, a)))`;
const SETS = `forall x y. sub(x, y) <-> (forall z. in(z, x) -> in(z, y))
  forall x y. x = y <-> sub(x, y) & sub(y, x)
  forall x y z. in(z, cup(x, y)) <-> in(z, x) | in(z, y)
  forall x y z. in(z, cap(x, y)) <-> in(z, x) & in(z, y)
  forall x y. in(x, power(y)) <-> sub(x, y)
  |- power(cup(a, b)) = cup(power(a), power(b))`;

/** Rounds count as large from this much work on, and are timed until the second amount. */
const [WARM_WORK, TOTAL_WORK] = [5e6, 14e6];
/** The two runs take turns after this much work. */
const STRETCH = 3e6;
const RUNS = 5;

const budget = new Budget();

async function begin(text: string, selection: LiteralSelection, threads = 1): Promise<StrategyRun> {
  const problem = parseProblem(text);
  const workers = threads > 1 ? poolWorkers(threads - 1, "goedel", budget) : undefined;
  const [strategy] = provingStrategies(problem, [{ selection, filtersFully: true }]);
  return drive(StrategyRun.begin(problem, strategy, { budget, seed: 0, wants: {}, stats: {}, workers }), budget);
}

async function runUntil({ loop }: StrategyRun, work: number): Promise<void> {
  while (loop.work < work && !loop.isOver) await drive(loop.round(), budget);
}

const sample = await begin(DETACHMENT, LiteralSelection.All);
await runUntil(sample, 3e6);
const { active } = sample.loop;
const atoms = active.clauses.map(({ cells }) => cells);
const few = atoms.slice(-200);
const ATOM = 1;

heading(`Unification and matching, on all pairs of ${few.length} derived atoms`);
const unifier = new Unifier();
const matcher = new Matcher(active.signature);
const pairs = { seconds: 1, work: { amount: few.length ** 2, unit: "pairs" } };
const overPairs = (relates: (s: Int32Array, t: Int32Array) => boolean): number =>
  few.reduce((count, s) => few.reduce((sum, t) => sum + Number(relates(s, t)), count), 0);
measure("unify", () => overPairs((s, t) => (unifier.start(s, t), unifier.unify(2 * ATOM, 2 * ATOM + 1))), pairs);
measure("match", () => overPairs((s, t) => (matcher.start(s, t), matcher.match(ATOM, ATOM))), pairs);

heading(`Generalizations among ${atoms.length} derived atoms`);
const index = active.newIndex();
atoms.forEach((cells, id) => index.add(cells, ATOM, id, 0));
const found = new IntList();
const queries = { seconds: 1, work: { amount: few.length, unit: "queries" } };
const generalizes = (s: Int32Array, t: Int32Array): boolean => (matcher.start(s, t), matcher.match(ATOM, ATOM));
const retrieve = (query: Int32Array): number => {
  found.length = 0;
  index.find(query, ATOM, Retrieval.Generalizations, found);
  let count = 0;
  for (let i = 0; i < found.length; i += 2) count += Number(generalizes(atoms[found.items[i]], query));
  return count;
};
measure("discrimination tree", () => few.map(retrieve), queries);
measure("linear scan", () => few.map((query) => atoms.filter((cells) => generalizes(cells, query)).length), queries);

interface Timing {
  seconds: number[];
  generated: number;
}

/** The seconds that the same large rounds take on one thread and on two. They alternate, so that drift hits both alike. */
async function timeRounds(text: string, selection: LiteralSelection): Promise<Timing> {
  const runs = [await begin(text, selection, 1), await begin(text, selection, 2)];
  for (const run of runs) await runUntil(run, WARM_WORK);
  const { generated } = runs[0].loop;
  const seconds = [0, 0];
  for (let work = WARM_WORK + STRETCH; work <= TOTAL_WORK; work += STRETCH) {
    for (const [i, run] of runs.entries()) {
      const start = performance.now();
      await runUntil(run, work);
      seconds[i] += (performance.now() - start) / 1000;
    }
  }
  for (const { loop } of runs) loop.release();
  if (runs[0].loop.generated !== runs[1].loop.generated) throw new Error("the result depends on the number of threads");
  return { seconds, generated: runs[0].loop.generated - generated };
}

heading(`Large rounds, the median of ${RUNS} runs`);
const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const rows: (string | number)[][] = [["", "conclusions", "1 thread", "2 threads", "speed-up", "least", "greatest"]];
for (const [name, text, selection] of [
  ["chaining, detachment", DETACHMENT, LiteralSelection.Specific],
  ["hyperres, detachment", DETACHMENT, LiteralSelection.All],
  ["chaining, sets", SETS, LiteralSelection.Specific],
  ["hyperres, sets", SETS, LiteralSelection.All],
] as const) {
  const timings: Timing[] = [];
  while (timings.length < RUNS) timings.push(await timeRounds(text, selection));
  const ratios = timings.map(({ seconds: [one, two] }) => one / two);
  rows.push([
    name,
    timings[0].generated,
    ...[0, 1].map((i) => showSeconds(median(timings.map(({ seconds }) => seconds[i])))),
    ...[median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(2)),
  ]);
}
printTable(rows);
