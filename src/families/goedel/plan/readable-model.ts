import type { Task } from "../../../base/task.js";
import type { Answer, Outcome } from "../../../kernel/engine.js";
import type { Run } from "../../../kernel/family.js";
import { attempt, engineNamed, replaceStats } from "../../../portfolio/attempt.js";
import { race } from "../../../portfolio/race.js";
import { briefly } from "../engines/short-budget.js";
import type { GoedelProblem } from "../problem.js";
import { firstOrderLanes } from "./first-order.js";
import { hasOneVariable } from "./infinite.js";

/** Some tenths of a second: enough for the small models that nearly all refutable problems have. */
const WORK = 4_000_000;
/** For a derivation that the user has asked for. */
const PATIENT_WORK = 250 * WORK;

/**
 * Trades a race's answer for one that is better to read, if a short search finds one. A saturated set of clauses shows
 * that a countermodel exists, but gives none. A finite countermodel is plainer than an infinite one, and `finite` finds
 * the smallest. If a search hits a limit, the answer stands.
 */
export function* withReadableModel(problem: GoedelProblem, answer: Answer, run: Run): Task<Answer> {
  const { engine, outcome } = answer;
  const modelBy = (name: string, work = WORK): Task<Answer | undefined> =>
    replacement(run, work, "model", function* (short) {
      const seeker = yield* engineNamed(name, problem, run);
      // The search counts as racing because it must leave memory for the answer that is already there.
      return seeker.refusal(problem)
        ? undefined
        : yield* attempt(seeker, problem, { ...short, engine: name }, { isRacing: true });
    });
  if (outcome.verdict === "saturated") {
    if (!hasOneVariable(problem)) return (yield* modelBy("finite")) ?? (yield* modelBy("intervals")) ?? answer;
    const found =
      (yield* modelBy("finite", WORK / 20)) ?? (yield* modelBy("one-variable")) ?? (yield* modelBy("intervals"));
    // `one-variable` is sure to find a model, but may take very long. Only a missing certificate is worth that.
    const lacksCertificate = run.wants.certificate && !outcome.evidence;
    return found ?? (lacksCertificate ? yield* modelBy("one-variable", Infinity) : undefined) ?? answer;
  }
  if (outcome.verdict === "model") {
    // `one-variable` gives an infinite model only where there is no other. `finite` has had turns in the race already.
    const mayShrink = engine === "intervals" || (engine === "one-variable" && !outcome.model.intervals);
    return (mayShrink && (yield* modelBy("finite", WORK / 4))) || answer;
  }
  if (outcome.verdict !== "proved" || engine !== "one-variable" || !run.wants.tstp) return answer;
  return (yield* withTstp(problem, run, "proved", WORK)) ?? answer;
}

/** The derivation of a theorem that `one-variable` has proved, or saturated clauses to go with an infinite model. */
export function* firstOrderTstp(
  problem: GoedelProblem,
  run: Run,
  isProved: boolean,
): Task<string | { reason: string }> {
  const [verdict, work] = isProved ? (["proved", PATIENT_WORK] as const) : (["saturated", WORK] as const);
  const { outcome } = (yield* withTstp(problem, { ...run, stats: {} }, verdict, work)) ?? {};
  if (outcome && "tstp" in outcome && outcome.tstp) return outcome.tstp;
  const reason = isProved
    ? "the proof is a modal one, which has no TSTP derivation, but `show` presents it"
    : "a short search found no saturated clauses to go with the model";
  return { reason };
}

/** The same verdict from the engines that write TSTP. */
function withTstp(
  problem: GoedelProblem,
  run: Run,
  verdict: Outcome["verdict"],
  work: number,
): Task<Answer | undefined> {
  return replacement(run, work, verdict, (short) =>
    race({ kind: "race", problem, lanes: firstOrderLanes(problem) }, short),
  );
}

/** The answer of a short search on this thread, if it has this verdict. Its counters then replace those of the run. */
function* replacement(
  run: Run,
  work: number,
  verdict: Outcome["verdict"],
  search: (short: Run) => Task<Answer | undefined>,
): Task<Answer | undefined> {
  const stats = {};
  const answer = yield* briefly(work, run.budget, (budget) => search({ ...run, budget, stats, threads: 1 }));
  if (answer?.outcome.verdict !== verdict) return undefined;
  replaceStats(run, stats);
  return answer;
}
