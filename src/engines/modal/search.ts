import type { Task } from "../../base/task.js";
import { TRUE, type Formula } from "../../logic/formulas.js";
import { conclusionOf } from "../../logic/problem.js";
import type { Rational } from "../../logic/rational.js";
import type { SymbolId } from "../../logic/symbols.js";
import type { Context as RunContext } from "../engine.js";
import { Contexts, Demand, type Bound, type Context } from "./demand.js";
import type { Law, Lemma, Lemmas } from "./lemmas.js";
import { Reading } from "./reading.js";
import { Side, type Need, type Subformulas } from "./subformulas.js";
import { WorldSolver, type Question } from "./world-solver.js";

/** A world that meets a demand. Its values are those of its own solver: only their order counts. */
export interface Solution {
  readonly kind: "solution";
  readonly atoms: [Formula, Rational][];
  readonly degree: Rational;
  /** Where the demand's levels lie among these values. */
  readonly levels: Rational[];
  readonly witnesses: Witness[];
  readonly inherited: Need[];
}

interface Witness {
  readonly demand: Demand;
  readonly solution: Solution;
}

/** The premises, the failure of the goal and these laws cannot all hold at the root. */
export interface Contradiction {
  readonly kind: "contradiction";
  readonly laws: readonly Law[];
  readonly assumesWitness: boolean;
}

/** In s5g: the world depends on modalities of its cluster that the demand leaves open. */
interface Unpinned {
  readonly kind: "unpinned";
  readonly needs: Need[];
}

type Answer = Solution | Lemma | Contradiction | Unpinned;

/** A task that may also yield a demand, to be resumed with its answer. Depth is then no matter for the call stack. */
type Visit<T> = Generator<Demand | Promise<unknown> | undefined, T, unknown>;

export interface Frames {
  readonly isWitnessed: boolean;
  readonly hasClusters: boolean;
}

/** A solver assigns all of its variables each time, so it is replaced once it is this much larger than a demand needs. */
const MAX_SOLVER_SURPLUS = 4;
const MIN_SOLVER_SIZE = 100;
const MAX_SHARED_SIZE = 16;
/** For this many solutions of a world, its first failing demand ends the round. */
const HASTY_ROUNDS = 4;

/**
 * A depth-first search for a countermodel, one world at a time. A world's solver picks values; each modality that they
 * need a witness for makes a demand on a successor; a demand that cannot be met comes back as a lemma, and the solver
 * picks again. Each lemma excludes one of finitely many orders, and the modal depth falls along each edge, so it ends.
 */
export class Search {
  private readonly solvers: WorldSolver[] = [];
  private readonly contexts: Contexts;
  private readonly solved = new Map<string, Solution>();
  /** In s5g, by modality: what its witnesses have turned out to need of their cluster, beyond what its body shows. */
  private readonly extraPins = new Map<Formula, Set<Need>>();
  /** By modality: when its demand last failed. */
  private readonly failures = new Map<Formula, number>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly frames: Frames,
    private readonly lemmas: Lemmas,
    private readonly run: RunContext,
  ) {
    this.contexts = new Contexts(subformulas);
  }

  /** Undefined if it would have to visit more than `maxWorlds` worlds. */
  *decide(maxWorlds = Infinity): Task<Solution | Contradiction | undefined> {
    const { stats, budget } = this.run;
    const visits = [this.visit(undefined, 0)];
    let answer: unknown;
    for (let worlds = 0; visits.length > 0;) {
      const step = visits[visits.length - 1].next(answer);
      answer = step.value;
      if (step.done) visits.pop();
      else if (!(step.value instanceof Demand)) answer = yield step.value;
      else if (!(answer = this.solved.get(step.value.key))) {
        if (++worlds > maxWorlds) return undefined;
        stats.worlds = (stats.worlds ?? 0) + 1;
        visits.push(this.visit(step.value, visits.length));
      }
      if (budget.due(32)) yield;
    }
    return answer as Solution | Contradiction;
  }

  private *visit(demand: Demand | undefined, depth: number): Visit<Answer> {
    const { subformulas } = this;
    const world = this.solverFor(demand, depth);
    const question = demand && (yield* world.pose(demand));
    const roots = question ? rootsOf(question) : yield* this.assumeProblem(world);
    const agent = demand && subformulas.formulas.label(demand.witness.modality);
    for (let round = 0; yield* world.solve(question?.assumptions ?? []); round++) {
      const reading = new Reading(subformulas, world, this.frames.hasClusters, agent);
      for (const need of roots) yield* reading.follow(need >> 1, need & 1);
      const levels: Rational[] = [];
      for (const level of question?.levels ?? []) levels.push(yield* world.needs.valueOf(level));
      const witnesses = yield* this.serve(world, reading, demand, round >= HASTY_ROUNDS);
      if (!witnesses) continue;
      if (!Array.isArray(witnesses)) return witnesses;
      const solution: Solution = {
        kind: "solution",
        atoms: reading.atoms(),
        degree: reading.degree,
        levels,
        witnesses,
        inherited: reading.inherited,
      };
      if (demand) this.solved.set(demand.key, solution);
      return solution;
    }
    if (!demand || !question) return { kind: "contradiction", laws: world.laws, assumesWitness: world.assumesWitness };
    this.run.stats.lemmas = (this.run.stats.lemmas ?? 0) + 1;
    return yield* world.explain(demand, question, this.lemmas);
  }

  /**
   * Finds all the witnesses that a world's values need. Undefined if the solver has learned something instead.
   * With `isPatient` it goes on after a failure, for as long as half of the demands fail: a world with n faulty
   * modalities would otherwise be solved n times.
   */
  private *serve(
    world: WorldSolver,
    reading: Reading,
    own: Demand | undefined,
    isPatient: boolean,
  ): Visit<Witness[] | Unpinned | undefined> {
    // Outside s5g one pass is enough. In a cluster, a witness can add to the needs, which bind the others too.
    for (;;) {
      if (yield* this.teach(world, reading)) return undefined;
      const unpinned = unpinnedOf(reading, own);
      if (unpinned.length > 0) return { kind: "unpinned", needs: unpinned };
      const { size } = reading;
      const witnesses: Witness[] = [];
      const failed: Lemma[] = [];
      const contexts = new Map<SymbolId, Context>();
      let patience = 0;
      for (const bound of this.inOrder(reading.existentials)) {
        const { demand, answer } = yield* this.ask(bound, reading, contexts);
        if (answer.kind === "solution") witnesses.push({ demand, solution: answer });
        else failed.push(answer);
        if (failed.length > 0 && (!isPatient || (patience += answer.kind === "lemma" ? 1 : -1) < 0)) break;
      }
      for (const lemma of failed) yield* world.learn(lemma);
      if (failed.length > 0) return undefined;
      for (const { solution } of witnesses) {
        for (const need of solution.inherited) yield* reading.follow(world.skeleton.leaf(need >> 1), need & 1);
      }
      if (reading.size === size) return witnesses;
    }
  }

  private *ask(
    witness: Bound,
    reading: Reading,
    contexts: Map<SymbolId, Context>,
  ): Visit<{ demand: Demand; answer: Solution | Lemma }> {
    const { modality } = witness;
    for (;;) {
      const demand = new Demand(witness, this.contextOf(witness, reading, contexts), this.frames.isWitnessed);
      const answer = (yield demand) as Exclude<Answer, Contradiction>;
      if (answer.kind === "lemma") this.failures.set(modality, answer.number);
      if (answer.kind !== "unpinned") return { demand, answer };
      this.extraPins.set(modality, new Set([...(this.extraPins.get(modality) ?? []), ...answer.needs]));
    }
  }

  /** Tells the solver the laws that bear on its model and that it lacks. False if there are none. */
  private *teach(world: WorldSolver, reading: Reading): Task<boolean> {
    const { subformulas } = this;
    const before = world.laws.length;
    // The axioms that these will call for come at once: one at a time, a chain would take a solution for each link.
    for (const pending = reading.ungrounded.slice(); pending.length > 0;) {
      const need = pending.pop() as Need;
      const [modality, side] = [need >> 1, need & 1];
      const isUniform = subformulas.isUniform(modality);
      if (world.knows(modality) || !(isUniform || subformulas.isUniversal(modality, side))) continue;
      yield* world.learn({ kind: isUniform ? "uniform" : "reflexive", modality });
      for (const inner of subformulas.modalitiesUnder(modality, side)) pending.push(inner);
    }
    const isHere = (term: Lemma["comparisons"][number]["small"]): boolean =>
      !("modality" in term) || world.skeleton.has(term.modality);
    for (const { modality } of reading.existentials) {
      const lemmas = this.lemmas.about(modality);
      for (const lemma of lemmas) {
        if (world.knows(lemma) || !lemma.comparisons.every(({ small, large }) => isHere(small) && isHere(large)))
          continue;
        yield* world.learn(lemma);
      }
      if (this.run.budget.due(4 * lemmas.length)) yield;
    }
    return world.laws.length > before;
  }

  /** The demand that failed last is the likeliest to fail again. After those, the smallest comes first. */
  private inOrder(existentials: Bound[]): Bound[] {
    const rank = ({ modality }: Bound): number => -(this.failures.get(modality) ?? -this.subformulas.weights[modality]);
    return existentials.toSorted((a, b) => rank(a) - rank(b));
  }

  private contextOf(witness: Bound, reading: Reading, byAgent: Map<SymbolId, Context>): Context {
    const { subformulas, contexts } = this;
    const agent = subformulas.formulas.label(witness.modality);
    let shared = byAgent.get(agent);
    if (!shared) {
      const universals = reading.universals.get(agent) ?? [];
      const needs = this.frames.hasClusters
        ? universals.flatMap((bound) => subformulas.modalitiesUnder(bound.modality, bound.side))
        : [];
      byAgent.set(agent, (shared = contexts.of([...universals, ...this.pins(needs, [], agent, reading)])));
    }
    if (!this.frames.hasClusters) return shared;
    const needs = [
      ...subformulas.modalitiesUnder(witness.modality, witness.side),
      ...(this.extraPins.get(witness.modality) ?? []),
    ];
    const pins = this.pins(needs, shared.bounds, agent, reading);
    return pins.length === 0 ? shared : contexts.of([...shared.bounds, ...pins]);
  }

  /** A member may count on a modality of its cluster as far as the value that it has here, and no further. */
  private pins(needs: Need[], known: readonly Bound[], agent: SymbolId, reading: Reading): Bound[] {
    const open = new Set(needs.filter((need) => this.subformulas.formulas.label(need >> 1) === agent));
    if (open.size > 0) for (const bound of known) if (bound.isPinned) open.delete(pinnedNeed(bound));
    return [...open].map((need) => ({
      modality: need >> 1,
      isPinned: true,
      side: (need & 1) ^ 1,
      value: reading.valueOf(need >> 1),
    }));
  }

  private solverFor(demand: Demand | undefined, depth: number): WorldSolver {
    const { subformulas, solvers, run } = this;
    if (demand && solvers[depth]) {
      let size = 0;
      for (const { modality } of [demand.witness, ...demand.context.bounds]) {
        size +=
          subformulas.lengths[subformulas.bodyOf(modality)] +
          (this.frames.hasClusters ? subformulas.weights[modality] : 0);
      }
      if (solvers[depth].skeleton.size <= MIN_SOLVER_SIZE + MAX_SOLVER_SURPLUS * size) return solvers[depth];
    }
    // Outside clusters a world is done with its solver's model by now, and a small solver costs less than a new one.
    const parent = depth > 1 && !this.frames.hasClusters ? solvers[depth - 1] : undefined;
    if (parent && parent.skeleton.size <= MAX_SHARED_SIZE) return (solvers[depth] = parent);
    return (solvers[depth] = new WorldSolver(subformulas, run.budget, { seed: run.seed, stats: run.stats }));
  }

  private *assumeProblem(world: WorldSolver): Task<Need[]> {
    const { problem } = this.subformulas;
    const { skeleton } = world;
    const goal = yield* skeleton.copy(conclusionOf(problem));
    const roots = [2 * goal + Side.Upper];
    yield* world.assume(skeleton.compared(goal, TRUE, true));
    for (const premise of problem.premises) {
      const copy = yield* skeleton.copy(premise);
      roots.push(2 * copy + Side.Lower);
      yield* world.assume(copy);
    }
    return roots;
  }
}

function rootsOf({ bounds, counterparts }: Question): Need[] {
  return bounds.flatMap(({ isPinned, side }, at) => (isPinned ? [] : [2 * counterparts[at] + side]));
}

function pinnedNeed({ modality, side }: Bound): Need {
  return 2 * modality + (side ^ 1);
}

function unpinnedOf({ inherited }: Reading, demand: Demand | undefined): Need[] {
  if (!demand || inherited.length === 0) return [];
  const pinned = new Set(demand.context.bounds.filter(({ isPinned }) => isPinned).map(pinnedNeed));
  return inherited.filter((need) => !pinned.has(need));
}
