import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { sorted } from "../../../../base/sorting.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../../formula/problem.js";
import { compare } from "../../../../formula/rational.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { GoedelProblem } from "../../problem.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons } from "../propositional/comparisons.js";
import type { GroundSolver } from "./ground-solver.js";
import { AsPoint } from "./unfolding.js";

/**
 * Derives bounds before the search: from 0.9 → p and p ∧ 0.7 → q, it derives 0.7 ≤ q.
 *
 * The translation has no literal that compares an atom in the middle of a chain of rules with a constant at its end. So
 * clause learning alone would explain each rule by a path along all the others, in quadratic time. Here each formula
 * gets such a literal, once, for the greatest constant that the known comparisons put below it. The same is done from
 * above, and with the two sides of the goal in place of the constants.
 */
export function* propagateBounds(problem: GoedelProblem, ground: GroundSolver): Task<void> {
  const { formulas } = problem;
  const { budget, database } = ground.solver;
  const marks = occurring(problem);
  let constants = [FALSE, TRUE];
  for (let node = TRUE + 1; node < marks.length; node++)
    if (marks[node] && formulas.kind(node) === Kind.Constant) constants.push(node);
  constants = yield* sorted(constants, (a, b) => compare(formulas.value(a), formulas.value(b)), budget);
  const parents = yield* parentsIn(formulas, marks, budget);
  const edges = ground.solver.core.trail.slice(0, ground.solver.core.trailSize);
  const sides = sidesOf(formulas, conclusionOf(problem));

  let fewestOpen = Infinity;
  for (const down of [0, 1]) {
    const outward = down ? constants.toReversed() : constants;
    const edgesFrom = new ListsByKey(formulas.count);
    for (const edge of edges) edgesFrom.add(ground.comparisons.small(edge ^ down), edge);
    const newChaining = (): ForwardChaining => new ForwardChaining(ground, down, outward, parents, edgesFrom);
    if (constants.length > 2) {
      const chaining = newChaining();
      yield* chaining.atConstants();
      if (chaining.openJoins < fewestOpen) chaining.setPhases();
      fewestOpen = Math.min(fewestOpen, chaining.openJoins);
    }
    if (sides && !database.contradictory) yield* newChaining().at(sides[1 - down]);
    if (database.contradictory) return;
  }
}

/** Where `A -> (B -> C)` fails, C is below A. This returns A and C, and likewise for a comparison. */
function sidesOf(formulas: Formulas, goal: Formula): [Formula, Formula] | undefined {
  const compares = (formula: Formula): boolean => [Kind.Implies, Kind.AtMost].includes(formulas.kind(formula));
  if (!compares(goal)) return undefined;
  let consequent = formulas.arg(goal, 1);
  while (formulas.kind(consequent) === Kind.Implies) consequent = formulas.arg(consequent, 1);
  return [formulas.arg(goal, 0), consequent];
}

/** For each formula: the junctions that it is a part of, and the implications that it is the antecedent of. */
function* parentsIn(formulas: Formulas, marks: Uint8Array, budget: Budget): Task<ListsByKey> {
  const parents = new ListsByKey(formulas.count);
  for (let node = 0; node < marks.length; node++) {
    const kind = marks[node] ? formulas.kind(node) : Kind.Atom;
    const count = kind === Kind.And || kind === Kind.Or ? formulas.arity(node) : Number(kind === Kind.Implies);
    for (let i = 0; i < count; i++) parents.add(formulas.arg(node, i), node);
    if (budget.due(1 + count)) yield;
  }
  return parents;
}

/** A list of integers for each key. */
class ListsByKey {
  private readonly firsts: Int32Array;
  /** Pairs of an item and the place of the next. */
  private readonly cells = new IntList();

  constructor(keys: number) {
    this.firsts = new Int32Array(keys).fill(-1);
  }

  add(key: number, item: number): void {
    this.cells.push(item);
    this.cells.push(this.firsts[key]);
    this.firsts[key] = this.cells.length - 2;
  }

  /** Visits the items of a key, and returns how many there are. */
  forEach(key: number, visit: (item: number) => void): number {
    let count = 0;
    for (let at = this.firsts[key]; at >= 0; at = this.cells.items[at + 1], count++) visit(this.cells.items[at]);
    return count;
  }
}

/**
 * Collects the formulas that lie beyond a cut. A cut is a condition X < … or X ≤ … on a value, written X ◁, where X is
 * `base`. With `down` set, all comparisons are reversed. Later cuts are ever weaker, so each formula is reached only
 * once, with its best bound. Each step adds a clause that the checker knows, and of which one literal is open. Going
 * up:
 *
 *   X ◁ A,  A ≤ B   gives  X ◁ B          X ◁ A₁, …, X ◁ Aₙ  gives  X ◁ A₁ ∧ … ∧ Aₙ,  and back
 *   X ◁ Aᵢ  gives  X ◁ A₁ ∨ … ∨ Aₙ        X ◁ A,  X ◁ A → B  gives  X ◁ B
 *
 * Going down, ∧ and ∨ change places, and the last rule has no counterpart. So "meet" below means ∧ going up and ∨ going
 * down, and "join" the other one.
 */
class ForwardChaining {
  /** How many joins have a better bound than each of their parts. If none has, the bounds are likely to be a model. */
  openJoins = 0;
  private readonly formulas: Formulas;
  private readonly comparisons: Comparisons;
  private readonly meet: Kind;
  private base = FALSE;
  private strict = 0;
  /** By formula: the literal by which it was first reached, or −1. */
  private readonly bounds: Int32Array;
  /** By formula: a number that grows with its distance from the last cut. */
  private readonly levels: Int32Array;
  private level = 0;
  private readonly partsReached: Int32Array;
  private readonly reached = new IntList();
  private head = 0;
  private readonly clause = new IntList();

  constructor(
    private readonly ground: GroundSolver,
    private readonly down: number,
    /** The constants, each beyond the one before. */
    private readonly outward: readonly Formula[],
    private readonly parents: ListsByKey,
    private readonly edgesFrom: ListsByKey,
  ) {
    ({ formulas: this.formulas, comparisons: this.comparisons } = ground);
    this.meet = down ? Kind.Or : Kind.And;
    this.bounds = new Int32Array(this.formulas.count).fill(-1);
    this.levels = new Int32Array(this.formulas.count);
    this.partsReached = new Int32Array(this.formulas.count);
  }

  /** Cuts at each constant in turn, first strictly, and hands the bounds of the atoms to the order theory. */
  *atConstants(): Task<void> {
    const { outward, ground } = this;
    for (let rank = outward.length - 1; rank >= 0 && !this.isOver; rank--) {
      this.level = 2 * rank + 1;
      yield* this.cutStrictlyAt(outward[rank]);
      if (rank === 0) break;
      [this.level, this.strict] = [2 * rank, 0];
      if (this.bounds[this.base] < 0) this.reach(this.base);
      yield* this.spread();
    }
    for (const formula of this.isOver ? [] : this.reached.view()) {
      if (this.formulas.kind(formula) === Kind.Atom) ground.unfolding.need(this.bounds[formula]);
      else if (this.isOpenJoin(formula)) this.openJoins++;
      if (ground.solver.budget.due(4)) yield;
    }
  }

  /** Has the search first try the valuation in which each formula rests on its bound. */
  setPhases(): void {
    const { comparisons, levels, down } = this;
    for (let literal = 0; literal < comparisons.sides.length; literal += 2) {
      const holds = levels[comparisons.small(literal ^ down)] <= levels[comparisons.large(literal ^ down)];
      comparisons.solver.prefer(holds ? literal : literal ^ 1);
    }
  }

  /** Cuts strictly at a formula. A constant beyond it brings all the further ones. */
  *at(base: Formula): Task<void> {
    const { outward, bounds, reached } = this;
    if (this.formulas.kind(base) === Kind.Constant) return;
    yield* this.cutStrictlyAt(base);
    if (reached.length === 0) return;
    const ranks = new Map(outward.map((constant, rank) => [constant, rank]));
    const last = outward.length - 1;
    if (bounds[outward[last]] < 0) this.reach(outward[last], bounds[reached.items[0]]);
    for (let at = 0, nearest = last; at < reached.length && !this.isOver; at++) {
      const formula = reached.items[at];
      for (const rank = ranks.get(formula) ?? last; nearest > rank; nearest--)
        if (bounds[outward[nearest - 1]] < 0) this.reach(outward[nearest - 1], bounds[formula]);
      if (this.head < reached.length) yield* this.spread();
    }
  }

  private isOpenJoin(formula: Formula): boolean {
    const { formulas, levels } = this;
    const isJoin = formulas.kind(formula) === (this.down ? Kind.And : Kind.Or);
    return isJoin && formulas.args(formula).every((part) => levels[part] < levels[formula]);
  }

  private get isOver(): boolean {
    return this.ground.solver.database.contradictory;
  }

  private *cutStrictlyAt(base: Formula): Task<void> {
    [this.base, this.strict] = [base, 1];
    this.edgesFrom.forEach(
      base,
      (edge) => edge & 1 && this.bounds[this.endOf(edge)] < 0 && this.reach(this.endOf(edge), edge),
    );
    yield* this.spread();
  }

  private *spread(): Task<void> {
    const { reached, formulas } = this;
    while (this.head < reached.length && !this.isOver) {
      const formula = reached.items[this.head++];
      let work = 1 + this.edgesFrom.forEach(formula, (edge) => this.follow(formula, edge));
      work += this.parents.forEach(formula, (parent) => this.climb(formula, parent));
      if (formulas.kind(formula) === Kind.Implies) this.detach(formula);
      if (formulas.kind(formula) === this.meet)
        for (const part of formulas.args(formula)) this.inherit(formula, part, part);
      if (this.ground.solver.budget.due(32 * work)) yield;
    }
  }

  /** X ◁ A and A ≤ B give X ◁ B. */
  private follow(formula: Formula, edge: Literal): void {
    const end = this.endOf(edge);
    // A strict edge back to the base closes a strict cycle.
    if (end === this.base && edge & 1) this.addChain(this.bounds[formula], edge);
    else if (this.bounds[end] < 0) this.reach(end, this.bounds[formula], edge);
  }

  /** Applies the rule for a parent, one of whose parts has been reached. */
  private climb(part: Formula, parent: Formula): void {
    const { formulas, clause } = this;
    const kind = formulas.kind(parent);
    if (kind === Kind.Implies) return this.detach(parent);
    if (kind !== this.meet) return this.inherit(part, parent, part);
    if (this.bounds[parent] >= 0 || ++this.partsReached[parent] < formulas.arity(parent)) return;
    const denials = formulas.args(parent).map((each) => this.shownBeyond(each) ^ 1);
    clause.length = 0;
    clause.push(this.note(parent));
    for (const denial of denials) clause.push(denial);
    this.comparisons.addAll(ComparisonRule.Choice, parent, clause);
  }

  /** From a meet to its part, or from a part to its join. */
  private inherit(from: Formula, to: Formula, part: Formula): void {
    if (this.bounds[to] >= 0) return;
    const [denial, claim] = [this.shownBeyond(from) ^ 1, this.note(to)];
    // The junction's literal comes first.
    if (to === part) this.comparisons.add(ComparisonRule.Bound, part, denial, claim);
    else this.comparisons.add(ComparisonRule.Bound, part, claim, denial);
  }

  /** X ◁ A and X ◁ A → B give X ◁ B. */
  private detach(implication: Formula): void {
    const { bounds } = this;
    const [antecedent, consequent] = this.formulas.args(implication);
    if (this.down || bounds[implication] < 0 || bounds[antecedent] < 0 || bounds[consequent] >= 0) return;
    const [major, minor] = [this.shownBeyond(implication), this.shownBeyond(antecedent)];
    this.comparisons.add(ComparisonRule.Cases, implication, major ^ 1, minor ^ 1, this.note(consequent));
  }

  /** Takes in a formula that a path of up to two true literals puts beyond the cut. */
  private reach(formula: Formula, first = -1, second = -1): void {
    this.addChain(first, second, this.note(formula) ^ 1);
  }

  /** The literal for the present cut, of a formula that was reached at this one or an earlier one. */
  private shownBeyond(formula: Formula): Literal {
    const literal = this.beyond(formula);
    if (literal !== this.bounds[formula]) this.addChain(this.bounds[formula], -1, literal ^ 1);
    return literal;
  }

  /** Marks a formula as reached. The caller must add the clause that gives the literal. */
  private note(formula: Formula): Literal {
    this.reached.push(formula);
    this.levels[formula] = this.level;
    return (this.bounds[formula] = this.beyond(formula));
  }

  private beyond(formula: Formula): Literal {
    const { base, strict, ground } = this;
    // A formula that is taken as a point keeps its own literal, which the rules for chains need.
    return this.down
      ? ground.unfolding.literal(formula, base, strict, AsPoint.Both)
      : ground.unfolding.literal(base, formula, strict, AsPoint.Both);
  }

  /**
   * Adds the clause that up to three comparisons cannot all hold, since they lead away from the base and back to it.
   * The checker wants them listed from the last edge to the first.
   */
  private addChain(first: Literal, second: Literal, third = -1): void {
    const { clause } = this;
    clause.length = 0;
    for (const fact of this.down ? [first, second, third] : [third, second, first])
      if (fact >= 0) clause.push(fact ^ 1);
    this.comparisons.addAll(ComparisonRule.Order, 0, clause);
  }

  private endOf(edge: Literal): Formula {
    return this.comparisons.large(edge ^ this.down);
  }
}
