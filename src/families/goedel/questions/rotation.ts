import type { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { isTerm } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { conclusionOf, subformulas } from "../../../formula/problem.js";
import type { Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { rankOfCompound, ranksInModel, type Ranking } from "../semantics/propositional-model.js";

/** Rotation may evaluate this many times the problem's size, and earns more with each premise that it finds. */
const WORK_PER_NODE = 8;
const WORK_PER_FIND = 2000;
/** The subformulas that are listed for all premises together, relative to the problem's size. Sharing can square that. */
const LISTED_PER_NODE = 32;

/** New ranks for some atoms. */
type Change = [atom: Formula, rank: number][];

/** A premise that alone fails in the present model, with the changes still to try and the one that led here. */
interface Turn {
  changes: Iterator<Change>;
  undo: Change;
}

/**
 * Recursive model rotation (Belov and Marques-Silva). A countermodel in which one premise fails shows that premise to be
 * needed. If a change to its atoms makes it hold, and exactly one other fail, that one is needed too.
 * The problem's atoms must be independent of each other. This passes each further needed position to `onNeeded`.
 */
export function* rotate(
  problem: GoedelProblem,
  model: Model,
  failing: number,
  isKnown: (position: number) => boolean,
  onNeeded: (position: number) => void,
  budget: Budget,
): Task<void> {
  const rotation = new Rotation(problem, yield* ranksInModel(problem, model, budget));
  if (!(yield* rotation.index(budget)) || !rotation.isOnlyFailure(failing)) return;
  const turns: Turn[] = [{ changes: rotation.changesIn(failing), undo: [] }];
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
      onNeeded(next);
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
  private readonly roots: Formula[];
  private readonly nodesOf: Formula[][] = [];
  private readonly rootsWith = new Map<Formula, number[]>();
  private work = 0;

  constructor(
    private readonly problem: GoedelProblem,
    { ranks, scale }: Ranking,
  ) {
    [this.ranks, this.top] = [ranks, scale.top];
    this.roots = [...problem.premises, conclusionOf(problem)];
  }

  /** False if the lists would be too long. */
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
  apply(change: Change): Change {
    const undo: Change = change.map(([atom]) => [atom, this.ranks[atom]]);
    for (const [atom, rank] of change) this.ranks[atom] = rank;
    return undo;
  }

  /**
   * Moves atoms of a premise to 0, 1 or the value of one of its parts: each atom alone, the rarest first since it is the
   * cheapest to try, and then all that are lower or all that are higher.
   */
  *changesIn(position: number): Iterator<Change> {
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

  /** The one premise with a changed atom that fails, provided that the goal still does. */
  onlyFailureAfter(change: Change): number | undefined {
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
