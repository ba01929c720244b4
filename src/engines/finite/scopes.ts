import type { Budget } from "../../base/budget.js";
import { Kind, type Formula } from "../../logic/formulas.js";
import type { Classical } from "./classical.js";
import type { Descent } from "./descent.js";

/** Makes quantifiers cheap to ground: a subformula with k free variables costs nᵏ on a domain of n elements. */
export class Scopes {
  private readonly named = new Map<Formula, Formula>();
  private readonly narrowed = new Map<Formula, Formula>();

  constructor(
    private readonly classical: Classical,
    private readonly budget: Budget,
  ) {}

  /** Replaces existential variables outside all universal ones by new constants, on which symmetries can be broken. */
  *withWitnesses(node: Formula): Descent {
    const { classical } = this;
    const { formulas } = classical;
    const kind = formulas.kind(node);
    let result = this.named.get(node);
    if (result !== undefined) return result;
    if (kind === Kind.Exists) {
      const { variables, body } = classical.prefix(node);
      const witnesses = variables.map(() => formulas.make(Kind.Function, classical.newFunction(0)));
      result = yield this.withWitnesses(classical.substitute(body, variables, witnesses));
    } else if (kind === Kind.And || kind === Kind.Or) {
      const args = formulas.args(node);
      for (let i = 0; i < args.length; i++) args[i] = yield this.withWitnesses(args[i]);
      result = classical.join(kind, args);
    } else {
      return node;
    }
    this.named.set(node, result);
    return result;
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
