import type { GoedelEngine } from "../../problem.js";
import { aboundsInComparisons } from "./comparisons.js";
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

/** Order hyperresolution: contradictory chains are closed in one step, and so are all the failing atoms of a clause. */
export const engine: GoedelEngine<SaturationSettings> = saturationEngine((problem, settings) => {
  // A relevance filter would go first on many premises, and it cuts long chains.
  const proving = aboundsInComparisons(problem) ? PROVING.filter(({ filter }) => !filter) : PROVING;
  return scheduleOf(problem, settings, proving.map(hyper), MODELLING.map(hyper));
});
