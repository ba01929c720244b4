import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import type { Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Context } from "../../../../kernel/engine.js";
import { CommonBoundsTable, WitnessDemand, type SuccessorBound, type CommonBounds } from "./demand.js";
import type { Law, WitnessLemma, Lemmas, LemmaTerm } from "./lemmas.js";
import { PatternCache, type DemandPattern } from "./pattern-cache.js";
import type { ValueRequirement, Subformulas } from "./subformulas.js";
import { WorldJustification, type Accessibility } from "./world-justification.js";
import { WorldSolver, requirementsOf } from "./world-solver.js";

/**
 * A world that meets a demand, with witnesses for its own demands. Its values are on its solver's scale: only their
 * order counts.
 */
export interface SolvedWorld {
  readonly kind: "solution";
  readonly atoms: [Formula, Rational][];
  readonly degree: Rational;
  /** Where the demand's levels lie among these values. */
  readonly levels: Rational[];
  readonly witnesses: WitnessWorld[];
  readonly inherited: ValueRequirement[];
}

interface WitnessWorld {
  readonly demand: WitnessDemand;
  readonly solution: SolvedWorld;
}

/** The premises, the failure of the goal and these laws cannot all hold at the root. */
export interface RootContradiction {
  readonly kind: "contradiction";
  readonly laws: readonly Law[];
  readonly assumesWitness: boolean;
}

/**
 * In s5g: the world relies on modalities of its cluster that the demand does not pin. The parent pins them and asks
 * again.
 */
interface MissingPins {
  readonly kind: "unpinned";
  readonly requirements: ValueRequirement[];
}

type DemandAnswer = SolvedWorld | WitnessLemma | RootContradiction | MissingPins;

/**
 * The work on one world. It is a task that may also yield a demand, and is then resumed with the answer. `decide` keeps
 * the visits on a stack of its own, so that deep problems cannot overflow the call stack.
 */
type WorldVisit<T> = Generator<WitnessDemand | Promise<unknown> | undefined, T, unknown>;

/** The models among which a search looks. In a witnessed one, each infimum and supremum is attained. */
export interface FrameClass {
  readonly isWitnessed: boolean;
  readonly access: Accessibility;
}

/** A solver assigns all of its variables each time, so it is replaced once it is this much larger than a demand needs. */
const MAX_SOLVER_SURPLUS = 4;
const MIN_SOLVER_SIZE = 100;
/** A pattern that takes more lemmas than this is left to an incremental solver. */
const MAX_PATTERN_LEMMAS = 12;
/** The search for a model with one world is only a shortcut, so it gets few conflicts. */
const SINGLE_WORLD_CONFLICTS = 1000;
/** For a world's first few choices of values, one failed demand sends the solver back to choose again. */
const IMPATIENT_ROUNDS = 4;

/**
 * A depth-first search for a countermodel, one world at a time. A world's solver picks values; each modality that they
 * need a witness for makes a demand on a successor; a demand that cannot be met comes back as a lemma, and the solver
 * picks again. Each lemma excludes one of finitely many orders, and the modal depth falls along each edge, so it ends.
 */
export class WorldSearch {
  /** One for each depth. */
  private readonly solvers: WorldSolver[] = [];
  private readonly boundsTable: CommonBoundsTable;
  private readonly patterns: PatternCache;
  private readonly hasClusters: boolean;
  /** By the key of a demand. */
  private readonly answers = new Map<string, SolvedWorld | WitnessLemma>();
  /** In s5g, by modality: the pins that its witnesses have asked for, beyond those that its body calls for. */
  private readonly extraPins = new Map<Formula, Set<ValueRequirement>>();
  /** By modality: the number of the last lemma that its demand led to. Higher numbers are more recent. */
  private readonly failures = new Map<Formula, number>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly frameClass: FrameClass,
    private readonly lemmas: Lemmas,
    private readonly run: Context,
  ) {
    this.boundsTable = new CommonBoundsTable(subformulas);
    this.patterns = new PatternCache(subformulas, lemmas, run);
    this.hasClusters = frameClass.access !== "separate";
  }

  /** Undefined if it would have to visit more than `maxWorlds` worlds. */
  *decide(maxWorlds = Infinity): Task<SolvedWorld | RootContradiction | undefined> {
    const { stats, budget } = this.run;
    const visits: WorldVisit<DemandAnswer>[] = [this.solve(undefined, 0)];
    let answer: unknown;
    for (let worlds = 0; visits.length > 0;) {
      const step = visits[visits.length - 1].next(answer);
      answer = step.value;
      if (step.done) visits.pop();
      else if (!(step.value instanceof WitnessDemand)) answer = yield step.value;
      else if (!(answer = this.answers.get(step.value.key))) {
        if (++worlds > maxWorlds) return undefined;
        stats.worlds = (stats.worlds ?? 0) + 1;
        visits.push(this.visit(step.value, visits.length));
      }
      if (budget.due(32)) yield;
    }
    return answer as SolvedWorld | RootContradiction;
  }

  private *visit(demand: WitnessDemand, depth: number): WorldVisit<DemandAnswer> {
    const pattern = this.hasClusters ? undefined : this.patterns.recurring(demand);
    const answer = (pattern && (yield* this.replay(demand, pattern))) ?? (yield* this.solve(demand, depth));
    if (answer.kind === "solution" || answer.kind === "lemma") this.answers.set(demand.key, answer);
    if (answer.kind === "lemma") this.run.stats.lemmas = (this.run.stats.lemmas ?? 0) + 1;
    return answer;
  }

  /** Chooses values for one world until all their demands can be met, or no choice is left. The root has no demand. */
  private *solve(demand: WitnessDemand | undefined, depth: number): WorldVisit<DemandAnswer> {
    const { subformulas } = this;
    const { access } = this.frameClass;
    const world = this.solverFor(demand, depth);
    const encoded = demand && (yield* world.encode(demand));
    const roots = encoded ? requirementsOf(encoded) : yield* world.assumeProblem();
    const agent = demand && subformulas.formulas.label(demand.witness.modality);
    const maxConflicts = access === "single" ? SINGLE_WORLD_CONFLICTS : Infinity;
    for (let round = 0; yield* world.solve(encoded?.assumptions ?? [], maxConflicts); round++) {
      const justification = new WorldJustification(subformulas, world, access, agent);
      for (const requirement of roots) yield* justification.follow(requirement >> 1, requirement & 1);
      const witnesses = yield* this.findWitnesses(world, justification, demand, round >= IMPATIENT_ROUNDS);
      if (!witnesses) continue;
      if (!Array.isArray(witnesses)) return witnesses;
      const { degree, inherited } = justification;
      const levels = encoded ? yield* world.levelsOf(encoded) : [];
      return { kind: "solution", atoms: justification.atoms(), degree, levels, witnesses, inherited };
    }
    if (!demand || !encoded) return { kind: "contradiction", laws: world.laws, assumesWitness: world.assumesWitness };
    return yield* world.explain(demand, encoded, this.lemmas);
  }

  /** The same as `solve`, with recorded answers in the place of a solver. */
  private *replay(demand: WitnessDemand, pattern: DemandPattern): WorldVisit<SolvedWorld | WitnessLemma | undefined> {
    for (const known: WitnessLemma[] = []; known.length <= MAX_PATTERN_LEMMAS;) {
      const proposal = yield* this.patterns.answer(demand, pattern, known);
      if (proposal.kind === "lemma") return proposal;
      const { existentials, universals, atoms, degree, levels } = proposal;
      const witnesses: WitnessWorld[] = [];
      for (const bound of this.inOrder(existentials)) {
        const common = this.boundsTable.of(universals.get(this.subformulas.formulas.label(bound.modality)) ?? []);
        const inner = new WitnessDemand(bound, common, this.frameClass.isWitnessed);
        const answer = (yield inner) as SolvedWorld | WitnessLemma;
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
  private *findWitnesses(
    world: WorldSolver,
    justification: WorldJustification,
    own: WitnessDemand | undefined,
    isPatient: boolean,
  ): WorldVisit<WitnessWorld[] | MissingPins | undefined> {
    const witnesses: WitnessWorld[] = [];
    const commonByAgent = new Map<SymbolId, CommonBounds>();
    // Outside s5g one pass is enough. In a cluster a witness can hand requirements back to this world. If one of them
    // is universal, the earlier witnesses may break it, so they are all asked for again.
    for (let universals = 0; ;) {
      if (yield* this.teachMissingLaws(world, justification)) return undefined;
      const unpinned = unpinnedOf(justification, own);
      if (unpinned.length > 0) return { kind: "unpinned", requirements: unpinned };
      if (universals < justification.universalCount) {
        universals = justification.universalCount;
        witnesses.length = 0;
        commonByAgent.clear();
      }
      const [size, served] = [justification.size, witnesses.length];
      const failed: WitnessLemma[] = [];
      let patience = 0;
      for (const bound of this.inOrder(justification.existentials.slice(served))) {
        const { demand, answer } = yield* this.ask(bound, justification, commonByAgent);
        if (answer.kind === "solution") witnesses.push({ demand, solution: answer });
        else failed.push(answer);
        if (failed.length > 0 && (!isPatient || (patience += answer.kind === "lemma" ? 1 : -1) < 0)) break;
      }
      if (globalThis.CHECKS_INVARIANTS)
        invariant(!failed.some((lemma) => world.knows(lemma)), "a failed demand teaches the solver something new");
      for (const lemma of failed) yield* world.learn(lemma);
      if (failed.length > 0) return undefined;
      for (const { solution } of witnesses.slice(served)) {
        for (const requirement of solution.inherited)
          yield* justification.follow(world.skeleton.leaf(requirement >> 1), requirement & 1);
      }
      if (justification.size === size) return witnesses;
    }
  }

  /**
   * Tells the solver the axioms and known lemmas that bear on its last model, and that it lacks. False if there are
   * none.
   */
  private *teachMissingLaws(world: WorldSolver, justification: WorldJustification): Task<boolean> {
    const { subformulas, lemmas } = this;
    const before = world.laws.length;
    // An axiom brings in the modalities of its body, whose axioms are added at once. Otherwise a chain of n
    // modalities would take n solves.
    for (const pending = justification.lackingAxiom.slice(); pending.length > 0;) {
      const requirement = pending.pop() as ValueRequirement;
      const [modality, side] = [requirement >> 1, requirement & 1];
      const isUniform = justification.isUniform(modality);
      if (world.knows(modality) || !(isUniform || subformulas.isUniversal(modality, side))) continue;
      yield* world.learn({ kind: isUniform ? "uniform" : "reflexive", modality });
      for (const inner of subformulas.modalitiesUnder(modality, side)) pending.push(inner);
    }
    const isHere = (term: LemmaTerm): boolean => !("modality" in term) || world.skeleton.has(term.modality);
    for (const { modality } of justification.existentials) {
      const candidates = lemmas.about(modality);
      for (const lemma of candidates) {
        const isRelevant =
          !world.knows(lemma) && lemma.comparisons.every(({ small, large }) => isHere(small) && isHere(large));
        if (isRelevant) yield* world.learn(lemma);
      }
      if (this.run.budget.due(4 * candidates.length)) yield;
    }
    return world.laws.length > before;
  }

  /** Gets the answer to the demand for one witness, adding pins until it needs no more. */
  private *ask(
    witness: SuccessorBound,
    justification: WorldJustification,
    commonByAgent: Map<SymbolId, CommonBounds>,
  ): WorldVisit<{ demand: WitnessDemand; answer: SolvedWorld | WitnessLemma }> {
    const { modality } = witness;
    for (;;) {
      const demand = new WitnessDemand(
        witness,
        this.commonBoundsOf(witness, justification, commonByAgent),
        this.frameClass.isWitnessed,
      );
      const answer = (yield demand) as Exclude<DemandAnswer, RootContradiction>;
      if (answer.kind === "lemma") this.failures.set(modality, answer.number);
      if (answer.kind !== "unpinned") return { demand, answer };
      this.extraPins.set(modality, new Set([...(this.extraPins.get(modality) ?? []), ...answer.requirements]));
    }
  }

  /** The demand that failed last is the likeliest to fail again. After those, the smallest comes first. */
  private inOrder(existentials: SuccessorBound[]): SuccessorBound[] {
    const rank = ({ modality }: SuccessorBound): number =>
      -(this.failures.get(modality) ?? -this.subformulas.weights[modality]);
    return existentials.toSorted((a, b) => rank(a) - rank(b));
  }

  private commonBoundsOf(
    witness: SuccessorBound,
    justification: WorldJustification,
    byAgent: Map<SymbolId, CommonBounds>,
  ): CommonBounds {
    const { subformulas, boundsTable } = this;
    const agent = subformulas.formulas.label(witness.modality);
    let shared = byAgent.get(agent);
    if (!shared) {
      const universals = justification.universals.get(agent) ?? [];
      const requirements = this.hasClusters
        ? universals.flatMap((bound) => subformulas.modalitiesUnder(bound.modality, bound.side))
        : [];
      byAgent.set(
        agent,
        (shared = boundsTable.of([...universals, ...this.pins(requirements, [], agent, justification)])),
      );
    }
    if (!this.hasClusters) return shared;
    const requirements = [
      ...subformulas.modalitiesUnder(witness.modality, witness.side),
      ...(this.extraPins.get(witness.modality) ?? []),
    ];
    const pins = this.pins(requirements, shared.bounds, agent, justification);
    return pins.length === 0 ? shared : boundsTable.of([...shared.bounds, ...pins]);
  }

  /**
   * Pins each required modality of this agent, unless `known` does. If a member needs `box p` to be high, the pin says
   * that it is at most its value here, so a pin bounds the side opposite to its requirement.
   */
  private pins(
    requirements: ValueRequirement[],
    known: readonly SuccessorBound[],
    agent: SymbolId,
    justification: WorldJustification,
  ): SuccessorBound[] {
    const open = new Set(
      requirements.filter((requirement) => this.subformulas.formulas.label(requirement >> 1) === agent),
    );
    if (open.size > 0) for (const bound of known) if (bound.isPinned) open.delete(pinnedRequirement(bound));
    return [...open].map((requirement) => ({
      modality: requirement >> 1,
      isPinned: true,
      side: (requirement & 1) ^ 1,
      value: justification.valueOf(requirement >> 1),
    }));
  }

  private solverFor(demand: WitnessDemand | undefined, depth: number): WorldSolver {
    const { subformulas, solvers, run } = this;
    if (demand && solvers[depth]) {
      // In a cluster, reflexivity can bring in more than the bodies; the earlier demands show how much.
      let size = this.hasClusters ? solvers[depth].justifier.largestRound : 0;
      for (const { modality } of [demand.witness, ...demand.common.bounds])
        size += subformulas.lengths[subformulas.bodyOf(modality)];
      if (solvers[depth].skeleton.size <= MIN_SOLVER_SIZE + MAX_SOLVER_SURPLUS * size) return solvers[depth];
    }
    return (solvers[depth] = new WorldSolver(subformulas, run));
  }
}

function pinnedRequirement({ modality, side }: SuccessorBound): ValueRequirement {
  return 2 * modality + (side ^ 1);
}

function unpinnedOf({ inherited }: WorldJustification, demand: WitnessDemand | undefined): ValueRequirement[] {
  if (!demand || inherited.length === 0) return [];
  const pinned = new Set(demand.common.bounds.filter(({ isPinned }) => isPinned).map(pinnedRequirement));
  return inherited.filter((requirement) => !pinned.has(requirement));
}
