import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import type { Equality } from "../../../../formula/problem.js";
import { EQUALS, Role } from "../../../../formula/symbols.js";
import type { Axiom, Axioms } from "./axioms.js";
import { CONGRUENCE, type TermGraph } from "./congruence-closure.js";
import { Need, type Valuation } from "./valuation.js";

/** The equations that the model needs, by falling rank. The terms that are equal to each degree form a congruence. */
export function equationLevels({ formulas }: Axioms, valuation: Valuation): [number, Formula[]][] {
  const levels = new Map<number, Formula[]>([[valuation.top, []]]);
  for (const leaf of valuation.relevant) {
    if (formulas.kind(leaf) !== Kind.Atom || formulas.label(leaf) !== EQUALS || !(valuation.needs[leaf] & Need.High))
      continue;
    const rank = valuation.ranks[leaf];
    if (!levels.get(rank)?.push(leaf)) levels.set(rank, [leaf]);
  }
  return [...levels].sort((a, b) => b[0] - a[0]);
}

/**
 * Instances of the equality axioms that the ground model violates; none if it has an extension that obeys them all.
 * The graph, which starts with no equations, ends with all that the model needs.
 */
export function* equalityLemmas(
  axioms: Axioms,
  valuation: Valuation,
  graph: TermGraph,
  equality: Equality,
  budget: Budget,
): Task<Axiom[]> {
  const { formulas } = axioms;
  const { ranks, needs, top } = valuation;
  const lemmas = new Lemmas(axioms, graph);
  const atoms = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom && formulas.arity(leaf) > 0);
  const objects = graph.terms.filter((term) => formulas.symbols.role(formulas.label(term)) === Role.Distinct);
  const low = new Set(atoms.filter((atom) => needs[atom] & Need.Low));
  for (const [level, equations] of equationLevels(axioms, valuation)) {
    if (equality === "crisp" && level < top)
      for (const equation of equations) lemmas.found.push(axioms.crisp(equation));
    yield* graph.assume(equations);
    const highest = new Map<number, Formula>();
    for (const atom of atoms) {
      if (budget.due(8)) yield;
      if (!(needs[atom] & Need.High) || formulas.label(atom) === EQUALS) continue;
      const signature = graph.signatureOf(atom);
      if (ranks[atom] > ranks[highest.get(signature) ?? 0]) highest.set(signature, atom);
    }
    for (const atom of low) {
      if (budget.due(8)) yield;
      if (ranks[atom] >= level) continue;
      if (formulas.label(atom) === EQUALS) {
        if (graph.find(formulas.arg(atom, 0)) !== graph.find(formulas.arg(atom, 1))) continue;
        lemmas.derive(atom);
      } else {
        const other = highest.get(graph.signatureOf(atom));
        if (other === undefined || ranks[other] <= ranks[atom]) continue;
        lemmas.found.push(axioms.congruence(atom, [other, ...lemmas.argumentEquations(other, atom)]));
      }
      low.delete(atom);
    }
    const firstObjects = new Map<number, Term>();
    for (const object of objects) {
      const other = firstObjects.get(graph.find(object));
      if (other === undefined) firstObjects.set(graph.find(object), object);
      else lemmas.found.push(axioms.distinct(lemmas.derive(axioms.equation(other, object))));
    }
    yield* lemmas.justify(budget);
  }
  return lemmas.found;
}

/**
 * Derives equations in small steps through the simplest term of each path. Such steps recur from one conflict to the
 * next, whereas there are exponentially many whole paths.
 */
class Lemmas {
  readonly found: Axiom[] = [];
  private readonly wanted = new Set<Formula>();
  private readonly pending: Formula[] = [];

  constructor(
    private readonly axioms: Axioms,
    private readonly graph: TermGraph,
  ) {}

  /** The sides must be equal in the graph. */
  derive(equation: Formula): Formula {
    if (!this.wanted.has(equation)) this.pending.push(equation);
    this.wanted.add(equation);
    return equation;
  }

  argumentEquations(left: Formula, right: Formula): Formula[] {
    const { formulas } = this.axioms;
    return formulas.args(left).flatMap((arg, place) => {
      const other = formulas.arg(right, place);
      if (arg === other) return [];
      const path = this.graph.path(arg, other);
      const isGiven = path.length === 1 && path[0].reason !== CONGRUENCE;
      return [isGiven ? path[0].reason : this.derive(this.axioms.equation(arg, other))];
    });
  }

  *justify(budget: Budget): Task<void> {
    const { axioms, graph, found } = this;
    const { formulas } = axioms;
    for (let equation; (equation = this.pending.pop()) !== undefined;) {
      const [left, right] = formulas.args(equation);
      const path = graph.path(left, right);
      if (budget.due(64 + 16 * path.length)) yield;
      const terms = [left, ...path.map((link) => link.to)];
      const linking = (at: number): Formula =>
        path[at].reason === CONGRUENCE ? this.derive(axioms.equation(terms[at], terms[at + 1])) : path[at].reason;
      if (path.length === 1 && path[0].reason === CONGRUENCE) {
        found.push(axioms.congruence(equation, this.argumentEquations(left, right)));
      } else if (path.length <= 2) {
        if (path[0]?.reason !== equation)
          found.push(
            axioms.chain(
              equation,
              path.map((_, at) => linking(at)),
            ),
          );
      } else {
        const pivot = terms.reduce(
          (best, term, at) => (graph.position(term) < graph.position(terms[best]) ? at : best),
          0,
        );
        // The equation between the pivot and one end, by a chain of triangles.
        const reach = (end: number): Formula[] => {
          const step = Math.sign(end - pivot);
          let reached: Formula[] = [];
          for (let at = pivot; at !== end; at += step) {
            const link = linking(Math.min(at, at + step));
            const next = reached.length === 0 ? link : axioms.equation(terms[pivot], terms[at + step]);
            const steps = formulas.arg(next, 0) === terms[pivot] ? [...reached, link] : [link, ...reached];
            if (reached.length > 0) found.push(axioms.chain(next, steps));
            reached = [next];
          }
          return reached;
        };
        const halves = [...reach(0), ...reach(path.length)];
        if (halves[0] !== equation) found.push(axioms.chain(equation, halves));
      }
    }
  }
}
