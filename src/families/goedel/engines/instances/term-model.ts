import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import { showRational } from "../../../../formula/rational.js";
import { EQUALS, modelName } from "../../../../formula/symbols.js";
import { setEntry, type Model } from "../../../../kernel/model.js";
import { elementName, entryKey, tupleAt } from "../../semantics/structure.js";
import { equationLevels } from "./equality.js";
import type { Setting } from "./prepared-problem.js";
import type { TermGraph } from "./congruence-closure.js";
import { Need, type Valuation } from "./valuation.js";

/** Quantifiers reach a function's missing entries too, so tables up to this size spell them out. */
const MAX_WRITTEN_OUT = 100_000;

interface Entry {
  rank: number;
  element?: number;
}

/**
 * The model whose elements are the classes of terms that are equal to degree 1. The valuation must violate no equality
 * axiom, and the graph must start with no equations. What is known of a tuple spreads to similar ones: a predicate's
 * value up to their similarity, and a function's value to those that have no more similar tuple with a value.
 */
export function* termModel(setting: Setting, valuation: Valuation, graph: TermGraph, budget: Budget): Task<Model> {
  const { axioms, problem, features } = setting;
  const { formulas } = axioms;
  const nameOf = (node: Formula): string => modelName(formulas.symbols, formulas.label(node));
  // One term for each of the problem's functions. Witnesses get no table.
  const samples = new Map<number, Term>();
  occurring(problem).forEach((mark, node) => {
    if (mark && formulas.kind(node) === Kind.Function) samples.set(formulas.label(node), node);
  });
  const { top, ranks, needs } = valuation;
  const elements = new Map<Term, number>();
  const firstTerms: Term[] = [];
  const predicates = new Map<string, Entry>();
  const functions = new Map<string, Entry>();
  const facts = valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom && needs[leaf] & Need.High);

  for (const [level, equations] of equationLevels(axioms, valuation)) {
    yield* graph.assume(equations);
    for (const term of level === top ? graph.terms : []) {
      elements.set(term, elements.get(graph.representative(term)) ?? firstTerms.push(term) - 1);
      if (budget.due(8)) yield;
    }
    const similar = new Map<number, number[]>();
    for (const [element, term] of firstTerms.entries()) {
      if (!similar.get(graph.find(term))?.push(element)) similar.set(graph.find(term), [element]);
      if (budget.due(8)) yield;
    }
    function* spread(table: Map<string, Entry>, name: string, args: Term[], entry: Entry): Task<void> {
      const choices = args.map((arg) => similar.get(graph.find(arg)) as number[]);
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
    for (const term of graph.terms) {
      if (!samples.has(formulas.label(term))) continue;
      yield* spread(functions, nameOf(term), formulas.args(term), { rank: level, element: elements.get(term) });
    }
    for (const atom of facts) {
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
  for (const term of features & Feature.Quantifier ? samples.values() : []) {
    const arity = formulas.arity(term);
    for (let cell = 0; domain.length ** arity <= MAX_WRITTEN_OUT && cell < domain.length ** arity; cell++) {
      const key = entryKey(nameOf(term), tupleAt(cell, arity, domain.length));
      if (!functions.has(key)) setEntry(model.functions, key, domain[0]);
      if (budget.due(32)) yield;
    }
  }
  return model;
}
