import { host } from "#host";
import type { Formula } from "../../../../formula/formulas.js";
import { premiseLabel } from "../../../../formula/problem.js";
import { quoted } from "../../../../formula/symbols.js";
import type { GoedelProblem } from "../../problem.js";
import { asciiOf } from "./spelling.js";

/** A formula of the problem, with its name and its quoted file name in ASCII. */
export interface InputFormula {
  formula: Formula;
  label: string;
  file: string;
}

export function premiseInput(problem: GoedelProblem, position: number): InputFormula {
  const label = premiseLabel(problem, position);
  const run = problem.provenance?.runs.findLast(({ first }) => first <= position);
  return {
    formula: problem.premises[position],
    label: typeof label === "number" ? `line_${label}` : asciiOf(label),
    file: fileName(problem, run?.file),
  };
}

/** The formulas whose conjunction is the goal. */
export function goalInputs(problem: GoedelProblem): InputFormula[] {
  const { goal, goalLabel, provenance } = problem;
  if (goal === undefined) return [];
  const read = provenance?.conjectures ?? [];
  const parts = read.length > 1 ? problem.formulas.args(goal) : [goal];
  // A goal may have been put to the premises after they were read.
  const isRead =
    read.length > 0 && read.length === parts.length && read.every(({ formula }, i) => formula === parts[i]);
  if (!isRead) return [{ formula: goal, label: asciiOf(goalLabel), file: fileName(problem, undefined) }];
  return read.map(({ formula, label, file }) => ({ formula, label: asciiOf(label), file: fileName(problem, file) }));
}

/** A file as seen from the problem's folder, so that a derivation does not depend on where that is. */
function fileName({ file: own = "input" }: GoedelProblem, file = own): string {
  const { files } = host;
  // Without files there are no includes, so every formula comes from the problem's own text.
  if (!files) return quoted(asciiOf(own.slice(own.lastIndexOf("/") + 1)));
  const path = file === own ? files.nameOf(own) : files.relative(files.folderOf(own), file);
  return quoted(asciiOf(path));
}
