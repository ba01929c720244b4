import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { isQuantifier, isTruthFunctional } from "../../../formula/connectives.js";
import { FALSE, Formulas, Kind, TRUE, type Formula, type Term } from "../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../formula/problem.js";
import { EQUALS, Role, type SymbolId } from "../../../formula/symbols.js";
import { demand, parseLine } from "../../../kernel/certificate/rejection.js";
import { levelOf, logicNamed, type GoedelLogic } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { CertificateFormulas } from "./certificate-formulas.js";
import { checkRefutation as checkModalRefutation } from "./modal.js";

const CLOSED = -1;

/**
 * Verifies that a problem of s5g follows from a first-order one, and then its modal refutation
 * (docs/internals/infinite-models.md). From a first-order countermodel we get a modal one: every individual is a world,
 * the term x denotes the present world, and all worlds see each other.
 */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  const formulas = new Formulas(problem.formulas.data());
  const table = new CertificateFormulas(formulas);
  for (let start = 0, end: number; (end = lines.indexOf("\n", start)) >= 0; start = end + 1) {
    if (budget.due(8 + end - start)) yield;
    const line = parseLine(lines.slice(start, end));
    demand(Array.isArray(line), "a line is not a list");
    if (table.declare(line, problem.logic)) continue;
    demand(
      line[0] === "reading" && line.length === 6 && line.slice(1).every(Array.isArray),
      "a step has an unknown rule",
    );
    const [[signs], names, premises, laws, [goal]] = line
      .slice(1)
      .map((list: unknown[]) => list.map((at) => table.formula(at)));
    demand(
      signs !== undefined && goal !== undefined && premises.length === problem.premises.length,
      "the reading does not fit the problem",
    );
    const reading = new Reading(problem, formulas, signs, names);
    yield* reading.check([goal, ...premises], [conclusionOf(problem), ...problem.premises], budget);
    for (const law of laws) {
      demand(reading.isLaw(law), "the reading assumes what is no law of equality or of the logic");
      if (budget.due(32)) yield;
    }
    const everywhere = laws.length > 0 ? [formulas.unary(Kind.Box, formulas.and(laws))] : [];
    const logic = logicNamed("s5g") as GoedelLogic;
    const modal = {
      ...problem,
      formulas,
      logic,
      premises: [...premises, ...everywhere],
      goal: problem.goal === undefined ? undefined : goal,
    };
    return yield* checkModalRefutation(modal, lines.slice(end + 1), budget);
  }
  demand(false, "the steps do not reach a reading");
}

class Reading {
  private readonly x: Term;
  /** The predicate that stands for `=`. */
  private readonly equality: SymbolId;
  /** The free variable of each of the problem's nodes. */
  private readonly free: Int32Array;
  private readonly isName: Set<Term>;

  /** `signs` is the atom equal(x, x), which introduces both symbols. The names are closed terms of the problem. */
  constructor(
    private readonly problem: GoedelProblem,
    private readonly formulas: Formulas,
    signs: Formula,
    private readonly names: Term[],
  ) {
    const isNew = (node: Formula, kind: Kind, arity: number): boolean =>
      formulas.kind(node) === kind &&
      formulas.arity(node) === arity &&
      formulas.label(node) >= problem.formulas.symbols.count;
    demand(
      isNew(signs, Kind.Atom, 2) && isNew(formulas.arg(signs, 0), Kind.Function, 0),
      "the symbols of the reading are not new",
    );
    [this.equality, this.x] = [formulas.label(signs), formulas.arg(signs, 0)];
    const marks = occurring(problem);
    const free = (this.free = new Int32Array(marks.length));
    marks.forEach((occurs, node) => {
      const kind = formulas.kind(node);
      const inner = new Set(
        kind === Kind.Variable ? [formulas.label(node)] : formulas.args(node).map((arg) => free[arg]),
      );
      inner.delete(CLOSED);
      demand(
        !occurs || inner.size <= (kind === Kind.Function ? 0 : 1),
        "the problem is outside the one-variable fragment",
      );
      if (isQuantifier(kind)) inner.delete(formulas.label(node));
      free[node] = [...inner][0] ?? CLOSED;
    });
    demand(
      names.every((name) => marks[name] && formulas.kind(name) === Kind.Function),
      "a name is no term of the problem",
    );
    this.isName = new Set(names);
  }

  /**
   * Demands that each modal formula has the value of its original in every world. Inside, an original's free variable
   * stands for a subject: x or a name. The rules, for the names a, b, …:
   *
   *   □A(x) ∧ A(a) ∧ A(b) ∧ …  reads  ∀v A(v)        ◇A(x) ∨ A(a) ∨ A(b) ∨ …  reads  ∃v A(v)
   */
  *check(modal: Formula[], originals: Formula[], budget: Budget): Task<void> {
    const { formulas, free, x, names } = this;
    const pending = modal.map((read, at) => [read, originals[at], x]);
    const seen = new Set<string>();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [read, node, subject] = next;
      const key = `${read} ${node} ${free[node] === CLOSED ? "" : subject}`;
      if (budget.due(32 + formulas.arity(read))) yield;
      if (seen.has(key)) continue;
      seen.add(key);
      const [kind, args] = [formulas.kind(node), formulas.args(node)];
      let fits = read === node && kind === Kind.Constant;
      if (kind === Kind.Atom) {
        fits = this.readsAtom(
          read,
          formulas.label(node),
          args.map((term) => (free[term] === CLOSED ? term : subject)),
        );
      } else if (isQuantifier(kind) && free[args[0]] !== formulas.label(node)) {
        fits = pending.push([read, args[0], subject]) > 0;
      } else if (isQuantifier(kind)) {
        const [junction, modality] = kind === Kind.Forall ? [Kind.And, Kind.Box] : [Kind.Or, Kind.Dia];
        const [unnamed, ...named] = formulas.kind(read) === junction ? formulas.args(read) : [read];
        fits = formulas.kind(unnamed) === modality && named.length === names.length;
        pending.push([formulas.arg(unnamed, 0), args[0], x]);
        named.forEach((instance, at) => pending.push([instance, args[0], names[at]]));
      } else if (isTruthFunctional(kind)) {
        fits = formulas.kind(read) === kind && formulas.arity(read) === args.length;
        args.forEach((arg, at) => pending.push([formulas.arg(read, at), arg, subject]));
      }
      demand(fits, "the reading does not say what the problem says");
    }
  }

  /**
   * Whether the formula has the value 1 in every world:
   *
   *   s = t ∧ A → B, where B is A with some s and t exchanged       ¬(s = t), for two distinct objects
   *   A ≤ c ∨ d ≤ A, for neighbouring values of a finite logic      s = t ∨ ¬(s = t), if equality is crisp
   */
  isLaw(law: Formula): boolean {
    const { formulas, problem } = this;
    const parts = (node: Formula | undefined, kind: Kind): Formula[] =>
      node !== undefined && formulas.kind(node) === kind && formulas.arity(node) === 2 ? formulas.args(node) : [];
    const [premise, conclusion] = parts(law, Kind.Implies);
    if (conclusion === FALSE) {
      const objects = this.sidesOf(premise).filter(
        (term) => this.isName.has(term) && formulas.symbols.role(formulas.label(term)) === Role.Distinct,
      );
      return new Set(objects).size === 2;
    }
    if (conclusion !== undefined) {
      const [equation, known] = parts(premise, Kind.And);
      const [sides, from, to] = [this.sidesOf(equation), this.letterOf(known), this.letterOf(conclusion)];
      if (from === undefined || to === undefined || formulas.label(from) !== formulas.label(to)) return false;
      const follows = (terms: Term[]): boolean =>
        formulas
          .args(from)
          .every((term, at) => term === terms[at] || (sides.includes(term) && sides.includes(terms[at])));
      return (
        follows(formulas.args(to)) || (formulas.label(to) === this.equality && follows(formulas.args(to).reverse()))
      );
    }
    const [left, right] = parts(law, Kind.Or);
    if (this.sidesOf(left).length === 2) return problem.equality === "crisp" && right === formulas.not(left);
    const [[atom, below], [above, same]] = [parts(left, Kind.AtMost), parts(right, Kind.AtMost)];
    const { logic } = problem;
    if (logic.values === Infinity || this.letterOf(atom) === undefined || atom !== same) return false;
    const levels = [below, above].map((node) =>
      formulas.kind(node) === Kind.Constant ? levelOf(logic, formulas.value(node)) : NaN,
    );
    return levels[1] === levels[0] + 1;
  }

  private readsAtom(read: Formula, predicate: SymbolId, terms: Term[]): boolean {
    const { formulas } = this;
    if (predicate !== EQUALS) return this.letterOf(read) === formulas.atom(predicate, terms);
    const sides = this.sidesOf(read);
    return read === TRUE ? terms[0] === terms[1] : terms.every((term) => sides.includes(term)) && terms[0] !== terms[1];
  }

  /** The atom whose value the formula has. Without x an atom is the same in all worlds, so a box does not change it. */
  private letterOf(node: Formula | undefined): Formula | undefined {
    const { formulas } = this;
    if (node === undefined) return undefined;
    const isBoxed = formulas.kind(node) === Kind.Box;
    const atom = isBoxed ? formulas.arg(node, 0) : node;
    const isSubject = (term: Term): boolean => this.isName.has(term) || (term === this.x && !isBoxed);
    return formulas.kind(atom) === Kind.Atom && formulas.args(atom).every(isSubject) ? atom : undefined;
  }

  /** The two terms of an equation, or none. */
  private sidesOf(node: Formula | undefined): Term[] {
    const atom = this.letterOf(node);
    return atom !== undefined && this.formulas.label(atom) === this.equality ? this.formulas.args(atom) : [];
  }
}
