import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity } from "../../../../formula/connectives.js";
import { Formulas, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";

/** Fewer atoms have so few orders that the search may as well try them. */
const MIN_ATOMS = 4;
/** Each candidate costs a pass over the problem. */
const MAX_CANDIDATES = 8;

/**
 * Sets of atoms that can be permuted in any way without changing the problem, but for the order of premises, conjuncts
 * and disjuncts. Some countermodel with the fewest worlds then gives each set rising heights, so Succ may give them up in
 * that order. For `(a <-> b) | (a <-> c) | … | (c <-> d)` this leaves one sequent of each rank in place of all subsets.
 */
export function* interchangeableAtoms(
  problem: GoedelProblem,
  polarities: Uint8Array,
  budget: Budget,
): Task<Formula[][]> {
  const symmetries = new Symmetries(problem, polarities, budget);
  const found: Formula[][] = [];
  for (const atoms of yield* symmetries.candidates()) {
    // A swap and a rotation generate all permutations.
    if ((yield* symmetries.includes(atoms.slice(0, 2))) && (yield* symmetries.includes(atoms))) found.push(atoms);
  }
  return found;
}

/** The problem with the premises that put each set in rising order. */
export function inRisingOrder(problem: GoedelProblem, sets: readonly Formula[][]): GoedelProblem {
  const links = sets.flatMap((atoms) => atoms.slice(1).map((atom, i) => problem.formulas.implies(atoms[i], atom)));
  return links.length === 0 ? problem : { ...problem, premises: problem.premises.concat(links) };
}

function mixed(value: number, salt: number): number {
  const first = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d) + salt;
  const second = Math.imul(first ^ (first >>> 13), 0x297a2d39);
  return second ^ (second >>> 16);
}

class Symmetries {
  private readonly formulas: Formulas;
  private readonly table = new Formulas();
  private ownHash: number | undefined;
  private ownForm: number | undefined;

  constructor(
    private readonly problem: GoedelProblem,
    private readonly polarities: Uint8Array,
    private readonly budget: Budget,
  ) {
    this.formulas = problem.formulas;
  }

  /** The largest sets of atoms that occur in places of the same shapes. */
  *candidates(): Task<Formula[][]> {
    const { formulas, polarities, problem } = this;
    const places = yield* this.hashes(() => 0);
    const groups = new Map<number, Formula[]>();
    for (const premise of problem.premises) places[premise]++;
    for (let node = places.length - 1; node > TRUE; node--) {
      if (polarities[node] === 0) continue;
      const kind = formulas.kind(node);
      if (kind !== Kind.Atom) {
        for (let i = 0; i < formulas.arity(node); i++)
          places[formulas.arg(node, i)] += mixed(places[node], kind === Kind.Implies ? i : 0);
      } else if (polarities[node] === Polarity.Both && !groups.get(places[node])?.push(node))
        groups.set(places[node], [node]);
      if (this.budget.due(1 + formulas.arity(node))) yield;
    }
    const large = [...groups.values()].filter((atoms) => atoms.length >= MIN_ATOMS);
    return large
      .sort((a, b) => b.length - a.length)
      .slice(0, MAX_CANDIDATES)
      .map((atoms) => atoms.reverse());
  }

  /** Whether replacing each of these atoms by the next, and the last by the first, gives the same problem. */
  *includes(cycle: Formula[]): Task<boolean> {
    const images = new Map(cycle.map((atom, i) => [atom, cycle[(i + 1) % cycle.length]]));
    const rotated = (atom: Formula): Formula => images.get(atom) ?? atom;
    this.ownHash ??= yield* this.hash((atom) => atom);
    if ((yield* this.hash(rotated)) !== this.ownHash) return false;
    this.ownForm ??= yield* this.sortedForm((atom) => atom);
    return (yield* this.sortedForm(rotated)) === this.ownForm;
  }

  private *hash(nameOf: (atom: Formula) => number): Task<number> {
    const hashes = yield* this.hashes(nameOf);
    return this.problem.premises.reduce(
      (sum, node) => (sum + mixed(hashes[node], 1)) | 0,
      hashes[conclusionOf(this.problem)],
    );
  }

  /** The order of conjuncts and disjuncts does not matter to these. */
  private *hashes(nameOf: (atom: Formula) => number): Task<Int32Array> {
    const { formulas, polarities } = this;
    const hashes = new Int32Array(polarities.length);
    for (let node = 0; node < hashes.length; node++) {
      if (polarities[node] === 0) continue;
      const kind = formulas.kind(node);
      let sum = kind === Kind.Atom ? nameOf(node) : kind === Kind.Constant ? node : 0;
      for (let i = kind === Kind.Atom ? -1 : formulas.arity(node) - 1; i >= 0; i--)
        sum = (sum + mixed(hashes[formulas.arg(node, i)], kind === Kind.Implies ? i : 0)) | 0;
      hashes[node] = mixed(sum, kind + 1);
      if (this.budget.due(1 + formulas.arity(node))) yield;
    }
    return hashes;
  }

  /** The problem as one node of `table`, with its conjuncts and disjuncts sorted. */
  private *sortedForm(nameOf: (atom: Formula) => number): Task<number> {
    const { formulas, polarities, table, problem } = this;
    const forms = new Int32Array(polarities.length);
    const junction = (kind: Kind, parts: readonly Formula[]): number =>
      table.make(
        kind,
        0,
        parts.map((part) => forms[part]).sort((a, b) => a - b),
      );
    for (let node = 0; node < forms.length; node++) {
      if (polarities[node] === 0) continue;
      const kind = formulas.kind(node);
      if (kind === Kind.Constant) forms[node] = node;
      else if (kind === Kind.Atom) forms[node] = table.leaf(kind, nameOf(node));
      else if (kind !== Kind.Implies) forms[node] = junction(kind, formulas.args(node));
      else forms[node] = table.implies(forms[formulas.arg(node, 0)], forms[formulas.arg(node, 1)]);
      if (this.budget.due(4 + 4 * formulas.arity(node))) yield;
    }
    forms[TRUE] = TRUE;
    return table.implies(junction(Kind.And, [TRUE, ...problem.premises]), forms[conclusionOf(problem)]);
  }
}
