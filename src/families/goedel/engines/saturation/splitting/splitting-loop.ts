import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import type { Literal } from "../../../../../solvers/sat/core/arena.js";
import { ActiveSet } from "../indexes/active.js";
import type { InputClause } from "../loop/given-clause-loop.js";
import { derivationOf, isOrphan, load, PassiveSet, type PickRatio } from "../loop/passive.js";
import type { LoopSetup } from "../loop/round.js";
import { InferenceGenerator } from "../rules/generator.js";
import { KIND_BITS, stepAt, StepKind, STEP_WORDS } from "../rules/steps.js";
import { BackwardSimplifier } from "../simplification/backward.js";
import type { ActiveClause } from "../terms/active-clause.js";
import type { PackedClause } from "../terms/cells.js";
import { CaseSolver } from "./cases.js";
import { componentsOf } from "./components.js";
import { ReducedClauses, type HeldClause } from "./reduced-clauses.js";

const WORK_PER_CHOICE = 40;
const UNCONDITIONAL: readonly Literal[] = [];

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
  /** By active clause. */
  private readonly conditions: (readonly Literal[])[] = [];
  /** By component: the active clauses that have it as a condition. */
  private readonly dependents: ActiveClause[][] = [];
  private readonly reduced = new ReducedClauses();
  /** The clauses that come next. */
  private readonly urgent: HeldClause[] = [];
  private isConclusion = true;

  constructor(
    setup: LoopSetup,
    ratio: PickRatio,
    /** A clause that is left out is undefined, so that the others keep their positions. */
    readonly input: readonly (InputClause | undefined)[],
    private readonly splits: boolean,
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

  /** Queues the input clauses. Those of the goal come first, but with a set of support all are activated at once. */
  *start(): Task<void> {
    const { deriver, conclusions, simplifier } = this.generator;
    for (const [index, clause] of this.input.entries()) {
      if (!clause) continue;
      if (clause.fromGoal || this.active.calculus.usesSetOfSupport) this.urgent.push(held(clause, ~index));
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
    const isKept = this.loadNext() && simplifier.simplify(true);
    this.work += WORK_PER_CHOICE + deriver.subsumption.attempts - attempts;
    if (!isKept) return;
    if (this.isConclusion) this.passive.nextTurn();
    const derivation = deriver.derivation.view().slice();
    const fromGoal = this.stemsFromGoal(derivation);
    const components = deriver.current.length === 0 ? [] : this.splits ? componentsOf(deriver.current) : undefined;
    if (components) yield* this.split(derivation, components, fromGoal);
    else yield* this.infer(this.activate(derivation, fromGoal));
  }

  /** Makes the next clause the deriver's current one. False if it is void. */
  private loadNext(): boolean {
    const { deriver } = this.generator;
    const next = this.urgent.pop();
    this.isConclusion = next === undefined;
    if (next) return this.restore(next);
    const waiting = this.passive.take();
    if (this.isVoid(derivationOf(waiting), true)) return false;
    load(waiting, deriver);
    return true;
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
      if (isSimplified) this.urgent.push(held(old, old.id));
      else this.hold(held(old, old.id), conditions);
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
      for (const entry of reduced.restoredBy(literal)) {
        this.budget.poll(4 * entry.clause.length);
        if (!entry.isConclusion) this.urgent.push(entry);
        else if (this.restore(entry))
          generator.conclusions.add(generator.deriver, this.stemsFromGoal(entry.derivation));
      }
    }
    for (const literal of change.added) {
      this.urgent.push(held(cases.components[literal].clause, ~(this.input.length + literal)));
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
    this.hold({ clause: current, derivation: derivation.view(), isConclusion: this.isConclusion }, this.conditions[id]);
  }

  /** A clause that is redundant under conditions that are not its own is needed again when one of those is dropped. */
  private hold(entry: HeldClause, conditions: readonly Literal[]): void {
    const own = this.conditionsOf(entry.derivation);
    const others = conditions.filter((literal) => !own.includes(literal));
    if (others.length > 0) this.reduced.add(entry, others);
  }

  /** Whether a clause of the goal had a part in the derivation, other than by rewriting. */
  private stemsFromGoal(derivation: Int32Array): boolean {
    const { input, cases, active } = this;
    const origin = derivation[0];
    if ((active.clauses[origin] ?? input[~origin] ?? cases.components[~origin - input.length]).fromGoal) return true;
    for (let at = 1; at < derivation.length; at += STEP_WORDS) {
      const { kind, partner } = stepAt(derivation, at);
      if (kind !== StepKind.Rewrite && partner >= 0 && active.clauses[partner].fromGoal) return true;
    }
    return false;
  }

  private conditionsOf(derivation: Int32Array): readonly Literal[] {
    const origin = derivation[0];
    const component = ~origin - this.input.length;
    let union = origin >= 0 ? this.conditions[origin] : component >= 0 ? [component] : UNCONDITIONAL;
    for (let at = 1; at < derivation.length; at += STEP_WORDS) {
      const partner = derivation[at] >> KIND_BITS;
      if (partner < 0) continue;
      const more = this.conditions[partner];
      if (union.length === 0) union = more;
      else for (const literal of more) if (!union.includes(literal)) union = [...union, literal];
    }
    return union;
  }
}

function held(clause: PackedClause, origin: number): HeldClause {
  return { clause, derivation: Int32Array.of(origin), isConclusion: false };
}
