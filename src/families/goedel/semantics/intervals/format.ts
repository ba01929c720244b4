import type { Budget } from "../../../../base/budget.js";
import { shortened } from "../../../../base/shortened.js";
import type { Task } from "../../../../base/task.js";
import { compare, showRational, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import {
  getEntry,
  setEntry,
  type IntervalCase,
  type IntervalModel,
  type IntervalTerm,
  type Model,
} from "../../../../kernel/model.js";
import type { UsedSymbol } from "../signature.js";
import { ModelFault } from "../structure.js";
import type { ArgumentTerm, Case, Condition, IntervalStructure } from "./interval-structure.js";
import { fixed, isOne, parseSigned } from "./linear.js";
import { isPoint, type Piece } from "./sweep.js";

/** Reads a model that may be anything at all. The cases of symbols that the problem lacks mean nothing. */
export function* readIntervals(
  model: Model,
  signature: readonly UsedSymbol[],
  budget: Budget,
): Task<IntervalStructure> {
  const intervals = objectIn(model.intervals, "`intervals`");
  const individuals: Piece[] = [];
  for (const entry of listIn(intervals.individuals, "`individuals`")) {
    individuals.push(pieceAfter(individuals.at(-1), entry));
    if (budget.due(64)) yield;
  }
  if (individuals.length === 0) throw new ModelFault("there must be an individual");
  const predicates = objectIn(intervals.predicates, "`predicates`");
  const functions = objectIn(intervals.functions, "`functions`");
  const cases = new Map<SymbolId, Case[]>();
  for (const { symbol, name, arity, isPredicate } of signature) {
    const entries =
      isPredicate && arity === 0
        ? [{ value: getEntry(model.values, name) ?? "0" }]
        : (getEntry(isPredicate ? predicates : functions, name) ?? []);
    const shown = `\`${shortened(name, 80)}\``;
    const own: Case[] = [];
    for (const entry of listIn(entries, `the cases of ${shown}`)) {
      own.push(caseIn(entry, arity, `case ${own.length + 1} of ${shown}`, budget));
      if (budget.due(64)) yield;
    }
    cases.set(symbol, own);
  }
  return { individuals, cases };
}

function pieceAfter(last: Piece | undefined, entry: unknown): Piece {
  const isPair = Array.isArray(entry) && entry.length === 2;
  const [from, to] = (isPair ? entry : [entry, entry]).map((end) => numberIn(end, "`individuals`"));
  const gap = last ? compare(from, last.to) : 1;
  if ((isPair && compare(from, to) >= 0) || gap < 0 || (gap === 0 && !isPair && isPoint(last as Piece)))
    throw new ModelFault(`\`individuals\` does not ascend at ${shortened(showRational(from), 80)}`);
  return { from, to };
}

function caseIn(entry: unknown, arity: number, where: string, budget: Budget): Case {
  const { if: tests = [], value } = objectIn(entry, where);
  const conditions = listIn(tests, `\`if\` in ${where}`).map((test): Condition => {
    budget.poll(64);
    if (!Array.isArray(test) || test.length !== 3 || (test[1] !== "<" && test[1] !== "="))
      throw new ModelFault(`a condition in ${where} must be a term, "<" or "=", and a term`);
    return { left: termIn(test[0], arity, where), relation: test[1], right: termIn(test[2], arity, where) };
  });
  return { conditions, value: termIn(value, arity, where) };
}

function termIn(term: unknown, arity: number, where: string): ArgumentTerm {
  if (typeof term !== "object" || term === null) return fixed(numberIn(term, where));
  const { argument, times = "1", plus = "0" } = term as Record<string, unknown>;
  if (typeof argument !== "number" || !Number.isInteger(argument) || argument < 0 || argument >= arity)
    throw new ModelFault(`${where} uses an argument that the symbol does not have`);
  const linear = { variable: argument, times: numberIn(times, where), plus: numberIn(plus, where) };
  return linear.times.numerator === 0n ? fixed(linear.plus) : linear;
}

function numberIn(text: unknown, where: string): Rational {
  const value = typeof text === "string" ? parseSigned(text) : undefined;
  if (!value) throw new ModelFault(`${where} has something else where a fraction in quotes must be`);
  return value;
}

function objectIn(data: unknown, what: string): Record<string, unknown> {
  if (typeof data !== "object" || data === null || Array.isArray(data))
    throw new ModelFault(`${what} must be an object`);
  return data as Record<string, unknown>;
}

function listIn(data: unknown, what: string): unknown[] {
  if (!Array.isArray(data)) throw new ModelFault(`${what} must be a list`);
  return data;
}

/** The structure in the public format. An atom without arguments must have at most one case, without conditions. */
export function writtenIntervals({ individuals, cases }: IntervalStructure, signature: readonly UsedSymbol[]): Model {
  const values: Record<string, string> = {};
  const intervals: IntervalModel = {
    individuals: individuals.map((piece) =>
      isPoint(piece) ? showRational(piece.from) : [showRational(piece.from), showRational(piece.to)],
    ),
    predicates: {},
    functions: {},
  };
  for (const { symbol, name, arity, isPredicate } of signature) {
    const own = cases.get(symbol) ?? [];
    if (isPredicate && arity === 0) setEntry(values, name, own[0] ? showRational(own[0].value.plus) : "0");
    else setEntry(isPredicate ? intervals.predicates : intervals.functions, name, own.map(writtenCase));
  }
  return { values, intervals };
}

function writtenCase({ conditions, value }: Case): IntervalCase {
  if (conditions.length === 0) return { value: writtenTerm(value) };
  return {
    if: conditions.map(({ left, relation, right }) => [writtenTerm(left), relation, writtenTerm(right)]),
    value: writtenTerm(value),
  };
}

function writtenTerm({ variable, times, plus }: ArgumentTerm): IntervalTerm {
  if (variable === undefined) return showRational(plus);
  return {
    argument: variable,
    ...(!isOne(times) && { times: showRational(times) }),
    ...(plus.numerator !== 0n && { plus: showRational(plus) }),
  };
}
