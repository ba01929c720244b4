import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../logic/formulas.js";
import { modalRefusal } from "../logic/modal-language.js";
import { occurring, type Problem } from "../logic/problem.js";
import { Role, type SymbolId } from "../logic/symbols.js";
import { checkOrderRefutation, type Rule } from "./order-refutation.js";
import { Rejection } from "./rejection.js";

/**
 * A modal refutation is a propositional one, over leaves that stand for values in the worlds of a supposed
 * countermodel. Each rule below holds in every model of the logic, once the worlds are chosen from the root outwards.
 */
export function* checkRefutation(problem: Problem, lines: string, budget: Budget): Task<void> {
  const refusal = modalRefusal(problem);
  if (refusal) throw new Rejection(refusal);
  yield* checkOrderRefutation(problem, lines, budget, rulesOf(problem, budget));
}

function rulesOf(problem: Problem, budget: Budget): Record<string, Rule> {
  const { formulas } = problem;
  const logic = problem.logic.modal;
  const isEpistemic = logic === "s5g";
  const isFuzzy = logic === "gk" || logic === "gw";
  const worlds = new WorldNames(problem, budget);
  const less = (a: Formula, b: Formula): Formula => formulas.binary(Kind.Less, a, b);
  const atMost = (a: Formula, b: Formula): Formula => formulas.binary(Kind.AtMost, a, b);
  const or = (a: Formula, b: Formula): Formula => formulas.or([a, b]);
  const and = (a: Formula, b: Formula): Formula => formulas.and([a, b]);

  /** The world u that witnesses x: the modality's body a at u, and the degree r from the world of x to u. */
  const witness = (x: Formula): { isBox: boolean; a: Formula; r: Formula; parent: Formula } => {
    const { parent, modality } = worlds.origin(x);
    const a = worlds.at(x, formulas.arg(modality, 0));
    return { isBox: formulas.kind(modality) === Kind.Box, a, r: worlds.degree(x), parent };
  };

  const rules: Record<string, (...given: Formula[]) => Formula> = {
    // box A ≤ r → A(u) and min(r, A(u)) ≤ dia A, for each successor u. In s5g, u is any member of the cluster.
    every(u, modality) {
      worlds.requireModality(modality);
      const isBox = formulas.kind(modality) === Kind.Box;
      const x = worlds.at(isEpistemic ? worlds.known(u) : worlds.origin(u).parent, modality);
      const a = worlds.at(u, formulas.arg(modality, 0));
      const bound = isBox ? atMost(x, a) : atMost(a, x);
      if (isEpistemic) return bound;
      return or(atMost(worlds.degree(u), !isFuzzy ? FALSE : isBox ? a : x), bound);
    },

    // Unless box A is 1 or dia A is 0, its witness is a successor; for a box, one where r → A is not 1.
    reach(x) {
      if (isEpistemic) throw new Rejection("s5g has no accessibility degrees");
      const { isBox, a, r } = witness(x);
      return isBox ? or(atMost(TRUE, x), less(isFuzzy ? a : FALSE, r)) : or(atMost(x, FALSE), less(FALSE, r));
    },

    // In a witnessed model, the witness attains the infimum or supremum.
    attain(x) {
      if (logic !== "gw" && logic !== "gwc" && logic !== "k") {
        throw new Rejection(`the rule \`attain\` needs witnessed models, which ${logic} does not assume`);
      }
      const { isBox, a, r } = witness(x);
      return isBox ? atMost(a, x) : isFuzzy ? and(atMost(x, a), atMost(x, r)) : atMost(x, a);
    },

    // In any model, the witness comes closer to x than each of finitely many values t that lie beyond x.
    // They are values in the parent world, so they are fixed before the witness is chosen.
    approach(x, threshold) {
      const { isBox, a, r, parent } = witness(x);
      const t = worlds.threshold(parent, threshold);
      if (isBox) return or(atMost(t, x), less(a, t));
      return or(atMost(x, t), isFuzzy ? and(less(t, a), less(t, r)) : less(t, a));
    },

    // In s5g, a body that has one value throughout the cluster is its own infimum and supremum.
    uniform(x) {
      const { a, parent } = witness(x);
      if (!isEpistemic || a !== worlds.at(parent, formulas.arg(worlds.origin(x).modality, 0))) {
        throw new Rejection("the rule `uniform` needs a body that cannot vary within a cluster of s5g");
      }
      return and(atMost(a, x), atMost(x, a));
    },
  };

  const counted = ([name, rule]: [string, (typeof rules)[string]]): [string, Rule] => [
    name,
    (given, numbers) => {
      if (given.length === rule.length && numbers.length === 0) return rule(...given);
      throw new Rejection(`the rule \`${name}\` has the wrong arguments`);
    },
  ];
  return Object.fromEntries(Object.entries(rules).map(counted));
}

const ROOT = TRUE;

/**
 * The root is named `true`, and any other world by the leaf of the modality that it witnesses. At the root, an atom or
 * modality F is its own leaf; at a world u its leaf is `box[@] (u & F)`, and the degree that leads to u is `dia[@] u`.
 */
class WorldNames {
  private readonly formulas: Formulas;
  private readonly inProblem: Uint8Array;
  private readonly marker: SymbolId;
  private readonly origins = new Map<Formula, { parent: Formula; modality: Formula }>();
  private readonly located = new Map<Formula, Map<Formula, Formula>>();

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    const { symbols } = (this.formulas = problem.formulas);
    this.inProblem = occurring(problem);
    const agents = new Set<string>();
    this.inProblem.forEach((_, node) => this.isModality(node) && agents.add(symbols.names[this.formulas.label(node)]));
    let name = "@";
    while (agents.has(name)) name += "@";
    this.marker = symbols.find(name, Role.Agent) ?? symbols.add(name, Role.Agent, 0);
  }

  requireModality(node: Formula): void {
    if (!this.isModality(node)) throw new Rejection("a modal rule names something that is no modality of the problem");
  }

  known(world: Formula): Formula {
    if (world !== ROOT) this.origin(world);
    return world;
  }

  origin(world: Formula): { parent: Formula; modality: Formula } {
    const { formulas, origins } = this;
    const unread: [Formula, Formula, Formula][] = [];
    for (let name = world; !origins.has(name);) {
      const pair = formulas.kind(name) === Kind.Box && formulas.label(name) === this.marker && formulas.arg(name, 0);
      const [parent, modality] = pair !== false && formulas.arity(pair) === 2 ? formulas.args(pair) : [ROOT, name];
      this.requireModality(modality);
      unread.push([name, parent, modality]);
      if (parent === ROOT) break;
      name = parent;
    }
    for (const [name, parent, modality] of unread.reverse()) {
      if (name !== this.leaf(parent, modality)) throw new Rejection("a modal rule names something that is no world");
      origins.set(name, { parent, modality });
    }
    return origins.get(world) as { parent: Formula; modality: Formula };
  }

  /** In a crisp logic this leaf is only compared with 0. */
  degree(world: Formula): Formula {
    return this.formulas.unary(Kind.Dia, world, this.marker);
  }

  /** A constant, a subformula of the problem or its mirror, at a world. */
  threshold(world: Formula, node: Formula): Formula {
    const { formulas } = this;
    if (formulas.kind(node) === Kind.Constant) return node;
    const inner = formulas.kind(node) === Kind.Inv ? formulas.arg(node, 0) : node;
    if (this.inProblem[inner] !== 1) throw new Rejection("a threshold must be a constant or come from the problem");
    return this.at(world, node);
  }

  /** The formula with each atom and outermost modality replaced by its leaf at a known world. */
  at(world: Formula, formula: Formula): Formula {
    if (world === ROOT) return formula;
    const { formulas } = this;
    const located = this.located.get(world) ?? new Map<Formula, Formula>();
    this.located.set(world, located);
    for (const pending = [formula]; pending.length > 0; this.budget.poll(8)) {
      const node = pending[pending.length - 1];
      const kind = formulas.kind(node);
      if (located.has(node)) pending.pop();
      else if (kind === Kind.Atom || kind === Kind.Box || kind === Kind.Dia) located.set(node, this.leaf(world, node));
      else {
        const parts = formulas.args(node);
        const missing = parts.filter((part) => !located.has(part));
        for (const part of missing) pending.push(part);
        if (missing.length > 0) continue;
        const copies = parts.map((part) => located.get(part) as Formula);
        located.set(node, formulas.make(kind, formulas.label(node), copies));
      }
    }
    return located.get(formula) as Formula;
  }

  /** In s5g a witness shares the modalities of its agent with its parent. */
  private leaf(world: Formula, node: Formula): Formula {
    const { formulas } = this;
    const origin = this.problem.logic.modal === "s5g" && this.isModality(node) && this.origins.get(world);
    const owner = origin && formulas.label(origin.modality) === formulas.label(node) ? origin.parent : world;
    return owner === ROOT ? node : formulas.unary(Kind.Box, formulas.and([owner, node]), this.marker);
  }

  private isModality(node: Formula): boolean {
    const kind = this.formulas.kind(node);
    return this.inProblem[node] === 1 && (kind === Kind.Box || kind === Kind.Dia);
  }
}
