import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { Kind, type Formula } from "../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import { HALF, rational, showRational, type Rational } from "../../../formula/rational.js";
import { modelName } from "../../../formula/symbols.js";
import type { Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { Scale } from "./scale.js";
import { elementName, entryKey } from "./structure.js";

/** What an entry of a model costs: its key, its value, and its slot in a hash table that doubles as it grows. */
const BYTES_PER_ENTRY = 120;
const WORK_PER_ENTRY = 16;

/** The problem's nodes of these kinds, arguments first. */
export function* nodesWhere(
  problem: GoedelProblem,
  isWanted: (kind: Kind) => boolean,
  budget: Budget,
): Task<Formula[]> {
  const marks = occurring(problem);
  const nodes: Formula[] = [];
  for (let node = 0; node < marks.length; node++) {
    if (marks[node] && isWanted(problem.formulas.kind(node))) nodes.push(node);
    if (budget.due()) yield;
  }
  return nodes;
}

const isAtom = (kind: Kind): boolean => kind === Kind.Atom;

/** A model without truth constants, from the order of its atoms: rank 0 is false, and `topRank` is true. */
export function* buildFromRanks(
  problem: GoedelProblem,
  rankOf: (atom: Formula) => number,
  topRank: number,
  budget: Budget,
): Task<Model> {
  const atoms = yield* nodesWhere(problem, isAtom, budget);
  const levels = new Int32Array(topRank + 1);
  for (const atom of atoms) {
    levels[rankOf(atom)] = 1;
    if (budget.due(2)) yield;
  }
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
  const levelOf = (atom: Formula): number => levels[rankOf(atom)];
  if (featuresOf(problem) & Feature.Terms) return yield* groundModel(problem, (atom) => valueAt(levelOf(atom)), budget);
  return yield* chainModel(problem, atoms, levelOf, top, valueAt, budget);
}

/** A model from the exact values of its atoms. */
export function* buildFromValues(
  problem: GoedelProblem,
  valueOf: (atom: Formula) => Rational,
  budget: Budget,
): Task<Model> {
  if (featuresOf(problem) & Feature.Terms) return yield* groundModel(problem, valueOf, budget);
  const atoms = yield* nodesWhere(problem, isAtom, budget);
  const fractions = new Map<Formula, string>();
  for (const atom of atoms) {
    const fraction = showRational(valueOf(atom));
    fractions.set(atom, fraction);
    if (budget.due(WORK_PER_ENTRY * fraction.length)) yield;
  }
  const scale = yield* Scale.of(["0", "1", ...fractions.values()], (featuresOf(problem) & Feature.Inv) !== 0, budget);
  const levelOf = (atom: Formula): number => scale.rankOf(fractions.get(atom) as string);
  return yield* chainModel(problem, atoms, levelOf, scale.top, (rank) => scale.values[rank], budget);
}

/** Without a prototype, each of many keys is added faster, and `__proto__` is a key like any other. */
function openTable(): Record<string, string> {
  return Object.create(null);
}

function closed(table: Record<string, string>): Record<string, string> {
  return Object.setPrototypeOf(table, Object.prototype);
}

/**
 * A propositional model, with its chain of worlds unless there are truth constants. An atom at the top level is true
 * from the root on, one a level lower from the next world on, and one at level 0 nowhere.
 */
function* chainModel(
  problem: GoedelProblem,
  atoms: Formula[],
  levelOf: (atom: Formula) => number,
  top: number,
  valueAt: (level: number) => Rational,
  budget: Budget,
): Task<Model> {
  const { formulas } = problem;
  budget.reserve(BYTES_PER_ENTRY * atoms.length);
  const values = openTable();
  const worlds: string[][] = [];
  const fractions = [showRational(valueAt(0))];
  for (let level = 1; level <= top; level++) {
    worlds.push([]);
    fractions.push(showRational(valueAt(level)));
    if (budget.due(WORK_PER_ENTRY)) yield;
  }
  for (const atom of atoms) {
    const key = modelName(formulas.symbols, formulas.label(atom));
    const level = levelOf(atom);
    values[key] = fractions[level];
    if (level > 0) worlds[top - level].push(key);
    if (budget.due(WORK_PER_ENTRY)) yield;
  }
  return featuresOf(problem) & Feature.Constant ? { values: closed(values) } : { values: closed(values), worlds };
}

/** The model of a ground problem without equality in which each term is an element of its own. */
export function* groundModel(
  problem: GoedelProblem,
  valueOf: (atom: Formula) => Rational,
  budget: Budget,
): Task<Model> {
  const { formulas } = problem;
  const nodes = yield* nodesWhere(problem, (kind) => kind === Kind.Atom || kind === Kind.Function, budget);
  budget.reserve(BYTES_PER_ENTRY * nodes.length);
  const elements = new Int32Array(formulas.count);
  const [values, functions] = [openTable(), openTable()];
  const domain: string[] = [];
  for (const node of nodes) {
    const tuple = formulas.args(node).map((term) => elements[term]);
    const key = entryKey(modelName(formulas.symbols, formulas.label(node)), tuple);
    if (formulas.kind(node) === Kind.Atom) values[key] = showRational(valueOf(node));
    else {
      elements[node] = domain.length;
      domain.push((functions[key] = elementName(domain.length)));
    }
    if (budget.due(WORK_PER_ENTRY * (1 + tuple.length))) yield;
  }
  if (domain.length === 0) domain.push(elementName(0));
  const model = { values: closed(values), domain, functions: closed(functions) };
  termModels.add(model);
  return model;
}

const termModels = new WeakSet<Model>();

/**
 * Whether `groundModel` made the model. Evaluation can then skip checking its shape, which means listing all its keys
 * in one step that cannot be paused.
 */
export function isBuiltFromTerms(model: Model): boolean {
  return termModels.has(model);
}
