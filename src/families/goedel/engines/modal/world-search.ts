import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Context as RunContext } from "../../../../kernel/engine.js";
import { Contexts, Demand, type Bound, type Context } from "./demand.js";
import type { Law, Lemma, Lemmas } from "./lemmas.js";
import { Patterns, type Pattern } from "./pattern-cache.js";
import { Reading, type Access } from "./world-justification.js";
import type { Need, Subformulas } from "./subformulas.js";
import { WorldSolver, rootsOf } from "./world-solver.js";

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
  readonly access: Access;
}

/** A solver assigns all of its variables each time, so it is replaced once it is this much larger than a demand needs. */
const MAX_SOLVER_SURPLUS = 4;
const MIN_SOLVER_SIZE = 100;
/** A pattern that takes more lemmas than this is left to an incremental solver. */
const MAX_PATTERN_LEMMAS = 12;
/** A model with one world is only a lucky guess. */
const SINGLE_WORLD_CONFLICTS = 1000;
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
  private readonly patterns: Patterns;
  private readonly hasClusters: boolean;
  /** By the key of a demand. */
  private readonly answers = new Map<string, Solution | Lemma>();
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
    this.patterns = new Patterns(subformulas, lemmas, run);
    this.hasClusters = frames.access !== "separate";
  }

  /** Undefined if it would have to visit more than `maxWorlds` worlds. */
  *decide(maxWorlds = Infinity): Task<Solution | Contradiction | undefined> {
    const { stats, budget } = this.run;
    const visits: Visit<Answer>[] = [this.solve(undefined, 0)];
    let answer: unknown;
    for (let worlds = 0; visits.length > 0;) {
      const step = visits[visits.length - 1].next(answer);
      answer = step.value;
      if (step.done) visits.pop();
      else if (!(step.value instanceof Demand)) answer = yield step.value;
      else if (!(answer = this.answers.get(step.value.key))) {
        if (++worlds > maxWorlds) return undefined;
        stats.worlds = (stats.worlds ?? 0) + 1;
        visits.push(this.visit(step.value, visits.length));
      }
      if (budget.due(32)) yield;
    }
    return answer as Solution | Contradiction;
  }

  private *visit(demand: Demand, depth: number): Visit<Answer> {
    const pattern = this.hasClusters ? undefined : this.patterns.recurring(demand);
    const answer = (pattern && (yield* this.replay(demand, pattern))) ?? (yield* this.solve(demand, depth));
    if (answer.kind === "solution" || answer.kind === "lemma") this.answers.set(demand.key, answer);
    if (answer.kind === "lemma") this.run.stats.lemmas = (this.run.stats.lemmas ?? 0) + 1;
    return answer;
  }

  private *solve(demand: Demand | undefined, depth: number): Visit<Answer> {
    const { subformulas } = this;
    const { access } = this.frames;
    const world = this.solverFor(demand, depth);
    const question = demand && (yield* world.pose(demand));
    const roots = question ? rootsOf(question) : yield* world.assumeProblem();
    const agent = demand && subformulas.formulas.label(demand.witness.modality);
    const maxConflicts = access === "single" ? SINGLE_WORLD_CONFLICTS : Infinity;
    for (let round = 0; yield* world.solve(question?.assumptions ?? [], maxConflicts); round++) {
      const reading = new Reading(subformulas, world, access, agent);
      for (const need of roots) yield* reading.follow(need >> 1, need & 1);
      const witnesses = yield* this.serve(world, reading, demand, round >= HASTY_ROUNDS);
      if (!witnesses) continue;
      if (!Array.isArray(witnesses)) return witnesses;
      const { degree, inherited } = reading;
      const levels = question ? yield* world.levelsOf(question) : [];
      return { kind: "solution", atoms: reading.atoms(), degree, levels, witnesses, inherited };
    }
    if (!demand || !question) return { kind: "contradiction", laws: world.laws, assumesWitness: world.assumesWitness };
    return yield* world.explain(demand, question, this.lemmas);
  }

  /** The same as `solve`, with recorded answers in the place of a solver. */
  private *replay(demand: Demand, pattern: Pattern): Visit<Solution | Lemma | undefined> {
    for (const known: Lemma[] = []; known.length <= MAX_PATTERN_LEMMAS;) {
      const proposal = yield* this.patterns.answer(demand, pattern, known);
      if (proposal.kind === "lemma") return proposal;
      const { existentials, universals, atoms, degree, levels } = proposal;
      const witnesses: Witness[] = [];
      for (const bound of this.inOrder(existentials)) {
        const context = this.contexts.of(universals.get(this.subformulas.formulas.label(bound.modality)) ?? []);
        const inner = new Demand(bound, context, this.frames.isWitnessed);
        const answer = (yield inner) as Solution | Lemma;
        if (answer.kind === "lemma") {
          known.push(answer);
          break;
        }
        witnesses.push({ demand: inner, solution: answer });
      }
      if (witnesses.length === existentials.length)
        return { kind: "solution", atoms, degree, levels, witnesses, inherited: [] };
    }
    return undefined;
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
    const witnesses: Witness[] = [];
    const contexts = new Map<SymbolId, Context>();
    // Outside s5g one pass is enough. In a cluster a witness can add to the needs, and a new universal binds all.
    for (let universals = 0; ;) {
      if (yield* world.catchUp(reading, this.lemmas)) return undefined;
      const unpinned = unpinnedOf(reading, own);
      if (unpinned.length > 0) return { kind: "unpinned", needs: unpinned };
      if (universals < reading.universalCount) {
        universals = reading.universalCount;
        witnesses.length = 0;
        contexts.clear();
      }
      const [size, served] = [reading.size, witnesses.length];
      const failed: Lemma[] = [];
      let patience = 0;
      for (const bound of this.inOrder(reading.existentials.slice(served))) {
        const { demand, answer } = yield* this.ask(bound, reading, contexts);
        if (answer.kind === "solution") witnesses.push({ demand, solution: answer });
        else failed.push(answer);
        if (failed.length > 0 && (!isPatient || (patience += answer.kind === "lemma" ? 1 : -1) < 0)) break;
      }
      for (const lemma of failed) yield* world.learn(lemma);
      if (failed.length > 0) return undefined;
      for (const { solution } of witnesses.slice(served)) {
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
      const needs = this.hasClusters
        ? universals.flatMap((bound) => subformulas.modalitiesUnder(bound.modality, bound.side))
        : [];
      byAgent.set(agent, (shared = contexts.of([...universals, ...this.pins(needs, [], agent, reading)])));
    }
    if (!this.hasClusters) return shared;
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
      // In a cluster, reflexivity can bring in more than the bodies; the earlier demands show how much.
      let size = this.hasClusters ? solvers[depth].needs.largestRound : 0;
      for (const { modality } of [demand.witness, ...demand.context.bounds])
        size += subformulas.lengths[subformulas.bodyOf(modality)];
      if (solvers[depth].skeleton.size <= MIN_SOLVER_SIZE + MAX_SOLVER_SURPLUS * size) return solvers[depth];
    }
    return (solvers[depth] = new WorldSolver(subformulas, run));
  }
}

function pinnedNeed({ modality, side }: Bound): Need {
  return 2 * modality + (side ^ 1);
}

function unpinnedOf({ inherited }: Reading, demand: Demand | undefined): Need[] {
  if (!demand || inherited.length === 0) return [];
  const pinned = new Set(demand.context.bounds.filter(({ isPinned }) => isPinned).map(pinnedNeed));
  return inherited.filter((need) => !pinned.has(need));
}
