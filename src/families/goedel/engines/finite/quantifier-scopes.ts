import type { Budget } from "../../../../base/budget.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import type { Classical } from "./classical-formulas.js";
import type { Descent } from "./trampoline.js";

/** Existential quantifiers nested this deep cost more than Skolem functions of few arguments do. */
const DEEP_NEST = 3;
const MAX_SKOLEM_ARITY = 3;

/** Makes quantifiers cheap to ground: a subformula with k free variables costs nᵏ on a domain of n elements. */
export class Scopes {
  private readonly narrowed = new Map<Formula, Formula>();

  private readonly skolemized = new Map<number, Formula>();
  private readonly nests: number[] = [];

  constructor(
    private readonly classical: Classical,
    private readonly budget: Budget,
  ) {}

  /**
   * Replaces existential variables outside all universal ones by constants, on which symmetries can be broken. With
   * `deep`, deep nests elsewhere are replaced by functions; the others are left to become disjunctions.
   */
  *skolemize(node: Formula, deep: boolean, inNest = false): Descent {
    const { classical } = this;
    const { formulas } = classical;
    const kind = formulas.kind(node);
    const isQuantifier = kind === Kind.Forall || kind === Kind.Exists;
    if (!(isQuantifier || kind === Kind.And || kind === Kind.Or) || (kind === Kind.Forall && !deep)) return node;
    const key = 4 * node + 2 * Number(deep) + Number(inNest);
    let result = this.skolemized.get(key);
    if (result !== undefined) return result;
    const free = classical.free(node);
    const pays =
      kind === Kind.Exists && free.length <= MAX_SKOLEM_ARITY && (!deep || inNest || this.nestOf(node) >= DEEP_NEST);
    if (pays && !this.wouldCapture(node)) {
      const { variables, body } = classical.prefix(node);
      const args = free.map((variable) => formulas.make(Kind.Variable, variable));
      const witnesses = variables.map(() => formulas.make(Kind.Function, classical.newFunction(args.length), args));
      result = yield this.skolemize(classical.substitute(body, variables, witnesses), deep, true);
    } else {
      const args = formulas.args(node);
      for (let i = 0; i < args.length; i++) args[i] = yield this.skolemize(args[i], deep, inNest && !isQuantifier);
      result = isQuantifier ? classical.quantify(kind, [formulas.label(node)], args[0]) : classical.join(kind, args);
    }
    this.skolemized.set(key, result);
    return result;
  }

  /** How many existential quantifiers lie on a path down from the node before any universal one. */
  private nestOf(root: Formula): number {
    const { formulas } = this.classical;
    for (let node = this.nests.length; node <= root; node++) {
      const kind = formulas.kind(node);
      const inner = formulas.args(node).reduce((deepest, arg) => Math.max(deepest, this.nests[arg]), 0);
      this.nests.push(kind === Kind.Forall ? 0 : inner + Number(kind === Kind.Exists));
    }
    return this.nests[root];
  }

  /** Whether a free variable of the quantified formula is bound again around a place where a witness would go. */
  private wouldCapture(quantified: Formula): boolean {
    const { classical } = this;
    const { formulas } = classical;
    const free = classical.free(quantified);
    if (free.length === 0) return false;
    const { variables, body } = classical.prefix(quantified);
    const seen = new Set([body]);
    for (const node of seen) {
      this.budget.poll(variables.length);
      if (!classical.free(node).some((variable) => variables.includes(variable))) continue;
      const kind = formulas.kind(node);
      if ((kind === Kind.Forall || kind === Kind.Exists) && free.includes(formulas.label(node))) return true;
      for (const arg of formulas.args(node)) seen.add(arg);
    }
    return false;
  }

  /** Moves quantifiers inwards. On a clause this is splitting: each inner scope becomes a clause of its own. */
  *narrow(node: Formula): Descent {
    const { classical } = this;
    const kind = classical.formulas.kind(node);
    let result = this.narrowed.get(node);
    if (result !== undefined) return result;
    if (kind === Kind.Forall || kind === Kind.Exists) {
      const { variables, body } = classical.prefix(node);
      const outer = kind === Kind.Forall ? Kind.And : Kind.Or;
      const parts = this.flattened(outer, yield this.narrow(body), variables);
      result = classical.join(
        outer,
        parts.map((part) => this.split(kind, variables, part)),
      );
    } else if (kind === Kind.And || kind === Kind.Or) {
      const args = classical.formulas.args(node);
      for (let i = 0; i < args.length; i++) args[i] = yield this.narrow(args[i]);
      result = classical.join(kind, args);
    } else {
      return node;
    }
    this.narrowed.set(node, result);
    return result;
  }

  /** Binds first the variable that meets the fewest others, over just the parts that hold it. */
  private split(kind: Kind, variables: readonly number[], body: Formula): Formula {
    const { classical } = this;
    const junction = kind === Kind.Forall ? Kind.Or : Kind.And;
    let parts = this.flattened(junction, body, variables);
    const unbound = new Set(variables);
    while (parts.length > 1) {
      const neighbours = new Map<number, Set<number>>();
      for (const part of parts) {
        const free = classical.free(part);
        this.budget.poll(1 + free.length ** 2);
        for (const variable of free) {
          const met = neighbours.get(variable) ?? new Set();
          for (const other of free) met.add(other);
          neighbours.set(variable, met);
        }
      }
      let [best, fewest] = [-1, neighbours.size];
      for (const [variable, met] of neighbours) {
        if (unbound.has(variable) && met.size < fewest) [best, fewest] = [variable, met.size];
      }
      if (best < 0) break;
      const holdsBest = (part: Formula): boolean => classical.free(part).includes(best);
      const inner = classical.quantify(kind, [best], classical.join(junction, parts.filter(holdsBest)));
      parts = [...parts.filter((part) => !holdsBest(part)), inner];
      unbound.delete(best);
    }
    return classical.quantify(kind, [...unbound], classical.join(junction, parts));
  }

  private flattened(junction: Kind, root: Formula, variables: readonly number[]): Formula[] {
    const { classical } = this;
    const parts: Formula[] = [];
    const seen = new Set([root]);
    for (const node of seen) {
      this.budget.poll(variables.length);
      const opens =
        classical.formulas.kind(node) === junction && classical.free(node).some((v) => variables.includes(v));
      if (!opens) parts.push(node);
      else for (const arg of classical.formulas.args(node)) seen.add(arg);
    }
    return parts;
  }
}
