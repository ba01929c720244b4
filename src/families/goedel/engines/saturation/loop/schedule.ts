import type { Task } from "../../../../../base/task.js";
import { occurring } from "../../../../../formula/problem.js";
import type { Context, Outcome, Proved } from "../../../../../kernel/engine.js";
import { surveyOf } from "../../../clauses/language.js";
import type { GoedelEngine, GoedelProblem } from "../../../problem.js";
import { orderClauseExhibit } from "../../readable/order-clauses.js";
import { withinLimits } from "../../tstp/derivation.js";
import { certificateOf } from "../proof/certificate.js";
import { premisesOf } from "../proof/proof.js";
import { replay } from "../proof/replay.js";
import { saturationCertificateOf } from "../proof/saturation-certificate.js";
import { saturatedTstpOf, tstpOf } from "../proof/tstp.js";
import type { SaturationSettings } from "../strategy/settings.js";
import { StrategyRun, type Strategy } from "./strategy-run.js";

/** The work that passes before each further strategy of a schedule joins in. Easy problems need only the first. */
const STAGGER = 30_000;
/** Each strategy translates the problem for itself, so a large problem waits longer. */
const STAGGER_PER_NODE = 100;

interface ScheduledStrategy {
  strategy: Strategy;
  run?: StrategyRun;
  /** The work that it has done, divided by its share, plus its wait at the start. The least goes next. */
  clock: number;
}

/** An engine that runs a schedule: a list of strategies that take turns until one of them decides the problem. */
export function saturationEngine(
  scheduleFor: (problem: GoedelProblem, settings?: SaturationSettings) => Strategy[],
): GoedelEngine<SaturationSettings> {
  return {
    refusal: (problem) => (problem.logic.modal ? "order clauses have no modalities" : surveyOf(problem).refusal),
    search: (problem, context) => runSchedule(problem, scheduleFor(problem, context.settings), context),
  };
}

/** Runs the strategies by turns. Turns are measured in work, not in time, so the outcome repeats exactly. */
function* runSchedule(problem: GoedelProblem, schedule: Strategy[], context: Context): Task<Outcome> {
  const { stats } = context;
  const wait = Math.max(STAGGER, STAGGER_PER_NODE * sizeOf(problem));
  const entries = new Set<ScheduledStrategy>(schedule.map((strategy, i) => ({ strategy, clock: i * wait })));
  stats.given = stats.generated = 0;
  try {
    while (entries.size > 0) {
      const entry = [...entries].reduce((first, other) => (other.clock < first.clock ? other : first));
      const run = (entry.run ??= yield* StrategyRun.begin(problem, entry.strategy, context));
      const { loop } = run;
      const { work, generated } = loop;
      const given = loop.active.clauses.length;
      yield* loop.round();
      entry.clock += (loop.work - work) / entry.strategy.share;
      stats.given += loop.active.clauses.length - given;
      stats.generated += loop.generated - generated;
      if (!loop.isOver) continue;
      if (run.proves) return yield* proved(run, context);
      if (run.showsModel(context.budget)) return yield* saturated(run, context);
      loop.release();
      entries.delete(entry);
    }
    return {
      verdict: "gaveUp",
      reason: "no strategy found a proof, and none that ran dry is complete for this problem",
    };
  } finally {
    for (const { run } of entries) run?.loop.release();
  }
}

function sizeOf(problem: GoedelProblem): number {
  return occurring(problem).reduce((count, mark) => count + mark, 0);
}

function* saturated(run: StrategyRun, context: Context): Task<Outcome> {
  return {
    verdict: "saturated",
    evidence: context.wants.certificate ? yield* saturationCertificateOf(run, context.budget) : undefined,
    tstp: context.wants.tstp ? yield* withinLimits(saturatedTstpOf(run, context.budget)) : undefined,
  };
}

function* proved({ loop, encoding }: StrategyRun, { wants, budget }: Context): Task<Proved> {
  const outcome: Proved = { verdict: "proved" };
  if (!wants.certificate && !wants.tstp && !wants.exhibit) return outcome;
  const proof = yield* replay(loop, encoding, budget);
  outcome.premises = premisesOf(proof);
  if (wants.certificate) outcome.refutation = { kind: "first-order", lines: yield* certificateOf(proof, budget) };
  if (wants.exhibit) outcome.exhibit = orderClauseExhibit(proof);
  if (wants.tstp) outcome.tstp = yield* withinLimits(tstpOf(proof, budget));
  return outcome;
}
