import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import type { Formula } from "../../../formula/formulas.js";
import { modelName } from "../../../formula/symbols.js";
import { getEntry, type Evaluation, type Model } from "../../../kernel/model.js";
import { hasValue, type ValueIndex } from "../logics.js";
import { subformulasOf, tableFinder, type TableProblem } from "../problem.js";

/** An atom as a key of `model.values`. */
export function atomName({ formulas }: TableProblem, atom: Formula): string {
  return modelName(formulas.symbols, formulas.label(atom));
}

/** Computes the values of a problem's subformulas from those of its atoms. */
export class TableValuation {
  readonly atoms: Formula[];
  /** By formula. The caller sets those of the atoms, and `complete` the others. */
  readonly values: Uint8Array;
  private readonly compounds: Formula[];
  private readonly tableOf: ReturnType<typeof tableFinder>;

  constructor(private readonly problem: TableProblem) {
    const nodes = subformulasOf(problem);
    this.tableOf = tableFinder(problem);
    this.atoms = nodes.filter((node) => !this.tableOf(node));
    this.compounds = nodes.filter((node) => this.tableOf(node));
    this.values = new Uint8Array(problem.formulas.count);
  }

  /** Takes the atoms' values from a model, which may be any data. Returns why that failed, if it did. */
  *adopt(model: Model, budget: Budget): Task<string | undefined> {
    const { problem } = this;
    if (typeof model?.values !== "object" || model.values === null) return "the model has no `values`";
    for (const atom of this.atoms) {
      const name = atomName(problem, atom);
      const value: ValueIndex = problem.logic.values.indexOf(getEntry(model.values, name) as string);
      if (value < 0) return `the model gives \`${name}\` no value of ${problem.logic.name}`;
      this.values[atom] = value;
      if (budget.due(8)) yield;
    }
    yield* this.complete(budget);
    return undefined;
  }

  *complete(budget: Budget): Task<void> {
    const { formulas, logic } = this.problem;
    const { values } = this;
    for (const node of this.compounds) {
      let position = 0;
      for (const arg of formulas.args(node)) position = position * logic.values.length + values[arg];
      values[node] = this.tableOf(node)?.entries[position] as ValueIndex;
      if (budget.due(4)) yield;
    }
  }

  nameOfValue(node: Formula): string {
    return this.problem.logic.values[this.values[node]];
  }

  isDesignated(node: Formula): boolean {
    return hasValue(this.problem.logic.designated, this.values[node]);
  }
}

/** A countermodel gives each premise a designated value, and the goal another. It must list every atom. */
export function* evaluate(problem: TableProblem, model: Model, budget: Budget): Task<Evaluation> {
  const { premises, goal } = problem;
  const valuation = new TableValuation(problem);
  const fault = yield* valuation.adopt(model, budget);
  if (fault !== undefined) return { fault };
  const failing = premises.findIndex((premise) => !valuation.isDesignated(premise));
  if (failing >= 0) {
    const value = valuation.nameOfValue(premises[failing]);
    return { fault: `premise ${failing + 1} has the value ${value}, which is not designated` };
  }
  if (goal === undefined) return { goalValue: "" };
  const goalValue = valuation.nameOfValue(goal);
  return valuation.isDesignated(goal) ? { fault: `the goal has the designated value ${goalValue}` } : { goalValue };
}
