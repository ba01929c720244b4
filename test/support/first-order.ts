import fc from "fast-check";
import { goedelLogic } from "../../bench/parse.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import { FALSE, Formulas, Kind, TRUE, type Formula } from "../../src/formula/formulas.js";
import { conclusionOf, occurring, type Equality } from "../../src/formula/problem.js";
import { rational } from "../../src/formula/rational.js";
import { EQUALS, Role, modelName } from "../../src/formula/symbols.js";
import type { Model } from "../../src/kernel/model.js";

/** Truth values here are whole multiples of 1/SCALE, which suits logics of up to seven values. */
const SCALE = 720_720;

function scaled(text = "0"): number {
  const [numerator, denominator = 1] = text.split("/").map(Number);
  return (numerator * SCALE) / denominator;
}

function keyOf(name: string, args: string[]): string {
  return args.length === 0 ? name : `${name}(${args.join()})`;
}

function tuples(domain: string[], length: number): string[][] {
  return length === 0 ? [[]] : tuples(domain, length - 1).flatMap((tuple) => domain.map((e) => [...tuple, e]));
}

function equalityIn(model: Model, x: string, y: string): number {
  return x === y ? SCALE : scaled(model.values[`=(${x},${y})`]);
}

/** The value of a closed formula, straight from the definitions. */
export function naiveValue({ formulas }: GoedelProblem, model: Model, root: Formula): number {
  const name = (node: Formula) => modelName(formulas.symbols, formulas.label(node));
  type Scope = Record<number, string>;
  const elements = (node: Formula, scope: Scope): string[] =>
    formulas
      .args(node)
      .map((term) =>
        formulas.kind(term) === Kind.Variable
          ? scope[formulas.label(term)]
          : (model.functions?.[keyOf(name(term), elements(term, scope))] ?? "e0"),
      );
  const value = (node: Formula, scope: Scope): number => {
    const kind = formulas.kind(node);
    if (kind === Kind.Constant) {
      const { numerator, denominator } = formulas.value(node);
      return scaled(`${numerator}/${denominator}`);
    }
    if (kind === Kind.Atom) {
      const args = elements(node, scope);
      if (formulas.label(node) === EQUALS) return equalityIn(model, args[0], args[1]);
      return scaled(model.values[keyOf(name(node), args)]);
    }
    const parts =
      kind === Kind.Forall || kind === Kind.Exists
        ? model.domain!.map((e) => value(formulas.arg(node, 0), { ...scope, [formulas.label(node)]: e }))
        : formulas.args(node).map((arg) => value(arg, scope));
    const [a, b] = parts;
    if (kind === Kind.And || kind === Kind.Forall) return Math.min(...parts);
    if (kind === Kind.Or || kind === Kind.Exists) return Math.max(...parts);
    if (kind === Kind.Implies) return a <= b ? SCALE : b;
    if (kind === Kind.Inv) return SCALE - a;
    return (kind === Kind.Delta ? a === SCALE : kind === Kind.Less ? a < b : a <= b) ? SCALE : 0;
  };
  return value(root, {}) / SCALE;
}

function signatureOf(problem: GoedelProblem): { name: string; role: Role; arity: number }[] {
  const { formulas } = problem;
  const symbols = new Set<number>();
  occurring(problem).forEach((mark, node) => {
    if (mark && [Kind.Atom, Kind.Function].includes(formulas.kind(node))) symbols.add(formulas.label(node));
  });
  return [...symbols].map((s) => ({
    name: modelName(formulas.symbols, s),
    role: formulas.symbols.role(s),
    arity: formulas.symbols.arity(s),
  }));
}

/** Whether `=` is a congruence in the model, tested on all pairs of tuples. */
export function obeysEquality(problem: GoedelProblem, model: Model): boolean {
  const domain = model.domain!;
  const equal = (x: string, y: string) => equalityIn(model, x, y);
  const element = (name: string, args: string[]) => model.functions?.[keyOf(name, args)] ?? "e0";
  for (const [x, y, z] of tuples(domain, 3)) {
    if (equal(x, y) !== equal(y, x) || Math.min(equal(x, y), equal(y, z)) > equal(x, z)) return false;
    if (problem.equality === "crisp" && equal(x, y) % SCALE !== 0) return false;
  }
  const signature = signatureOf(problem);
  const objects = signature.filter(({ role }) => role === Role.Distinct).map(({ name }) => element(name, []));
  if (objects.some((x, i) => objects.some((y, j) => i < j && equal(x, y) > 0))) return false;
  return signature.every(({ name, role, arity }) =>
    tuples(domain, arity).every((xs) =>
      tuples(domain, arity).every((ys) => {
        const closeness = Math.min(SCALE, ...xs.map((x, i) => equal(x, ys[i])));
        if (role === Role.Function) return closeness <= equal(element(name, xs), element(name, ys));
        if (role !== Role.Predicate) return true;
        return Math.min(closeness, scaled(model.values[keyOf(name, xs)])) <= scaled(model.values[keyOf(name, ys)]);
      }),
    ),
  );
}

export function isNaiveCountermodel(problem: GoedelProblem, model: Model): boolean {
  return (
    problem.premises.every((premise) => naiveValue(problem, model, premise) === 1) &&
    naiveValue(problem, model, conclusionOf(problem)) < 1 &&
    obeysEquality(problem, model)
  );
}

/** The structures of one size over evenly spaced truth values, by number. Not all of them obey the equality axioms. */
export function structures(problem: GoedelProblem, size: number, values: number) {
  const domain = Array.from({ length: size }, (_, i) => `e${i}`);
  const truths = Array.from({ length: values }, (_, i) => `${i}/${values - 1}`);
  const cells = signatureOf(problem).flatMap(({ name, role, arity }) =>
    tuples(domain, arity)
      .filter(([x, y]) => role !== Role.Equality || x < y)
      .map((args) => ({
        keys: role === Role.Equality ? [keyOf(name, args), keyOf(name, args.toReversed())] : [keyOf(name, args)],
        isFunction: role === Role.Function || role === Role.Distinct,
      })),
  );
  /** `choose(n)` picks one of the n entries that the next cell can have. */
  const build = (choose: (options: number) => number): Model => {
    const model = { domain, values: {} as Record<string, string>, functions: {} as Record<string, string> };
    for (const { keys, isFunction } of cells) {
      const entry = isFunction ? domain[choose(size)] : truths[choose(values)];
      for (const key of keys) (isFunction ? model.functions : model.values)[key] = entry;
    }
    return model;
  };
  const at = (number: number): Model =>
    build((options) => {
      const digit = number % options;
      number = Math.floor(number / options);
      return digit;
    });
  return { count: cells.reduce((count, cell) => count * (cell.isFunction ? size : values), 1), at, build };
}

/**
 * Looks for a countermodel of up to `maxSize` elements, over the values of a finite logic or else `values` evenly spaced
 * ones. A size with more than `limit` structures is only sampled, and then `exhaustive` is false.
 */
export function smallCountermodel(
  problem: GoedelProblem,
  { maxSize = 2, values = 3, limit = 2000 } = {},
): { model?: Model; exhaustive: boolean } {
  let exhaustive = true;
  let state = 1;
  const draw = (options: number) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * options);
  for (let size = 1; size <= maxSize; size++) {
    const { count, at, build } = structures(
      problem,
      size,
      problem.logic.values < Infinity ? problem.logic.values : values,
    );
    exhaustive &&= count <= limit;
    for (let number = 0; number < Math.min(count, limit); number++) {
      const model = count <= limit ? at(number) : build(draw);
      if (isNaiveCountermodel(problem, model)) return { model, exhaustive };
    }
  }
  return { exhaustive };
}

export interface Language {
  logics?: string[];
  /** `=`, in both of its meanings. */
  equality?: boolean;
  /** The distinct objects "one" and "two". */
  distinct?: boolean;
  /** A unary and, more rarely, a binary function. */
  functions?: boolean;
  /** `delta` and comparisons. */
  delta?: boolean;
  constants?: boolean;
  inv?: boolean;
  quantifiers?: boolean;
  depth?: number;
  maxPremises?: number;
}

/** Random closed problems over p(·), q(·), r(·,·), s, a and b. A counterexample prints as a native problem. */
export function firstOrderProblems(language: Language = {}): fc.Arbitrary<GoedelProblem> {
  const choices = fc.array(fc.nat(1 << 16), { minLength: 120, maxLength: 120 });
  return fc.tuple(fc.constantFrom(...(language.logics ?? ["gd"])), choices).map(([logic, numbers]) => {
    let next = 0;
    // The library favours extreme numbers, which would make most formulas alike.
    const choose = (options: number) => {
      const number = numbers[next++ % numbers.length];
      return number === 0 ? 0 : (Math.imul(number + 7919 * next, 0x9e3779b1) >>> 12) % options;
    };
    return buildProblem(logic, language, choose);
  });
}

function buildProblem(logicName: string, language: Language, choose: (options: number) => number): GoedelProblem {
  const { quantifiers = true, functions = true, depth = 3, maxPremises = 2 } = language;
  const logic = goedelLogic(logicName);
  const formulas = new Formulas();
  const { symbols } = formulas;
  const pick = <T>(items: T[]): T => items[choose(items.length)];
  const symbol = (name: string, role: Role, arity: number) =>
    symbols.find(name, role) ?? symbols.add(name, role, arity);
  const apply = (kind: Kind, name: string, role: Role, args: Formula[]) =>
    formulas.make(kind, symbol(name, role, args.length), args);

  const term = (scope: string[], height: number): Formula => {
    if (functions && height > 0 && choose(5) === 4) {
      const args = Array.from({ length: choose(5) === 4 ? 2 : 1 }, () => term(scope, height - 1));
      return apply(Kind.Function, args.length === 1 ? "f" : "g", Role.Function, args);
    }
    if (scope.length > 0 && choose(6) < 5) return apply(Kind.Variable, pick(scope), Role.Variable, []);
    if (language.distinct && choose(2) === 1) return apply(Kind.Function, pick(['"one"', '"two"']), Role.Distinct, []);
    return apply(Kind.Function, pick(["a", "a", "b"]), Role.Function, []);
  };
  const leaf = (scope: string[]): Formula => {
    if (language.equality && choose(3) === 2) return formulas.atom(EQUALS, [term(scope, 2), term(scope, 2)]);
    if (language.constants && choose(5) === 4) {
      const steps = logic.values < Infinity ? logic.values - 1 : pick([2, 2, 3, 4]);
      return formulas.constant(rational(1 + choose(Math.max(1, steps - 1)), steps));
    }
    if (choose(30) === 29) return pick([FALSE, TRUE]);
    const [name, arity] = pick<[string, number]>([["p", 1], ["p", 1], ["p", 1], ["q", 1], ["r", 2], ["s", 0]]); // prettier-ignore
    const args = Array.from({ length: arity }, () => term(scope, 2));
    return apply(Kind.Atom, name, Role.Predicate, args);
  };
  const operators = ["leaf", "->", "->", "->", "&", "|", "|", "~", "<->"];
  if (quantifiers) operators.push("forall", "forall", "exists", "exists");
  if (language.delta) operators.push("delta", "<", "<=");
  if (language.inv) operators.push("inv", "inv");
  const formula = (scope: string[], height: number): Formula => {
    const operator = height <= 0 ? "leaf" : pick(operators);
    const part = () => formula(scope, height - 1);
    switch (operator) {
      case "leaf":
        return leaf(scope);
      case "forall":
      case "exists": {
        const name = pick(["x", "y", "z"]);
        const body = formula([...scope, name], height - 0.5);
        return formulas.unary(operator === "forall" ? Kind.Forall : Kind.Exists, body, symbol(name, Role.Variable, 0));
      }
      case "~":
        return formulas.not(part());
      case "<->":
        return formulas.iff(part(), part());
      case "delta":
      case "inv":
        return formulas.unary(operator === "inv" ? Kind.Inv : Kind.Delta, part());
      default: {
        const kinds = { "->": Kind.Implies, "&": Kind.And, "|": Kind.Or, "<": Kind.Less, "<=": Kind.AtMost };
        return formulas.binary(kinds[operator as keyof typeof kinds], part(), part());
      }
    }
  };

  const equality: Equality = language.equality && choose(3) === 2 ? "crisp" : "fuzzy";
  const goal = formula([], depth);
  const premises = Array.from({ length: choose(maxPremises + 1) }, () => formula([], depth - choose(2)));
  const premiseLabels = premises.map((_, position) => position + 1);
  const problem = { formulas, logic, equality, premises, premiseLabels, focus: [], goal, goalLabel: "goal" };
  return Object.defineProperty(problem, fc.toStringMethod, { value: () => describeProblem(problem) });
}

export function describeProblem({ formulas, premises, goal, logic, equality }: GoedelProblem): string {
  const infixes = { [Kind.And]: "&", [Kind.Or]: "|", [Kind.Implies]: "->", [Kind.Less]: "<", [Kind.AtMost]: "<=" };
  const prefixes = { [Kind.Delta]: "delta", [Kind.Inv]: "inv", [Kind.Forall]: "forall", [Kind.Exists]: "exists" };
  const show = (node: Formula): string => {
    const kind = formulas.kind(node);
    const args = formulas.args(node).map(show);
    const name = formulas.symbols.name(formulas.label(node));
    if (kind === Kind.Constant) return `${formulas.value(node).numerator}/${formulas.value(node).denominator}`;
    if (kind in infixes) return `(${args.join(` ${infixes[kind as keyof typeof infixes]} `)})`;
    if (!(kind in prefixes)) return name === "=" ? `(${args.join(" = ")})` : keyOf(name, args);
    const binder = kind === Kind.Forall || kind === Kind.Exists ? ` ${name}.` : "";
    return `(${prefixes[kind as keyof typeof prefixes]}${binder} ${args[0]})`;
  };
  return `${premises.map(show).join(", ")} |- ${goal === undefined ? "" : show(goal)}  % ${logic.name}, ${equality}`;
}
