import { awaited, type Task } from "../../../../base/task.js";
import type { Formulas } from "../../../../formula/formulas.js";
import type { Context } from "../../../../kernel/engine.js";
import type { Copy } from "../../../../solvers/sat/sharing/copy.js";
import type { Comparisons } from "./comparisons.js";

/**
 * The end of an encoding. Make it before any search: up to here, nothing may depend on the seed or the time. All that is
 * added later must hold in every countermodel that obeys these clauses.
 */
export class EncodingEnd {
  readonly variables: number;
  readonly steps: number;
  readonly units: number;

  /** The label names the engine, and each choice of it that the variables do not show, such as a broken symmetry. */
  constructor(
    readonly label: string,
    readonly formulas: Formulas,
    readonly comparisons: Comparisons,
  ) {
    const { core } = comparisons.solver;
    this.variables = core.variables;
    this.units = core.trailSize;
    this.steps = comparisons.log?.count ?? 0;
  }

  /** Finds the other entrants of the race with this encoding. From now on the solver shares clauses with them. */
  *joinCopies(context: Context): Task<Copy | undefined> {
    const commons = context.commons?.();
    return commons && (yield* (yield* awaited(import("./shared-comparisons.js"))).join(this, commons, context));
  }
}
