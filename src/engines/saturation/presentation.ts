import { DISTINCTNESS, GOAL } from "../../clauses/clausify.js";
import { ClausePrinter, tptpName } from "../../clauses/print.js";
import { conclusionOf, premiseLabel, type Problem } from "../../logic/problem.js";
import { printFormula } from "../../syntax/print.js";
import { MAX_EXHIBIT_STEPS, type Exhibit, type Step } from "../exhibit.js";
import type { Attempt } from "./attempt.js";
import { premisesOf, type Proof } from "./proof.js";

/** `<->` shares its arguments, so a formula can be exponentially longer in print than in the input. */
const MAX_FORMULA_LENGTH = 1 << 22;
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

/** The refutation as TSTP steps, from the named input formulas to `$false`. */
export function tstpOf(proof: Proof): string {
  const { problem } = proof.translation;
  const printer = new ClausePrinter(proof.translation, "tptp");
  const counts = new Map<string, number>();
  const unique = (stem: string): string => {
    let name = stem;
    while (counts.has(name)) {
      counts.set(stem, (counts.get(stem) as number) + 1);
      name = `${stem}_${counts.get(stem)}`;
    }
    counts.set(name, 1);
    return tptpName(name);
  };
  const lines: string[] = [];
  const inputs = new Map<number, string>();
  for (const source of sourcesOf(proof)) {
    const label = labelOf(problem, source);
    const name = unique(label);
    const text = printFormula(problem.formulas, formulaOf(problem, source), "tptp", MAX_FORMULA_LENGTH);
    lines.push(
      `fof(${name}, ${source === GOAL ? "conjecture" : "axiom"}, ${text}, file(problem, ${tptpName(label)})).`,
    );
    inputs.set(source, name);
  }
  const names: string[] = [];
  proof.inferences.forEach(({ literals, rule, parents, source }, i) => {
    const input = source === undefined ? undefined : inputs.get(source);
    let annotation = `inference(${rule}, [status(thm)], [${parents.map((parent) => names[parent]).join(", ")}])`;
    if (input) annotation = `inference(${rule}, [status(${source === GOAL ? "cth" : "esa"})], [${input}])`;
    else if (parents.length === 0) {
      annotation = `introduced(${source === DISTINCTNESS ? "theory, [distinct_objects]" : "definition, [subformula]"}, [])`;
    }
    names.push(unique(`c${i + 1}`));
    const role = source === GOAL ? "negated_conjecture" : "plain";
    lines.push(`cnf(${names[i]}, ${role}, ${printer.clause(literals)}, ${annotation}).`);
  });
  return lines.join("\n");
}

/** The clauses of a saturated set, as TSTP. */
export function saturatedTstpOf({ saturation, encoding }: Attempt): string {
  const { translation } = encoding;
  const printer = new ClausePrinter(translation, "tptp");
  const thresholds = translation.dense ? "a dense set of thresholds" : `${translation.reading.values} truth values`;
  const lines = saturation.active.clauses
    .filter(({ retired }) => !retired)
    .map((clause) => encoding.decodeClause(clause, (index, sort) => translation.terms.variable(index, sort)))
    .map((literals, i) => `cnf(c${i + 1}, plain, ${printer.clause(literals)}).`);
  return [`% Saturated over ${thresholds}.`, ...lines].join("\n");
}

export function exhibitOf(proof: Proof): Exhibit {
  const { translation, inferences } = proof;
  const { problem } = translation;
  const sources = sourcesOf(proof);
  if (sources.length + inferences.length > MAX_EXHIBIT_STEPS) {
    return { kind: "omitted", summary: `The refutation has ${inferences.length} steps, too many to show.` };
  }
  const printer = new ClausePrinter(translation, "unicode");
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
