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
  private readonly formulas = new Map<ClauseLiteral, Formula>();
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
    let formula = this.formulas.get(literal);
    if (formula !== undefined) return formula;
    const { translation } = this.used;
    const { terms, problem } = translation;
    const atom = translation.compoundIn(literal) as ClauseTerm;
    const { form, source } = terms.operators[terms.head(atom)];
    const args = terms.args(atom).slice(form === OperatorForm.Breach ? 1 : 0);
    const actuals = args.map((arg) => this.termOf(arg));
    this.formulas.set(
      literal,
      (formula = this.prepared.axioms.substitute(source, surveyOf(problem).free[source], actuals)),
    );
    return formula;
  }

  termOf(term: ClauseTerm): Term {
    let result = this.terms.get(term);
    if (result !== undefined) return result;
    const { terms } = this.used.translation;
    const { form, source } = terms.operators[terms.head(term)];
    const args = terms.args(term);
    if (form === OperatorForm.Witness) {
      const images = new Map(terms.variablesOf(source).map((variable, i) => [variable, args[i]]));
      result = this.witnessOf(this.formulaOf(terms.substitute(source, images)));
    } else {
      const parts = args.map((arg) => this.termOf(arg));
      result = this.prepared.axioms.formulas.make(Kind.Function, source, parts);
    }
    this.terms.set(term, result);
    return result;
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
