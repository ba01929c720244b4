import type { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { isTerm } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { conclusionOf, subformulas } from "../../../formula/problem.js";
import type { Rational } from "../../../formula/rational.js";
import type { Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { modelFromValues, rankOfCompound, ranksInModel, type FormulaRanks } from "../semantics/propositional-model.js";

/**
 * Rotation may evaluate this many nodes for each node of the problem. Each needed premise that it finds earns it
 * `WORK_PER_FIND` more.
 */
const WORK_PER_NODE = 8;
const WORK_PER_FIND = 2000;
/**
 * Each premise has a list of its subformulas. Shared subformulas can make these lists quadratic in total, so rotation
 * is skipped if they exceed this multiple of the problem's size.
 */
const LISTED_PER_NODE = 32;

/** New ranks for some atoms. */
type Reassignment = [atom: Formula, rank: number][];

/**
 * One level of the search, at which a single premise fails: the changes to its atoms that are still to be tried, and
 * the change that leads back to the level before.
 */
interface RotationLevel {
  changes: Iterator<Reassignment>;
  undo: Reassignment;
}

/**
 * Recursive model rotation (Belov and Marques-Silva) finds needed premises without a search. A valuation in which the
 * goal and just one premise fail shows that premise to be needed. If a change to its atoms makes it hold, and exactly
 * one other premise fail, that one is needed too.
 *
 * In `p, p -> q |- q`, only the first premise fails at p = q = 0. Raising p to 1 makes only the second fail.
 *
 * The problem must have no quantifiers, equality or modalities. Each further needed position goes to `onNeeded`.
 */
export function* rotateModel(
  problem: GoedelProblem,
  model: Model,
  failing: number,
  isKnown: (position: number) => boolean,
  onNeeded: (position: number, countermodel: () => Model) => void,
  budget: Budget,
): Task<void> {
  const rotation = new Rotation(problem, yield* ranksInModel(problem, model, budget));
  if (!(yield* rotation.index(budget)) || !rotation.isOnlyFailure(failing)) return;
  const turns: RotationLevel[] = [{ changes: rotation.changesIn(failing), undo: [] }];
  let allowance = WORK_PER_NODE * problem.formulas.count + WORK_PER_FIND;
  for (let turn = turns.at(-1); turn && allowance > 0; turn = turns.at(-1)) {
    const change = turn.changes.next();
    if (change.done) {
      rotation.apply(turn.undo);
      turns.pop();
      continue;
    }
    const undo = rotation.apply(change.value);
    const next = rotation.onlyFailureAfter(change.value);
    if (next === undefined || isKnown(next)) rotation.apply(undo);
    else {
      onNeeded(next, () => rotation.modelWithout(next));
      turns.push({ changes: rotation.changesIn(next), undo });
      allowance += WORK_PER_FIND;
    }
    const work = rotation.takeWork();
    allowance -= work;
    if (budget.due(work)) yield;
  }
}

/** A valuation of the atoms, and the roots that each atom is in. The roots are the premises, and then the goal. */
class Rotation {
  private readonly ranks: Int32Array;
  private readonly top: number;
  private readonly values: readonly Rational[];
  private readonly roots: Formula[];
  private readonly nodesOf: Formula[][] = [];
  private readonly rootsWith = new Map<Formula, number[]>();
  private work = 0;

  constructor(
    private readonly problem: GoedelProblem,
    { ranks, scale }: FormulaRanks,
  ) {
    [this.ranks, this.top, this.values] = [ranks, scale.top, scale.values];
    this.roots = [...problem.premises, conclusionOf(problem)];
  }

  /** Lists the subformulas of each root, and the roots of each atom. False if the lists would be too long. */
  *index(budget: Budget): Task<boolean> {
    const { formulas } = this.problem;
    let room = LISTED_PER_NODE * formulas.count;
    for (const [position, root] of this.roots.entries()) {
      const nodes = subformulas(formulas, root).filter((node) => !isTerm(formulas.kind(node)));
      if ((room -= nodes.length) < 0) return false;
      this.nodesOf.push(nodes);
      for (const atom of nodes.filter((node) => formulas.kind(node) === Kind.Atom)) {
        if (!this.rootsWith.get(atom)?.push(position)) this.rootsWith.set(atom, [position]);
      }
      if (budget.due(16 * nodes.length)) yield;
    }
    return true;
  }

  isOnlyFailure(failing: number): boolean {
    const goal = this.roots.length - 1;
    return this.roots.every((root, at) => this.ranks[root] < this.top === (at === failing || at === goal));
  }

  /** Returns the change that undoes it. */
  apply(change: Reassignment): Reassignment {
    const undo: Reassignment = change.map(([atom]) => [atom, this.ranks[atom]]);
    for (const [atom, rank] of change) this.ranks[atom] = rank;
    return undo;
  }

  /**
   * Moves atoms of a premise to 0, 1 or the value of one of its parts: each atom alone, the rarest first since it is the
   * cheapest to try, and then all that are lower or all that are higher.
   */
  *changesIn(position: number): Iterator<Reassignment> {
    const { ranks } = this;
    const nodes = this.nodesOf[position];
    // This also brings the ranks of the premise's parts up to date.
    const holds = this.holds(position);
    if (globalThis.CHECKS_INVARIANTS) invariant(!holds, "rotation goes on only from a premise that fails");
    const values = new Set([...nodes.map((node) => ranks[node]), 0, this.top]);
    const atoms = nodes.filter((node) => this.rootsWith.has(node));
    atoms.sort((a, b) => this.rootsOf(a).length - this.rootsOf(b).length);
    for (const atom of atoms) for (const rank of values) if (rank !== ranks[atom]) yield [[atom, rank]];
    for (const rank of values) {
      for (const side of [-1, 1]) {
        const moved = atoms.filter((atom) => Math.sign(ranks[atom] - rank) === side);
        if (moved.length > 1) yield moved.map((atom) => [atom, rank]);
      }
    }
  }

  /** The position of the premise that fails after a change, if exactly one does and the goal still fails. */
  onlyFailureAfter(change: Reassignment): number | undefined {
    const goal = this.roots.length - 1;
    let failure: number | undefined;
    for (const [atom] of change) {
      for (const position of this.rootsOf(atom)) {
        if (position === failure || this.holds(position) !== (position === goal)) continue;
        if (position === goal || failure !== undefined) return undefined;
        failure = position;
      }
    }
    return failure;
  }

  /** The valuation, as a model of the problem without one premise. */
  modelWithout(position: number): Model {
    const { problem } = this;
    return modelFromValues(
      { ...problem, premises: problem.premises.toSpliced(position, 1) },
      (atom) => this.values[this.ranks[atom]],
    );
  }

  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return 1 + work;
  }

  private rootsOf(atom: Formula): number[] {
    return this.rootsWith.get(atom) as number[];
  }

  private holds(position: number): boolean {
    const { ranks, top } = this;
    const { formulas } = this.problem;
    for (const node of this.nodesOf[position]) {
      const kind = formulas.kind(node);
      if (kind !== Kind.Constant && kind !== Kind.Atom) ranks[node] = rankOfCompound(formulas, node, ranks, top);
      this.work += 1 + formulas.arity(node);
    }
    return ranks[this.roots[position]] === top;
  }
}
