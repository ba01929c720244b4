import { invariant } from "../../../base/invariant.js";
import { entry } from "./formula-table.js";
import type { Fact } from "./order-facts.js";

/** Literals are the numbers of variables, from 1, and negative if negated. */
export type Clause = readonly number[];

/** The rules that derive a clause from earlier ones. */
export class ClauseSteps {
  /** By step, from 1. */
  readonly clauses: Clause[] = [[1, -1]];
  /** By variable: the number of the running step if it is true there, and minus that if it is false. */
  private readonly values: Int32Array;

  constructor(variables: number) {
    this.values = new Int32Array(variables + 1);
  }

  /** With the clause false, each hint in turn has one literal left, which is then true, until one has none. */
  resolve(clause: Clause, hints: readonly unknown[]): boolean {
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
   * The pigeonhole principle. Zeros split the hints into lists. The first holds the pigeons: clauses, each with at least
   * one true literal. Each other list is a hole: the binary clauses that let at most one of some literals be true. A
   * literal takes a hole of its own for each time that it is in more pigeons than holes. There are fewer holes than pigeons.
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
   * Zeros split the hints into equations modulo 2. Each is all the clauses over some variables that have an even number of
   * negations, or all that have an odd one. Every variable is in an even number of equations, and their sums add up to 1.
   */
  parity(hints: readonly unknown[]): boolean {
    const unpaired = new Set<number>();
    let total = 0;
    for (const clauses of this.listsOf(hints)) {
      if (!isEquation(clauses)) return false;
      // A clause forbids that just its negated variables are true.
      total ^= 1 ^ negationParity(clauses[0]);
      for (const literal of clauses[0]) if (!unpaired.delete(Math.abs(literal))) unpaired.add(Math.abs(literal));
    }
    return unpaired.size === 0 && total === 1;
  }

  /** Each hint says that two formulas differ, as `A < B` or `A < B ∨ B < A`. More differ pairwise than there are truth values. */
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

  private listsOf(hints: readonly unknown[]): Clause[][] {
    const lists: Clause[][] = [[]];
    for (const hint of hints) {
      if (hint === 0) lists.push([]);
      else lists[lists.length - 1].push(entry(this.clauses, hint, "step"));
    }
    return lists;
  }
}

function negationParity(clause: Clause): number {
  return clause.filter((literal) => literal < 0).length % 2;
}

function isEquation(clauses: readonly Clause[]): boolean {
  const [first = []] = clauses;
  const variables = new Set(first.map(Math.abs));
  const isOverVariables = (clause: Clause): boolean =>
    clause.length === variables.size &&
    new Set(clause.map(Math.abs)).size === variables.size &&
    clause.every((literal) => variables.has(Math.abs(literal)));
  return (
    clauses.length === 2 ** (variables.size - 1) &&
    clauses.every((clause) => isOverVariables(clause) && negationParity(clause) === negationParity(first)) &&
    new Set(clauses.map((clause) => clause.toSorted((a, b) => a - b).join())).size === clauses.length
  );
}

/** Whether the lists are pairs, and join each two of their members. */
function isClique(pairs: readonly (readonly number[])[]): boolean {
  if (!pairs.every((pair) => pair.length === 2 && pair[0] !== pair[1])) return false;
  const members = new Set(pairs.flat()).size;
  return new Set(pairs.map(([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`)).size === (members * (members - 1)) / 2;
}
