import { Budget } from "../src/base/budget.js";
import { runNow } from "../src/base/task.js";
import { compile } from "../src/families/goedel/engines/rgd/compile.js";
import type { Setting } from "../src/families/goedel/engines/rgd/queries.js";
import { Saturation } from "../src/families/goedel/engines/rgd/sequent-database.js";
import { Sequents } from "../src/families/goedel/engines/rgd/sequents.js";
import type { Segment } from "../src/solvers/store/segment.js";
import { generate } from "./families.js";
import { parseProblem } from "./parse.js";

/** The first ranks that rgd derives for a generated problem. */
export function derivedRanks(family: string, size: number, ranks: number): { setting: Setting; segments: Segment[] } {
  const budget = new Budget();
  const { circuit } = runNow(compile(parseProblem(generate(family, size).text), budget));
  const setting = { sequents: new Sequents(circuit), budget, seed: 0 };
  const saturation = new Saturation(setting, undefined);
  while (saturation.rank < ranks && runNow(saturation.advance()));
  return { setting, segments: saturation.store.segments };
}
