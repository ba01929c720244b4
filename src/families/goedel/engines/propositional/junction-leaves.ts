import type { Budget } from "../../../../base/budget.js";
import type { Formula, Formulas, Kind } from "../../../../formula/formulas.js";

/** Takes nested conjunctions, or nested disjunctions, apart. The leaves of p ∧ (q ∧ (r ∨ s)) are p, q and r ∨ s. */
export class JunctionLeaves {
  readonly leaves: Formula[] = [];
  /**
   * For each formula on the way: the junction that it is a part of. A root has `~position`, by its position among the
   * roots.
   */
  readonly parents = new Map<Formula, number>();

  constructor(formulas: Formulas, roots: readonly Formula[], junction: Kind, budget: Budget) {
    const { parents } = this;
    roots.forEach((root, position) => parents.has(root) || parents.set(root, ~position));
    for (const node of parents.keys()) {
      budget.poll(8);
      if (formulas.kind(node) !== junction) this.leaves.push(node);
      else for (const part of formulas.args(node)) if (!parents.has(part)) parents.set(part, node);
    }
  }
}
