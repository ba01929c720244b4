import type { Engine } from "../engine.js";
import { saturationEngine } from "./search.js";
import { Selection, Thresholds } from "./settings.js";
import { scheduleOf, type Recipe } from "./strategies.js";

const PROVING: Recipe[] = [
  {},
  { thresholds: Thresholds.Compared, selection: Selection.Sparing },
  { filter: { tolerance: 1.5, depth: 3 } },
  { thresholds: Thresholds.Flat },
];

const MODELLING: Recipe[] = [{ selection: Selection.Sparing, share: 0.5 }];

/** Ordered chaining and irreflexivity resolution on maximal terms, with superposition for equality. */
export const engine: Engine = saturationEngine((problem, variant) => scheduleOf(problem, variant, PROVING, MODELLING));
