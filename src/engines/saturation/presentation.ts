import { DISTINCTNESS, GOAL } from "../../clauses/clausify.js";
import { ClausePrinter } from "../../clauses/print.js";
import { conclusionOf, premiseLabel, type Problem } from "../../logic/problem.js";
import { printFormula } from "../../syntax/print.js";
import { MAX_EXHIBIT_STEPS, type Exhibit, type Step } from "../exhibit.js";
import { premisesOf, type Proof } from "./proof.js";

/** `<->` shares its arguments, so a formula can be exponentially longer in print than in the input. */
const MAX_SHOWN_LENGTH = 200;

function sourcesOf(proof: Proof): number[] {
  const usesGoal =
    proof.translation.problem.goal !== undefined && proof.inferences.some(({ source }) => source === GOAL);
  return [...premisesOf(proof), ...(usesGoal ? [GOAL] : [])];
}

function formulaOf(problem: Problem, source: number): number {
  return source === GOAL ? conclusionOf(problem) : problem.premises[source];
}

function labelOf(problem: Problem, source: number): string {
  const label = source === GOAL ? problem.goalLabel : premiseLabel(problem, source);
  return typeof label === "number" ? `line_${label}` : label;
}

export function exhibitOf(proof: Proof): Exhibit {
  const { translation, inferences } = proof;
  const { problem } = translation;
  const sources = sourcesOf(proof);
  if (sources.length + inferences.length > MAX_EXHIBIT_STEPS) {
    return { kind: "omitted", summary: `The refutation has ${inferences.length} steps, too many to show.` };
  }
  const printer = new ClausePrinter(translation);
  const steps: Step[] = sources.map((source) => ({
    conclusion: printFormula(problem.formulas, formulaOf(problem, source), "unicode", MAX_SHOWN_LENGTH),
    rule: source === GOAL ? "goal" : "premise",
    parents: [],
    note: source === GOAL ? "assumed to fail at root" : labelOf(problem, source).replace(/^line_/, "line "),
  }));
  for (const { literals, rule, parents, source } of inferences) {
    const input = source === undefined ? -1 : sources.indexOf(source);
    const leaf = source === DISTINCTNESS ? "distinct objects" : "definition";
    steps.push({
      conclusion: printer.clause(literals),
      rule: input < 0 && parents.length === 0 ? leaf : rule.replaceAll("_", " "),
      parents: input >= 0 ? [input] : parents.map((parent) => parent + sources.length),
    });
  }
  return { kind: "derivation", title: "Refutation of the order clauses", steps };
}
