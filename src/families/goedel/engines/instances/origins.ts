import { withRoom } from "../../../../base/arrays.js";
import type { Formula, Formulas } from "../../../../formula/formulas.js";

/** How a term or formula came to be. The search prefers instances whose terms are early and stem from the goal. */
export interface TermOrigin {
  /**
   * 0 for a part of the problem. What an instance first made is one generation later than the terms that it matched.
   */
  generation: number;
  /** Whether the goal had a part in that. */
  fromGoal: boolean;
}

/** The origin of each term and formula that the search has met. */
export class TermOrigins {
  /** By node: 0 if it has no origin yet, and otherwise 2 + 2 · generation, plus 1 if it is from the goal. */
  private codes = new Int32Array(16);

  constructor(private readonly formulas: Formulas) {}

  /** Gives this origin to the formula and all its parts that have none. Returns how many nodes it visited. */
  record(formula: Formula, { generation, fromGoal }: TermOrigin): number {
    const { formulas } = this;
    const codes = (this.codes = withRoom(this.codes, formulas.count));
    const pending = [formula];
    for (const node of pending) {
      if (codes[node] > 0) continue;
      codes[node] = 2 + 2 * generation + Number(fromGoal);
      for (let i = 0; i < formulas.arity(node); i++) pending.push(formulas.arg(node, i));
    }
    return pending.length;
  }

  generationOf(node: Formula): number {
    return Math.max(0, (this.codes[node] >> 1) - 1);
  }

  isFromGoal(node: Formula): boolean {
    return (this.codes[node] & 1) === 1;
  }

  of(node: Formula): TermOrigin {
    return { generation: this.generationOf(node), fromGoal: this.isFromGoal(node) };
  }

  /** By generation, and within one generation those from the goal first. */
  oldestFirst(nodes: readonly Formula[]): Formula[] {
    return nodes.toSorted((a, b) => (this.codes[a] ^ 1) - (this.codes[b] ^ 1));
  }
}
