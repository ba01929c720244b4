import type { Engine } from "../engine.js";
import { saturationEngine } from "./search.js";
import { Selection, Thresholds } from "./settings.js";
import { scheduleOf, type Recipe } from "./strategies.js";

const hyper = (recipe: Recipe): Recipe => ({ ...recipe, selection: Selection.All });

const PROVING = [{}, { thresholds: Thresholds.Compared }, { filter: { tolerance: 1.5, depth: 3 } }].map(hyper);

const MODELLING = [{ share: 0.5 }].map(hyper);

/** Order hyperresolution: all the failing atoms of a clause are chained away at once. */
export const engine: Engine = saturationEngine((problem, variant) => scheduleOf(problem, variant, PROVING, MODELLING));
