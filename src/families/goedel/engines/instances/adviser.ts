import type { Task } from "../../../../base/task.js";
import { surveyOf } from "../../clauses/language.js";
import { SaturationGuide } from "../saturation/splitting/guide.js";
import { guideSchedule } from "../saturation/splitting/schedules.js";
import type { PreparedProblem } from "./prepared-problem.js";
import type { InstanceSearch } from "./search.js";
import type { InstancesSettings } from "./settings.js";
import { suggest } from "./suggestions.js";

/** The work of saturation's first turn. The nth has n times as much, since the rounds of matching grow longer too. */
const FIRST_TURN = 200_000;
/** Without settings, matching has this many rounds to itself. */
const UNADVISED_ROUNDS = 8;

/** Feeds a search with the instances that saturation uses to refute the problem over two or three truth values. */
export class Adviser {
  private guide: SaturationGuide | undefined;
  /** The turns taken. While it is negative, turns are passed. */
  private turns: number;

  /** `focus` lists the premises that are likely to be needed. */
  constructor(
    private readonly search: InstanceSearch,
    private readonly prepared: PreparedProblem,
    private readonly values: 2 | 3,
    private readonly focus: readonly number[],
    settings: InstancesSettings | undefined,
  ) {
    this.turns = !settings ? -UNADVISED_ROUNDS : settings.source === "matching" ? -Infinity : 0;
  }

  /** Takes the turn that comes before a round of matching. */
  *takeTurn(): Task<void> {
    if (++this.turns > 0) yield* this.advise(FIRST_TURN * this.turns);
  }

  /** Says whether saturation found a refutation within this much work. */
  *advise(work: number): Task<boolean> {
    const { prepared, values, focus } = this;
    const { problem, context } = prepared;
    if (surveyOf(problem).refusal) return false;
    const reading = { values, crisp: values === 2 || problem.equality === "crisp" };
    this.guide ??= new SaturationGuide(
      { ...problem, focus },
      reading,
      guideSchedule(values, context.seed),
      context.budget,
    );
    const used = yield* this.guide.advance(work);
    if (used) yield* suggest(this.search, prepared, used);
    return used !== undefined;
  }
}
