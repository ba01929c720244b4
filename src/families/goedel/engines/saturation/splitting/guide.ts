import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { leanClauses } from "../../../clauses/clausify.js";
import { Translation, type ClauseReading } from "../../../clauses/translation.js";
import type { GoedelProblem } from "../../../problem.js";
import { confinedPremises, premiseDistances } from "../strategy/relevance.js";
import { strategyOf } from "../strategy/strategies.js";
import { ClauseEncoding } from "../terms/encoding.js";
import type { GuideOptions } from "./schedules.js";
import { SplittingLoop } from "./splitting-loop.js";
import { usedInstances, type UsedInstances } from "./used-instances.js";

/** The work that passes before each further strategy joins in, and the length of a turn. */
const STAGGER = 20_000;
const TURN = 5_000;

interface ScheduledLoop {
  readonly options: GuideOptions;
  loop?: SplittingLoop;
  /** The work that it has done, divided by its share, plus its wait at the start. The least goes next. */
  clock: number;
}

/**
 * Finds instances for the engine `instances`, by refuting the problem over two or three truth values. Its strategies
 * take turns. They need be neither complete nor sound for the problem's logic, since the instances are only suggestions.
 */
export class SaturationGuide {
  private readonly entries: Set<ScheduledLoop>;
  private encoding: ClauseEncoding | undefined;
  /** By tolerance. */
  private readonly distances = new Map<number | undefined, number[]>();

  constructor(
    private readonly problem: GoedelProblem,
    private readonly reading: ClauseReading,
    schedule: readonly GuideOptions[],
    private readonly budget: Budget,
  ) {
    this.entries = new Set(schedule.map((options, i) => ({ options, clock: i * STAGGER })));
  }

  /** Searches on for about this much work. A strategy that has found a refutation, or run dry, takes no further part. */
  *advance(work: number): Task<UsedInstances | undefined> {
    const { entries, budget } = this;
    for (; work > 0 && entries.size > 0; work -= TURN) {
      const encoding = (this.encoding ??= yield* this.encode());
      const entry = [...entries].reduce((first, other) => (other.clock < first.clock ? other : first));
      const loop = (entry.loop ??= yield* this.begin(entry.options, encoding));
      const before = loop.work;
      while (!loop.isOver && loop.work < before + TURN) {
        yield* loop.step();
        if (budget.due(1000)) yield;
      }
      entry.clock += (loop.work - before) / (entry.options.share ?? 1);
      if (loop.isOver) entries.delete(entry);
      if (loop.isRefuted) return yield* usedInstances(loop, encoding, budget);
    }
    return undefined;
  }

  private *encode(): Task<ClauseEncoding> {
    const { problem, budget } = this;
    const translation = new Translation(problem, this.reading);
    const encoding = new ClauseEncoding(translation);
    yield* encoding.add(yield* leanClauses(translation, budget), new Set(), budget);
    return encoding;
  }

  private *begin(options: GuideOptions, encoding: ClauseEncoding): Task<SplittingLoop> {
    const { problem, budget } = this;
    const { filter, precedence, calculus, ratio } = strategyOf(options, this.reading);
    const tolerance = filter?.tolerance;
    const distances = this.distances.get(tolerance) ?? (yield* premiseDistances(problem, tolerance, budget));
    this.distances.set(tolerance, distances);
    const confined = options.isConfined ? yield* confinedPremises(problem, budget) : undefined;
    const input = encoding.clauses.map((clause) => {
      const { source } = clause.origin;
      const isLeftOut =
        source >= 0 && (distances[source] > (filter?.depth ?? Infinity) || confined?.has(source) === false);
      return isLeftOut ? undefined : clause;
    });
    const signature = {
      ...encoding.signature(precedence, options.weighsDistance ? distances : undefined),
      // To `instances`, equal individuals have unrelated witnesses. So nothing may be replaced below a Skolem function.
      identityAtRoot: false,
      plain: false,
    };
    const loop = new SplittingLoop(
      { signature, calculus, hasEquations: encoding.hasEquations },
      ratio,
      input,
      options.splits ?? true,
      budget,
    );
    yield* loop.start();
    return loop;
  }
}
