import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import type { Formula, Term } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import {
  HALF,
  between,
  compare,
  complement,
  parseRational,
  showRational,
  type Rational,
} from "../../../../formula/rational.js";
import { EQUALS } from "../../../../formula/symbols.js";
import { getEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import type { ArgumentTerm } from "../../semantics/intervals/interval-structure.js";
import { fixed, mirrored, running, substituted } from "../../semantics/intervals/linear.js";
import { atomKey } from "../../semantics/modal-language.js";
import type { ModalReading } from "./modal-reading.js";
import type { Rule, Sketch, Sort } from "../intervals/sketch.js";
import { countBelow } from "../modal/demand.js";

/** The unnamed individuals that one world stands for: the value of each letter with x, by the position in the sort. */
type Profile = Map<Formula, ArgumentTerm>;

/**
 * A modal countermodel of the reading as a first-order one. Each name is a point, and so is each world whose values are
 * all in the rounding set T. Any other world becomes two intervals: along one its values sink towards the next member
 * of T below, and along the other they rise to the next above. The infima and suprema are then the rounded ones.
 */
export function* sketchOfWorlds(
  reading: ModalReading,
  translation: GoedelProblem,
  model: Model,
  budget: Budget,
): Task<Sketch> {
  const { formulas, x, names } = reading;
  const fraction = (text = "0"): Rational => parseRational(text) as Rational;
  const rounding = model.frame?.clusters?.[0]?.T?.map(fraction);
  const letters = [...reading.letters].map((atom) => ({
    atom,
    key: atomKey(formulas, atom),
    isOpen: formulas.args(atom).includes(x),
  }));
  const isMirrored = (featuresOf(translation) & Feature.Inv) !== 0;
  const distinct = new Map<string, Profile>();
  const least = new Map<Formula, Rational>();
  for (const { values } of model.frame?.worlds ?? [model]) {
    const open = new Map<Formula, Rational>();
    for (const { atom, key, isOpen } of letters) {
      const value = fraction(getEntry(values, key));
      if (isOpen) open.set(atom, value);
      else if (compare(value, least.get(atom) ?? value) <= 0) least.set(atom, value);
      if (budget.due(32)) yield;
    }
    // Many worlds only witness the value of a closed atom, and are alike otherwise.
    for (const profile of profilesOf(open, rounding, isMirrored)) {
      const key = [...profile.values()].map(({ times, plus }) => `${showRational(times)} ${showRational(plus)}`).join();
      distinct.set(key, profile);
    }
  }
  const profiles = [...distinct.values()];

  const sorts = [...profiles.map(sortOf), ...names.map((): Sort => "point")];
  const named = new Map(names.map((name, at) => [name, profiles.length + at]));
  const rules: Rule[] = [];
  const define = (node: Formula, value: ArgumentTerm, unnamed = -1, target?: number): void => {
    const terms = formulas.args(node);
    const symbol = formulas.label(node) === reading.equality ? EQUALS : formulas.label(node);
    for (const args of symbol === EQUALS ? [terms, terms.toReversed()] : [terms]) {
      const own = args.map((term) => named.get(term) ?? unnamed);
      rules.push({ symbol, sorts: own, conditions: [], value: ofArgument(value, args.indexOf(x)), target });
    }
  };
  for (const name of names) define(name, fixed(HALF), -1, named.get(name));
  for (const [atom, value] of least)
    define(atom, fixed(rounding ? rounding[countBelow(rounding, value, true) - 1] : value));
  for (const [sort, profile] of profiles.entries()) {
    for (const [atom, value] of profile) define(atom, value, sort);
    const equalities = [...profile.keys()].filter((atom) => formulas.label(atom) === reading.equality);
    if (equalities.length > 0) for (const rule of equalityRules(profiles, sort, equalities)) rules.push(rule);
    if (budget.due(32 * (profile.size + (equalities.length > 0 ? profiles.length : 0)))) yield;
  }
  return { sorts, rules };
}

function sortOf(profile: Profile): Sort {
  return [...profile.values()].some(({ variable }) => variable !== undefined) ? "interval" : "point";
}

function ofArgument(term: ArgumentTerm, variable: number): ArgumentTerm {
  return term.variable === undefined ? term : { ...term, variable };
}

/** Values in one gap of T keep their order all along a sort. With `inv`, so do their mirror images. */
function profilesOf(values: Map<Formula, Rational>, rounding: Rational[] | undefined, isMirrored: boolean): Profile[] {
  const folded = (value: Rational): Rational => (isMirrored && compare(value, HALF) > 0 ? complement(value) : value);
  const levels = [...values.values()]
    .map(folded)
    .sort(compare)
    .filter((value, at, all) => at === 0 || compare(all[at - 1], value) < 0);
  const course = (value: Rational, sinks: boolean): ArgumentTerm => {
    const level = folded(value);
    if (level !== value) return mirrored(course(level, sinks));
    const gap = rounding ? countBelow(rounding, value, false) : 0;
    if (!rounding || compare(rounding[gap], value) === 0) return fixed(value);
    const [low, high] = [rounding[gap - 1], rounding[gap]];
    const first = countBelow(levels, low, true);
    const [rank, count] = [countBelow(levels, value, false) - first, countBelow(levels, high, false) - first];
    return sinks
      ? running(0, low, between(low, high, rank + 1, count))
      : running(0, high, between(low, high, rank, count));
  };
  const [sinking, rising] = [true, false].map(
    (sinks): Profile => new Map([...values].map(([atom, value]) => [atom, course(value, sinks)])),
  );
  return sortOf(sinking) === "point" ? [sinking] : [sinking, rising];
}

/** Two unnamed individuals y and z are equal to the degree min(y = a, z = a), where a is the name most equal to y. */
function* equalityRules(profiles: Profile[], sort: number, equalities: Term[]): Iterable<Rule> {
  const degreeOf = (owner: number, atom: Formula): ArgumentTerm => profiles[owner].get(atom) as ArgumentTerm;
  const middle = (atom: Formula): Rational => substituted(degreeOf(sort, atom), fixed(HALF)).plus;
  const nearest = equalities.reduce((best, atom) => (compare(middle(atom), middle(best)) > 0 ? atom : best));
  for (const other of profiles.keys()) {
    const [left, right] = [degreeOf(sort, nearest), ofArgument(degreeOf(other, nearest), 1)];
    const rule = { symbol: EQUALS, sorts: [sort, other] };
    yield { ...rule, conditions: [{ left, relation: "<", right }], value: left };
    yield { ...rule, conditions: [{ left, relation: "=", right }], value: left };
    yield { ...rule, conditions: [{ left: right, relation: "<", right: left }], value: right };
  }
}
