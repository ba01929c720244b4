import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf, occurring } from "../../../../formula/problem.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import type { GoedelProblem } from "../../problem.js";
import { roundingAnchors } from "../../semantics/modal-language.js";

/** What is asked of a formula's true value: to be no lower, or no higher, than some bound. */
export const enum Side {
  Lower = 0,
  Upper = 1,
}

/** 2 × formula + side. */
export type Need = number;

const ANY_AGENT = -1;
const VARIES = -2;

/** What the search wants to know about the subformulas of a problem. Atoms and modalities are its leaves. */
export class Subformulas {
  readonly formulas: Formulas;
  /** In rising order: the values that mean the same in every world. */
  readonly anchors: Rational[];
  readonly isMirrored: boolean;
  /** Accessibility comes in degrees. */
  readonly isFuzzy: boolean;
  /** By leaf: its name in certificates, which counts from 1 in the order of first occurrence. */
  readonly numbers: Int32Array;
  /** By formula: the modalities in its text, its greatest nesting of them, and its length down to its leaves. */
  readonly weights: Float32Array;
  readonly depths: Int32Array;
  readonly lengths: Float32Array;
  leafCount = 0;
  /** By formula: the agent within whose clusters its value cannot vary. */
  private readonly constantFor: Int32Array;
  private readonly leavesOfBodies = new Map<Need, Need[]>();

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
    const kind = this.formulas.kind(node);
    return kind === Kind.Box || kind === Kind.Dia;
  }

  isBox(modality: Formula): boolean {
    return this.formulas.kind(modality) === Kind.Box;
  }

  /** A box that must be high and a diamond that must be low bind every successor. The other two need a witness. */
  isUniversal(modality: Formula, side: Side): boolean {
    return this.isBox(modality) === (side === Side.Lower);
  }

  /** In s5g, whether the body has one value throughout each cluster, so that the modality changes nothing. */
  isUniform(modality: Formula): boolean {
    const agent = this.constantFor[this.bodyOf(modality)];
    return agent === ANY_AGENT || agent === this.formulas.label(modality);
  }

  bodyOf(modality: Formula): Formula {
    return this.formulas.arg(modality, 0);
  }

  /** The outermost modalities in the body of one, on each side on which a need of it might rest. */
  modalitiesUnder(modality: Formula, side: Side): Need[] {
    const { formulas } = this;
    let leaves = this.leavesOfBodies.get(2 * modality + side);
    if (leaves) return leaves;
    this.leavesOfBodies.set(2 * modality + side, (leaves = []));
    const needs = new Set([2 * this.bodyOf(modality) + side]);
    for (const need of needs) {
      const node = need >> 1;
      if (this.isModality(node)) leaves.push(need);
      else if (this.weights[node] > 0) for (const part of partsOf(formulas, need)) needs.add(part);
      this.budget.poll(8);
    }
    return leaves;
  }

  private measureOne(node: Formula): void {
    const { formulas, constantFor, weights, depths, lengths } = this;
    const isModality = this.isModality(node);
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
    constantFor[node] = isModality ? formulas.label(node) : agent;
    // Shared parts count once for each use, so the sums can be astronomical.
    weights[node] = Math.min(weight + +isModality, formulas.count);
    lengths[node] = this.isLeaf(node) ? 1 : Math.min(length, formulas.count);
    depths[node] = depth + +isModality;
  }
}

/** The needs of all arguments of a connective. The first one changes sides, except under `&`, `|` and `delta`. */
export function partsOf(formulas: Formulas, need: Need): Need[] {
  const kind = formulas.kind(need >> 1);
  const flipsFirst = kind !== Kind.And && kind !== Kind.Or && kind !== Kind.Delta;
  return formulas.args(need >> 1).map((part, i) => 2 * part + ((need & 1) ^ +(i === 0 && flipsFirst)));
}
