import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../logic/formulas.js";
import { occurring, type Problem } from "../../logic/problem.js";
import { Role, type SymbolId } from "../../logic/symbols.js";

/** The root, or the witness of one modality. */
export class World {
  /** Each subformula that has been read here, with leaves in place of its atoms and outermost modalities. */
  readonly located = new Map<Formula, Formula>();
  /** The scopes that this world owns. */
  readonly scopes: Scope[] = [];

  constructor(
    /** `true` for the root, otherwise the leaf of `origin`. */
    readonly name: Formula,
    readonly depth: number,
    readonly origin?: Modality,
  ) {}
}

/** What the modalities of one agent range over at `owner`: its successors or, in s5g, the cluster that it opens. */
export interface Scope {
  readonly owner: World;
  readonly agent: SymbolId;
}

/** A `box` or `dia` subformula in one scope. */
export interface Modality {
  readonly formula: Formula;
  /** The solver's variable for its value. */
  readonly leaf: Formula;
  readonly isBox: boolean;
  readonly scope: Scope;
  /** In s5g: the body has one value throughout the cluster, so the modality changes nothing and needs no world. */
  readonly isUniform: boolean;
  /** Ties the value to the body in its witness, or in the owner if it is uniform. */
  witness?: Link;
  /** The worlds in which the body is tied to the value by the universal clause. */
  links?: Map<World, Link>;
}

/** A modality's body in one world, with the clauses that bound it there. */
export interface Link {
  readonly world: World;
  readonly body: Formula;
  /** Made ahead of need, and not needed since. */
  isGuess: boolean;
}

const ANY_AGENT = -1;
const VARIES = -2;

/**
 * Names the values of subformulas in the worlds of a tree. The names are formulas, in the form that certificates use:
 * at the root an atom or modality F is its own leaf, and at the world u its leaf is `box[@] (u & F)`.
 */
export class Worlds {
  readonly root = new World(TRUE, 0);
  readonly formulas: Formulas;
  private readonly isEpistemic: boolean;
  private readonly marker: SymbolId;
  private readonly byName = new Map<Formula, World>();
  private readonly modalities = new Map<Formula, Modality>();
  /** For each subformula, the agent within whose clusters its value is constant. */
  private readonly constantFor: Int32Array;
  /** For each subformula, the number of modalities in its text. */
  private readonly weights: Float64Array;

  constructor(
    problem: Problem,
    private readonly budget: Budget,
  ) {
    const formulas = (this.formulas = problem.formulas);
    this.isEpistemic = problem.logic.modal === "s5g";
    this.constantFor = new Int32Array(formulas.count).fill(ANY_AGENT);
    this.weights = new Float64Array(formulas.count);
    const agents = new Set<string>();
    occurring(problem).forEach((occurs, node) => {
      if (!occurs) return;
      this.survey(node);
      if (this.isModal(node)) agents.add(formulas.symbols.names[formulas.label(node)]);
    });
    let name = "@";
    while (agents.has(name)) name += "@";
    this.marker = formulas.symbols.find(name, Role.Agent) ?? formulas.symbols.add(name, Role.Agent, 0);
  }

  get count(): number {
    return this.byName.size + 1;
  }

  addWitness(origin: Modality): World {
    const world = new World(origin.leaf, origin.scope.owner.depth + 1, origin);
    this.byName.set(world.name, world);
    return world;
  }

  /** The leaf for the degree to which a witness is accessible from its parent. */
  degree(world: World): Formula {
    return this.formulas.unary(Kind.Dia, world.name, this.marker);
  }

  /** The atom or modality of the problem that a leaf stands for. */
  formulaOf(leaf: Formula): Formula {
    return this.isMarked(leaf) ? this.formulas.arg(this.formulas.arg(leaf, 0), 1) : leaf;
  }

  worldOf(leaf: Formula): World {
    if (!this.isMarked(leaf)) return this.root;
    return this.byName.get(this.formulas.arg(this.formulas.arg(leaf, 0), 0)) as World;
  }

  /** How much there may be to expand below a leaf: 0 for an atom. */
  weightOf(leaf: Formula): number {
    return this.weights[this.formulaOf(leaf)];
  }

  modalityOf(leaf: Formula): Modality {
    let modality = this.modalities.get(leaf);
    if (modality) return modality;
    const { formulas } = this;
    const [formula, owner] = [this.formulaOf(leaf), this.worldOf(leaf)];
    const agent = formulas.label(formula);
    let scope = owner.scopes.find((known) => known.agent === agent);
    if (!scope) owner.scopes.push((scope = { owner, agent }));
    const constantFor = this.constantFor[formulas.arg(formula, 0)];
    const isUniform = this.isEpistemic && (constantFor === agent || constantFor === ANY_AGENT);
    const isBox = formulas.kind(formula) === Kind.Box;
    modality = { formula, leaf, isBox, scope, isUniform, witness: undefined, links: undefined };
    this.modalities.set(leaf, modality);
    return modality;
  }

  /** The body of a modality, read in a world. */
  *bodyAt(world: World, modality: Modality): Task<Formula> {
    const { formulas, budget } = this;
    const body = formulas.arg(modality.formula, 0);
    if (!world.origin) return body;
    const { located } = world;
    for (const pending = [body]; pending.length > 0;) {
      const node = pending[pending.length - 1];
      const kind = formulas.kind(node);
      if (located.has(node)) pending.pop();
      else if (kind === Kind.Atom || this.isModal(node)) located.set(node, this.leaf(world, node));
      else {
        const parts = formulas.args(node);
        const waiting = pending.length;
        for (let i = 0; i < parts.length; i++) {
          const copy = located.get(parts[i]);
          if (copy === undefined) pending.push(parts[i]);
          else parts[i] = copy;
        }
        if (pending.length === waiting) located.set(node, formulas.make(kind, formulas.label(node), parts));
      }
      if (budget.due(8)) yield;
    }
    return located.get(body) as Formula;
  }

  /** In s5g a witness shares the modalities of its agent with the world that opened the cluster. */
  private leaf(world: World, node: Formula): Formula {
    const { formulas } = this;
    const joined = this.isEpistemic && this.isModal(node) ? world.origin?.scope : undefined;
    const owner = joined?.agent === formulas.label(node) ? joined.owner : world;
    if (!owner.origin) return node;
    return formulas.unary(Kind.Box, formulas.binary(Kind.And, owner.name, node), this.marker);
  }

  private survey(node: Formula): void {
    const { formulas, constantFor, weights } = this;
    let agent = formulas.kind(node) === Kind.Atom ? VARIES : ANY_AGENT;
    let weight = this.isModal(node) ? 1 : 0;
    for (let i = formulas.arity(node) - 1; i >= 0; i--) {
      const part = formulas.arg(node, i);
      weight += weights[part];
      if (constantFor[part] !== ANY_AGENT && constantFor[part] !== agent) {
        agent = agent === ANY_AGENT ? constantFor[part] : VARIES;
      }
    }
    constantFor[node] = this.isModal(node) ? formulas.label(node) : agent;
    weights[node] = Math.min(weight, 1e15);
    this.budget.poll(4);
  }

  private isModal(node: Formula): boolean {
    const kind = this.formulas.kind(node);
    return kind === Kind.Box || kind === Kind.Dia;
  }

  private isMarked(leaf: Formula): boolean {
    return this.formulas.kind(leaf) === Kind.Box && this.formulas.label(leaf) === this.marker;
  }
}
