import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature, Polarity, isModality, polarityOfArgument, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, occurring } from "../../../../formula/problem.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import type { GoedelProblem } from "../../problem.js";
import { roundingAnchors } from "../../semantics/modal-language.js";

/** Whether a bound on a value is a lower or an upper one. It is a single bit, so `side ^ 1` is the other side. */
export const enum BoundSide {
  Lower = 0,
  Upper = 1,
}

/**
 * Says that the value which a solver chose for a formula must be a lower bound, or an upper bound, on its value in the
 * finished model. A premise has a lower requirement and the goal an upper one. It is packed as 2 × formula + side.
 */
export type ValueRequirement = number;

/** Values of `constantFor`: the formula is constant in the clusters of every agent, or of none. */
const ANY_AGENT = -1;
const VARIES = -2;

/**
 * Facts about a problem's subformulas that the search looks up. Call `measure` first. A modality is a formula `box A`
 * or `dia A`, and A is its body. The leaves are the atoms and the modalities: within one world, both act as variables.
 */
export class Subformulas {
  readonly formulas: Formulas;
  /**
   * The values that mean the same in every world, in rising order: 0, 1 and the problem's constants. With `inv`, also
   * 1/2 and 1 − c for each constant c.
   */
  readonly anchors: Rational[];
  /** The problem has `inv` and more than two values, so the mirror image 1 − x of each value x matters too. */
  readonly isMirrored: boolean;
  /** Accessibility comes in degrees. */
  readonly isFuzzy: boolean;
  /** By leaf: its name in certificates, which counts from 1 in the order of first occurrence. */
  readonly numbers: Int32Array;
  /** By formula: how many modalities its text has. This estimates the cost of the worlds that it calls for. */
  readonly weights: Float32Array;
  /** By formula: its greatest nesting of modalities. */
  readonly depths: Int32Array;
  /** By formula: its length, where a leaf counts as 1. */
  readonly lengths: Float32Array;
  leafCount = 0;
  /**
   * By formula: the agent within whose clusters its value cannot vary. In s5g, a cluster is a class of an agent's
   * relation.
   */
  private readonly constantFor: Int32Array;
  private readonly leavesOfBodies = new Map<ValueRequirement, ValueRequirement[]>();

  constructor(
    readonly problem: GoedelProblem,
    private readonly budget: Budget,
  ) {
    const { count } = (this.formulas = problem.formulas);
    this.anchors = roundingAnchors(problem).sort(compare);
    this.isMirrored = (featuresOf(problem) & Feature.Inv) !== 0 && problem.logic.values > 2;
    this.isFuzzy = problem.logic.modal === "gk" || problem.logic.modal === "gw";
    this.numbers = new Int32Array(count);
    this.weights = new Float32Array(count);
    this.depths = new Int32Array(count);
    this.lengths = new Float32Array(count);
    this.constantFor = new Int32Array(count);
  }

  *measure(): Task<void> {
    const { formulas, problem, budget } = this;
    const marks = occurring(problem);
    for (let node = 0; node < marks.length; node++) {
      if (marks[node]) this.measureOne(node);
      if (budget.due(2)) yield;
    }
    for (const pending = [conclusionOf(problem), ...problem.premises.toReversed()]; pending.length > 0;) {
      const node = pending.pop() as Formula;
      if (!marks[node]) continue;
      marks[node] = 0;
      if (this.isLeaf(node)) this.numbers[node] = ++this.leafCount;
      if (formulas.kind(node) === Kind.Atom) continue;
      for (let i = formulas.arity(node) - 1; i >= 0; i--) pending.push(formulas.arg(node, i));
      if (budget.due(4)) yield;
    }
  }

  isLeaf(node: Formula): boolean {
    return this.formulas.kind(node) === Kind.Atom || this.isModality(node);
  }

  isModality(node: Formula): boolean {
    return isModality(this.formulas.kind(node));
  }

  isBox(modality: Formula): boolean {
    return this.formulas.kind(modality) === Kind.Box;
  }

  /**
   * A lower bound on a box and an upper bound on a diamond are universal: every successor must respect them. The other
   * two are existential: they need one suitable successor, the witness.
   */
  isUniversal(modality: Formula, side: BoundSide): boolean {
    return this.isBox(modality) === (side === BoundSide.Lower);
  }

  /** In s5g, whether the body has one value throughout each cluster, so that the modality changes nothing. */
  isUniform(modality: Formula): boolean {
    const agent = this.constantFor[this.bodyOf(modality)];
    return agent === ANY_AGENT || agent === this.formulas.label(modality);
  }

  bodyOf(modality: Formula): Formula {
    return this.formulas.arg(modality, 0);
  }

  /**
   * The requirements on outermost modalities that a requirement on this modality's body may lead to. For a lower bound
   * on `box (dia p -> box q)`, they are an upper bound on `dia p` and a lower bound on `box q`.
   */
  modalitiesUnder(modality: Formula, side: BoundSide): ValueRequirement[] {
    const { formulas } = this;
    let leaves = this.leavesOfBodies.get(2 * modality + side);
    if (leaves) return leaves;
    this.leavesOfBodies.set(2 * modality + side, (leaves = []));
    const requirements = new Set([2 * this.bodyOf(modality) + side]);
    for (const requirement of requirements) {
      const node = requirement >> 1;
      if (this.isModality(node)) leaves.push(requirement);
      else if (this.weights[node] > 0)
        for (const part of argumentRequirements(formulas, requirement)) requirements.add(part);
      this.budget.poll(8);
    }
    return leaves;
  }

  private measureOne(node: Formula): void {
    const { formulas, constantFor, weights, depths, lengths } = this;
    const isModal = this.isModality(node);
    let agent = formulas.kind(node) === Kind.Atom ? VARIES : ANY_AGENT;
    let [weight, depth, length] = [0, 0, 1];
    for (let i = formulas.arity(node) - 1; i >= 0; i--) {
      const part = formulas.arg(node, i);
      weight += weights[part];
      length += lengths[part];
      depth = Math.max(depth, depths[part]);
      if (constantFor[part] !== ANY_AGENT && constantFor[part] !== agent) {
        agent = agent === ANY_AGENT ? constantFor[part] : VARIES;
      }
    }
    constantFor[node] = isModal ? formulas.label(node) : agent;
    // Shared parts count once for each use, so the sums can be astronomical.
    weights[node] = Math.min(weight + +isModal, formulas.count);
    lengths[node] = this.isLeaf(node) ? 1 : Math.min(length, formulas.count);
    depths[node] = depth + +isModal;
  }
}

/**
 * What a requirement on a connective asks of all its arguments. A negative one, such as an antecedent, changes sides.
 */
export function argumentRequirements(formulas: Formulas, requirement: ValueRequirement): ValueRequirement[] {
  const kind = formulas.kind(requirement >> 1);
  return formulas.args(requirement >> 1).map((part, i) => {
    const polarity = polarityOfArgument(kind, i, Polarity.Positive);
    if (polarity === Polarity.Both) throw unexpectedKind(kind);
    return 2 * part + ((requirement & 1) ^ +(polarity === Polarity.Negative));
  });
}
