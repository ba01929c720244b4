import { Feature, isQuantifier, isTerm } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import type { SymbolId } from "../../../formula/symbols.js";
import type { GoedelProblem } from "../problem.js";

export const MAX_ATOM_SYMBOLS = 2000;
export const MAX_FREE_VARIABLES = 1000;

const NONE: readonly SymbolId[] = [];

/** What the translation needs to know about a problem's formulas, or why it cannot take them. */
export interface FormulaSurvey {
  refusal?: string;
  /** The free variables of each formula and term, in the order of their first occurrence. */
  free: (readonly SymbolId[])[];
}

const knownLanguages = new WeakMap<GoedelProblem, FormulaSurvey>();

/** Surveys a problem once, however many translations are made of it. */
export function surveyOf(problem: GoedelProblem): FormulaSurvey {
  let language = knownLanguages.get(problem);
  if (!language) knownLanguages.set(problem, (language = survey(problem)));
  return language;
}

function survey(problem: GoedelProblem): FormulaSurvey {
  const free: (readonly SymbolId[])[] = [];
  if (featuresOf(problem) & Feature.Modality) return { free, refusal: "order clauses have no modalities" };
  const { formulas } = problem;
  const marks = occurring(problem);
  const sizes = new Float64Array(marks.length);
  for (let node = 0; node < marks.length; node++) {
    free.push(marks[node] ? freeIn(formulas, node, free) : NONE);
    if (!marks[node]) continue;
    if (free[node].length > MAX_FREE_VARIABLES) {
      return { free, refusal: `a subformula has more than ${MAX_FREE_VARIABLES} free variables` };
    }
    const kind = formulas.kind(node);
    if (kind !== Kind.Atom && !isTerm(kind)) continue;
    sizes[node] = 1;
    for (let i = formulas.arity(node) - 1; i >= 0; i--) sizes[node] += sizes[formulas.arg(node, i)];
    if (sizes[node] > MAX_ATOM_SYMBOLS) return { free, refusal: `an atom has more than ${MAX_ATOM_SYMBOLS} symbols` };
  }
  return { free };
}

function freeIn(formulas: Formulas, node: Formula, free: (readonly SymbolId[])[]): readonly SymbolId[] {
  const kind = formulas.kind(node);
  const label = formulas.label(node);
  if (kind === Kind.Variable) return [label];
  if (isQuantifier(kind)) return free[formulas.arg(node, 0)].filter((name) => name !== label);
  let first = NONE;
  let union: Set<SymbolId> | undefined;
  for (let i = 0; i < formulas.arity(node); i++) {
    const names = free[formulas.arg(node, i)];
    if (first.length === 0) first = names;
    else if (names !== first) for (const name of names) (union ??= new Set(first)).add(name);
  }
  return union && union.size > first.length ? [...union] : first;
}
