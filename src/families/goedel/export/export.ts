import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { suggestion } from "../../../base/suggest.js";
import { TooManyVariables } from "../engines/open-formulas.js";
import type { GoedelProblem } from "../problem.js";
import { clauseLines } from "./clauses.js";
import { dimacsLines } from "./dimacs.js";
import { kripkeLines } from "./kripke.js";
import { smtlibLines } from "./smtlib.js";
import { nativeLines, tptpLines } from "./sources.js";

const WRITERS = {
  native: nativeLines,
  tptp: tptpLines,
  clauses: clauseLines,
  smtlib: smtlibLines,
  dimacs: dimacsLines,
  kripke: kripkeLines,
} satisfies Record<string, (problem: GoedelProblem, budget: Budget) => Iterable<string>>;

export type Target = keyof typeof WRITERS;
export const TARGETS = Object.keys(WRITERS) as Target[];

export function parseTarget(name: string): Target {
  const target = TARGETS.find((known) => known === name);
  if (!target) throw new InputFault("UsageError", `unknown target \`${name}\`: ${suggestion(name, TARGETS)}`);
  return target;
}

/** The problem in another language, line by line. If the target cannot express it, this throws before the first line. */
export function* exportLines(problem: GoedelProblem, target: Target, budget: Budget): Iterable<string> {
  try {
    for (const line of WRITERS[target](problem, budget)) {
      budget.poll(8 + line.length);
      yield line;
    }
  } catch (error) {
    throw error instanceof TooManyVariables ? new InputFault("Inappropriate", error.message) : error;
  }
}
