import { parseProblem } from "../../bench/parse.js";
import { Random } from "../../src/base/random.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";

export const SEED = Number(process.env.SEED ?? 1);
export const EFFORT = Number(process.env.EFFORT ?? 1);

/** Problems whose countermodels are all infinite, in gd. The first ones have one variable. */
export const ONE_VARIABLE = [
  "(q -> exists x. p(x)) -> exists x. (q -> p(x))",
  "exists x. (p(x) -> forall y. p(y))",
  "~~(forall x. p(x) | ~p(x))",
  "exists x. delta ((exists y. p(y)) -> p(x))",
  "exists x. (inv p(x) -> inv (exists y. p(y)))",
  "(forall x. ~~(x = a)) -> ~~(forall x. x = a)",
  "forall x. (forall y. p(y)) < p(x), forall x. q(x) < (exists y. q(y)), forall x. ~~r(x, x), ~forall x. r(x, x), a = a |-",
  "forall x. p(x) < 0.5 |- (exists x. p(x)) < 0.5",
  "forall x. 0 < p(x) & p(x) < q(x), ~(forall x. q(x)), a = a |-",
];
export const SEVERAL_VARIABLES = [
  "forall x. exists y. p(y) < p(x) |-",
  "exists x. (p(f(x)) -> p(x))",
  "p(a) < p(b), forall x y. p(x) < p(y) -> exists z. p(x) < p(z) & p(z) < p(y) |-",
  "forall x. p(x) < p(f(x)), forall x. g(f(x)) = x |-",
  "forall x. ~r(x,x), forall x y z. r(x,y) & r(y,z) -> r(x,z), forall x. exists y. r(x,y) |-",
  "forall x y. f(x) = f(y) -> x = y, forall x. f(x) != a |-",
];

export interface Dialect {
  logic?: string;
  /** No subformula has two free variables, and no function is applied to a variable. */
  oneVariable?: boolean;
  equality?: "fuzzy" | "crisp";
  /** `delta`, comparisons, `inv` and truth constants. */
  extended?: boolean;
}

/** Random formulas over p(·), q(·), r(·,·), s, f(·), a and b, rich in quantifiers. */
export class RandomFormulas {
  readonly random: Random;

  constructor(
    seed: number,
    private readonly dialect: Dialect,
  ) {
    this.random = new Random(seed);
  }

  /** Often a premise says that some bound is not attained, so that no countermodel is finite. */
  problem(): { text: string; problem: GoedelProblem } {
    const { random, dialect } = this;
    const premises = Array.from({ length: random.below(2) }, () => this.formula([], 3));
    const body = this.formula(["x"], random.below(2));
    const all = `(forall x. ${body})`;
    const some = `(exists x. ${body})`;
    const unattained = dialect.extended
      ? [`forall x. ${all} < ${body}`, `forall x. ${body} < ${some}`]
      : [`(forall x. ~~${body}) & ~${all}`, `forall x. (${body} -> ${all}) -> ${all}`];
    if (random.below(2) === 0) premises.push(`(${random.pick(unattained)})`);
    const text = `${premises.join(", ")} |- ${this.formula([], 4)}`;
    return { text, problem: this.parse(text) };
  }

  parse(text: string): GoedelProblem {
    return { ...parseProblem(text, this.dialect.logic), equality: this.dialect.equality ?? "fuzzy" };
  }

  formula(scope: string[], depth: number): string {
    const { random, dialect } = this;
    if (depth === 0) return this.leaf(scope);
    const part = () => this.formula(scope, depth - 1 - random.below(Math.min(2, depth)));
    const signs = [
      "->",
      "->",
      "&",
      "|",
      "~",
      "forall",
      "exists",
      ...(dialect.extended ? ["<", "<=", "delta", "inv"] : []),
    ];
    const sign = random.pick(scope.length === 0 && random.below(2) === 0 ? ["forall", "exists"] : signs);
    if (sign === "forall" || sign === "exists") {
      const variable = random.pick(["x", "y", "z"]);
      const inner = dialect.oneVariable
        ? [random.below(8) === 0 ? (scope[0] ?? variable) : variable]
        : [...scope, variable];
      return `(${sign} ${variable}. ${this.formula(inner, depth - 1)})`;
    }
    return ["~", "delta", "inv"].includes(sign) ? `(${sign} ${part()})` : `(${part()} ${sign} ${part()})`;
  }

  private leaf(scope: string[]): string {
    const { random, dialect } = this;
    const isSimple = dialect.oneVariable && dialect.equality;
    const term = (): string => {
      const isName = scope.length === 0 || random.below(6) === 0;
      const inner = isName ? random.pick(["a", "a", "b"]) : random.pick(scope);
      return random.below(6) === 0 && !isSimple && (isName || !dialect.oneVariable) ? `f(${inner})` : inner;
    };
    if (dialect.equality && random.below(3) === 0)
      return `(${term()} = ${isSimple ? random.pick(["a", "b"]) : term()})`;
    if (dialect.extended && random.below(8) === 0) return random.pick(dialect.logic ? ["0", "1/3"] : ["1/2", "1/3"]);
    return random.pick([
      `p(${term()})`,
      `p(${term()})`,
      `q(${term()})`,
      "s",
      isSimple ? "s" : `r(${term()}, ${term()})`,
    ]);
  }
}
