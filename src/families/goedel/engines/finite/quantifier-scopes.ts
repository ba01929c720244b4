import type { Budget } from "../../../../base/budget.js";
import { isQuantifier } from "../../../../formula/connectives.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import type { ClassicalFormulas, QuantifierKind } from "./classical-formulas.js";
import type { Recursion } from "./trampoline.js";

/** Existential quantifiers nested this deep cost more than Skolem functions of few arguments do. */
const DEEP_NEST = 3;
const MAX_SKOLEM_ARITY = 3;

/**
 * Rewrites a classical sentence so that it is cheap to ground. A subformula with k free variables has nᵏ instances on a
 * domain of n elements, so the aim is to have few variables in scope at once.
 */
export class QuantifierScopes {
  private readonly miniscoped = new Map<Formula, Formula>();
  private readonly skolemized = new Map<number, Formula>();
  private readonly existentialDepths: number[] = [];

  constructor(
    private readonly classical: ClassicalFormulas,
    private readonly budget: Budget,
  ) {}

  /**
   * Replaces existential variables outside all universal ones by new constants, so that ∃x. p(x) becomes p(c).
   * Symmetries can be broken on those. With `deep`, it replaces instead the deep nests of existential quantifiers,
   * wherever they are, by Skolem functions. `inNest` says that the node lies in such a nest. Any existential quantifier
   * that is left becomes a disjunction over the elements.
   */
  *skolemize(node: Formula, deep: boolean, inNest = false): Recursion {
    const { classical } = this;
    const { formulas } = classical;
    const kind = formulas.kind(node);
    const binds = isQuantifier(kind);
    if (!(binds || kind === Kind.And || kind === Kind.Or) || (kind === Kind.Forall && !deep)) return node;
    const key = 4 * node + 2 * Number(deep) + Number(inNest);
    let result = this.skolemized.get(key);
    if (result !== undefined) return result;
    const free = classical.free(node);
    const pays =
      kind === Kind.Exists &&
      free.length <= MAX_SKOLEM_ARITY &&
      (!deep || inNest || this.existentialDepth(node) >= DEEP_NEST);
    if (pays && !this.wouldCapture(node)) {
      const { variables, body } = classical.prefix(node);
      const args = free.map((variable) => formulas.make(Kind.Variable, variable));
      const witnesses = variables.map(() => formulas.make(Kind.Function, classical.newFunction(args.length), args));
      result = yield this.skolemize(classical.substitute(body, variables, witnesses), deep, true);
    } else {
      const args = formulas.args(node);
      for (let i = 0; i < args.length; i++) args[i] = yield this.skolemize(args[i], deep, inNest && !binds);
      result =
        kind === Kind.And || kind === Kind.Or
          ? classical.join(kind, args)
          : classical.quantify(kind as QuantifierKind, [formulas.label(node)], args[0]);
    }
    this.skolemized.set(key, result);
    return result;
  }

  /** How many existential quantifiers lie on a path down from the node before any universal one. */
  private existentialDepth(root: Formula): number {
    const { formulas } = this.classical;
    for (let node = this.existentialDepths.length; node <= root; node++) {
      const kind = formulas.kind(node);
      const inner = formulas.args(node).reduce((deepest, arg) => Math.max(deepest, this.existentialDepths[arg]), 0);
      this.existentialDepths.push(kind === Kind.Forall ? 0 : inner + Number(kind === Kind.Exists));
    }
    return this.existentialDepths[root];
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
      if (isQuantifier(kind) && free.includes(formulas.label(node))) return true;
      for (const arg of formulas.args(node)) seen.add(arg);
    }
    return false;
  }

  /**
   * Moves quantifiers inwards: ∀x y z. p(x, y) | q(y, z) becomes ∀y. (∀x. p(x, y)) | (∀z. q(y, z)). Flattening then
   * gives each inner scope a clause of its own, so that n³ instances become about 2n².
   */
  *miniscope(node: Formula): Recursion {
    const { classical } = this;
    const kind = classical.formulas.kind(node);
    let result = this.miniscoped.get(node);
    if (result !== undefined) return result;
    if (kind === Kind.Forall || kind === Kind.Exists) {
      const { variables, body } = classical.prefix(node);
      const outer = kind === Kind.Forall ? Kind.And : Kind.Or;
      const parts = this.flattened(outer, yield this.miniscope(body), variables);
      result = classical.join(
        outer,
        parts.map((part) => this.split(kind, variables, part)),
      );
    } else if (kind === Kind.And || kind === Kind.Or) {
      const args = classical.formulas.args(node);
      for (let i = 0; i < args.length; i++) args[i] = yield this.miniscope(args[i]);
      result = classical.join(kind, args);
    } else {
      return node;
    }
    this.miniscoped.set(node, result);
    return result;
  }

  /**
   * Quantifies a disjunction by ∀, or a conjunction by ∃, one variable at a time. The variable that shares parts with
   * the fewest others goes first, and is bound over only the parts in which it occurs.
   */
  private split(kind: QuantifierKind, variables: readonly number[], body: Formula): Formula {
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

  /** The members of nested conjunctions, or of nested disjunctions. One without any of the variables stays whole. */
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
