import { Budget } from "../../src/base/budget.js";
import { InputFault } from "../../src/base/errors.js";
import { runNow } from "../../src/base/task.js";
import { GD, type GoedelLogic } from "../../src/families/goedel/logics.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { printFormula } from "../../src/syntax/print.js";
import { readProblem, type ReadSettings } from "../../src/syntax/read.js";

export const DEFAULT_READING = { logic: GD, isDefaultLogic: true };

export function read(
  text: string | Uint8Array,
  settings: Partial<ReadSettings<GoedelLogic>> = {},
  file?: string,
): GoedelProblem {
  return runNow(
    readProblem(
      { text, file },
      { ...settings, logic: settings.logic ?? GD, isDefaultLogic: !settings.logic },
      new Budget(),
    ),
  );
}

/** The problem on one line of native syntax. */
export function shown({ formulas, premises, goal }: GoedelProblem): string {
  const texts = premises.map((premise) => printFormula(formulas, premise));
  return `${texts.join("; ")} |- ${goal === undefined ? "" : printFormula(formulas, goal)}`.trim();
}

/** `Status line:column message` */
export function faultOf(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof InputFault)
      return `${error.status} ${error.place.line}:${error.place.column} ${error.message}`;
    throw error;
  }
  return "no fault";
}
