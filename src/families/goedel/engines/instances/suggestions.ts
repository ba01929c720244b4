import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { surveyOf } from "../../clauses/language.js";
import { OperatorForm, type ClauseLiteral, type ClauseTerm } from "../../clauses/terms.js";
import type { UsedInstances } from "../saturation/splitting/used-instances.js";
import type { PreparedProblem } from "./prepared-problem.js";
import type { InstanceSearch } from "./search.js";

/**
 * Adds the instances that a saturation used to a search. An instance is sound whatever its terms are, so nothing here
 * needs to be trusted.
 */
export function* suggest(search: InstanceSearch, prepared: PreparedProblem, used: UsedInstances): Task<void> {
  const { axioms, context } = prepared;
  const { formulas } = axioms;
  const reader = new TermReader(search, prepared, used);
  // Clauses take one variable at a time, and the search takes a whole run of like quantifiers.
  const choices = new Map<Formula, Map<Term, Formula>>();
  const inner = new Set<Formula>();
  for (const [literal, any] of used.instances) {
    const node = reader.formulaOf(literal);
    const term = reader.termOf(any);
    const body = axioms.opened(node, term);
    choices.set(node, (choices.get(node) ?? new Map<Term, Formula>()).set(term, body));
    if (formulas.kind(body) === formulas.kind(node)) inner.add(body);
    if (context.budget.due(100)) yield;
  }
  for (const node of choices.keys()) {
    const open: [Formula, Term[]][] = inner.has(node) ? [] : [[node, []]];
    for (const [body, terms] of open) {
      if (formulas.kind(body) !== formulas.kind(node)) search.suggest(node, terms);
      else for (const [term, next] of choices.get(body) ?? []) open.push([next, [...terms, term]]);
      if (context.budget.due(256)) yield;
    }
  }
}

/**
 * Reads the ground terms and literals of a translation as the problem's terms and formulas. A Skolem term becomes the
 * constant that witnesses its formula.
 */
class TermReader {
  private readonly terms = new Map<ClauseTerm, Term>();
  /** For a quantified formula: the constant for its first variable. */
  private readonly witnesses: Map<Formula, Term>;

  constructor(
    private readonly search: InstanceSearch,
    private readonly prepared: PreparedProblem,
    private readonly used: UsedInstances,
  ) {
    this.terms.set(used.anything, prepared.terms[0]);
    this.witnesses = new Map(prepared.failingGoal?.opened);
  }

  /** The closed formula that a literal is about. */
  formulaOf(literal: ClauseLiteral): Formula {
    const { translation } = this.used;
    const { terms, problem } = translation;
    const { source } = terms.operators[terms.head(translation.compoundIn(literal) as ClauseTerm)];
    const actuals = this.actualsOf(literal).map((arg) => this.termOf(arg));
    return this.prepared.axioms.substitute(source, surveyOf(problem).free[source], actuals);
  }

  /** A witness is read after the terms in its formula, which may be witnesses to any depth: hence the explicit stack. */
  termOf(root: ClauseTerm): Term {
    const { terms } = this.used.translation;
    for (const open = [root]; !this.terms.has(root);) {
      const term = open[open.length - 1];
      const { form, source } = terms.operators[terms.head(term)];
      const literal = form === OperatorForm.Witness ? this.witnessedBy(term) : undefined;
      const parts = literal === undefined ? terms.args(term) : this.actualsOf(literal);
      const missing = parts.find((part) => !this.terms.has(part));
      this.prepared.context.budget.poll(20 + parts.length);
      if (missing !== undefined) open.push(missing);
      else if (literal !== undefined) this.terms.set(open.pop() as ClauseTerm, this.witnessOf(this.formulaOf(literal)));
      else {
        const args = parts.map((part) => this.terms.get(part) as Term);
        this.terms.set(open.pop() as ClauseTerm, this.prepared.axioms.formulas.make(Kind.Function, source, args));
      }
    }
    return this.terms.get(root) as Term;
  }

  /** The terms that stand for the free variables of a literal's formula. */
  private actualsOf(literal: ClauseLiteral): ClauseTerm[] {
    const { translation } = this.used;
    const { terms } = translation;
    const atom = translation.compoundIn(literal) as ClauseTerm;
    return terms.args(atom).slice(terms.operatorOf(atom)?.form === OperatorForm.Breach ? 1 : 0);
  }

  /** The ground literal whose unfolding brings this Skolem term. */
  private witnessedBy(witness: ClauseTerm): ClauseLiteral {
    const { terms } = this.used.translation;
    const { source } = terms.operators[terms.head(witness)];
    return terms.substitute(source, new Map(terms.variablesOf(source).map((each, i) => [each, terms.arg(witness, i)])));
  }

  private witnessOf(node: Formula): Term {
    const { witnesses } = this;
    let body = node;
    for (const constant of witnesses.has(node) ? [] : this.search.witnessFor(node)) {
      if (!witnesses.has(body)) witnesses.set(body, constant);
      body = this.prepared.axioms.opened(body, constant);
    }
    return witnesses.get(node) as Term;
  }
}
