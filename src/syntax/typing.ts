import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Formula, Formulas } from "../formula/formulas.js";
import { cited, type Input } from "./input.js";
import { INDIVIDUALS, TffSignature } from "./signature.js";
import { withoutSorts } from "./sort-tags.js";
import type { Purpose } from "./statements.js";

/** The signatures of typed theories, for their goals. */
const theories = new WeakMap<Formulas, TffSignature>();

/** The types of one TPTP text with its includes. An untyped text has no signature, and pays nothing for one. */
export class Typing {
  signature: TffSignature | undefined;

  constructor(
    private readonly input: Input,
    private readonly formulas: Formulas,
    private readonly purpose: Purpose,
    private readonly budget: Budget,
  ) {}

  begin(): TffSignature {
    if (!this.signature) {
      this.signature = new TffSignature(this.formulas, this.budget, theories.get(this.formulas));
      if (this.purpose !== "goal") this.signature.adoptUntyped();
    }
    return this.signature;
  }

  /** Replaces the formulas by ones without sorts. */
  *finish(premises: Formula[], conjectures: readonly { formula: Formula }[]): Task<void> {
    const { signature, formulas, budget } = this;
    if (!signature) return;
    if (this.purpose !== "problem") this.demandOneSort(signature);
    if (this.purpose === "premises") theories.set(formulas, signature);
    const unsorted = yield* withoutSorts(formulas, signature, budget);
    if (!unsorted) return;
    for (let position = 0; position < premises.length; position++) {
      premises[position] = unsorted.premise(premises[position]);
      if (budget.due(8)) yield;
    }
    for (const conjecture of conjectures) {
      conjecture.formula = unsorted.conjecture(conjecture.formula);
      if (budget.due(8)) yield;
    }
  }

  /** With several sorts the translation of the premises depends on the goal, so they cannot be kept for many goals. */
  private demandOneSort(signature: TffSignature): void {
    const ofTheory = this.purpose === "goal" ? (theories.get(this.formulas)?.used ?? [INDIVIDUALS]) : [];
    const [first, second] = new Set([...ofTheory, ...signature.used]);
    if (second === undefined) return;
    const cause = `an open theory and its goals may use only one sort, not both ${cited(first)} and ${cited(second)}`;
    throw this.input.fault("Inappropriate", `${cause}: give the premises and the goal as one problem`, 0);
  }
}
