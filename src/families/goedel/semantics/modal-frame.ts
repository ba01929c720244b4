import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { isTruthValue } from "../../../formula/logic.js";
import {
  ONE,
  ZERO,
  compare,
  complement,
  parseRational,
  showRational,
  type Rational,
} from "../../../formula/rational.js";
import { getEntry, type Model } from "../../../kernel/model.js";
import type { GoedelLogic } from "../logics.js";

/** Why some data is no model of the logic. */
export class FrameFault extends Error {}

/**
 * The worlds over which a modality ranges at some world: its successors, or in s5g its cluster, which holds the worlds
 * that an agent cannot tell from it.
 */
export interface AccessibleWorlds {
  readonly worlds: number[];
  /** The accessibility degree of each world. Absent in a cluster, where all are 1. */
  readonly degrees?: RankedValue[];
  /** If present, `box` is rounded down to a member of this set and `dia` up (docs/guide/modal.md). */
  readonly T?: RankedValue[];
}

/** A truth value and its position among all values of the model, which `RankedValues.rank` sets. */
export interface RankedValue {
  readonly exact: Rational;
  rank: number;
}

/** The truth values of a model, one object for each. */
export class RankedValues {
  private readonly byText = new Map<string, RankedValue>();
  private readonly distinct: RankedValue[] = [];
  readonly zero = this.of(ZERO);
  readonly one = this.of(ONE);

  constructor(private readonly logic: GoedelLogic) {}

  of(exact: Rational): RankedValue {
    const text = showRational(exact);
    let value = this.byText.get(text);
    if (!value) {
      this.distinct.push((value = { exact, rank: 0 }));
      this.byText.set(text, value);
    }
    return value;
  }

  read(text: unknown, place: string): RankedValue {
    if (typeof text !== "string") throw new FrameFault(`${place} is not a fraction in a string`);
    const known = this.byText.get(text);
    if (known) return known;
    const exact = parseRational(text);
    if (!exact || !isTruthValue(this.logic, exact)) {
      throw new FrameFault(`${place} is not a truth value of ${this.logic.name}`);
    }
    const value = this.of(exact);
    this.byText.set(text, value);
    return value;
  }

  /** Numbers the values in rising order. With `mirrored`, rank r stands for 1 − x when `one.rank` − r stands for x. */
  rank(mirrored: boolean, budget: Budget): RankedValue[] {
    if (mirrored) for (const value of this.distinct.slice()) this.of(complement(value.exact));
    const sorted = this.distinct.toSorted((a, b) => (budget.poll(4), compare(a.exact, b.exact)));
    sorted.forEach((value, rank) => (value.rank = rank));
    return sorted;
  }
}

/** What every rounding set T of a model must satisfy. `roundingAnchors` gives the reason. */
export interface RoundingDemands {
  /** T must hold each of these. */
  readonly members: readonly RankedValue[];
  /** Whether T must hold 1 − x along with each x. */
  readonly mirrored: boolean;
}

/** A modal model from outside, after its shape and the conditions of its logic have been checked. */
export class CheckedFrame {
  readonly atoms: Map<string, RankedValue>[] = [];
  private readonly successors: AccessibleWorlds[] = [];
  private readonly clusters = new Map<string, Map<number, AccessibleWorlds>>();

  constructor(
    private readonly logic: GoedelLogic,
    private readonly values: RankedValues,
    private readonly demands: RoundingDemands,
  ) {}

  scope(world: number, agent: string): AccessibleWorlds {
    if (this.logic.modal !== "s5g") return this.successors[world];
    return this.clusters.get(agent)?.get(world) ?? { worlds: [world] };
  }

  /** Throws `FrameFault`. A model without a frame has one world, which sees no other. */
  *read(model: Model, budget: Budget): Task<void> {
    const given: unknown = model.frame === undefined ? { worlds: [{ values: model.values }] } : model.frame;
    const isEpistemic = this.logic.modal === "s5g";
    const frame = this.record(given, "the frame", isEpistemic ? ["worlds", "clusters"] : ["worlds"]);
    const worlds = list(frame.worlds, "the worlds of the frame");
    if (worlds.length === 0) throw new FrameFault("the frame has no world");
    for (const [index, item] of worlds.entries()) {
      const place = `w${index}`;
      const world = this.record(item, place, isEpistemic ? ["values"] : ["values", "successors", "T"]);
      this.atoms.push(yield* this.readAtoms(world.values, place, budget));
      if (!isEpistemic) this.successors.push(yield* this.readSuccessors(world, worlds.length, place, budget));
      if (budget.due(16)) yield;
    }
    for (const item of optionalList(frame.clusters, "the clusters")) yield* this.readCluster(item, budget);
    const root = yield* this.readAtoms(model.values, "the model", budget);
    const { zero } = this.values;
    for (const atom of [...root.keys(), ...this.atoms[0].keys()]) {
      if ((root.get(atom) ?? zero) !== (this.atoms[0].get(atom) ?? zero)) {
        throw new FrameFault(`\`values\` and the root world disagree on ${atom.slice(0, 80)}`);
      }
    }
  }

  private *readAtoms(given: unknown, place: string, budget: Budget): Task<Map<string, RankedValue>> {
    const table = this.record(given, `\`values\` of ${place}`);
    const atoms = new Map<string, RankedValue>();
    for (const atom of Object.keys(table)) {
      atoms.set(atom, this.values.read(getEntry(table, atom), `the value of ${atom.slice(0, 80)} in ${place}`));
      if (budget.due(16)) yield;
    }
    return atoms;
  }

  private *readSuccessors(
    world: Record<string, unknown>,
    count: number,
    place: string,
    budget: Budget,
  ): Task<AccessibleWorlds> {
    const isCrisp = this.logic.modal !== "gk" && this.logic.modal !== "gw";
    const degrees = new Map<number, RankedValue>();
    for (const item of optionalList(world.successors, `the successors of ${place}`)) {
      const edge = this.record(item, `a successor of ${place}`, ["world", "degree"]);
      const target = worldIndex(edge.world, count, `a successor of ${place}`);
      if (degrees.has(target)) throw new FrameFault(`${place} lists the successor w${target} twice`);
      const degree = this.values.read(edge.degree, `the degree from ${place} to w${target}`);
      if (isCrisp && degree !== this.values.zero && degree !== this.values.one) {
        throw new FrameFault(`the degree from ${place} to w${target} must be 0 or 1 in ${this.logic.name}`);
      }
      degrees.set(target, degree);
      if (budget.due(16)) yield;
    }
    return { worlds: [...degrees.keys()], degrees: [...degrees.values()], T: this.readT(world.T, place, budget) };
  }

  private *readCluster(item: unknown, budget: Budget): Task<void> {
    const { agent, worlds, T } = this.record(item, "a cluster", ["agent", "worlds", "T"]);
    if (typeof agent !== "string") throw new FrameFault("the agent of a cluster is not a string");
    const place = `a cluster of agent \`${agent.slice(0, 80)}\``;
    const scope: AccessibleWorlds = { worlds: [], T: this.readT(T, place, budget) };
    const ofWorld = this.clusters.get(agent) ?? new Map<number, AccessibleWorlds>();
    this.clusters.set(agent, ofWorld);
    for (const member of list(worlds, `the worlds of ${place}`)) {
      const world = worldIndex(member, this.atoms.length, `a member of ${place}`);
      if (ofWorld.has(world)) throw new FrameFault(`w${world} is twice in ${place}`);
      ofWorld.set(world, scope);
      scope.worlds.push(world);
      if (budget.due(4)) yield;
    }
  }

  private readT(given: unknown, place: string, budget: Budget): RankedValue[] | undefined {
    if (given === undefined) return undefined;
    const { modal, name } = this.logic;
    if (modal !== "gk" && modal !== "gkc" && modal !== "s5g") {
      throw new FrameFault(`${place} has a set T, which models of ${name} do not have`);
    }
    const members = new Set<RankedValue>();
    for (const text of list(given, `T of ${place}`)) {
      members.add(this.values.read(text, `a member of T of ${place}`));
      budget.poll(16);
    }
    const mirrors = this.demands.mirrored ? [...members].map(({ exact }) => this.values.of(complement(exact))) : [];
    const missing = [...this.demands.members, ...mirrors].find((value) => !members.has(value));
    if (missing) throw new FrameFault(`T of ${place} lacks ${showRational(missing.exact)}`);
    return [...members];
  }

  /** An unknown field might change the meaning of the model, so it is refused rather than ignored. */
  private record(given: unknown, place: string, fields?: string[]): Record<string, unknown> {
    if (typeof given !== "object" || given === null || Array.isArray(given)) {
      throw new FrameFault(`${place} is not an object`);
    }
    const table = given as Record<string, unknown>;
    const stray = fields && Object.keys(table).find((key) => !fields.includes(key) && table[key] !== undefined);
    if (stray === undefined) return table;
    throw new FrameFault(`${place} cannot have the field \`${stray.slice(0, 80)}\` in ${this.logic.name}`);
  }
}

function list(given: unknown, place: string): unknown[] {
  if (!Array.isArray(given)) throw new FrameFault(`${place} must be a list`);
  return given;
}

function optionalList(given: unknown, place: string): unknown[] {
  return given === undefined ? [] : list(given, place);
}

function worldIndex(given: unknown, count: number, place: string): number {
  if (typeof given === "number" && Number.isInteger(given) && given >= 0 && given < count) return given;
  throw new FrameFault(`${place} is not the position of a world`);
}
