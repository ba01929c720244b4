import type { Budget } from "../../../base/budget.js";
import { sorted } from "../../../base/sorting.js";
import type { Task } from "../../../base/task.js";
import { isModality } from "../../../formula/connectives.js";
import { Kind } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { occurring } from "../../../formula/problem.js";
import {
  ONE,
  ZERO,
  compare,
  complement,
  parseRational,
  showRational,
  type Rational,
} from "../../../formula/rational.js";
import { EQUALS, Role, modelName, type SymbolId } from "../../../formula/symbols.js";
import type { Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";

/** Why a model is not a structure of the problem's logic. */
export class ModelFault extends Error {}

/**
 * The interpretation of one symbol, as a sparse table over tuples of elements. A function's entries are elements and a
 * predicate's are ranks. A missing entry is 0.
 */
export class SymbolInterpretation {
  readonly tuples: number[][] = [];
  private readonly entries = new Map<number | string, number>();

  constructor(
    readonly name: string,
    readonly arity: number,
    private readonly size: number,
  ) {}

  get(tuple: readonly number[]): number {
    return this.entries.get(tupleKey(tuple, this.size)) ?? 0;
  }

  set(tuple: number[], entry: number): void {
    this.tuples.push(tuple);
    this.entries.set(tupleKey(tuple, this.size), entry);
  }
}

/**
 * A key that differs for different tuples of one length: the tuple as digits in base `size`, or as text if that is too
 * large.
 */
export function tupleKey(tuple: readonly number[], size: number): number | string {
  let key = 0;
  for (const element of tuple) key = key * size + element;
  return key < Number.MAX_SAFE_INTEGER ? key : tuple.join();
}

/** The tuple with this key. */
export function tupleAt(key: number, length: number, size: number): number[] {
  return Array.from({ length }, (_, place) => Math.floor(key / size ** (length - 1 - place)) % size);
}

/** A first-order model in numbers. A truth value is its rank in `chain`, which is closed under 1 − x. */
export interface Structure {
  size: number;
  chain: Rational[];
  rankOf: (value: Rational) => number;
  /** For equality and each predicate and function of the problem. */
  tables: Map<SymbolId, SymbolInterpretation>;
}

export function elementName(element: number): string {
  return `e${element}`;
}

/** The key of a table's entry in a `Model`, such as `f(e0,e1)`. */
export function entryKey(name: string, tuple: readonly number[]): string {
  return tuple.length === 0 ? name : `${name}(${tuple.map(elementName).join()})`;
}

/** Reads a model that may be anything at all. Entries of symbols that the problem lacks mean nothing. */
export function* readStructure(problem: GoedelProblem, model: Model, budget: Budget): Task<Structure> {
  const { formulas, logic } = problem;
  const elements = yield* readDomain(model.domain ?? [elementName(0)], budget);
  const size = elements.size;
  const equality = new SymbolInterpretation("=", 2, size);
  const tables = new Map([[EQUALS, equality]]);
  const predicates = new Map([["=", equality]]);
  const functions = new Map<string, SymbolInterpretation>();
  const values = [ZERO, ONE];

  const marks = occurring(problem);
  for (let node = 0; node < marks.length; node++) {
    if (budget.due()) yield;
    if (!marks[node]) continue;
    const kind = formulas.kind(node);
    const symbol = formulas.label(node);
    if (isModality(kind)) throw new ModelFault("a first-order model has no worlds for modalities");
    if (kind === Kind.Constant) values.push(formulas.value(node));
    if ((kind !== Kind.Atom && kind !== Kind.Function) || tables.has(symbol)) continue;
    const table = new SymbolInterpretation(modelName(formulas.symbols, symbol), formulas.arity(node), size);
    tables.set(symbol, table);
    (kind === Kind.Atom ? predicates : functions).set(table.name, table);
  }

  const valueEntries = yield* textEntries(model.values, "values", budget);
  const parsed = new Map<string, Rational>();
  for (const [key, text] of valueEntries) {
    if (budget.due(4 + text.length)) yield;
    if (parsed.has(text)) continue;
    const value = parseRational(text);
    if (!value || !isTruthValue(logic, value)) throw new ModelFault(`${cut(key)} has no truth value of ${logic.name}`);
    parsed.set(text, value);
    values.push(value);
  }
  const unique = new Map(values.concat(values.map(complement)).map((value) => [showRational(value), value]));
  const chain = yield* sorted([...unique.values()], compare, budget);
  const ranks = new Map(chain.map((value, rank) => [showRational(value), rank]));
  const rankOf = (value: Rational): number => ranks.get(showRational(value)) as number;
  const rankOfText = new Map([...parsed].map(([text, value]) => [text, rankOf(value)]));

  for (let element = 0; element < size; element++) {
    equality.set([element, element], chain.length - 1);
    if (budget.due(8)) yield;
  }
  for (const [key, text] of valueEntries) {
    if (budget.due(16)) yield;
    enter(predicates, key, rankOfText.get(text) as number, elements);
  }
  for (const [key, text] of yield* textEntries(model.functions ?? {}, "functions", budget)) {
    if (budget.due(16)) yield;
    const element = elements.get(text);
    if (element === undefined) throw new ModelFault(`${cut(key)} is no element of the domain`);
    enter(functions, key, element, elements);
  }
  return { size, chain, rankOf, tables };
}

function* readDomain(domain: unknown, budget: Budget): Task<Map<string, number>> {
  if (!Array.isArray(domain) || domain.length === 0) throw new ModelFault("the domain must be a non-empty list");
  const elements = new Map<string, number>();
  for (const name of domain) {
    if (budget.due(4)) yield;
    if (name !== elementName(elements.size)) throw new ModelFault("the domain must list e0, e1, … in order");
    elements.set(name, elements.size);
  }
  return elements;
}

function* textEntries(table: unknown, field: string, budget: Budget): Task<[string, string][]> {
  const fault = (): ModelFault => new ModelFault(`\`${field}\` must map names to strings`);
  if (typeof table !== "object" || table === null || Array.isArray(table)) throw fault();
  const entries: [string, string][] = [];
  for (const key of Object.keys(table)) {
    const text = (table as Record<string, unknown>)[key];
    if (typeof text !== "string") throw fault();
    entries.push([key, text]);
    if (budget.due(8)) yield;
  }
  return entries;
}

function enter(
  tables: Map<string, SymbolInterpretation>,
  key: string,
  entry: number,
  elements: Map<string, number>,
): void {
  // A name that holds a parenthesis is quoted, so only a list of arguments can end a key with one.
  const open = key.endsWith(")") ? key.lastIndexOf("(") : -1;
  const table = tables.get(open < 0 ? key : key.slice(0, open));
  if (!table) return;
  const names = open < 0 ? [] : key.slice(open + 1, -1).split(",");
  const tuple = names.map((name) => elements.get(name) ?? -1);
  if (tuple.length !== table.arity || tuple.includes(-1)) {
    throw new ModelFault(`${cut(key)} must have ${table.arity} elements of the domain as arguments`);
  }
  table.set(tuple, entry);
}

function cut(key: string): string {
  return `\`${key.length > 80 ? `${key.slice(0, 80)}…` : key}\``;
}

/**
 * Checks that these have the value 1, with one congruence axiom for each argument place:
 *
 *   x = x      x = y -> y = x      x = y & p(…x…) -> p(…y…)      x = y -> f(…x…) = f(…y…)      ~("a" = "b")
 *
 * Transitivity is the congruence of `=` itself. Two missing entries of a table agree, so it is enough to start from
 * each listed entry and replace one argument by an element that is equal to it to some degree.
 */
export function* checkEquality(problem: GoedelProblem, { size, chain, tables }: Structure, budget: Budget): Task<void> {
  const { symbols } = problem.formulas;
  const top = chain.length - 1;
  const equality = tables.get(EQUALS) as SymbolInterpretation;
  const similar: { element: number; rank: number }[][] = [];
  while (similar.push([]) < size) if (budget.due(2)) yield;
  for (const [x, y] of equality.tuples) {
    if (budget.due(4)) yield;
    const rank = equality.get([x, y]);
    const fault = (why: string): ModelFault => new ModelFault(`${cut(entryKey("=", [x, y]))} ${why}`);
    if (x === y && rank < top) throw fault("must be 1");
    if (rank !== equality.get([y, x])) throw fault("is not symmetric");
    if (problem.equality === "crisp" && rank > 0 && rank < top) throw fault("must be 0 or 1, since equality is crisp");
    if (x !== y && rank > 0) similar[x].push({ element: y, rank });
  }

  const objects = new Map<number, SymbolInterpretation>();
  for (const [symbol, table] of tables) {
    if (symbols.role(symbol) === Role.Distinct) {
      const element = table.get([]);
      const other = objects.get(element) ?? similar[element].map((y) => objects.get(y.element)).find(Boolean);
      if (other) throw new ModelFault(`the distinct objects ${cut(other.name)} and ${cut(table.name)} must be unequal`);
      objects.set(element, table);
    }
    const isFunction = symbols.role(symbol) === Role.Function;
    for (const tuple of table.tuples) {
      if (budget.due(1 + tuple.length)) yield;
      const entry = table.get(tuple);
      const changed = tuple.slice();
      for (let place = 0; place < tuple.length; place++) {
        for (const { element, rank } of similar[tuple[place]]) {
          if (budget.due(4 * tuple.length)) yield;
          changed[place] = element;
          const other = table.get(changed);
          if (isFunction ? rank <= equality.get([entry, other]) : Math.min(rank, entry) <= other) continue;
          const [from, to] = [tuple, changed].map((args) => cut(entryKey(table.name, args)));
          throw new ModelFault(`${from} and ${to} differ more than the equality of their arguments allows`);
        }
        changed[place] = tuple[place];
      }
    }
  }
}
