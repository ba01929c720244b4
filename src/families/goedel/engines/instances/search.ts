import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Feature, Polarity, isQuantifier } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../../formula/problem.js";
import type { Rational } from "../../../../formula/rational.js";
import type { Model } from "../../../../kernel/model.js";
import type { Justification } from "../cdcl/ground-solver.js";
import type { GroundAxiom } from "./axioms.js";
import { COST_WINDOW, CandidateFinder, type CandidateInstance } from "./candidates.js";
import { CongruenceClosure } from "./congruence-closure.js";
import { equalityLemmas, equationLevels } from "./equality.js";
import { MatchTables } from "./match-tables.js";
import { TermOrigins, type TermOrigin } from "./origins.js";
import type { PreparedProblem } from "./prepared-problem.js";
import type { QuantifierInstance, QuantifierRecord, QuantifierWitness } from "./quantifiers.js";
import { termModel } from "./term-model.js";
import { GroundValuation } from "./valuation.js";
import { WitnessBounds, WitnessOrder } from "./witnesses.js";

const GOAL: TermOrigin = { generation: 0, fromGoal: true };
const PREMISE: TermOrigin = { generation: 0, fromGoal: false };
/** The most instances that the first round adds. A later round may add a quarter of all earlier ones on top. */
const FIRST_ROUND_INSTANCES = 40;
/** What each witness that a formula already has adds to the cost of giving it another. */
const FURTHER_WITNESS_COST = 3;

/** An assumption in a form that does not depend on the logic, so that another search can make it again. */
export type ReplayStep =
  | { kind: "goal" | "premise" | "bound" }
  | { kind: "lemma"; axiom: GroundAxiom }
  | { kind: "instance" | "witness"; node: Formula; terms: Term[]; origin: TermOrigin };

/** A formula that was taken to have the value 1, and why. */
export interface GroundAssumption {
  formula: Formula;
  why: Justification;
}

/** A solver for ground formulas, to which atoms and quantified formulas are independent unknowns. */
export interface GroundDecider {
  give(formula: Formula, why: Justification): void;
  solve(): Task<boolean>;
  valueOf(leaf: Formula): Rational;
}

/**
 * The main loop, in one logic. Each round asks the ground solver for a model of all assumptions so far, and then adds
 * axioms that this model may violate: equality lemmas and witnesses if there are any, and otherwise instances. It ends
 * when the solver finds a contradiction, or when nothing is left to add.
 */
export class InstanceSearch {
  /** One for each call of the ground solver's `give`. */
  readonly steps: ReplayStep[] = [];
  /** The formula that each step gave to the solver. */
  readonly assumptions: GroundAssumption[] = [];
  private readonly formulas: Formulas;
  private readonly valuation: GroundValuation;
  private readonly order: WitnessOrder;
  private readonly quantifiers = new Map<Formula, QuantifierRecord>();
  private readonly roots: [Formula, Polarity][] = [];
  private readonly assumed = new Set<Formula>();
  private readonly origins: TermOrigins;
  private rounds = 0;
  private instances = 0;

  constructor(
    private readonly prepared: PreparedProblem,
    private readonly ground: GroundDecider,
    private readonly isFinite: boolean,
  ) {
    const { problem, context, features, failingGoal } = prepared;
    const { budget } = context;
    this.formulas = problem.formulas;
    this.valuation = new GroundValuation(this.formulas, (features & Feature.Inv) !== 0, budget);
    this.origins = new TermOrigins(this.formulas);
    this.order = new WitnessOrder(this.formulas, budget);
    const marks = occurring(problem);
    for (let node = 0; node < marks.length; node++) {
      if (marks[node] && this.formulas.kind(node) === Kind.Constant) this.valuation.track(node);
    }
    const goal = conclusionOf(problem);
    const input = (formula: Formula, why: Justification, kind: "goal" | "premise"): void => {
      this.assume(formula, why, { kind });
      this.track(formula, kind === "goal" ? GOAL : PREMISE);
      this.roots.push([formula, Polarity.Positive]);
    };
    input(failingGoal?.formula ?? this.formulas.binary(Kind.Less, goal, TRUE), failingGoal ?? "goal", "goal");
    for (const position of problem.focus) this.track(problem.premises[position], GOAL);
    problem.premises.forEach((premise, position) => input(premise, { premise: position }, "premise"));
  }

  /** Takes over what another search has found useful. */
  replay(step: ReplayStep): void {
    if (step.kind === "lemma") this.addLemma(this.prepared.axioms.atOne(step.axiom));
    else if (step.kind === "instance") this.addInstance(this.quantifierOf(step.node), step.terms, step.origin);
    else if (step.kind === "witness") this.addWitness(this.quantifierOf(step.node), step.origin, step.terms);
  }

  /** The constants of the formula's first witness, which is added if it has none. */
  witnessFor(node: Formula): Term[] {
    const quantifier = this.quantifierOf(node);
    return (quantifier.witnesses[0] ?? this.addWitness(quantifier, GOAL)).terms;
  }

  suggest(node: Formula, terms: Term[]): void {
    this.addInstance(this.quantifierOf(node), terms, GOAL);
  }

  /**
   * Returns undefined if the assumptions are contradictory. Otherwise no axiom is left to add, and it returns the model
   * of the terms, which may or may not be a countermodel. Before each search for instances, the adviser may suggest some.
   */
  *run(adviser?: { takeTurn(): Task<void> }): Task<Model | undefined> {
    const { prepared, valuation, formulas } = this;
    const { axioms, problem, features } = prepared;
    const { budget, stats } = prepared.context;
    while (yield* this.ground.solve()) {
      stats.rounds = (stats.rounds ?? 0) + 1;
      yield* valuation.update((leaf) => this.ground.valueOf(leaf));
      if (globalThis.CHECKS_INVARIANTS) {
        invariant(
          this.roots.every(([formula]) => valuation.ranks[formula] === valuation.top),
          "the values of the leaves give the premises and the denial of the goal the value 1",
        );
      }
      const { toInstantiate, toWitness } = yield* this.markRelevant();
      const before = this.assumed.size;
      const unwitnessed = toWitness.filter((quantifier) => quantifier.witnesses.length === 0);
      const roots = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom);
      const terms = toInstantiate
        .flatMap(({ node }) => prepared.schemaOf(node).groundTerms)
        .concat(roots, prepared.terms);
      const closure = yield* CongruenceClosure.of(formulas, terms, budget);
      if (features & Feature.Equality) {
        for (const lemma of yield* equalityLemmas(axioms, valuation, closure, problem.equality, budget))
          this.addLemma(lemma);
      } else {
        yield* closure.assume([]);
      }
      const further = this.isFinite ? [] : yield* this.boundWitnesses(toWitness);
      for (const quantifier of unwitnessed) {
        this.addWitness(quantifier, this.origins.of(quantifier.node));
        if (budget.due(256)) yield;
      }
      if (this.assumed.size === before && adviser) yield* adviser.takeTurn();
      if (this.assumed.size > before) continue;
      if (yield* this.instantiate(toInstantiate, further, closure)) continue;
      return yield* termModel(prepared, valuation, yield* CongruenceClosure.of(formulas, terms, budget), budget);
    }
    return undefined;
  }

  /**
   * Marks what the model needs, and sorts the relevant quantified formulas. A `forall` that must not fall, or an
   * `exists` that must not rise, says something of all its instances, and is to be instantiated. In the other two cases
   * the model says that some instance comes close to the formula's value, and a witness must supply it.
   */
  private *markRelevant(): Task<{ toInstantiate: QuantifierRecord[]; toWitness: QuantifierRecord[] }> {
    const { valuation, formulas } = this;
    const { ranks } = valuation;
    const toInstantiate: QuantifierRecord[] = [];
    const toWitness: QuantifierRecord[] = [];
    const pending = this.roots.slice();
    const onLeaf = (leaf: Formula, need: Polarity): void => {
      if (!isQuantifier(formulas.kind(leaf))) return;
      const quantifier = this.quantifierOf(leaf);
      if (quantifier.isUniversal === (need === Polarity.Positive)) {
        toInstantiate.push(quantifier);
        for (const { body } of quantifier.instances) pending.push([body, need]);
      } else {
        toWitness.push(quantifier);
        if (quantifier.witnesses.length > 0) pending.push([bestWitness(quantifier, ranks).body, need]);
      }
    };
    for (const [formula, need] of pending) {
      valuation.need(formula, need, onLeaf);
      if (this.prepared.context.budget.due(4)) yield;
    }
    return { toInstantiate, toWitness };
  }

  /**
   * Where the model leaves a gap between a formula and its best witness, requires the witness to pass bounds in that
   * gap. A bound that depends on the witness itself cannot be asked of it. Such bounds are returned, each with its
   * formula, since they need a further witness.
   */
  private *boundWitnesses(toWitness: QuantifierRecord[]): Task<[QuantifierRecord, Formula][]> {
    const { valuation, prepared } = this;
    const { budget } = prepared.context;
    const further: [QuantifierRecord, Formula][] = [];
    let bounds: WitnessBounds | undefined;
    for (const quantifier of toWitness) {
      if (quantifier.witnesses.length === 0) continue;
      const witness = bestWitness(quantifier, valuation.ranks);
      if (valuation.ranks[witness.body] === valuation.ranks[quantifier.node]) continue;
      bounds ??= new WitnessBounds(this.formulas, valuation, this.order, budget);
      const { usable, blocked } = bounds.missedBy(quantifier, witness);
      for (const bound of usable) this.addBound(quantifier, witness, bound);
      if (blocked !== undefined) further.push([quantifier, blocked]);
      if (budget.due(64)) yield;
    }
    return further;
  }

  /** Adds this round's cheapest instances and further witnesses. Returns false if there is nothing to add. */
  private *instantiate(
    toInstantiate: QuantifierRecord[],
    further: [QuantifierRecord, Formula][],
    closure: CongruenceClosure,
  ): Task<boolean> {
    const { prepared, valuation, origins } = this;
    const { budget } = prepared.context;
    if (toInstantiate.length + further.length === 0) return false;
    const tables = new MatchTables(this.formulas, valuation, closure, origins, budget);
    yield* tables.fill();
    const isFuzzy = equationLevels(prepared.axioms, valuation).length > 1;
    const quota = FIRST_ROUND_INSTANCES + (this.instances >> 2);
    let found: CandidateInstance[];
    for (let effort = 50 + (20 * quota) / Math.sqrt(toInstantiate.length + 1); ; effort *= 4) {
      const candidates = new CandidateFinder(valuation, tables, isFuzzy, origins, budget);
      for (const quantifier of toInstantiate)
        yield* candidates.gather(quantifier, prepared.schemaOf(quantifier.node), effort);
      found = candidates.found.sort((a, b) => a.cost - b.cost);
      if (found.length + further.length > 0) break;
      if (candidates.isExhaustive) return false;
    }
    // Instances that the model falsifies go first. Every fourth round with such takes others too, so that none starves.
    const conflicts = found.filter((candidate) => candidate.isConflict).slice(0, quota);
    const others = conflicts.length > 0 && ++this.rounds % 4 > 0 ? undefined : found.filter((each) => !each.isConflict);
    const costOf = ([quantifier]: [QuantifierRecord, Formula]): number =>
      origins.generationOf(quantifier.node) + FURTHER_WITNESS_COST * quantifier.witnesses.length;
    const limit =
      further.reduce((least, each) => Math.min(least, costOf(each)), others?.[0]?.cost ?? Infinity) + COST_WINDOW;
    const chosen = others?.filter(({ cost }) => cost <= limit).slice(0, quota) ?? [];
    for (const { quantifier, terms, origin } of conflicts.concat(chosen)) {
      this.addInstance(quantifier, terms, origin);
      if (budget.due(256)) yield;
    }
    for (const each of others ? further : []) {
      if (costOf(each) <= limit)
        this.addBound(each[0], this.addWitness(each[0], { generation: costOf(each), fromGoal: true }), each[1]);
    }
    return true;
  }

  private quantifierOf(node: Formula): QuantifierRecord {
    let quantifier = this.quantifiers.get(node);
    if (quantifier) return quantifier;
    quantifier = { node, isUniversal: this.formulas.kind(node) === Kind.Forall, instances: [], witnesses: [] };
    this.quantifiers.set(node, quantifier);
    return quantifier;
  }

  private addInstance({ node, instances }: QuantifierRecord, terms: Term[], origin: TermOrigin): void {
    const { axioms, context } = this.prepared;
    const instance: QuantifierInstance = { terms, body: axioms.bodyAt(node, terms) };
    const axiom = axioms.instance(node, terms, instance.body);
    instances.push(instance);
    this.instances++;
    context.stats.instances = (context.stats.instances ?? 0) + 1;
    this.track(instance.body, origin);
    this.assume(axiom.formula, axiom, { kind: "instance", node, terms, origin });
  }

  private addWitness(quantifier: QuantifierRecord, origin: TermOrigin, given?: Term[]): QuantifierWitness {
    const { prepared } = this;
    const { axioms } = prepared;
    const { node, isUniversal } = quantifier;
    const terms = given ?? axioms.binders(node).variables.map(() => prepared.newConstant());
    const witness: QuantifierWitness = { terms, body: axioms.bodyAt(node, terms), dependents: new Set() };
    const step: ReplayStep = { kind: "witness", node, terms, origin };
    quantifier.witnesses.push(witness);
    this.order.enter(witness, node);
    this.track(witness.body, origin);
    const assume = (axiom: GroundAxiom): void => this.assume(axiom.formula, axiom, step);
    if (this.isFinite) {
      assume(axioms.attained(node, terms, witness.body));
    } else {
      assume(axioms.witness(node, terms, witness.body, isUniversal ? TRUE : FALSE));
      if (prepared.isPlain && !isUniversal) assume(axioms.rootWitness(node, terms, witness.body));
    }
    return witness;
  }

  private addBound({ node }: QuantifierRecord, witness: QuantifierWitness, bound: Formula): void {
    const axiom = this.prepared.axioms.witness(node, witness.terms, witness.body, bound);
    this.order.placeAfter(witness, bound);
    this.assume(axiom.formula, axiom, { kind: "bound" });
  }

  private addLemma(axiom: GroundAxiom): void {
    this.assume(axiom.formula, axiom, { kind: "lemma", axiom });
  }

  private assume(formula: Formula, why: Justification, step: ReplayStep): void {
    if (this.assumed.has(formula)) return;
    this.assumed.add(formula);
    this.steps.push(step);
    this.assumptions.push({ formula, why });
    this.ground.give(formula, why);
  }

  private track(formula: Formula, origin: TermOrigin): void {
    this.valuation.track(formula);
    this.prepared.context.budget.poll(this.origins.record(formula, origin));
  }
}

/** The witness whose body is closest to the formula's value: the lowest for `forall`, the highest for `exists`. */
function bestWitness({ witnesses, isUniversal }: QuantifierRecord, ranks: Int32Array): QuantifierWitness {
  const sign = isUniversal ? 1 : -1;
  return witnesses.reduce((best, witness) => (sign * ranks[witness.body] <= sign * ranks[best.body] ? witness : best));
}
