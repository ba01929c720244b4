import { Budget } from "../src/base/budget.js";
import { runNow } from "../src/base/task.js";
import { compile } from "../src/families/goedel/engines/rgd/compile.js";
import type { RgdEnvironment } from "../src/families/goedel/engines/rgd/queries.js";
import { SequentDatabase } from "../src/families/goedel/engines/rgd/sequent-database.js";
import { Sequents } from "../src/families/goedel/engines/rgd/sequents.js";
import type { Segment } from "../src/solvers/store/segment.js";
import { generate } from "./families.js";
import { parseProblem } from "./parse.js";

/** The first ranks that rgd derives for a generated problem. */
export function derivedRanks(
  family: string,
  size: number,
  ranks: number,
): { environment: RgdEnvironment; segments: Segment[] } {
  const budget = new Budget();
  const { circuit } = runNow(compile(parseProblem(generate(family, size).text), budget));
  const environment = { sequents: new Sequents(circuit), budget, seed: 0 };
  const database = new SequentDatabase(environment, undefined);
  while (database.rank < ranks && runNow(database.advance()));
  return { environment, segments: database.store.segments };
}
