import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { isQuantifier, isTerm } from "../../../../formula/connectives.js";
import { Formulas, Kind, TRUE, type Formula, type Term } from "../../../../formula/formulas.js";
import { premiseLabel } from "../../../../formula/problem.js";
import { rational } from "../../../../formula/rational.js";
import { EQUALS, Role, type SymbolId } from "../../../../formula/symbols.js";
import { logicNamed, type GoedelLogic } from "../../logics.js";
import type { GoedelProblem } from "../../problem.js";
import { nodesWhere } from "../../semantics/model-building.js";
import { CLOSED } from "./fragment.js";

/**
 * A one-variable problem as one of s5g with the same verdict. The worlds are the individuals that have no name, and the
 * term `x` stands for the present one. With the closed terms a, b, …:
 *
 *   ∀x A(x)  becomes  □A(x) ∧ A(a) ∧ A(b) ∧ …      ∃x A(x)  becomes  ◇A(x) ∨ A(a) ∨ A(b) ∨ …
 *
 * A closed atom q becomes □q, which is the same in every world.
 */
export class ModalReading {
  readonly formulas: Formulas;
  readonly x: Term;
  /** The closed terms. They have the same indexes as in the problem. */
  readonly names: Term[] = [];
  /** Every atom that is used. The one for s = t has the predicate `equality`, and its terms in descending order. */
  readonly letters = new Set<Formula>();
  readonly equality: SymbolId;
  /** What equality and a finite logic add. */
  readonly laws: Formula[] = [];
  /** For each node, its translation if it is closed, and otherwise those for x and each name in turn. */
  private readonly versions = new Map<Formula, Formula[]>();

  constructor(
    private readonly original: GoedelProblem,
    private readonly free: Int32Array,
    private readonly budget: Budget,
  ) {
    this.formulas = new Formulas(original.formulas.data());
    this.x = this.formulas.leaf(Kind.Function, this.newSymbol("x", Role.Function, 0));
    this.equality = this.newSymbol("equal", Role.Predicate, 2);
  }

  /** The premises are the problem's, and then, if there are laws, that they all hold everywhere. */
  *problem(): Task<GoedelProblem> {
    const { original, formulas, names, versions, free, budget } = this;
    const nodes = yield* nodesWhere(original, () => true, budget);
    for (const node of nodes) if (formulas.kind(node) === Kind.Function) names.push(node);
    const subjects = [this.x, ...names];
    for (const node of nodes) {
      const own: Formula[] = [];
      while (own.length < (free[node] === CLOSED ? 1 : subjects.length)) {
        own.push(this.translated(node, subjects, own.length));
        if (budget.due(16 + formulas.arity(node))) yield;
      }
      versions.set(node, own);
    }
    const closed = (node: Formula): Formula => this.version(node, 0);
    if ([...this.letters].some((atom) => formulas.label(atom) === this.equality)) yield* this.stateEquality(subjects);
    if (original.logic.values < Infinity) yield* this.stateFiniteValues();
    const premises = original.premises.map(closed);
    if (this.laws.length > 0) premises.push(formulas.unary(Kind.Box, formulas.and(this.laws)));
    const logic = logicNamed("s5g") as GoedelLogic;
    const premiseLabels = premises.map((_, at) => (at < original.premises.length ? premiseLabel(original, at) : "law"));
    const goal = original.goal === undefined ? undefined : closed(original.goal);
    return { ...original, formulas, logic, premises, premiseLabels, goal, provenance: undefined };
  }

  private translated(node: Formula, subjects: Term[], subject: number): Formula {
    const { formulas } = this;
    const kind = formulas.kind(node);
    if (kind === Kind.Variable) return subjects[subject];
    if (isTerm(kind) || kind === Kind.Constant) return node;
    const parts = formulas.args(node).map((part) => this.version(part, subject));
    if (kind === Kind.Atom) return this.atom(formulas.label(node), parts);
    if (!isQuantifier(kind)) return formulas.make(kind, 0, parts);
    const body = formulas.arg(node, 0);
    if (this.free[body] !== formulas.label(node)) return parts[0];
    const [unnamed, ...named] = this.versions.get(body) as Formula[];
    this.budget.poll(named.length);
    return kind === Kind.Forall
      ? formulas.and([formulas.unary(Kind.Box, unnamed), ...named])
      : formulas.or([formulas.unary(Kind.Dia, unnamed), ...named]);
  }

  private version(node: Formula, subject: number): Formula {
    return (this.versions.get(node) as Formula[])[this.free[node] === CLOSED ? 0 : subject];
  }

  private atom(predicate: SymbolId, terms: Term[]): Formula {
    const { formulas } = this;
    if (predicate === EQUALS && terms[0] === terms[1]) return TRUE;
    const letter =
      predicate === EQUALS
        ? formulas.atom(
            this.equality,
            terms.toSorted((s, t) => t - s),
          )
        : formulas.atom(predicate, terms);
    this.letters.add(letter);
    return terms.includes(this.x) ? letter : formulas.unary(Kind.Box, letter);
  }

  /**
   * For all different s, t and u among x and the names, and each predicate p of one argument:
   *
   *   s = t ∧ t = u → s = u      s = t ∧ p(s) → p(t)      s = t ∨ s ≠ t, if crisp      s ≠ t, for distinct objects
   */
  private *stateEquality(subjects: Term[]): Task<void> {
    const { formulas, original, laws } = this;
    const predicates = new Set(
      [...this.letters].filter((atom) => formulas.arity(atom) === 1).map((atom) => formulas.label(atom)),
    );
    const equal = (s: Term, t: Term): Formula => this.atom(EQUALS, [s, t]);
    const isObject = (term: Term): boolean => formulas.symbols.role(formulas.label(term)) === Role.Distinct;
    for (const s of subjects) {
      for (const t of subjects) {
        if (s === t) continue;
        const given = (known: Formula, then: Formula): void =>
          void laws.push(formulas.implies(formulas.and([equal(s, t), known]), then));
        for (const u of subjects) if (u !== t && u > s) given(equal(t, u), equal(s, u));
        for (const p of predicates) given(this.atom(p, [s]), this.atom(p, [t]));
        if (s < t && original.equality === "crisp") laws.push(formulas.or([equal(s, t), formulas.not(equal(s, t))]));
        if (s < t && isObject(s) && isObject(t)) laws.push(formulas.not(equal(s, t)));
        if (this.budget.due(64 * (subjects.length + predicates.size))) yield;
      }
    }
  }

  /** For each atom A, and neighbouring truth values c and d: A ≤ c ∨ d ≤ A. */
  private *stateFiniteValues(): Task<void> {
    const { formulas, laws } = this;
    const steps = this.original.logic.values - 1;
    for (let step = 0; step < steps; step++) {
      const [below, above] = [step, step + 1].map((level) => formulas.constant(rational(level, steps)));
      for (const atom of this.letters) {
        laws.push(formulas.or([formulas.binary(Kind.AtMost, atom, below), formulas.binary(Kind.AtMost, above, atom)]));
        if (this.budget.due(32)) yield;
      }
    }
  }

  private newSymbol(name: string, role: Role, arity: number): SymbolId {
    const { symbols } = this.formulas;
    return symbols.find(name, role) === undefined ? symbols.add(name, role, arity) : symbols.fresh(name, role, arity);
  }
}
