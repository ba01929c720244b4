import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import { HALF, ONE, ZERO, compare, rational, showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import { setEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import type { ArgumentTerm, Case, Condition, IntervalStructure } from "../../semantics/intervals/interval-structure.js";
import { fixed, identity, inverse, running, substituted, sum } from "../../semantics/intervals/linear.js";
import { isPoint, type Piece } from "../../semantics/intervals/sweep.js";
import { roundingAnchors } from "../../semantics/modal-language.js";
import type { UsedSymbol } from "../../semantics/signature.js";
import { elementName, entryKey, tupleAt } from "../../semantics/structure.js";
import { evenlySpaced } from "../modal/countermodel.js";

/** A copy of the open unit interval, or one individual, whose position is 1/2. */
export type Sort = "interval" | "point";

/** A case for arguments of certain sorts. Its terms speak of positions in the unit interval. */
export interface Rule extends Case {
  readonly symbol: SymbolId;
  readonly sorts: readonly number[];
  /** For a function: the sort of its result, whose position is `value`. */
  readonly target?: number;
}

/**
 * A model whose sorts have no place among the rationals yet. Where no rule applies, a predicate is 0 and a function
 * yields the middle of the first sort. No two rules apply to the same arguments.
 */
export interface Sketch {
  /** A sort that has been dropped is undefined. */
  readonly sorts: readonly (Sort | undefined)[];
  readonly rules: readonly Rule[];
}

/** Lays the sorts on the line, so that as many cases as can be read p(x) = x. */
export function* laidOut(sketch: Sketch, signature: readonly UsedSymbol[], budget: Budget): Task<IntervalStructure> {
  const rules = yield* rulesInForce(sketch, budget);
  const charts = chartsOf(sketch, rules, budget);
  const pieces = new Map([...charts].map(([sort, chart]) => [sort, rangeOf(chart)]));
  const individuals = [...pieces.values()].sort((a, b) => compare(a.from, b.from) || compare(a.to, b.to));
  const chartOf = (sort: number): ArgumentTerm => charts.get(sort) as ArgumentTerm;
  const cases = new Map(signature.map(({ symbol }): [SymbolId, Case[]] => [symbol, []]));
  // Single individuals tend to be the exceptions, so they come first.
  const intervalsIn = ({ sorts }: Rule): number => sorts.filter((sort) => sketch.sorts[sort] === "interval").length;
  for (const { symbol, sorts, conditions, value, target } of rules.sort((a, b) => intervalsIn(a) - intervalsIn(b))) {
    if (budget.due(64 * (1 + sorts.length))) yield;
    const onLine = (term: ArgumentTerm): ArgumentTerm =>
      term.variable === undefined
        ? term
        : substituted(term, { ...inverse(chartOf(sorts[term.variable])), variable: term.variable });
    const memberships = sorts.flatMap((sort, place) => membership(place, pieces.get(sort) as Piece, individuals));
    const orders = conditions.map(({ left, relation, right }) =>
      solved({ left: onLine(left), relation, right: onLine(right) }),
    );
    const result = target === undefined ? onLine(value) : substituted(chartOf(target), onLine(value));
    cases.get(symbol)?.push({ conditions: [...memberships, ...orders], value: result });
  }
  const fallback = substituted(chartOf(sketch.sorts.findIndex(Boolean)), fixed(HALF));
  for (const { symbol, isPredicate } of signature) {
    const own = cases.get(symbol) as Case[];
    if (!isPredicate && own.at(-1)?.conditions.length !== 0) own.push({ conditions: [], value: fallback });
  }
  return { individuals, cases };
}

/** The sketch with its truth values spread evenly again, after some have dropped out. */
export function* respaced(sketch: Sketch, problem: GoedelProblem, budget: Budget): Task<Sketch> {
  const rules = yield* rulesInForce(sketch, budget);
  const endsOf = ({ value }: Rule): Rational[] => [value.plus, sum(value.plus, value.times)];
  const used = rules.filter(({ target }) => target === undefined).flatMap(endsOf);
  const isMirrored = (featuresOf(problem) & Feature.Inv) !== 0;
  const move = evenlySpaced({ anchors: roundingAnchors(problem), isMirrored }, used, [], []);
  const moved = (rule: Rule): Rule => {
    const [start, end] = endsOf(rule).map(move);
    return {
      ...rule,
      value: rule.value.variable === undefined ? fixed(start) : running(rule.value.variable, start, end),
    };
  };
  return { ...sketch, rules: rules.map((rule) => (rule.target === undefined ? moved(rule) : rule)) };
}

/** A larger table of a function leaves out entries that no rule gives. */
const MAX_FULL_TABLE = 100_000;

/** A sketch without intervals as tables. */
export function* finiteModel(sketch: Sketch, signature: readonly UsedSymbol[], budget: Budget): Task<Model> {
  const domain: string[] = [];
  const elements = sketch.sorts.map((sort) => (sort ? domain.push(elementName(domain.length)) - 1 : -1));
  const names = new Map(signature.map(({ symbol, name }) => [symbol, name]));
  const [values, functions]: Record<string, string>[] = [{}, {}];
  for (const { name, arity, isPredicate } of signature) {
    const entries = isPredicate ? 0 : domain.length ** arity;
    for (let key = 0; key < entries && entries <= MAX_FULL_TABLE; key++) {
      setEntry(functions, entryKey(name, tupleAt(key, arity, domain.length)), domain[0]);
      if (budget.due(64)) yield;
    }
  }
  for (const { symbol, sorts, value, target } of yield* rulesInForce(sketch, budget)) {
    const key = entryKey(
      names.get(symbol) as string,
      sorts.map((sort) => elements[sort]),
    );
    if (target === undefined) setEntry(values, key, showRational(value.plus));
    else setEntry(functions, key, domain[elements[target]]);
    if (budget.due(64)) yield;
  }
  return { values, domain, functions };
}

/** The rules that say something about the sorts as they now are, with 1/2 for each argument that is a point. */
function* rulesInForce({ sorts, rules }: Sketch, budget: Budget): Task<Rule[]> {
  const kept: Rule[] = [];
  for (const rule of rules) {
    if (budget.due(8 + rule.sorts.length)) yield;
    if (rule.sorts.some((sort) => !sorts[sort]) || (rule.target !== undefined && !sorts[rule.target])) continue;
    if (rule.symbol === EQUALS && rule.sorts[0] === rule.sorts[1] && sorts[rule.sorts[0]] === "point") continue;
    const settled = (term: ArgumentTerm): ArgumentTerm =>
      term.variable !== undefined && sorts[rule.sorts[term.variable]] === "point"
        ? substituted(term, fixed(HALF))
        : term;
    const all = rule.conditions.map(({ left, relation, right }) => ({
      left: settled(left),
      relation,
      right: settled(right),
    }));
    const conditions = all.filter(({ left, right }) => left.variable !== undefined || right.variable !== undefined);
    const isFalse = (test: Condition): boolean =>
      !conditions.includes(test) && compare(test.left.plus, test.right.plus) !== (test.relation === "<" ? -1 : 0);
    const value = settled(rule.value);
    const isDefault = rule.target === undefined && value.variable === undefined && value.plus.numerator === 0n;
    if (!isDefault && !all.some(isFalse)) kept.push({ ...rule, conditions, value });
  }
  return kept;
}

/**
 * For each sort, the map from its positions to its individuals. Where there is room, it is the value of some predicate
 * there. Otherwise the sort moves right by a whole number.
 */
function chartsOf({ sorts }: Sketch, rules: readonly Rule[], budget: Budget): Map<number, ArgumentTerm> {
  const wanted = new Map<number, ArgumentTerm>();
  const atoms = rules
    .filter((rule) => rule.target === undefined)
    .sort((a, b) => a.sorts.length - b.sorts.length || a.symbol - b.symbol);
  const leader = atoms.find(({ value }) => value.variable !== undefined)?.symbol;
  for (const { symbol, sorts: own, value } of atoms) {
    const sort = own[value.variable ?? 0];
    const fits = value.variable !== undefined || (symbol === leader && own.length === 1 && sorts[sort] === "point");
    if (fits && !wanted.has(sort)) wanted.set(sort, value);
  }
  const charts = new Map<number, ArgumentTerm>();
  const inUnit: Piece[] = [];
  let shift = 0;
  for (const kind of ["interval", "point"]) {
    for (const sort of sorts.keys()) {
      if (sorts[sort] !== kind) continue;
      budget.poll(32 + 4 * inUnit.length);
      const chart = wanted.get(sort) ?? (kind === "interval" ? running(0, ZERO, ONE) : fixed(ZERO));
      const range = rangeOf(chart);
      if (inUnit.some((other) => overlap(range, other))) charts.set(sort, shifted(chart, kind === "point", ++shift));
      else {
        inUnit.push(range);
        charts.set(sort, chart);
      }
    }
  }
  return charts;
}

/** A point goes to the right end of the unit interval after this many, and an interval into it. */
function shifted(chart: ArgumentTerm, isSingle: boolean, units: number): ArgumentTerm {
  return isSingle ? fixed(rational(units + 1, 1)) : { ...chart, plus: sum(chart.plus, rational(units, 1)) };
}

function rangeOf({ times, plus }: ArgumentTerm): Piece {
  const [from, to] = [plus, sum(times, plus)].sort(compare);
  return { from, to };
}

function overlap(a: Piece, b: Piece): boolean {
  const isSame = compare(a.from, b.from) === 0 && compare(a.to, b.to) === 0;
  return isSame || (compare(a.from, b.to) < 0 && compare(b.from, a.to) < 0);
}

/** Conditions that tell an individual of the piece from all others. */
function membership(place: number, piece: Piece, individuals: readonly Piece[]): Condition[] {
  const below = (left: ArgumentTerm, right: ArgumentTerm): Condition => ({ left, relation: "<", right });
  const [argument, from, to] = [identity(place), fixed(piece.from), fixed(piece.to)];
  if (isPoint(piece)) return individuals.length > 1 ? [{ left: argument, relation: "=", right: from }] : [];
  return [
    ...(piece === individuals[0] ? [] : [below(from, argument)]),
    ...(piece === individuals.at(-1) ? [] : [below(argument, to)]),
  ];
}

/** The same condition with a bare argument on one side. */
function solved({ left, relation, right }: Condition): Condition {
  const undo = inverse(left.variable === undefined ? right : left);
  const sides = [substituted(undo, left), substituted(undo, right)];
  if (undo.times.numerator < 0n) sides.reverse();
  return { left: sides[0], relation, right: sides[1] };
}
