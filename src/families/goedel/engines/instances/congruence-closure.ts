import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Formulas, Kind, type Formula, type Term } from "../../../../formula/formulas.js";

interface TermClass {
  /** Its simplest term. */
  representative: Term;
  members: Term[];
  /** The terms that have a member as an argument. */
  parents: Term[];
}

/**
 * One merge, as an edge between two terms. The edges of a class form a tree. The reason is the equation that was
 * assumed, or `CONGRUENCE` if the two terms apply one function to equal arguments.
 */
export interface MergeEdge {
  to: Term;
  reason: Formula;
}

export const CONGRUENCE = -1;

/**
 * Sorts ground terms into classes of equal ones, and remembers why each pair of classes was merged. From a = b it
 * merges a with b, and then f(a) with f(b). A term is simpler than another if it is less deep, or as deep and older.
 */
export class CongruenceClosure {
  /** Simplest first. */
  readonly terms: Term[] = [];
  /**
   * Gives a number, the signature, to each symbol applied to classes. Callers may use it for atoms, with `Kind.Atom`.
   */
  readonly signatures = new Formulas();
  private readonly classes = new Map<Term, TermClass>();
  private readonly positions = new Map<Term, number>();
  private readonly bySignature: Term[] = [];
  private readonly links = new Map<Term, MergeEdge>();
  /** Terms whose signature is new or has changed. */
  private readonly stale: Term[] = [];
  private readonly scratch: number[] = [];

  private constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  /** Holds the subterms of the roots, which are ground atoms or terms. */
  static *of(formulas: Formulas, roots: Iterable<Formula>, budget: Budget): Task<CongruenceClosure> {
    const closure = new CongruenceClosure(formulas, budget);
    const found = new Set(roots);
    for (const node of found) {
      for (let i = 0; i < formulas.arity(node); i++) found.add(formulas.arg(node, i));
      if (budget.due(16)) yield;
    }
    const heights = new Map<Term, number>();
    const byHeight: Term[][] = [];
    for (const term of Int32Array.from(found).sort()) {
      if (formulas.kind(term) !== Kind.Function) continue;
      let height = 0;
      for (let i = 0; i < formulas.arity(term); i++) {
        height = Math.max(height, 1 + (heights.get(formulas.arg(term, i)) as number));
        closure.classOf(formulas.arg(term, i)).parents.push(term);
      }
      heights.set(term, height);
      (byHeight[height] ??= []).push(term);
      closure.classes.set(term, { representative: term, members: [term], parents: [] });
      if (budget.due(8)) yield;
    }
    for (const terms of byHeight) {
      for (const term of terms) {
        closure.positions.set(term, closure.terms.push(term) - 1);
        closure.stale.push(term);
      }
      if (budget.due(4 * terms.length)) yield;
    }
    return closure;
  }

  has(term: Term): boolean {
    return this.classes.has(term);
  }

  /** A number for the term's class. It changes only when the class is merged into a larger one. */
  find(term: Term): number {
    return this.classOf(term).members[0];
  }

  representative(term: Term): Term {
    return this.classOf(term).representative;
  }

  members(term: Term): readonly Term[] {
    return this.classOf(term).members;
  }

  /** Lower for simpler terms. */
  position(term: Term): number {
    return this.positions.get(term) as number;
  }

  /** The same for atoms, or terms, whose symbols are the same and whose arguments are equal. */
  signatureOf(node: Formula): number {
    const { formulas, scratch } = this;
    const arity = formulas.arity(node);
    for (let i = 0; i < arity; i++) scratch[i] = this.find(formulas.arg(node, i));
    return this.signatures.make(formulas.kind(node), formulas.label(node), scratch, 0, arity);
  }

  termWith(signature: number): Term | undefined {
    return this.bySignature[signature];
  }

  /** Merges the sides of the equations, and then congruent terms. Equations with simple sides make the shortest links. */
  *assume(equations: readonly Formula[]): Task<void> {
    const { formulas, stale } = this;
    const simplest = (equation: Formula): number =>
      Math.min(this.position(formulas.arg(equation, 0)), this.position(formulas.arg(equation, 1)));
    for (const equation of equations.toSorted((a, b) => simplest(a) - simplest(b))) {
      this.merge(formulas.arg(equation, 0), formulas.arg(equation, 1), equation);
    }
    for (const term of stale) {
      if (this.budget.due(16)) yield;
      const signature = this.signatureOf(term);
      const other = (this.bySignature[signature] ??= term);
      if (this.position(term) < this.position(other)) this.bySignature[signature] = term;
      this.merge(term, other, CONGRUENCE);
    }
    stale.length = 0;
  }

  /** The links that lead from one term to an equal one. */
  path(from: Term, to: Term): MergeEdge[] {
    const climb = (start: Term): Term[] => {
      const terms = [start];
      for (let link = this.links.get(start); link; link = this.links.get(link.to)) terms.push(link.to);
      this.budget.poll(terms.length);
      return terms;
    };
    const [up, down] = [climb(from), climb(to)];
    if (globalThis.CHECKS_INVARIANTS) invariant(up.at(-1) === down.at(-1), "the ends of a path are in one tree");
    while (up.length > 0 && up.at(-1) === down.at(-1)) {
      up.pop();
      down.pop();
    }
    const linkOf = (term: Term): MergeEdge => this.links.get(term) as MergeEdge;
    return [...up.map(linkOf), ...down.reverse().map((term) => ({ to: term, reason: linkOf(term).reason }))];
  }

  private classOf(term: Term): TermClass {
    return this.classes.get(term) as TermClass;
  }

  private merge(left: Term, right: Term, reason: Formula): void {
    if (this.classOf(left) === this.classOf(right)) return;
    if (this.classOf(left).members.length > this.classOf(right).members.length) [left, right] = [right, left];
    const [small, large] = [this.classOf(left), this.classOf(right)];
    // The links from `left` to its root are reversed, so that the smaller tree can hang from the new link.
    let link: MergeEdge = { to: right, reason };
    for (let term = left; ;) {
      const old = this.links.get(term);
      this.links.set(term, link);
      if (!old) break;
      link = { to: term, reason: old.reason };
      term = old.to;
    }
    for (const member of small.members) {
      this.classes.set(member, large);
      large.members.push(member);
    }
    for (const parent of small.parents) {
      large.parents.push(parent);
      this.stale.push(parent);
    }
    if (this.position(small.representative) < this.position(large.representative))
      large.representative = small.representative;
    this.budget.poll(4 * (small.members.length + small.parents.length));
  }
}
