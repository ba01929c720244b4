import type { Problem } from "../formula/problem.js";
import type { CertifiedClaims } from "../library/check.js";
import type { Reading } from "../library/request.js";
import { isProved, isUndecided, type Result } from "../library/result.js";
import { undecidedLines } from "./advice.js";
import { echoLines } from "./echo.js";
import { premisesLines } from "./premises-text.js";
import { oneLine, statusLine } from "./status-line.js";

/** In formulas of the problem (in each world of a modal model), or elements of the domain. */
const LARGE_MODEL = 50_000;

/** The SZS status line, and an account for people. An infinite model needs its `account` from the caller. */
export function answerText(reading: Reading, result: Result, name: string, engine?: string, account?: string): string {
  const { problem, view } = reading;
  const evidence = (form: string, text: string): string =>
    `% SZS output start ${form} for ${oneLine(name)}\n${text.trimEnd()}\n% SZS output end ${form} for ${oneLine(name)}`;
  const { infiniteModel, model = infiniteModel, proof, shown } = result;
  const verdict = isUndecided(result.status)
    ? undecidedLines(result.status, reading, engine)
    : [summary(reading, result)];
  const lines = [...echoLines(problem), ...verdict, ...degreeLines(result), ...premisesLines(problem, result)];
  if (model)
    lines.push(
      evidence(
        model.domain ? "FiniteModel" : "Model",
        shown ?? account ?? view.describeModel(problem, model, result.goalValue),
      ),
    );
  else if (shown) lines.push(evidence("Proof", shown));
  if (proof && !shown) {
    // As comments, the words for people leave the whole output readable as TPTP.
    const comments = lines
      .splice(0)
      .join("\n")
      .replace(/^(?!%)/gm, "% ");
    lines.push(comments, evidence(result.saturated ? "Saturation" : "CNFRefutation", proof));
  }
  return `${statusLine(result, name)}${lines.join("\n")}\n`;
}

/** Whether printing the result's model takes long enough to need the run's limits. */
export function hasLargeModel({ formulas }: Problem, { model }: Result): boolean {
  const worlds = model?.frame?.worlds.length ?? 1;
  return model !== undefined && Math.max(formulas.count * worlds, model.domain?.length ?? 0) > LARGE_MODEL;
}

function summary(
  { problem, view }: Reading,
  { status, logic, engine, model, infiniteModel, saturated }: Result,
): string {
  const { premises, goal } = problem;
  const credit = `(engine ${engine})`;
  if (isProved(status)) {
    if (goal === undefined) return `In ${logic}, the premises cannot all have ${view.designated} ${credit}.`;
    return `In ${logic}, the goal has ${view.designated} in every model${premises.length > 0 ? " of the premises" : ""} ${credit}.`;
  }
  if (saturated && !infiniteModel)
    return `In ${logic}, a complete search found no proof, so a model exists, which may be infinite ${credit}.`;
  const claim = goal === undefined ? `the premises can all have ${view.designated}` : "the goal has a countermodel";
  return `In ${logic}, ${claim} ${credit}.${model?.least ? " None has fewer worlds." : ""}`;
}

export function degreeLines({ degree, degreeAttained, degreeBounds }: CertifiedClaims): string[] {
  if (degreeBounds) return [`The degree of entailment lies between ${degreeBounds.lower} and ${degreeBounds.upper}.`];
  if (degree === undefined) return [];
  return [`The degree of entailment is ${degree}${degreeAttained === false ? ", which no model attains" : ""}.`];
}
