import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature, Polarity } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import { showRational } from "../../../../formula/rational.js";
import { EQUALS, modelName } from "../../../../formula/symbols.js";
import { setEntry, type Model } from "../../../../kernel/model.js";
import { elementName, entryKey, tupleAt } from "../../semantics/structure.js";
import type { CongruenceClosure } from "./congruence-closure.js";
import { equationLevels } from "./equality.js";
import type { PreparedProblem } from "./prepared-problem.js";
import type { GroundValuation } from "./valuation.js";

/** Quantifiers also reach the arguments for which no term gives a result. Tables up to this size list those too. */
const MAX_WRITTEN_OUT = 100_000;

interface RankedEntry {
  rank: number;
  element?: number;
}

/**
 * The model whose elements are the classes of terms that are equal to degree 1. The valuation must violate no equality
 * axiom, and the closure must start with no equations.
 *
 * Elements that are equal to a positive degree are called similar, and congruence makes what is known of a tuple spread
 * to similar ones. If p(a) is 1 and a = b is 1/2, then p(b) is at least 1/2. If no term gives f a result at b, it takes
 * the result at the most similar element that has one.
 */
export function* termModel(
  prepared: PreparedProblem,
  valuation: GroundValuation,
  closure: CongruenceClosure,
  budget: Budget,
): Task<Model> {
  const { axioms, problem, features } = prepared;
  const { formulas } = axioms;
  const nameOf = (node: Formula): string => modelName(formulas.symbols, formulas.label(node));
  // One term for each of the problem's functions. Witnesses get no table.
  const functionTerms = new Map<number, Term>();
  occurring(problem).forEach((mark, node) => {
    if (mark && formulas.kind(node) === Kind.Function) functionTerms.set(formulas.label(node), node);
  });
  const { top, ranks, needs } = valuation;
  const elements = new Map<Term, number>();
  const firstTerms: Term[] = [];
  const predicates = new Map<string, RankedEntry>();
  const functions = new Map<string, RankedEntry>();
  const positiveAtoms = valuation.relevant.filter(
    (leaf) => formulas.kind(leaf) === Kind.Atom && needs[leaf] & Polarity.Positive,
  );

  for (const [level, equations] of equationLevels(axioms, valuation)) {
    yield* closure.assume(equations);
    for (const term of level === top ? closure.terms : []) {
      elements.set(term, elements.get(closure.representative(term)) ?? firstTerms.push(term) - 1);
      if (budget.due(8)) yield;
    }
    const similar = new Map<number, number[]>();
    for (const [element, term] of firstTerms.entries()) {
      if (!similar.get(closure.find(term))?.push(element)) similar.set(closure.find(term), [element]);
      if (budget.due(8)) yield;
    }
    function* spread(table: Map<string, RankedEntry>, name: string, args: Term[], entry: RankedEntry): Task<void> {
      const choices = args.map((arg) => similar.get(closure.find(arg)) as number[]);
      const count = choices.reduce((product, { length }) => product * length, 1);
      for (let number = 0; number < count; number++) {
        let rest = number;
        const tuple = choices.map((choice) => {
          const digit = rest % choice.length;
          rest = (rest - digit) / choice.length;
          return choice[digit];
        });
        const key = entryKey(name, tuple);
        if ((table.get(key)?.rank ?? 0) < entry.rank) table.set(key, entry);
        if (budget.due(32)) yield;
      }
    }
    for (const term of closure.terms) {
      if (!functionTerms.has(formulas.label(term))) continue;
      yield* spread(functions, nameOf(term), formulas.args(term), { rank: level, element: elements.get(term) });
    }
    for (const atom of positiveAtoms) {
      if (formulas.label(atom) === EQUALS) continue;
      yield* spread(predicates, nameOf(atom), formulas.args(atom), { rank: Math.min(level, ranks[atom]) });
    }
    for (const group of level === top ? [] : similar.values()) {
      yield* spread(predicates, "=", [firstTerms[group[0]], firstTerms[group[0]]], { rank: level });
    }
  }

  const domain: string[] = [];
  for (let element = 0; element < Math.max(1, firstTerms.length); element++) {
    domain.push(elementName(element));
    predicates.delete(entryKey("=", [element, element]));
    if (budget.due(8)) yield;
  }
  const model: Required<Pick<Model, "values" | "domain" | "functions">> = { values: {}, domain, functions: {} };
  for (const [key, { rank }] of predicates) {
    setEntry(model.values, key, showRational(valuation.values[rank]));
    if (budget.due(8)) yield;
  }
  for (const [key, { element = 0 }] of functions) {
    setEntry(model.functions, key, domain[element]);
    if (budget.due(8)) yield;
  }
  for (const term of features & Feature.Quantifier ? functionTerms.values() : []) {
    const arity = formulas.arity(term);
    for (let cell = 0; domain.length ** arity <= MAX_WRITTEN_OUT && cell < domain.length ** arity; cell++) {
      const key = entryKey(nameOf(term), tupleAt(cell, arity, domain.length));
      if (!functions.has(key)) setEntry(model.functions, key, domain[0]);
      if (budget.due(32)) yield;
    }
  }
  return model;
}
