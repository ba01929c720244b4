import type { GoedelEngine } from "../../problem.js";
import { saturationEngine } from "./loop/search.js";
import { Selection, Thresholds, type SaturationSettings } from "./strategy/settings.js";
import { scheduleOf, type Recipe } from "./strategy/strategies.js";

const PROVING: Recipe[] = [
  { filtersFully: true, share: 2 },
  { thresholds: Thresholds.Compared, ratio: [1, 5, 0] },
  { filter: { tolerance: 1.5, depth: 3 }, thresholds: Thresholds.Shielded },
  { thresholds: Thresholds.Flat, precedence: { by: "rarity", names: "lowest", tiered: true }, slack: 100 },
];

const MODELLING: Recipe[] = [{ share: 0.5 }];

const hyper = (recipe: Recipe): Recipe => ({ ...recipe, selection: Selection.All });

/** Order hyperresolution: all the failing atoms of a clause are chained away at once. */
export const engine: GoedelEngine<SaturationSettings> = saturationEngine((problem, settings) =>
  scheduleOf(problem, settings, PROVING.map(hyper), MODELLING.map(hyper)),
);
