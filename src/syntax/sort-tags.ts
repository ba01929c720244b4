import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import { Kind, TRUE, type Formula, type Formulas, type Term } from "../formula/formulas.js";
import { subformulas } from "../formula/problem.js";
import { EQUALS, Role, type SymbolId } from "../formula/symbols.js";
import { INDIVIDUALS, type TffSignature, type TffSort } from "./signature.js";

/** What a premise and a conjecture become. */
export interface Unsorted {
  premise(formula: Formula): Formula;
  conjecture(formula: Formula): Formula;
}

/**
 * Translates a problem with sorts into one over a single domain. Undefined if the formulas can stay as they are.
 *
 * A sort may take the whole domain if it is the only one, or if none of its variables is a side of an equation: then no
 * formula can tell an element from a copy of it. Any other sort `s` becomes the range of a new function `as_s`, its tag,
 * which wraps each of its terms. So `![X: s]: X = a` becomes `![X]: as_s(X) = as_s(a)`, which no longer bounds the other
 * sorts. A range is crisp and not empty, so this needs no axiom and changes no truth value.
 *
 * Conversely a sorted model gives one whose domain is the disjoint union of the sorts, with equality 0 between sorts, in
 * which every symbol, and every tag, takes an element of a wrong sort for a fixed one of the right sort.
 */
export function* withoutSorts(formulas: Formulas, signature: TffSignature, budget: Budget): Task<Unsorted | undefined> {
  const tags = new Map<TffSort, SymbolId>();
  if (signature.used.size > 1) for (const sort of signature.bounded) tags.set(sort, newTag(formulas, sort));
  if (tags.size === 0 && signature.standIns.size === 0) return undefined;

  const tagged = (term: Term, sort: TffSort): Term => {
    const tag = tags.get(sort);
    return tag === undefined ? term : formulas.make(Kind.Function, tag, [term]);
  };
  const sortOfSide = (side: Term): TffSort | undefined =>
    formulas.kind(side) === Kind.Variable
      ? undefined
      : (signature.standIns.get(formulas.label(side)) ?? signature.typeOf(formulas.label(side)).result);
  const argumentSorts = (node: Formula): readonly TffSort[] => {
    if (formulas.label(node) !== EQUALS) return signature.typeOf(formulas.label(node)).parameters;
    const sort = sortOfSide(formulas.arg(node, 0)) ?? sortOfSide(formulas.arg(node, 1)) ?? INDIVIDUALS;
    return [sort, sort];
  };

  const first = tags.size > 0 ? TRUE + 1 : signature.firstNode;
  const images = new Int32Array(formulas.count - first);
  const imageOf = (node: Formula): Formula => (node < first ? node : images[node - first]);
  /** For each distinct object of a tagged sort: its tag does not move it, so it stays apart from the others. */
  const fixed = new Map<Term, Formula>();
  for (let node = first; node < first + images.length; node++) {
    const kind = formulas.kind(node);
    const label = formulas.label(node);
    let args = formulas.args(node).map(imageOf);
    if (kind === Kind.Function && signature.standIns.has(label)) {
      images[node - first] = args[0];
      continue;
    }
    if (tags.size > 0 && (kind === Kind.Atom || kind === Kind.Function)) {
      const sorts = argumentSorts(node);
      args = args.map((term, i) => tagged(term, sorts[i]));
      if (formulas.symbols.role(label) === Role.Distinct && tags.has(signature.typeOf(label).result)) {
        const equation = formulas.atom(EQUALS, [tagged(node, signature.typeOf(label).result), node]);
        // The double negation is two-valued, so as an antecedent it leaves the goal's value alone.
        fixed.set(node, formulas.not(formulas.not(equation)));
      }
    }
    images[node - first] = args.length === 0 ? node : formulas.make(kind, label, args);
    if (budget.due(8 + args.length)) yield;
  }

  // Each statement carries the facts about its own objects, so that any choice of premises means what it does alone.
  const factsIn = (root: Formula): Formula[] =>
    fixed.size === 0 ? [] : subformulas(formulas, root).flatMap((node) => fixed.get(node) ?? []);
  return {
    premise: (formula) => formulas.and([imageOf(formula), ...factsIn(formula)]),
    conjecture(formula) {
      const facts = factsIn(formula);
      return facts.length > 0 ? formulas.implies(formulas.and(facts), imageOf(formula)) : imageOf(formula);
    },
  };
}

function newTag({ symbols }: Formulas, sort: TffSort): SymbolId {
  let name = `as_${sort.replace(/\W/g, "")}`;
  while ([Role.Function, Role.Predicate].some((role) => symbols.find(name, role) !== undefined)) name += "_";
  return symbols.add(name, Role.Function, 1);
}
