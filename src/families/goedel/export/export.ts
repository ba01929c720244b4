import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { TooManyVariables } from "../engines/open-formulas.js";
import type { GoedelProblem } from "../problem.js";
import { clauseLines } from "./clauses.js";
import { dimacsLines } from "./dimacs.js";
import { kripkeLines } from "./kripke.js";
import { smtlibLines } from "./smtlib.js";
import { nativeLines, tptpLines } from "./untranslated.js";

const WRITERS: Record<string, (problem: GoedelProblem, budget: Budget) => Iterable<string>> = {
  native: nativeLines,
  tptp: tptpLines,
  clauses: clauseLines,
  smtlib: smtlibLines,
  dimacs: dimacsLines,
  kripke: kripkeLines,
};

/** The problem in another language, line by line. If the target cannot express it, this throws before the first line. */
export function* exportLines(problem: GoedelProblem, target: string, budget: Budget): Iterable<string> {
  try {
    for (const line of WRITERS[target](problem, budget)) {
      budget.poll(8 + line.length);
      yield line;
    }
  } catch (error) {
    throw error instanceof TooManyVariables ? new InputFault("Inappropriate", error.message) : error;
  }
}
