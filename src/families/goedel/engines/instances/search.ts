import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../../formula/problem.js";
import type { Rational } from "../../../../formula/rational.js";
import type { Model } from "../../../../kernel/model.js";
import type { Justification } from "../cdcl/ground-solver.js";
import type { Axiom } from "./axioms.js";
import { COST_WINDOW, Candidates, type Candidate } from "./candidates.js";
import { equalityLemmas, equationLevels } from "./equality.js";
import { Facts } from "./match-tables.js";
import { termModel } from "./term-model.js";
import { Origins, type Origin } from "./origins.js";
import type { Instance, Quantifier, Witness } from "./quantifiers.js";
import type { Setting } from "./prepared-problem.js";
import { TermGraph } from "./congruence-closure.js";
import { isQuantifier } from "./triggers.js";
import { Need, Valuation } from "./valuation.js";
import { Bounds, WitnessOrder } from "./witnesses.js";

const GOAL: Origin = { generation: 0, fromGoal: true };
const PREMISE: Origin = { generation: 0, fromGoal: false };
/** The most instances in the first round. Later rounds may add a quarter of all so far as well. */
const FIRST_ROOM = 40;
const FURTHER_WITNESS_COST = 3;

/** Something that a search has assumed, in a form that another search can assume again. */
export type Step =
  | { kind: "goal" | "premise" | "bound" }
  | { kind: "lemma"; axiom: Axiom }
  | { kind: "instance" | "witness"; node: Formula; terms: Term[]; origin: Origin };

/** A formula that was taken to have the value 1, and why. */
export interface Assumption {
  formula: Formula;
  why: Justification;
}

/** Decides formulas whose atoms and quantified parts it takes as independent. */
export interface Ground {
  give(formula: Formula, why: Justification): void;
  solve(): Task<boolean>;
  valueOf(leaf: Formula): Rational;
}

/** Alternates between a ground model and the axioms that it violates, in one logic. */
export class Search {
  /** One for each call of the ground solver's `give`. */
  readonly steps: Step[] = [];
  /** What each step gave. */
  readonly assumptions: Assumption[] = [];
  private readonly formulas: Formulas;
  private readonly valuation: Valuation;
  private readonly order: WitnessOrder;
  private readonly quantifiers = new Map<Formula, Quantifier>();
  private readonly roots: [Formula, Need][] = [];
  private readonly assumed = new Set<Formula>();
  private readonly origins: Origins;
  private rounds = 0;
  private instances = 0;

  constructor(
    private readonly setting: Setting,
    private readonly ground: Ground,
    private readonly isFinite: boolean,
  ) {
    const { problem, context, features, failingGoal } = setting;
    const { budget } = context;
    this.formulas = problem.formulas;
    this.valuation = new Valuation(this.formulas, (features & Feature.Inv) !== 0, budget);
    this.origins = new Origins(this.formulas);
    this.order = new WitnessOrder(this.formulas, budget);
    const marks = occurring(problem);
    for (let node = 0; node < marks.length; node++) {
      if (marks[node] && this.formulas.kind(node) === Kind.Constant) this.valuation.track(node);
    }
    const goal = conclusionOf(problem);
    const input = (formula: Formula, why: Justification, kind: "goal" | "premise"): void => {
      this.assume(formula, why, { kind });
      this.track(formula, kind === "goal" ? GOAL : PREMISE);
      this.roots.push([formula, Need.High]);
    };
    input(failingGoal?.formula ?? this.formulas.binary(Kind.Less, goal, TRUE), failingGoal ?? "goal", "goal");
    for (const position of problem.focus) this.track(problem.premises[position], GOAL);
    problem.premises.forEach((premise, position) => input(premise, { premise: position }, "premise"));
  }

  /** Takes over what another search has found useful. */
  repeat(step: Step): void {
    if (step.kind === "lemma") this.addLemma(this.setting.axioms.atOne(step.axiom));
    else if (step.kind === "instance") this.addInstance(this.quantifierOf(step.node), step.terms, step.origin);
    else if (step.kind === "witness") this.addWitness(this.quantifierOf(step.node), step.origin, step.terms);
  }

  /** Undefined if the assumptions are contradictory. Otherwise no axiom is left to add, and the model may be a real one. */
  *run(): Task<Model | undefined> {
    const { setting, valuation, formulas } = this;
    const { axioms, problem, features } = setting;
    const { budget, stats } = setting.context;
    while (yield* this.ground.solve()) {
      stats.rounds = (stats.rounds ?? 0) + 1;
      yield* valuation.update((leaf) => this.ground.valueOf(leaf));
      const { active, claimed } = yield* this.markRelevant();
      const before = this.assumed.size;
      const unwitnessed = claimed.filter((quantifier) => quantifier.witnesses.length === 0);
      const roots = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom);
      const terms = active.flatMap(({ node }) => setting.schemaOf(node).groundTerms).concat(roots, setting.terms);
      const graph = yield* TermGraph.of(formulas, terms, budget);
      if (features & Feature.Equality) {
        for (const lemma of yield* equalityLemmas(axioms, valuation, graph, problem.equality, budget))
          this.addLemma(lemma);
      } else {
        yield* graph.assume([]);
      }
      const further = this.isFinite ? [] : yield* this.tighten(claimed);
      for (const quantifier of unwitnessed) {
        this.addWitness(quantifier, this.origins.of(quantifier.node));
        if (budget.due(256)) yield;
      }
      if (this.assumed.size > before) continue;
      if (yield* this.instantiate(active, further, graph)) continue;
      return yield* termModel(setting, valuation, yield* TermGraph.of(formulas, terms, budget), budget);
    }
    return undefined;
  }

  /** Active formulas bound all their instances. Claimed ones are bounded by some instance, which a witness must supply. */
  private *markRelevant(): Task<{ active: Quantifier[]; claimed: Quantifier[] }> {
    const { valuation, formulas } = this;
    const { ranks } = valuation;
    const active: Quantifier[] = [];
    const claimed: Quantifier[] = [];
    const pending = this.roots.slice();
    const onLeaf = (leaf: Formula, need: Need): void => {
      if (!isQuantifier(formulas.kind(leaf))) return;
      const quantifier = this.quantifierOf(leaf);
      if (quantifier.isUniversal === (need === Need.High)) {
        active.push(quantifier);
        for (const { body } of quantifier.instances) pending.push([body, need]);
      } else {
        claimed.push(quantifier);
        if (quantifier.witnesses.length > 0) pending.push([bestWitness(quantifier, ranks).body, need]);
      }
    };
    for (const [formula, need] of pending) {
      valuation.need(formula, need, onLeaf);
      if (this.setting.context.budget.due(4)) yield;
    }
    return { active, claimed };
  }

  /** Gives witnesses the bounds that they miss. Returns the bounds for which a further witness would be needed. */
  private *tighten(claimed: Quantifier[]): Task<[Quantifier, Formula][]> {
    const { valuation, setting } = this;
    const { budget } = setting.context;
    const further: [Quantifier, Formula][] = [];
    let bounds: Bounds | undefined;
    for (const quantifier of claimed) {
      if (quantifier.witnesses.length === 0) continue;
      const witness = bestWitness(quantifier, valuation.ranks);
      if (valuation.ranks[witness.body] === valuation.ranks[quantifier.node]) continue;
      bounds ??= new Bounds(this.formulas, valuation, this.order, budget);
      const { usable, blocked } = bounds.missedBy(quantifier, witness);
      for (const bound of usable) this.addBound(quantifier, witness, bound);
      if (blocked !== undefined) further.push([quantifier, blocked]);
      if (budget.due(64)) yield;
    }
    return further;
  }

  /** False if there is nothing to add. */
  private *instantiate(active: Quantifier[], further: [Quantifier, Formula][], graph: TermGraph): Task<boolean> {
    const { setting, valuation, origins } = this;
    const { budget } = setting.context;
    if (active.length + further.length === 0) return false;
    const facts = new Facts(this.formulas, valuation, graph, origins, budget);
    yield* facts.fill();
    const isFuzzy = equationLevels(setting.axioms, valuation).length > 1;
    const room = FIRST_ROOM + (this.instances >> 2);
    let found: Candidate[];
    for (let effort = 50 + (20 * room) / Math.sqrt(active.length + 1); ; effort *= 4) {
      const candidates = new Candidates(valuation, facts, isFuzzy, origins, budget);
      for (const quantifier of active) yield* candidates.gather(quantifier, setting.schemaOf(quantifier.node), effort);
      found = candidates.found.sort((a, b) => a.cost - b.cost);
      if (found.length + further.length > 0) break;
      if (candidates.isExhaustive) return false;
    }
    // Conflicts go first, but not for ever.
    const conflicts = found.filter((candidate) => candidate.isConflict).slice(0, room);
    const others = conflicts.length > 0 && ++this.rounds % 4 > 0 ? undefined : found.filter((each) => !each.isConflict);
    const costOf = ([quantifier]: [Quantifier, Formula]): number =>
      origins.generationOf(quantifier.node) + FURTHER_WITNESS_COST * quantifier.witnesses.length;
    const limit =
      further.reduce((least, each) => Math.min(least, costOf(each)), others?.[0]?.cost ?? Infinity) + COST_WINDOW;
    const chosen = others?.filter(({ cost }) => cost <= limit).slice(0, room) ?? [];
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

  private quantifierOf(node: Formula): Quantifier {
    let quantifier = this.quantifiers.get(node);
    if (quantifier) return quantifier;
    quantifier = { node, isUniversal: this.formulas.kind(node) === Kind.Forall, instances: [], witnesses: [] };
    this.quantifiers.set(node, quantifier);
    return quantifier;
  }

  private addInstance({ node, instances }: Quantifier, terms: Term[], origin: Origin): void {
    const { axioms, context } = this.setting;
    const instance: Instance = { terms, body: axioms.bodyAt(node, terms) };
    const axiom = axioms.instance(node, terms, instance.body);
    instances.push(instance);
    this.instances++;
    context.stats.instances = (context.stats.instances ?? 0) + 1;
    this.track(instance.body, origin);
    this.assume(axiom.formula, axiom, { kind: "instance", node, terms, origin });
  }

  private addWitness(quantifier: Quantifier, origin: Origin, given?: Term[]): Witness {
    const { setting } = this;
    const { axioms } = setting;
    const { node, isUniversal } = quantifier;
    const terms = given ?? axioms.binders(node).variables.map(() => setting.newConstant());
    const witness: Witness = { terms, body: axioms.bodyAt(node, terms), dependents: new Set() };
    const step: Step = { kind: "witness", node, terms, origin };
    quantifier.witnesses.push(witness);
    this.order.enter(witness, node);
    this.track(witness.body, origin);
    const assume = (axiom: Axiom): void => this.assume(axiom.formula, axiom, step);
    if (this.isFinite) {
      assume(axioms.attained(node, terms, witness.body));
    } else {
      assume(axioms.witness(node, terms, witness.body, isUniversal ? TRUE : FALSE));
      if (setting.isPlain && !isUniversal) assume(axioms.rootWitness(node, terms, witness.body));
    }
    return witness;
  }

  private addBound({ node }: Quantifier, witness: Witness, bound: Formula): void {
    const axiom = this.setting.axioms.witness(node, witness.terms, witness.body, bound);
    this.order.placeAfter(witness, bound);
    this.assume(axiom.formula, axiom, { kind: "bound" });
  }

  private addLemma(axiom: Axiom): void {
    this.assume(axiom.formula, axiom, { kind: "lemma", axiom });
  }

  private assume(formula: Formula, why: Justification, step: Step): void {
    if (this.assumed.has(formula)) return;
    this.assumed.add(formula);
    this.steps.push(step);
    this.assumptions.push({ formula, why });
    this.ground.give(formula, why);
  }

  private track(formula: Formula, origin: Origin): void {
    this.valuation.track(formula);
    this.setting.context.budget.poll(this.origins.record(formula, origin));
  }
}

function bestWitness({ witnesses, isUniversal }: Quantifier, ranks: Int32Array): Witness {
  const sign = isUniversal ? 1 : -1;
  return witnesses.reduce((best, witness) => (sign * ranks[witness.body] <= sign * ranks[best.body] ? witness : best));
}
