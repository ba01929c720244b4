import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import type { Equality } from "../../../../formula/problem.js";
import { EQUALS, Role } from "../../../../formula/symbols.js";
import type { GroundAxiom, GroundAxioms } from "./axioms.js";
import { CONGRUENCE, type CongruenceClosure } from "./congruence-closure.js";
import type { GroundValuation } from "./valuation.js";

/**
 * The equations that the model needs positively, grouped by rank from the top down. For each rank, being equal to at
 * least that degree is a congruence. So one closure can serve for all ranks, if it takes the groups in this order.
 */
export function equationLevels({ formulas }: GroundAxioms, valuation: GroundValuation): [number, Formula[]][] {
  const levels = new Map<number, Formula[]>([[valuation.top, []]]);
  for (const leaf of valuation.relevant) {
    if (
      formulas.kind(leaf) !== Kind.Atom ||
      formulas.label(leaf) !== EQUALS ||
      !(valuation.needs[leaf] & Polarity.Positive)
    )
      continue;
    const rank = valuation.ranks[leaf];
    if (!levels.get(rank)?.push(leaf)) levels.set(rank, [leaf]);
  }
  return [...levels].sort((a, b) => b[0] - a[0]);
}

/**
 * Instances of the equality axioms that the ground model violates; none if it has an extension that obeys them all.
 * After the equations down to some rank have been merged, these are violations:
 *
 *   s = t is needed below that rank, but s and t are in one class;
 *   p(t) is needed below that rank, and below a p(s) that is needed positively, but s and t are in one class;
 *   two distinct objects are in one class.
 *
 * The closure must start with no equations, and ends with all that the model needs.
 */
export function* equalityLemmas(
  axioms: GroundAxioms,
  valuation: GroundValuation,
  closure: CongruenceClosure,
  equality: Equality,
  budget: Budget,
): Task<GroundAxiom[]> {
  const { formulas } = axioms;
  const { ranks, needs, top } = valuation;
  const lemmas = new EqualityLemmas(axioms, closure);
  const atoms = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom && formulas.arity(leaf) > 0);
  const objects = closure.terms.filter((term) => formulas.symbols.role(formulas.label(term)) === Role.Distinct);
  const low = new Set(atoms.filter((atom) => needs[atom] & Polarity.Negative));
  for (const [level, equations] of equationLevels(axioms, valuation)) {
    if (equality === "crisp" && level < top)
      for (const equation of equations) lemmas.found.push(axioms.crisp(equation));
    yield* closure.assume(equations);
    const highest = new Map<number, Formula>();
    for (const atom of atoms) {
      if (budget.due(8)) yield;
      if (!(needs[atom] & Polarity.Positive) || formulas.label(atom) === EQUALS) continue;
      const signature = closure.signatureOf(atom);
      if (ranks[atom] > ranks[highest.get(signature) ?? 0]) highest.set(signature, atom);
    }
    for (const atom of low) {
      if (budget.due(8)) yield;
      if (ranks[atom] >= level) continue;
      if (formulas.label(atom) === EQUALS) {
        if (closure.find(formulas.arg(atom, 0)) !== closure.find(formulas.arg(atom, 1))) continue;
        lemmas.derive(atom);
      } else {
        const other = highest.get(closure.signatureOf(atom));
        if (other === undefined || ranks[other] <= ranks[atom]) continue;
        lemmas.found.push(axioms.congruence(atom, [other, ...lemmas.argumentEquations(other, atom)]));
      }
      low.delete(atom);
    }
    const firstObjects = new Map<number, Term>();
    for (const object of objects) {
      const other = firstObjects.get(closure.find(object));
      if (other === undefined) firstObjects.set(closure.find(object), object);
      else lemmas.found.push(axioms.distinct(lemmas.derive(axioms.equation(other, object))));
    }
    yield* lemmas.justify(budget);
  }
  return lemmas.found;
}

/**
 * Collects the lemmas that derive equations which hold in the closure. A long path of equations is cut into steps with
 * two hypotheses that all start from its simplest term. With a as that term, a = b = c = d gives:
 *
 *   (a = b & b = c) ≤ (a = c)          (a = c & c = d) ≤ (a = d)
 *
 * Such steps recur from one conflict to the next, whereas there are exponentially many whole paths.
 */
class EqualityLemmas {
  readonly found: GroundAxiom[] = [];
  private readonly wanted = new Set<Formula>();
  private readonly pending: Formula[] = [];

  constructor(
    private readonly axioms: GroundAxioms,
    private readonly closure: CongruenceClosure,
  ) {}

  /** Notes that `justify` must derive the equation, whose sides must be in one class. */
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
      const path = this.closure.path(arg, other);
      const isGiven = path.length === 1 && path[0].reason !== CONGRUENCE;
      return [isGiven ? path[0].reason : this.derive(this.axioms.equation(arg, other))];
    });
  }

  /** Finds the lemmas for each noted equation, and for those that these lemmas need in turn. */
  *justify(budget: Budget): Task<void> {
    const { axioms, closure, found } = this;
    const { formulas } = axioms;
    for (let equation; (equation = this.pending.pop()) !== undefined;) {
      const [left, right] = formulas.args(equation);
      const path = closure.path(left, right);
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
          (best, term, at) => (closure.position(term) < closure.position(terms[best]) ? at : best),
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
