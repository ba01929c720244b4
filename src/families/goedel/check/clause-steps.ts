import { invariant } from "../../../base/invariant.js";
import { entry } from "./certificate-formulas.js";
import type { Fact } from "./order-facts.js";

/** Literals are the numbers of variables, from 1, and negative if negated. */
export type StepClause = readonly number[];

/**
 * The rules that derive a clause from earlier steps, which a step cites as its hints.
 * docs/internals/certificate-format.md has an example of each.
 */
export class ClauseSteps {
  /** The clause of each step, from 1. Position 0 holds a tautology, so citing it proves nothing. */
  readonly clauses: StepClause[] = [[1, -1]];
  /**
   * By variable: the number of the present step if the variable is true in it, and minus that number if it is false.
   * Marks of earlier steps need no clearing.
   */
  private readonly values: Int32Array;

  constructor(variables: number) {
    this.values = new Int32Array(variables + 1);
  }

  /**
   * Reverse unit propagation. Suppose that the clause is false. Each hint in turn must have just one literal that is
   * not false, which is then true, until a hint has none.
   */
  resolve(clause: StepClause, hints: readonly unknown[]): boolean {
    const { values } = this;
    const stamp = this.clauses.length;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(
        clause.every((literal) => Math.abs(values[Math.abs(literal)]) < stamp),
        "no assignment of an earlier step counts in this one",
      );
    for (const literal of clause) values[Math.abs(literal)] = literal > 0 ? -stamp : stamp;
    for (const hint of hints) {
      let open = 0;
      for (const literal of entry(this.clauses, hint, "step")) {
        if (literal > 0 ? values[literal] === -stamp : values[-literal] === stamp) continue;
        if (open !== 0 && open !== literal) return false;
        open = literal;
      }
      if (open === 0) return true;
      values[Math.abs(open)] = open > 0 ? stamp : -stamp;
    }
    return false;
  }

  /**
   * The pigeonhole principle, which shows that the hints contradict each other. Zeros split them into lists.
   *
   * The first list holds the pigeons: clauses, each of which needs a true literal. Each other list is a hole: the
   * clauses `¬a ∨ ¬b` for all pairs from a set of literals, so that at most one of the set is true.
   *
   * Count the pairs of a pigeon and a true literal in it. There are at least as many as pigeons. A literal that is in n
   * pigeons and h holes makes at most n pairs: h are charged to its holes, each of which is charged at most once, and
   * the other n − h count as extra holes. So there cannot be fewer holes, with the extra ones, than pigeons.
   */
  count(hints: readonly unknown[]): boolean {
    const [pigeons, ...holes] = this.listsOf(hints);
    if (!holes.every(isClique)) return false;
    const unplaced = new Map<number, number>();
    const add = (literal: number, times: number): void =>
      void unplaced.set(literal, (unplaced.get(literal) ?? 0) + times);
    for (const pigeon of pigeons) for (const literal of new Set(pigeon)) add(literal, 1);
    for (const hole of holes) for (const literal of new Set(hole.flat())) add(-literal, -1);
    return [...unplaced.values()].reduce((sum, times) => sum + Math.max(0, times), holes.length) < pigeons.length;
  }

  /**
   * Shows that the hints contradict each other as equations modulo 2. Zeros split them into lists, each of which is all
   * the clauses of one equation: `a ∨ b` and `¬a ∨ ¬b` say a + b = 1. If every variable is in an even number of
   * equations, the left sides add up to 0, so the right sides cannot add up to 1.
   */
  parity(hints: readonly unknown[]): boolean {
    const unpaired = new Set<number>();
    let total = 0;
    for (const clauses of this.listsOf(hints)) {
      if (!isEquation(clauses)) return false;
      // A clause excludes the assignment in which just its negated variables are true, so the sum has the other parity.
      total ^= 1 ^ negationParity(clauses[0]);
      for (const literal of clauses[0]) if (!unpaired.delete(Math.abs(literal))) unpaired.add(Math.abs(literal));
    }
    return unpaired.size === 0 && total === 1;
  }

  /**
   * Each hint says that two formulas differ, as `A < B` or `A < B ∨ B < A`. The hints contradict each other if they
   * make more formulas differ pairwise than there are truth values.
   */
  distinct(hints: readonly unknown[], factOf: (literal: number) => Fact, values: number): boolean {
    const pairs: number[][] = [];
    for (const hint of hints) {
      const facts = entry(this.clauses, hint, "step").map(factOf);
      const pair = [...new Set(facts.flatMap((fact) => [fact.small, fact.large]))];
      if (!facts.every((fact) => fact.strict)) return false;
      pairs.push(pair);
    }
    return isClique(pairs) && new Set(pairs.flat()).size > values;
  }

  private listsOf(hints: readonly unknown[]): StepClause[][] {
    const lists: StepClause[][] = [[]];
    for (const hint of hints) {
      if (hint === 0) lists.push([]);
      else lists[lists.length - 1].push(entry(this.clauses, hint, "step"));
    }
    return lists;
  }
}

function negationParity(clause: StepClause): number {
  return clause.filter((literal) => literal < 0).length % 2;
}

/** Whether these are all the clauses over some variables whose number of negations has one parity. */
function isEquation(clauses: readonly StepClause[]): boolean {
  const [first = []] = clauses;
  const variables = new Set(first.map(Math.abs));
  const isOverVariables = (clause: StepClause): boolean =>
    clause.length === variables.size &&
    new Set(clause.map(Math.abs)).size === variables.size &&
    clause.every((literal) => variables.has(Math.abs(literal)));
  return (
    clauses.length === 2 ** (variables.size - 1) &&
    clauses.every((clause) => isOverVariables(clause) && negationParity(clause) === negationParity(first)) &&
    new Set(clauses.map((clause) => clause.toSorted((a, b) => a - b).join())).size === clauses.length
  );
}

/** Whether each list is a pair, and every two of the members form one of the pairs. */
function isClique(pairs: readonly (readonly number[])[]): boolean {
  if (!pairs.every((pair) => pair.length === 2 && pair[0] !== pair[1])) return false;
  const members = new Set(pairs.flat()).size;
  return new Set(pairs.map(([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`)).size === (members * (members - 1)) / 2;
}
