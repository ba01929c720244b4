import { shortened } from "../../../../base/shortened.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, premiseLabel } from "../../../../formula/problem.js";
import { showRational } from "../../../../formula/rational.js";
import { Role } from "../../../../formula/symbols.js";
import { MAX_EXHIBIT_STEPS, type Entry, type Exhibit, type Step } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import { nativeName } from "../../../../syntax/spelling.js";
import { DISTINCTNESS, GOAL } from "../../clauses/clausify.js";
import { surveyOf } from "../../clauses/language.js";
import { OperatorForm, Sort, type ClauseLiteral, type OperatorId, type ClauseTerm } from "../../clauses/terms.js";
import type { Translation } from "../../clauses/translation.js";
import { premisesOf, type SaturationProof } from "../saturation/proof/proof.js";
import { MAX_LINES_WITH_PREMISES_FIRST, inOrderOfUse } from "./order-of-use.js";

/** A longer formula, term or clause is cut. */
const MAX_LENGTH = 600;
const MAX_NAMES = 80;

const RULES: Record<string, string> = {
  premise: "A countermodel puts each premise above every threshold.",
  goal: "A countermodel puts the goal below `root`.",
  translation: "What the cited formula says about its parts and thresholds.",
  definition: "What a name says about the parts of its formula, or a law of equality or of the order.",
  "distinct objects": "Distinct objects are unequal.",
  chaining: "`s < m` and `m < t` give `s < t`, after unification. The other comparisons of both lines stay.",
  hyperresolution: "Chaining through several atoms of one line at once.",
  factoring: "Of `s < A` and `t < A`, the second is needed only if `t < s`.",
  "irreflexivity resolution": "`t < t` is false, after unification.",
  "variable elimination": "Thresholds are dense, so `s < W | W < t` for all `W` gives `s < t`.",
  "subsumption resolution": "An instance of a cited line shows a comparison of the first one to be needless.",
  rewriting: "An equation that holds is applied to the first cited line.",
  superposition: "An equation above a threshold lets one side stand for the other there, after unification.",
  "equality resolution": "`t = t` has the value 1, after unification.",
  "equality factoring": "Two equations with one side in common are merged.",
};
const SIMPLIFICATION = "Comparisons that are false, or that imply another one of the line, are dropped.";

/** The refutation of `chaining` or `hyperres`, with what each new name stands for. */
export function orderClauseExhibit(proof: SaturationProof): Exhibit {
  const { translation, inferences } = proof;
  const { problem } = translation;
  const printer = new ClausePrinter(translation);
  const steps: Step[] = [];
  const inputs = new Map<number, number>();
  const inputStep = (source: number): Step => {
    const label = source === GOAL ? "assumed to fail" : premiseLabel(problem, source);
    return {
      conclusion: printer.formula(source === GOAL ? conclusionOf(problem) : problem.premises[source]),
      rule: source === GOAL ? "goal" : "premise",
      parents: [],
      note: typeof label === "number" ? `line ${label}` : cut(label),
    };
  };
  const inputAt = (source: number): number => {
    if (!inputs.has(source)) inputs.set(source, steps.push(inputStep(source)) - 1);
    return inputs.get(source) as number;
  };
  const goal = problem.goal !== undefined && inferences.some(({ source }) => source === GOAL) ? [GOAL] : [];
  const sources = new Set([...premisesOf(proof), ...goal]);
  const lineCount = sources.size + inferences.length;
  const isShort = lineCount <= MAX_LINES_WITH_PREMISES_FIRST;
  for (const source of isShort ? sources : goal) inputAt(source);
  const order = isShort ? inferences.keys() : inOrderOfUse(inferences.map(({ parents }) => parents));
  const positions = new Map<number, number>();
  for (const at of order) {
    if (steps.length >= MAX_EXHIBIT_STEPS) break;
    const { literals, rule, parents, source } = inferences[at];
    const isTranslated = source !== undefined && sources.has(source);
    const from = isTranslated ? [inputAt(source)] : parents.map((parent) => positions.get(parent) as number);
    const leaf = source === DISTINCTNESS ? "distinct objects" : "definition";
    const name = from.length === 0 ? leaf : rule.replaceAll("_", " ");
    positions.set(at, steps.push({ conclusion: printer.clause(literals), rule: name, parents: from }) - 1);
  }
  const rules = [...new Set(steps.map((step) => step.rule))].map((rule) => ({
    rule,
    words: RULES[rule] ?? SIMPLIFICATION,
  }));
  const omittedSteps = steps.length < MAX_EXHIBIT_STEPS ? 0 : lineCount - steps.length;
  return {
    kind: "several",
    parts: [
      { kind: "derivation", title: `Refutation of the order clauses in ${problem.logic.name}`, steps, omittedSteps },
      { kind: "legend", title: "Notation", entries: [...printer.notation(), ...rules] },
    ],
  };
}

function cut(text: string): string {
  return shortened(text, MAX_LENGTH);
}

/** Prints order clauses for people, and remembers what it has to explain. */
class ClausePrinter {
  private readonly names = new Map<OperatorId, string>();
  private readonly counts = new Map<string, number>();
  private readonly entries: Entry[] = [];
  private readonly variableNames: string[][] = [[], []];
  private hasDisjunction = false;
  /** Of the clause at hand. */
  private texts = new Map<ClauseTerm, string>();
  private variableCounts = [0, 0];

  constructor(private readonly translation: Translation) {}

  clause(literals: readonly ClauseLiteral[]): string {
    this.texts = new Map();
    this.variableCounts = [0, 0];
    this.hasDisjunction ||= literals.length > 1;
    return cut(literals.map((literal) => this.term(literal)).join(" | ")) || "contradiction";
  }

  formula(node: Formula): string {
    return printFormula(this.translation.problem.formulas, node, "unicode", MAX_LENGTH);
  }

  notation(): Entry[] {
    const { entries } = this;
    const threshold = this.translation.dense
      ? "a number between 0 and 1 that is the value of no formula"
      : "a number halfway between two neighbouring truth values";
    const variables = ["Any individual.", "Any threshold."].flatMap((words, sort) =>
      this.variableNames[sort].length > 0 ? [{ sign: this.variableNames[sort].slice(0, 4).join(", "), words }] : [],
    );
    return [
      {
        sign: "s < t",
        words: `Lines compare values and thresholds in a supposed countermodel. A threshold is ${threshold}.`,
      },
      ...(this.hasDisjunction ? [{ sign: "|", words: "Or: at least one of the comparisons holds." }] : []),
      ...variables,
      ...entries.slice(0, MAX_NAMES),
      ...(entries.length > MAX_NAMES
        ? [{ sign: "…", words: `${entries.length - MAX_NAMES} more names are left out.` }]
        : []),
    ];
  }

  /** The depth of terms is limited, so this may recurse. */
  private term(term: ClauseTerm): string {
    const { terms } = this.translation;
    let text = this.texts.get(term);
    if (text !== undefined) return text;
    if (terms.isVariable(term)) {
      const sort = terms.sort(term);
      text = this.variableNames[sort][this.variableCounts[sort]++] ??= this.fresh(sort === Sort.Threshold ? "W" : "X");
    } else {
      const args: string[] = [];
      for (const arg of terms.args(term)) args.push(this.term(arg));
      const { form } = terms.operators[terms.head(term)];
      if (form === OperatorForm.Less) text = args.join(" < ");
      else if (form === OperatorForm.Equals) text = `(${args.join(" = ")})`;
      else if (form === OperatorForm.Mirror) text = `(1 − ${args[0]})`;
      else text = applied(this.nameOf(terms.head(term)), args);
    }
    this.texts.set(term, (text = cut(text)));
    return text;
  }

  private nameOf(id: OperatorId): string {
    const name = this.names.get(id) ?? this.newName(id);
    this.names.set(id, name);
    return name;
  }

  private newName(id: OperatorId): string {
    const { terms, problem, rooted } = this.translation;
    const { symbols } = problem.formulas;
    const { form, source, sort, value } = terms.operators[id];
    if (form === OperatorForm.Object) return symbols.name(source);
    if (form === OperatorForm.Function || form === OperatorForm.Predicate) return nativeName(symbols.name(source));
    if (form === OperatorForm.Root) {
      const sign = this.isTaken("root") ? this.fresh("root") : "root";
      const goal =
        problem.goal === undefined
          ? "A fixed threshold."
          : "A threshold above the goal's value, and below those of its antecedents.";
      const top = " We may take it to be the greatest, so that all above it is 1.";
      this.entries.unshift({
        sign,
        words: value ? "The greatest threshold: all above it is 1." : goal + (rooted ? top : ""),
      });
      return sign;
    }
    if (value) return showRational(value);
    if (form === OperatorForm.Subformula || form === OperatorForm.Breach)
      return this.formulaName(source, form === OperatorForm.Breach);
    const node = terms.operators[terms.head(this.translation.compoundIn(source) as ClauseTerm)].source;
    const name = this.fresh(sort === Sort.Threshold ? "t" : "c");
    const words =
      sort === Sort.Individual
        ? `An individual that witnesses the ${problem.formulas.kind(node) === Kind.Forall ? "failure" : "truth"} of`
        : form === OperatorForm.Lower
          ? "A threshold below its first argument that witnesses the failure of"
          : "A threshold that witnesses the value of";
    this.entries.push({ sign: name, words, formula: this.formula(node) });
    return name;
  }

  private formulaName(node: Formula, isBreach: boolean): string {
    const { problem } = this.translation;
    const name = this.fresh(isBreach ? "B" : "F");
    const parameters = surveyOf(problem).free[node].map((variable) =>
      nativeName(problem.formulas.symbols.name(variable)),
    );
    const words = isBreach
      ? "Is 1 if this formula is below the threshold `W` with its antecedents above it, and otherwise 0:"
      : "Short for";
    this.entries.push({
      sign: applied(name, isBreach ? ["W", ...parameters] : parameters),
      words,
      formula: this.formula(node),
    });
    return name;
  }

  private fresh(stem: string): string {
    let number = this.counts.get(stem) ?? 1;
    while (this.isTaken(stem + number)) number++;
    this.counts.set(stem, number + 1);
    return stem + number;
  }

  private isTaken(name: string): boolean {
    const { symbols } = this.translation.problem.formulas;
    return [Role.Predicate, Role.Function].some((role) => symbols.find(name, role) !== undefined);
  }
}

function applied(name: string, args: string[]): string {
  return args.length === 0 ? name : `${name}(${args.join(", ")})`;
}
