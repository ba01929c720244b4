import type { GoedelEngine } from "../../problem.js";
import { saturationEngine } from "./loop/schedule.js";
import { LiteralSelection, ThresholdUnification, type SaturationSettings } from "./strategy/settings.js";
import { scheduleOf, type StrategyOptions } from "./strategy/strategies.js";

const PROVING: StrategyOptions[] = [
  { filtersFully: true, share: 2 },
  { thresholds: ThresholdUnification.Never, ratio: [1, 5, 0] },
  { filter: { tolerance: 1.5, depth: 3 }, thresholds: ThresholdUnification.IfShielded },
  { thresholds: ThresholdUnification.Always, precedence: { by: "rarity", names: "lowest", tiered: true }, slack: 100 },
];

const MODELLING: StrategyOptions[] = [{ share: 0.5 }];

const hyper = (options: StrategyOptions): StrategyOptions => ({ ...options, selection: LiteralSelection.All });

/** Order hyperresolution: all the failing atoms of a clause are chained away at once. */
export const engine: GoedelEngine<SaturationSettings> = saturationEngine((problem, settings) =>
  scheduleOf(problem, settings, PROVING.map(hyper), MODELLING.map(hyper)),
);
