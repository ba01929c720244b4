import type { GoedelEngine } from "../../problem.js";
import { saturationEngine } from "./loop/schedule.js";
import { LiteralSelection, ThresholdUnification, type SaturationSettings } from "./strategy/settings.js";
import { scheduleOf, UNFOLDING, type StrategyOptions } from "./strategy/strategies.js";

// Each of these proves problems at once that the others do not prove at all, so many short runs beat one long run.
const PROVING: StrategyOptions[] = [
  { filtersFully: true, share: 2 },
  { selection: LiteralSelection.Sparing, thresholds: ThresholdUnification.Never },
  { selection: LiteralSelection.Sparing, precedence: UNFOLDING, ratio: [1, 0, 10] },
  { selection: LiteralSelection.Backward },
  { selection: LiteralSelection.Sparing, defersGuards: true, weighsDistance: true },
  { filter: { tolerance: 1.2, depth: 2 } },
  { thresholds: ThresholdUnification.Always, ratio: [1, 5, 0] },
  { filter: { tolerance: 2, depth: 4 }, selection: LiteralSelection.Sparing, slack: 100 },
  { selection: LiteralSelection.None, precedence: { by: "rarity", names: "mixed", tiered: true }, ratio: [1, 0, 6] },
  { selection: LiteralSelection.None, precedence: UNFOLDING, usesSetOfSupport: true, share: 0.5 },
  {
    selection: LiteralSelection.Sparing,
    thresholds: ThresholdUnification.IfShielded,
    precedence: { by: "arity", names: "highest" },
    slack: 0,
  },
];

const MODELLING: StrategyOptions[] = [{ selection: LiteralSelection.Sparing, share: 0.5 }];

/** Ordered chaining and irreflexivity resolution on maximal terms, with superposition for equality. */
export const engine: GoedelEngine<SaturationSettings> = saturationEngine((problem, settings) =>
  scheduleOf(problem, settings, PROVING, MODELLING),
);
