import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import type { Literal } from "../../../../../solvers/sat/core/arena.js";
import { ActiveSet } from "../indexes/active.js";
import type { InputClause } from "../loop/given-clause-loop.js";
import { derivationOf, isOrphan, load, PassiveSet, type PickRatio } from "../loop/passive.js";
import type { LoopSetup } from "../loop/round.js";
import { InferenceGenerator } from "../rules/generator.js";
import { KIND_BITS, STEP_WORDS } from "../rules/steps.js";
import { BackwardSimplifier } from "../simplification/backward.js";
import type { ActiveClause } from "../terms/active-clause.js";
import type { PackedClause } from "../terms/cells.js";
import { CaseSolver } from "./cases.js";
import { componentsOf } from "./components.js";

const WORK_PER_CHOICE = 40;
const UNCONDITIONAL: readonly Literal[] = [];

/** A clause that is in neither the active nor the passive set. */
interface HeldClause {
  readonly clause: PackedClause;
  readonly derivation: Int32Array;
  /** Whether it was on its way into the passive set, or through it. Otherwise it does not wait there. */
  readonly isConclusion: boolean;
  readonly fromGoal: boolean;
  isRestored?: boolean;
}

/**
 * A given-clause loop that splits cases, after Voronkov's AVATAR. A clause with several components goes to a SAT
 * solver, which says which components to assume. The conditions of a clause are the assumed components that it was
 * derived from, and an empty clause tells the solver that its conditions cannot all hold.
 *
 * When a component is dropped, so are the clauses that have it as a condition, and what they had made redundant is
 * restored.
 */
export class SplittingLoop {
  readonly active: ActiveSet;
  readonly cases: CaseSolver;
  /** How each active clause was derived. The components count as input clauses that come after the real ones. */
  readonly derivations: Int32Array[] = [];
  /** For each split: how many clauses had been active before it. */
  readonly splitTimes: number[] = [];
  isRefuted = false;
  /** A measure of the time taken that repeats exactly. */
  work = 0;
  private readonly generator: InferenceGenerator;
  private readonly backward: BackwardSimplifier;
  private readonly passive: PassiveSet;
  /** By active clause, ascending. */
  private readonly conditions: (readonly Literal[])[] = [];
  /** By component: the active clauses that have it as a condition, and the clauses that are redundant while it holds. */
  private readonly dependents: ActiveClause[][] = [];
  private readonly reduced: HeldClause[][] = [];
  /** The clauses that come next. */
  private readonly urgent: HeldClause[] = [];
  private isConclusion = true;

  constructor(
    setup: LoopSetup,
    ratio: PickRatio,
    /** A clause that is left out is undefined, so that the others keep their positions. */
    readonly input: readonly (InputClause | undefined)[],
    private readonly budget: Budget,
  ) {
    this.active = new ActiveSet(setup.signature, setup.calculus, setup.hasEquations);
    this.generator = new InferenceGenerator(this.active, budget);
    this.backward = new BackwardSimplifier(this.generator.deriver, this.generator.simplifier, setup.hasEquations);
    this.passive = new PassiveSet(ratio);
    this.cases = new CaseSolver(budget);
    this.generator.simplifier.beforeUsing = (id) => this.holdCurrent(id);
  }

  get isOver(): boolean {
    return this.isRefuted || this.passive.count + this.urgent.length === 0;
  }

  /** Queues the input clauses. Those of the goal come first. */
  *start(): Task<void> {
    const { deriver, conclusions, simplifier } = this.generator;
    for (const [index, clause] of this.input.entries()) {
      if (!clause) continue;
      if (clause.fromGoal) this.urgent.push(held(clause, ~index, true));
      else {
        deriver.startFrom(~index);
        deriver.current.load(clause);
        if (simplifier.immediate.simplify()) conclusions.add(deriver, clause.fromGoal);
      }
      this.work += WORK_PER_CHOICE;
      if (this.budget.due(10 * clause.length)) yield;
    }
    this.urgent.sort((a, b) => b.clause.length - a.clause.length);
    this.queueConclusions();
  }

  /** Takes the next clause and, unless it is redundant, splits it or draws its conclusions. */
  *step(): Task<void> {
    const { deriver, simplifier } = this.generator;
    const { attempts } = deriver.subsumption;
    const fromGoal = this.loadNext();
    const isKept = fromGoal !== undefined && simplifier.simplify(true);
    this.work += WORK_PER_CHOICE + deriver.subsumption.attempts - attempts;
    if (!isKept) return;
    if (this.isConclusion) this.passive.nextTurn();
    const derivation = deriver.derivation.view().slice();
    const components = deriver.current.length === 0 ? [] : componentsOf(deriver.current);
    if (components) yield* this.split(derivation, components, fromGoal);
    else yield* this.infer(this.activate(derivation, fromGoal));
  }

  /** Makes the next clause the deriver's current one, and says whether it stems from the goal. Undefined if it is void. */
  private loadNext(): boolean | undefined {
    const { deriver } = this.generator;
    const next = this.urgent.pop();
    this.isConclusion = next === undefined;
    if (next) return this.restore(next) ? next.fromGoal : undefined;
    const waiting = this.passive.take();
    return this.isVoid(derivationOf(waiting), true) ? undefined : load(waiting, deriver);
  }

  private restore({ clause, derivation, isConclusion }: HeldClause): boolean {
    if (this.isVoid(derivation, isConclusion)) return false;
    const { deriver } = this.generator;
    deriver.current.load(clause);
    deriver.derivation.length = 0;
    for (const word of derivation) deriver.derivation.push(word);
    return true;
  }

  private isVoid(derivation: Int32Array, isConclusion: boolean): boolean {
    return (isConclusion && isOrphan(derivation, this.active)) || !this.cases.areAssumed(this.conditionsOf(derivation));
  }

  private activate(derivation: Int32Array, fromGoal: boolean): ActiveClause {
    const { current, subsumption } = this.generator.deriver;
    const { attempts } = subsumption;
    const conditions = this.conditionsOf(derivation);
    const clause = this.active.add(current.cells.slice(0, current.length), current.variables, fromGoal);
    this.derivations.push(derivation);
    this.conditions.push(conditions);
    for (const literal of conditions) (this.dependents[literal] ??= []).push(clause);
    this.backward.add(clause, (old, isSimplified) => {
      const copy = held(old, old.id, old.fromGoal);
      if (isSimplified) this.urgent.push(copy);
      else this.hold(() => copy, conditions, this.conditions[old.id]);
    });
    this.work += 8 * clause.length + subsumption.attempts - attempts;
    return clause;
  }

  private *infer(given: ActiveClause): Task<void> {
    const { generator } = this;
    this.isConclusion = true;
    while (!given.retired && !this.isRefuted) {
      generator.work = 0;
      generator.infer(given);
      this.work += generator.work;
      if (!generator.refuted) return this.queueConclusions();
      // The empty clause has cut the inferences short. They start again if the given clause outlives the case.
      const { batch } = generator.conclusions;
      const derivation = derivationOf({ records: batch.view(), index: batch.count - 1 }).slice();
      batch.clear();
      yield* this.split(derivation, [], true);
    }
  }

  private *split(derivation: Int32Array, components: PackedClause[], fromGoal: boolean): Task<void> {
    const { cases, generator, dependents, reduced } = this;
    this.splitTimes[cases.splits.length] = this.active.clauses.length;
    const change = yield* cases.add(derivation, this.conditionsOf(derivation), components, fromGoal);
    this.work += WORK_PER_CHOICE + (cases.splits.length >> 2);
    if (!change) {
      this.isRefuted = true;
      return;
    }
    for (const literal of change.dropped)
      for (const clause of dependents[literal]?.splice(0) ?? []) clause.retired = true;
    for (const literal of change.dropped) {
      for (const entry of reduced[literal]?.splice(0) ?? []) {
        if (entry.isRestored) continue;
        entry.isRestored = true;
        if (!entry.isConclusion) this.urgent.push(entry);
        else if (this.restore(entry)) generator.conclusions.add(generator.deriver, entry.fromGoal);
      }
    }
    for (const literal of change.added) {
      const component = cases.components[literal];
      this.urgent.push(held(component.clause, ~(this.input.length + literal), component.fromGoal));
    }
    this.queueConclusions();
  }

  private queueConclusions(): void {
    const { batch } = this.generator.conclusions;
    if (batch.count > 0) this.passive.add(batch.data(), 0, batch.count);
    batch.clear();
  }

  /** Keeps the deriver's current clause, which the active clause with this id is about to change or to subsume. */
  private holdCurrent(id: number): void {
    if (this.conditions[id].length === 0) return;
    const { current, derivation } = this.generator.deriver;
    const copy = (): HeldClause => ({
      clause: { cells: current.cells.slice(0, current.length), length: current.length, variables: current.variables },
      derivation: derivation.items.slice(0, derivation.length),
      isConclusion: this.isConclusion,
      fromGoal: this.stemsFromGoal(derivation.items),
    });
    this.hold(copy, this.conditions[id], this.conditionsOf(derivation.items, derivation.length));
  }

  /** A clause that is redundant under conditions that are not its own is needed again when one of those is dropped. */
  private hold(make: () => HeldClause, conditions: readonly Literal[], own: readonly Literal[]): void {
    let entry: HeldClause | undefined;
    for (const literal of conditions)
      if (!own.includes(literal)) (this.reduced[literal] ??= []).push((entry ??= make()));
  }

  private stemsFromGoal(derivation: Int32Array): boolean {
    const { input, cases, active } = this;
    const origin = derivation[0];
    if (origin < 0) return (input[~origin] ?? cases.components[~origin - input.length]).fromGoal;
    const partner = this.isConclusion ? derivation[1] >> KIND_BITS : -1;
    return active.clauses[origin].fromGoal || (partner >= 0 && active.clauses[partner].fromGoal);
  }

  private conditionsOf(derivation: Int32Array, length = derivation.length): readonly Literal[] {
    const origin = derivation[0];
    const component = ~origin - this.input.length;
    let union = origin >= 0 ? this.conditions[origin] : component >= 0 ? [component] : UNCONDITIONAL;
    for (let at = 1; at < length; at += STEP_WORDS) {
      const partner = derivation[at] >> KIND_BITS;
      if (partner < 0) continue;
      const more = this.conditions[partner];
      if (union.length === 0) union = more;
      else for (const literal of more) if (!union.includes(literal)) union = [...union, literal];
    }
    return union;
  }
}

function held(clause: PackedClause, origin: number, fromGoal: boolean): HeldClause {
  return { clause, derivation: Int32Array.of(origin), isConclusion: false, fromGoal };
}
