import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { sidesOf } from "../../../../syntax/print.js";
import { negation, type Fact, type OrderFacts } from "../../check/order-facts.js";
import type { CertificateCursor, Declarations, CertificateLine } from "./declarations.js";
import type { Reason } from "./legend.js";
import { holds, isSameFact, keyOf, type ProofLine, type ProofLines } from "./proof-lines.js";

/** No form shows nearly this many lines, so a longer certificate is not read to its end. */
const MAX_LINES = 100_000;
/** A longer run of consequences is one line of resolution. */
const MAX_BLOCK_LINES = 16;

/** What the parts of one proof share: the certificate that is being read, and the lines that are being written. */
export interface ProofDraft {
  cursor: CertificateCursor;
  lines: ProofLines;
  order: OrderFacts;
  budget: Budget;
  /** The number of truth values that the steps count on. */
  values: number;
}

/** A `given` step: what it asserts, its source, and the rest of its entry. */
export interface Given {
  fact: Fact;
  source: string;
  /** The number of a premise, from 1, or those that a rule lists. */
  numbers: number[];
  formulas: Formula[];
}

/**
 * A step of the certificate. An axiom, which is a step that cites no other, is shown where possible as the reason of
 * the line that uses it, and then gets no line of its own.
 */
interface CertificateStep {
  clause: number[];
  line?: ProofLine;
  axiom?: { reasons: Reason[]; chain?: Fact[] };
}

/** A step whose literals are all false but `literal`, or all false if that is 0. */
interface Consequence {
  step: CertificateStep;
  literal: number;
}

/**
 * Turns an order refutation (docs/internals/certificate-format.md) into lines that reason forwards, as one would by
 * hand. Resolving `(p → q) < 1` with an axiom about → becomes the one line `q < p`, with the reason `def. →`.
 */
export class OrderProofWriter {
  private readonly variables: Fact[] = [holds(TRUE)];
  private readonly steps: CertificateStep[] = [{ clause: [] }];
  /** Disjunctions with the value 1 whose line lists their parts. */
  private readonly spelledOut = new Map<Formula, ProofLine>();
  private readonly unfoldings = new Map<Formula, Map<string, Reason[]>>();

  constructor(
    private readonly draft: ProofDraft,
    private readonly declarations: Declarations,
    private readonly lineOfGiven: (given: Given) => ProofLine,
  ) {}

  /** The line with the contradiction, or undefined if the proof is too long to be read. */
  *read(): Task<ProofLine | undefined> {
    const { cursor, lines, budget } = this.draft;
    const { nodes } = this.declarations;
    let last: CertificateStep | undefined;
    while (!cursor.isAtEnd && !cursor.isAtBlock) {
      if (lines.all.length > MAX_LINES) return undefined;
      const entry = cursor.next();
      const [head, first, second] = entry as [string, number, number];
      if (head === "values") this.draft.values = first;
      else if (head === "at-most") this.variables.push({ small: nodes[first], large: nodes[second], strict: 0 });
      else if (!this.declarations.take(entry)) this.steps.push((last = this.stepOf(entry)));
      if (budget.due(64 + (Array.isArray(second) ? 8 * second.length : 0))) yield;
    }
    const line = this.lineOf(last as CertificateStep);
    return line.facts.length === 0 ? line : lines.add([], ["order"], [line]);
  }

  private stepOf(entry: CertificateLine): CertificateStep {
    const { lines } = this.draft;
    const [rule, literals, detail] = entry as [string, number[], unknown];
    const clause = [...new Set(literals)].filter((literal) => !lines.isAbsurd(this.factOf(literal)));
    if (clause.some((literal) => lines.isAbsurd(this.factOf(-literal)))) return { clause };
    if (rule === "given") return { clause, line: this.given(entry) };
    if (Array.isArray(detail)) {
      const hints = (detail as number[]).filter((hint) => hint !== 0).map((hint) => this.steps[hint]);
      if (rule === "resolve") return { clause, line: this.resolved(clause, hints) };
      const reason = rule === "count" ? "pigeonholes" : rule === "parity" ? "parity" : "too few values";
      const parents = hints.map((hint) => this.lineOf(hint));
      return { clause, line: lines.add(this.factsOf(clause), [reason], parents) };
    }
    const denied = literals.map((literal) => this.factOf(-literal));
    if (rule === "order") return { clause, axiom: { reasons: ["order"], chain: denied.reverse() } };
    if (rule === "mirror") return { clause, axiom: { reasons: ["def. inv"] } };
    let formula = this.declarations.nodes[detail as number];
    if (rule === "bound") {
      const { small, large } = denied[0];
      const { formulas } = lines;
      const isOfSmall =
        formulas.kind(large) !== Kind.And ||
        (formulas.kind(small) === Kind.Or && formulas.args(small).includes(formula));
      formula = isOfSmall ? small : large;
    }
    const line = rule === "choice" && isSameFact(denied[0], holds(formula)) && this.spelledOut.get(formula);
    if (line) return { clause: clause.filter((literal) => literal !== literals[0]), line };
    const unfoldings = this.unfoldingsOf(formula);
    const alsoUsed = denied.flatMap((fact) => unfoldings.get(keyOf(fact)) ?? []);
    return { clause, axiom: { reasons: [...new Set([this.definitionOf(formula), ...alsoUsed])] } };
  }

  /**
   * A step about `Δp | q` may say `p < 1` where it means that the part `Δp` is below 1, and the line should then cite
   * the definition of Δ too. This maps each fact that can stand for a part in that way to the definitions that it uses.
   */
  private unfoldingsOf(formula: Formula): Map<string, Reason[]> {
    const { lines, order, budget } = this.draft;
    let unfoldings = this.unfoldings.get(formula);
    if (unfoldings) return unfoldings;
    this.unfoldings.set(formula, (unfoldings = new Map<string, Reason[]>()));
    for (const part of lines.formulas.args(formula)) {
      budget.poll(16);
      const condition = order.normal(holds(part));
      const reasons = this.definitionsBetween(holds(part), condition);
      if (reasons.length > 0) for (const fact of [condition, negation(condition)]) unfoldings.set(keyOf(fact), reasons);
    }
    return unfoldings;
  }

  /** The definitions that turn a claim about a formula's being 1 into its condition, and so on until `target`. */
  private definitionsBetween(claim: Fact, target: Fact): Reason[] {
    const { order, budget } = this.draft;
    const reasons = new Set<Reason>();
    for (let current = claim; !isSameFact(current, target); budget.poll(8)) {
      const formula = current.strict ? current.small : current.large;
      const definition = (current.strict ? current.large : current.small) === TRUE && order.definition(formula);
      if (!definition) break;
      reasons.add(this.definitionOf(formula));
      current = current.strict ? negation(definition.condition) : definition.condition;
    }
    return [...reasons];
  }

  /** The certificate may state the condition of a formula in place of its value, which then takes a second line. */
  private given([, literals, source, detail, numbers]: CertificateLine): ProofLine {
    const { lines } = this.draft;
    const fact = this.factOf((literals as number[])[0]);
    const positions = (source === "premise" || detail === undefined ? [] : [detail].flat()) as number[];
    const line = this.lineOfGiven({
      fact,
      source: source as string,
      numbers: (source === "premise" ? [detail] : (numbers ?? [])) as number[],
      formulas: positions.map((position) => this.declarations.nodes[position]),
    });
    if (line.facts.length > 1 || source === "lemma") {
      this.spelledOut.set(fact.large, line);
      return line;
    }
    const reasons = this.definitionsBetween(line.facts[0], fact);
    return reasons.length === 0 ? line : lines.add([fact], reasons, [line]);
  }

  /**
   * The line for a `resolve` step. A short inference is one line. A longer one becomes a block that supposes the clause
   * false and reaches a contradiction.
   */
  private resolved(clause: number[], hints: CertificateStep[]): ProofLine {
    const consequences = this.propagated(clause, hints);
    const axioms = consequences.filter(({ step }) => step.axiom);
    const splits = consequences.filter(({ step }) => !step.axiom && step.clause.length > 1);
    const isOneThought = axioms.length + splits.length <= 1 || (axioms.length === 0 && splits.length <= 3);
    if (!isOneThought && (clause.length === 0 || axioms.length + splits.length <= MAX_BLOCK_LINES))
      return this.block(clause, consequences);
    const axiom = axioms.length === 1 && splits.length === 0 ? axioms[0].step.axiom : undefined;
    const parents = consequences.filter(({ step }) => !axiom || !step.axiom).map(({ step }) => this.lineOf(step));
    return this.inferred(this.factsOf(clause), axiom, parents);
  }

  /**
   * Replays the unit propagation of a `resolve` step, and keeps only the consequences that the final contradiction
   * needs. Literals that are false in every model were dropped from the clauses, so a hint may be true already, or
   * yield the contradiction early.
   */
  private propagated(clause: number[], hints: CertificateStep[]): Consequence[] {
    const { lines } = this.draft;
    const truths = new Set(clause.map((literal) => -literal));
    const consequences: Consequence[] = [];
    for (const step of hints) {
      this.draft.budget.poll(16 + step.clause.length);
      const open = step.clause.filter((literal) => !truths.has(-literal));
      if (open.some((literal) => truths.has(literal) || lines.isAbsurd(this.factOf(-literal)))) continue;
      consequences.push({ step, literal: open[0] ?? 0 });
      if (open.length === 0) break;
      truths.add(open[0]);
    }
    const needed = new Set([0]);
    return consequences
      .reverse()
      .filter(({ step, literal }) => {
        if (needed.has(literal)) for (const other of step.clause) if (other !== literal) needed.add(-other);
        return needed.has(literal);
      })
      .reverse();
  }

  /** Supposes the clause false, and draws the consequences one by one. */
  private block(clause: number[], consequences: Consequence[]): ProofLine {
    const { lines } = this.draft;
    if (clause.length > 0) lines.depth++;
    const suppositions = clause.map((literal) => lines.add([this.factOf(-literal)], ["suppose"]));
    const known = new Map(suppositions.map((line, at) => [-clause[at], line]));
    for (const { step, literal } of consequences) {
      this.draft.budget.poll(64);
      const { axiom } = step;
      const parents = step.clause.filter((other) => other !== literal).map((other) => known.get(-other) as ProofLine);
      if (!axiom) parents.unshift(this.lineOf(step));
      const facts = literal === 0 ? [] : [this.factOf(literal)];
      const isKnown = !axiom && literal !== 0 && step.clause.length === 1;
      known.set(literal, isKnown ? parents[0] : this.inferred(facts, axiom, parents));
    }
    const contradiction = known.get(0) as ProofLine;
    if (clause.length === 0) return contradiction;
    lines.depth--;
    return lines.add(this.factsOf(clause), ["discharge"], [...suppositions, contradiction]);
  }

  private lineOf(step: CertificateStep): ProofLine {
    return (step.line ??= this.inferred(this.factsOf(step.clause), step.axiom, []));
  }

  /**
   * Adds a line that follows from its parents. Without an axiom, its reason is `resolution` if it has several parents.
   * From a single one it follows by dropping comparisons that are impossible, and the reason is `order`.
   */
  private inferred(facts: Fact[], axiom: CertificateStep["axiom"], parents: ProofLine[]): ProofLine {
    const reasons = axiom?.reasons ?? [parents.length > 1 ? "resolution" : "order"];
    // The failing goal is one conjunction that the user never wrote, so its parts are stated in its place.
    if (
      facts.length === 1 &&
      reasons[0] === "def. ∧" &&
      parents.length === 1 &&
      this.isFailingConjunction(parents[0])
    ) {
      const unfolded = reasons.slice(1).filter((reason) => reason !== "comparison");
      return this.draft.lines.add(facts, ["failing goal", ...unfolded], parents[0].parents);
    }
    return this.draft.lines.add(facts, reasons, parents, { chain: axiom?.chain });
  }

  private isFailingConjunction({ reasons, facts }: ProofLine): boolean {
    if (reasons[0] !== "failing goal" || facts.length !== 1) return false;
    const [{ small, large }] = facts;
    return small === TRUE && this.draft.lines.formulas.kind(large) === Kind.And;
  }

  private definitionOf(formula: Formula): Reason {
    const { formulas } = this.draft.lines;
    const kind = formulas.kind(formula);
    switch (kind) {
      case Kind.And:
        if (sidesOf(formulas, formula, Kind.Implies)) return "def. ↔";
        return sidesOf(formulas, formula, Kind.AtMost) ? "def. ==" : "def. ∧";
      case Kind.Or:
        return "def. ∨";
      case Kind.Implies:
        return formulas.arg(formula, 1) === FALSE ? "def. ¬" : "def. →";
      case Kind.Delta:
        return "def. Δ";
      case Kind.Less:
      case Kind.AtMost:
        return "comparison";
      default:
        throw unexpectedKind(kind);
    }
  }

  private factsOf(clause: number[]): Fact[] {
    return clause.map((literal) => this.factOf(literal));
  }

  private factOf(literal: number): Fact {
    return literal > 0 ? this.variables[literal] : negation(this.variables[-literal]);
  }
}
