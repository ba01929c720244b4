import { groundModel } from "./first-order-model.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "./formulas.js";
import { isTruthValue } from "./logics.js";
import { getEntry, type Evaluation, type Model } from "./model.js";
import { Feature, conclusionOf, featuresOf, occurring, type Problem } from "./problem.js";
import { HALF, rational, showRational, type Rational } from "./rational.js";
import { Scale } from "./scale.js";
import { elementName } from "./structure.js";
import { modelName } from "./symbols.js";

export function atomsOf(problem: Problem): Formula[] {
  return nodesOf(problem).filter((node) => problem.formulas.kind(node) === Kind.Atom);
}

function keyOf(formulas: Formulas, atom: Formula): string {
  return modelName(formulas.symbols, formulas.label(atom));
}

/** A model without truth constants, from the order of its atoms: rank 0 is false, and `topRank` is true. */
export function modelFromRanks(problem: Problem, rankOf: (atom: Formula) => number, topRank: number): Model {
  const atoms = atomsOf(problem);
  const levels = new Int32Array(topRank + 1);
  for (const atom of atoms) levels[rankOf(atom)] = 1;
  // Only the order matters, so unused ranks close up, unless `inv` needs the symmetry.
  const keepsGaps = (featuresOf(problem) & Feature.Inv) !== 0;
  let top = (levels[0] = 0);
  for (let rank = 1; rank <= topRank; rank++)
    levels[rank] = keepsGaps || levels[rank] || rank === topRank ? ++top : top;
  const steps = problem.logic.values === Infinity ? top : problem.logic.values - 1;
  const valueAt = (level: number): Rational => {
    if (keepsGaps && 2 * level === top) return HALF;
    return rational(level === top || (keepsGaps && 2 * level > top) ? steps - (top - level) : level, steps);
  };
  if (featuresOf(problem) & Feature.Terms) return groundModel(problem, (atom) => valueAt(levels[rankOf(atom)]));
  return chainModel(problem, atoms, (atom) => levels[rankOf(atom)], top, valueAt);
}

/** A model from the exact values of its atoms. */
export function modelFromValues(problem: Problem, valueOf: (atom: Formula) => Rational): Model {
  if (featuresOf(problem) & Feature.Terms) return groundModel(problem, valueOf);
  const atoms = atomsOf(problem);
  const fractions = new Map(atoms.map((atom) => [atom, showRational(valueOf(atom))]));
  const scale = new Scale(["0", "1", ...fractions.values()], (featuresOf(problem) & Feature.Inv) !== 0);
  return chainModel(
    problem,
    atoms,
    (atom) => scale.rankOf(fractions.get(atom) as string),
    scale.top,
    (rank) => scale.values[rank],
  );
}

/** An atom at the top level is true from the root on, one a level lower from the next world on, and so on. */
function chainModel(
  problem: Problem,
  atoms: Formula[],
  levelOf: (atom: Formula) => number,
  top: number,
  valueAt: (level: number) => Rational,
): Model {
  // Without a prototype, each of many keys is added faster, and `__proto__` is a key like any other.
  const values: Record<string, string> = Object.create(null);
  const worlds = Array.from({ length: top }, (): string[] => []);
  const fractions = Array.from({ length: top + 1 }, (_, level) => showRational(valueAt(level)));
  for (const atom of atoms) {
    const key = keyOf(problem.formulas, atom);
    const level = levelOf(atom);
    values[key] = fractions[level];
    if (level > 0) worlds[top - level].push(key);
  }
  Object.setPrototypeOf(values, Object.prototype);
  return featuresOf(problem) & Feature.Constant ? { values } : { values, worlds };
}

function nodesOf(problem: Problem): Formula[] {
  const marks = occurring(problem);
  const nodes: Formula[] = [];
  for (let node = 0; node < marks.length; node++) if (marks[node]) nodes.push(node);
  return nodes;
}

/** The value of each subformula of a propositional problem in a well-formed model. */
export function valuesIn(problem: Problem, model: Model): (node: Formula) => Rational {
  return valuesOfNodes(problem.formulas, nodesOf(problem), model);
}

/** The same for some formulas, which are listed after their arguments. */
export function valuesOfNodes(
  formulas: Formulas,
  nodes: readonly Formula[],
  model: Model,
): (node: Formula) => Rational {
  const { scale, ranks } = ranksIn(formulas, nodes, model);
  return (node) => scale.values[ranks[node]];
}

/** The values of a problem's subformulas as ranks from 0 to `top`. Atoms may have ground terms, but no equality. */
export function ranksInModel(problem: Problem, model: Model): { ranks: Int32Array; top: number } {
  const { formulas } = problem;
  const elements = new Map<Formula, string>();
  const entryOf = (node: Formula): string => {
    const tuple = formulas.args(node).map((term) => elements.get(term));
    return keyOf(formulas, node) + (tuple.length > 0 ? `(${tuple.join()})` : "");
  };
  const nodes = nodesOf(problem);
  for (const term of nodes.filter((node) => formulas.kind(node) === Kind.Function))
    elements.set(term, getEntry(model.functions ?? {}, entryOf(term)) ?? elementName(0));
  const withoutTerms = nodes.filter((node) => !elements.has(node));
  const { scale, ranks } = ranksIn(formulas, withoutTerms, model, entryOf);
  return { ranks, top: scale.top };
}

function ranksIn(
  formulas: Formulas,
  nodes: readonly Formula[],
  model: Model,
  entryOf = (atom: Formula): string => keyOf(formulas, atom),
): { scale: Scale; ranks: Int32Array } {
  const leaves = [FALSE, TRUE].concat(nodes.filter((node) => formulas.kind(node) <= Kind.Atom));
  const fractions = leaves.map((leaf) =>
    formulas.kind(leaf) === Kind.Constant
      ? showRational(formulas.value(leaf))
      : (getEntry(model.values, entryOf(leaf)) ?? "0"),
  );
  const scale = new Scale(
    fractions,
    nodes.some((node) => formulas.kind(node) === Kind.Inv),
  );
  const ranks = new Int32Array(formulas.count);
  leaves.forEach((leaf, at) => (ranks[leaf] = scale.rankOf(fractions[at])));
  for (const node of nodes)
    if (formulas.kind(node) > Kind.Atom) ranks[node] = rankOfCompound(formulas, node, ranks, scale.top);
  return { scale, ranks };
}

/** The truth tables. */
export function rankOfCompound(formulas: Formulas, node: Formula, ranks: Int32Array, top: number): number {
  const kind = formulas.kind(node);
  let first = ranks[formulas.arg(node, 0)];
  switch (kind) {
    case Kind.And:
    case Kind.Or:
      for (let i = formulas.arity(node) - 1; i > 0; i--) {
        const other = ranks[formulas.arg(node, i)];
        if (kind === Kind.And ? other < first : other > first) first = other;
      }
      return first;
    case Kind.Implies:
      return first <= ranks[formulas.arg(node, 1)] ? top : ranks[formulas.arg(node, 1)];
    case Kind.Delta:
      return first === top ? top : 0;
    case Kind.Inv:
      return top - first;
    case Kind.Less:
      return first < ranks[formulas.arg(node, 1)] ? top : 0;
    case Kind.AtMost:
      return first <= ranks[formulas.arg(node, 1)] ? top : 0;
    default:
      throw new Error("not a propositional formula");
  }
}

export function evaluatePropositional(problem: Problem, model: Model): Evaluation {
  const { scale, ranks } = ranksIn(problem.formulas, nodesOf(problem), model);
  const valueOf = (node: Formula): string => showRational(scale.values[ranks[node]]);
  const stray = scale.values.find((value) => !isTruthValue(problem.logic, value));
  if (scale.hasJunk) return { fault: "a value is not a fraction" };
  if (stray) return { fault: `${showRational(stray)} is not a truth value of ${problem.logic.name}` };
  const failing = problem.premises.findIndex((premise) => ranks[premise] < scale.top);
  if (failing >= 0) return { fault: `premise ${failing + 1} has the value ${valueOf(problem.premises[failing])}` };
  const goal = conclusionOf(problem);
  return ranks[goal] === scale.top ? { fault: "the goal has the value 1" } : { goalValue: valueOf(goal) };
}
