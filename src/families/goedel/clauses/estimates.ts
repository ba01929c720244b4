import { isTerm, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { occurring } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";

const CAP = 1e6;
/** A formula that is reached in several ways gets one definition once it has this many connectives and atoms. */
const SHARED_SIZE = 48;

/**
 * How many clauses each formula would unfold into if no subformula were named. For example, `(p & q) | (r & s)` gives
 * four where it holds and two where it fails. The counts are rough, and only the choice of names depends on them.
 */
export class ClauseCountEstimates {
  /** By formula: the count for `w < A`, for `A < w`, and for a breach of A (see `OperatorForm.Breach`). */
  readonly holding: Float32Array;
  readonly failing: Float32Array;
  readonly breached: Float32Array;
  private readonly sizes: Float32Array;
  private readonly uses: Float32Array;

  /**
   * `copies` is how often an implication is spelt out: once for dense thresholds, and otherwise once for each level.
   */
  constructor(problem: GoedelProblem, copies: number) {
    const { formulas } = problem;
    const marks = occurring(problem);
    const table = (): Float32Array => new Float32Array(marks.length);
    const [holding, failing] = [(this.holding = table()), (this.failing = table())];
    const breached = (this.breached = table());
    this.sizes = table();
    this.uses = table();
    for (let node = 0; node < marks.length; node++) {
      if (!marks[node]) continue;
      const kind = formulas.kind(node);
      holding[node] = failing[node] = breached[node] = this.sizes[node] = 1;
      if (kind === Kind.Atom || kind === Kind.Constant || isTerm(kind)) continue;
      const parts = formulas.args(node);
      const [a, b] = parts;
      const sum = (of: Float32Array): number => parts.reduce((total, part) => total + of[part], 0);
      const product = (of: Float32Array): number => parts.reduce((total, part) => Math.min(CAP, total * of[part]), 1);
      let counts: [holding: number, failing: number, breached?: number];
      let repeats = copies;
      if (kind === Kind.Implies || kind === Kind.AtMost) {
        const gap = holding[a] + (b === FALSE ? 0 : breached[b]);
        counts = [copies * failing[a] * holding[b], gap ** copies, gap];
      } else if (kind === Kind.Less) {
        const gap = holding[b] + failing[a];
        counts = [gap ** copies, copies * failing[b] * holding[a], gap];
      } else if (kind === Kind.Delta) counts = [copies * holding[a], failing[a] ** copies];
      else {
        repeats = 1;
        if (kind === Kind.And) counts = [sum(holding), product(failing), product(breached)];
        else if (kind === Kind.Or) counts = [product(holding), sum(failing)];
        else if (kind === Kind.Inv) counts = [failing[a], holding[a]];
        else if (kind === Kind.Forall) counts = [holding[a], failing[a], breached[a]];
        else if (kind === Kind.Exists) counts = [holding[a], failing[a]];
        else throw unexpectedKind(kind);
      }
      holding[node] = Math.min(CAP, counts[0]);
      failing[node] = Math.min(CAP, counts[1]);
      breached[node] = Math.min(CAP, counts[2] ?? counts[1]);
      this.sizes[node] = Math.min(CAP, 1 + repeats * sum(this.sizes));
      for (const part of parts) this.uses[part] += repeats;
    }
  }

  isLargeAndShared(node: Formula): boolean {
    return this.uses[node] > 1 && this.sizes[node] >= SHARED_SIZE;
  }
}
