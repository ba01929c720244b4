import { withRoom } from "../../../../base/arrays.js";
import type { Formula, Formulas } from "../../../../formula/formulas.js";

/** How a formula or term came to be. */
export interface Origin {
  /** The length of the chain of instances that first made it. */
  generation: number;
  /** Whether the goal had a part in that. */
  fromGoal: boolean;
}

export class Origins {
  /** By node: 0 if it has no origin yet, and otherwise 2 + 2 · generation, plus 1 if it is from the goal. */
  private codes = new Int32Array(16);

  constructor(private readonly formulas: Formulas) {}

  /** Gives this origin to the formula and all its parts that have none. Returns how many those are. */
  record(formula: Formula, { generation, fromGoal }: Origin): number {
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

  of(node: Formula): Origin {
    return { generation: this.generationOf(node), fromGoal: this.isFromGoal(node) };
  }

  oldestFirst(nodes: readonly Formula[]): Formula[] {
    return nodes.toSorted((a, b) => (this.codes[a] ^ 1) - (this.codes[b] ^ 1));
  }
}
