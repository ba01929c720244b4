import type { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { Feature, isModality } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import { conclusionOf, featuresOf, premiseLabel } from "../../../formula/problem.js";
import { showRational } from "../../../formula/rational.js";
import type { Evaluation, Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { evaluateFirstOrder } from "./first-order-model.js";
import { CheckedFrame, FrameFault, RankedValues, type AccessibleWorlds } from "./modal-frame.js";
import { atomKey, modalRefusal, roundingAnchors } from "./modal-language.js";
import { evaluateGround } from "./propositional-model.js";
import { binaryRank, unaryRank } from "./truth-functions.js";

/** Evaluates the premises and the goal at the root of a model, which may be any data from outside. */
export function* evaluateModal(problem: GoedelProblem, model: Model, budget: Budget): Task<Evaluation> {
  const refusal = modalRefusal(problem);
  if (refusal) return { fault: refusal };
  const features = featuresOf(problem);
  // Without modalities the propositional engines may have answered, in their own form of model.
  if (!(features & Feature.Modality) && model.frame === undefined) {
    return features & Feature.Terms
      ? yield* evaluateFirstOrder(problem, model, budget)
      : yield* evaluateGround(problem, model, budget);
  }
  const values = new RankedValues(problem.logic);
  const mirrored = (features & Feature.Inv) !== 0;
  const members = roundingAnchors(problem).map((anchor) => values.of(anchor));
  const frame = new CheckedFrame(problem.logic, values, { members, mirrored });
  try {
    yield* frame.read(model, budget);
  } catch (error) {
    if (error instanceof FrameFault) return { fault: error.message };
    throw error;
  }
  const sorted = values.rank(mirrored, budget);
  const goal = conclusionOf(problem);
  const ranks = yield* new FrameEvaluator(problem.formulas, frame, values, budget).atRoot([...problem.premises, goal]);
  const shown = (position: number): string => showRational(sorted[ranks[position]].exact);
  const failing = problem.premises.findIndex((_, position) => ranks[position] !== values.one.rank);
  if (failing >= 0) {
    return { fault: `premise ${premiseLabel(problem, failing)} has the value ${shown(failing)} at the root, not 1` };
  }
  if (ranks[problem.premises.length] === values.one.rank) return { fault: "the goal has the value 1 at the root" };
  return { goalValue: shown(problem.premises.length) };
}

/** For each of these formulas, its values in these worlds. The model must have passed `evaluateModal`. */
export function* valuesInWorlds(
  problem: GoedelProblem,
  model: Model,
  nodes: Formula[],
  worlds: number[],
  budget: Budget,
): Task<string[][]> {
  const values = new RankedValues(problem.logic);
  const mirrored = (featuresOf(problem) & Feature.Inv) !== 0;
  const members = roundingAnchors(problem).map((anchor) => values.of(anchor));
  const frame = new CheckedFrame(problem.logic, values, { members, mirrored });
  yield* frame.read(model, budget);
  const sorted = values.rank(mirrored, budget);
  const rows = yield* new FrameEvaluator(problem.formulas, frame, values, budget).inWorlds(nodes, worlds);
  return rows.map((ranks) => ranks.map((rank) => showRational(sorted[rank].exact)));
}

/** The ranks of one formula's values in some worlds. Formulas that are asked about the same worlds share the list. */
interface RanksInWorlds {
  worlds: number[];
  ranks: number[];
}

/**
 * Evaluates formulas in a modal model. A pass from the top down finds the worlds in which each subformula matters: for
 * `box p` at the root, p matters in the root's successors. A pass from the bottom up evaluates it in just those.
 */
class FrameEvaluator {
  private readonly columns = new Map<Formula, RanksInWorlds>();
  private readonly seenFrom = new Map<number[], Map<string, number[]>>();
  private readonly byWorld: Int32Array;
  private readonly top: number;

  constructor(
    private readonly formulas: Formulas,
    private readonly frame: CheckedFrame,
    private readonly values: RankedValues,
    private readonly budget: Budget,
  ) {
    this.byWorld = new Int32Array(frame.atoms.length);
    this.top = values.one.rank;
  }

  *atRoot(roots: Formula[]): Task<number[]> {
    return (yield* this.inWorlds(roots, [0])).map(([rank]) => rank);
  }

  *inWorlds(roots: Formula[], asked: number[]): Task<number[][]> {
    const { formulas, columns, budget } = this;
    const order: [Formula, RanksInWorlds][] = [];
    for (const formula of roots) this.demand(formula, asked);
    for (let node = roots.reduce((a, b) => Math.max(a, b)); node >= 0; node--) {
      const column = columns.get(node);
      if (!column) continue;
      order.push([node, column]);
      const kind = formulas.kind(node);
      if (kind === Kind.Atom) continue;
      const worlds = isModality(kind) ? yield* this.seen(column.worlds, node) : column.worlds;
      for (const part of formulas.args(node)) {
        this.demand(part, worlds);
        if (budget.due(worlds.length + 8)) yield;
      }
    }
    for (const [node, column] of order.reverse()) {
      column.ranks = yield* this.evaluate(node, column.worlds);
      if (budget.due(column.worlds.length + 8)) yield;
    }
    return roots.map((formula) => this.ranksIn(formula, asked));
  }

  /** Notes that the value of the node is needed in these worlds. */
  private demand(node: Formula, worlds: number[]): void {
    const column = this.columns.get(node);
    if (!column) this.columns.set(node, { worlds, ranks: [] });
    else if (column.worlds !== worlds) {
      const union = new Set(column.worlds);
      for (const world of worlds) union.add(world);
      if (union.size > column.worlds.length) column.worlds = union.size === worlds.length ? worlds : [...union];
      this.budget.poll(union.size);
    }
  }

  /** The worlds over which the modality ranges at any of these worlds. */
  private *seen(worlds: number[], modality: Formula): Task<number[]> {
    const agent = this.agentOf(modality);
    const byAgent = this.seenFrom.get(worlds) ?? new Map<string, number[]>();
    this.seenFrom.set(worlds, byAgent);
    const known = byAgent.get(agent);
    if (known) return known;
    const union = new Set<number>();
    for (const scope of new Set(worlds.map((world) => this.frame.scope(world, agent)))) {
      for (const world of scope.worlds) union.add(world);
      if (this.budget.due(scope.worlds.length + 1)) yield;
    }
    const seen = union.size === worlds.length && worlds.every((world) => union.has(world)) ? worlds : [...union];
    byAgent.set(agent, seen);
    return seen;
  }

  private agentOf(modality: Formula): string {
    return this.formulas.symbols.name(this.formulas.label(modality));
  }

  /** The formula's ranks, indexed by world. They hold only where it was demanded, and only until the next call. */
  private ranksByWorld(node: Formula): Int32Array {
    const { worlds, ranks } = this.columns.get(node) as RanksInWorlds;
    for (let i = 0; i < worlds.length; i++) this.byWorld[worlds[i]] = ranks[i];
    this.budget.poll(worlds.length);
    return this.byWorld;
  }

  private ranksIn(node: Formula, worlds: number[]): number[] {
    const column = this.columns.get(node) as RanksInWorlds;
    if (column.worlds === worlds) return column.ranks;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(
        new Set([...column.worlds, ...worlds]).size === column.worlds.length,
        "a formula is read only in worlds where it was demanded",
      );
    const byWorld = this.ranksByWorld(node);
    return worlds.map((world) => byWorld[world]);
  }

  private *evaluate(node: Formula, worlds: number[]): Task<number[]> {
    const { formulas, top } = this;
    const kind = formulas.kind(node);
    if (isModality(kind)) return yield* this.modality(node, worlds);
    if (kind === Kind.Constant) {
      const { rank } = this.values.of(formulas.value(node));
      return worlds.map(() => rank);
    }
    if (kind === Kind.Atom) {
      const key = atomKey(formulas, node);
      return worlds.map((world) => this.frame.atoms[world].get(key)?.rank ?? 0);
    }
    let ranks = this.ranksIn(formulas.arg(node, 0), worlds);
    if (formulas.arity(node) === 1) return ranks.map((rank) => unaryRank(kind, rank, top));
    for (let position = 1; position < formulas.arity(node); position++) {
      const right = this.ranksIn(formulas.arg(node, position), worlds);
      ranks = ranks.map((left, i) => binaryRank(kind, left, right[i], top));
      if (this.budget.due(worlds.length)) yield;
    }
    return ranks;
  }

  /**
   * With R the degree of access, `box A` is the least value of R → A over the worlds seen, rounded down into T. `dia A`
   * is the greatest value of min(R, A), rounded up.
   */
  private *modality(node: Formula, worlds: number[]): Task<number[]> {
    const { top } = this;
    const isBox = this.formulas.kind(node) === Kind.Box;
    const agent = this.agentOf(node);
    const body = this.ranksByWorld(this.formulas.arg(node, 0));
    const known = new Map<AccessibleWorlds, number>();
    const ranks: number[] = [];
    for (const world of worlds) {
      const scope = this.frame.scope(world, agent);
      let rank = known.get(scope);
      if (rank === undefined) {
        rank = isBox ? top : 0;
        for (let i = 0; i < scope.worlds.length; i++) {
          const degree = scope.degrees?.[i].rank ?? top;
          const value = body[scope.worlds[i]];
          rank = isBox
            ? Math.min(rank, binaryRank(Kind.Implies, degree, value, top))
            : Math.max(rank, Math.min(degree, value));
        }
        if (scope.T) rank = rounded(rank, scope.T, isBox, top);
        if (!scope.degrees) known.set(scope, rank);
        if (this.budget.due(scope.worlds.length + (scope.T?.length ?? 0))) yield;
      }
      ranks.push(rank);
    }
    return ranks;
  }
}

function rounded(rank: number, members: { rank: number }[], down: boolean, top: number): number {
  let nearest = down ? 0 : top;
  for (const member of members) {
    if (down ? member.rank <= rank && member.rank > nearest : member.rank >= rank && member.rank < nearest) {
      nearest = member.rank;
    }
  }
  return nearest;
}
