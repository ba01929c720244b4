import type { Model } from "../../../kernel/model.js";
import { valuesIn, type LogicalMatrix, type ValueSet } from "../logics.js";
import type { TableProblem } from "../problem.js";

export function setText({ values }: LogicalMatrix, set: ValueSet): string {
  return `{${valuesIn(set)
    .map((value) => values[value])
    .join(", ")}}`;
}

export function* modelLines({ logic, goal }: TableProblem, model: Model, goalValue?: string): Iterable<string> {
  for (const [atom, value] of Object.entries(model.values)) yield `${atom.replace(/\p{C}/gu, "\ufffd")} = ${value}`;
  const ofGoal = goal === undefined || goalValue === undefined ? "" : `The goal has the value ${goalValue}. `;
  yield `${ofGoal}The designated values are ${setText(logic, logic.designated)}.`;
}

export function describeModel(problem: TableProblem, model: Model, goalValue: string | undefined): string {
  return [...modelLines(problem, model, goalValue)].join("\n");
}
