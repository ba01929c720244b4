import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import type { Formula } from "../../../../../formula/formulas.js";
import { conclusionOf } from "../../../../../formula/problem.js";
import { showRational } from "../../../../../formula/rational.js";
import { OperatorForm, Sort, type OperatorId, type ClauseTerm } from "../../../clauses/terms.js";
import type { Translation } from "../../../clauses/translation.js";
import type { GoedelProblem } from "../../../problem.js";
import type { LemmaHint, ClauseLemma, SaturationProof, LemmaInstance } from "./proof.js";

export type CertificateLine = (string | number | number[] | CertificateLine)[];

const NAMED: Partial<Record<OperatorForm, string>> = {
  [OperatorForm.Function]: "function",
  [OperatorForm.Predicate]: "predicate",
  [OperatorForm.Object]: "object",
};
const FIXED = ["less", "equal", "root", "mirror"];

/** The proof in the form of docs/internals/first-order-certificates.md. */
export function* certificateOf(proof: SaturationProof, budget: Budget): Task<string> {
  const writer = new FirstOrderCertificateWriter(proof.translation);
  for (const lemma of proof.lemmas) {
    writer.addLemma(lemma);
    if (budget.due(200 * (1 + lemma.hints.length))) yield;
  }
  return writer.lines.join("\n");
}

/** Each line defines one thing, which later lines refer to by the line's number. */
export class FirstOrderCertificateWriter {
  readonly lines: string[] = [];
  private readonly lemmas = new Map<ClauseLemma, number>();
  private readonly terms = new Map<ClauseTerm, number>();
  private readonly operators = new Map<OperatorId, number>();
  private readonly formulas = new Map<Formula, number>();
  private occurrences: FormulaOccurrences | undefined;

  constructor(private readonly translation: Translation) {
    this.add(["reading", translation.dense ? "dense" : "levels"]);
  }

  addLemma(lemma: ClauseLemma): void {
    const literals = lemma.literals.map((literal) => this.term(literal));
    // A clause's last unfolding comes first among its hints, but its witness is made from those of the earlier ones.
    const hints = lemma.hints.toReversed().map((hint) => this.hint(hint));
    this.lemmas.set(lemma, this.add(["clause", literals, hints.reverse()]));
  }

  add(line: CertificateLine): number {
    return this.lines.push(JSON.stringify(line)) - 1;
  }

  private hint(hint: LemmaHint): CertificateLine {
    switch (hint.kind) {
      case "premise":
        return ["premise", hint.position, this.term(hint.threshold)];
      case "goal":
        return ["goal"];
      case "either":
        return ["either", this.term(hint.literal)];
      case "unfold":
        return [
          "unfold",
          this.term(hint.literal),
          hint.choice,
          ...(hint.any === undefined ? [] : [this.term(hint.any)]),
        ];
      case "use":
        return ["use", ...this.use(hint)];
      case "eliminate":
        return ["eliminate", ...this.use(hint), this.term(hint.variable)];
      case "rewrite":
        return ["rewrite", this.term(hint.equation), this.term(hint.from), this.term(hint.to)];
    }
  }

  private use({ lemma, images }: LemmaInstance): CertificateLine {
    return [this.lemmas.get(lemma) as number, images.flat().map((term) => this.term(term))];
  }

  /** A witness refers to a literal, which may hold other witnesses to any depth: hence the explicit stack. */
  term(root: ClauseTerm): number {
    const { terms } = this.translation;
    for (const open = [root]; open.length > 0;) {
      const term = open[open.length - 1];
      const operator = terms.operatorOf(term);
      const args = this.terms.has(term) ? [] : terms.args(term);
      const isWitness = operator?.form === OperatorForm.Witness || operator?.form === OperatorForm.Lower;
      const missing = (isWitness ? [...args, operator.source] : args).filter((part) => !this.terms.has(part));
      for (const part of missing) open.push(part);
      if (missing.length > 0) continue;
      open.pop();
      if (this.terms.has(term)) continue;
      const line: CertificateLine = operator
        ? ["term", this.operator(terms.head(term)), args.map((arg) => this.terms.get(arg) as number)]
        : [terms.sort(term) === Sort.Individual ? "individual" : "threshold", terms.head(term) >> 1];
      this.terms.set(term, this.add(line));
    }
    return this.terms.get(root) as number;
  }

  operator(id: OperatorId): number {
    let number = this.operators.get(id);
    if (number === undefined) this.operators.set(id, (number = this.add(this.declaration(id))));
    return number;
  }

  private declaration(id: OperatorId): CertificateLine {
    const { terms, problem } = this.translation;
    const { form, source, value } = terms.operators[id];
    const named = NAMED[form];
    if (id < FIXED.length) return [FIXED[id]];
    if (named) return [named, problem.formulas.symbols.name(source)];
    if (form === OperatorForm.Level) return ["level", source];
    if (value) return ["constant", showRational(value)];
    if (form === OperatorForm.Subformula || form === OperatorForm.Breach) {
      return [form === OperatorForm.Breach ? "breach" : "value", this.formula(source)];
    }
    return ["witness", this.terms.get(source) as number];
  }

  /** A certificate names a subformula by its path from a premise or the goal. This writes the steps not yet written. */
  private formula(node: Formula): number {
    const { parents, positions } = (this.occurrences ??= occurrencesIn(this.translation.problem));
    const path: Formula[] = [];
    for (let at = node; at >= 0 && !this.formulas.has(at); at = parents[at]) path.push(at);
    for (const at of path.reverse()) {
      const whole: CertificateLine = positions[at] < 0 ? ["goal"] : ["premise", positions[at]];
      const line = parents[at] < 0 ? whole : ["part", this.formulas.get(parents[at]) as number, positions[at]];
      this.formulas.set(at, this.add(line));
    }
    return this.formulas.get(node) as number;
  }
}

/**
 * Where each formula occurs: a parent, and its position among that one's arguments. A premise has the parent −1 and its
 * position among the premises; the goal has −1 for both. A formula that does not occur has the parent −2.
 */
interface FormulaOccurrences {
  parents: Int32Array;
  positions: Int32Array;
}

function occurrencesIn(problem: GoedelProblem): FormulaOccurrences {
  const { formulas } = problem;
  const parents = new Int32Array(formulas.count).fill(-2);
  const positions = new Int32Array(formulas.count);
  const place = (node: Formula, parent: number, position: number): void => {
    if (parents[node] !== -2) return;
    parents[node] = parent;
    positions[node] = position;
  };
  place(conclusionOf(problem), -1, -1);
  problem.premises.forEach((premise, position) => place(premise, -1, position));
  for (let node = parents.length - 1; node >= 0; node--) {
    if (parents[node] !== -2) for (let i = 0; i < formulas.arity(node); i++) place(formulas.arg(node, i), node, i);
  }
  return { parents, positions };
}
