import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS, modelName, type SymbolId } from "../../../../formula/symbols.js";
import type { Context } from "../../../../kernel/engine.js";
import { setEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { elementName, entryKey, tupleAt } from "../../semantics/structure.js";
import { Classical } from "./classical-formulas.js";
import { descend, type Descent } from "./trampoline.js";
import { flatten, type FlatClause, type Flattened, type Part } from "./flatten.js";
import { Grounding, TooLarge, type FlatTheory } from "./grounding.js";
import { Levels } from "./level-translation.js";
import { Scopes } from "./quantifier-scopes.js";
import { inferSorts } from "./sorts.js";
import { Violations } from "./violations.js";

/** What a formula costs at one level until it is ground: memo tables, its translations and their flat clauses. */
const BYTES_PER_TRANSLATED_NODE = 400;

const EAGER_INSTANCES = 10_000;

/** A countermodel, or why there is none to find: no size can have one, or the next one does not fit in memory. */
export type ChainResult = Model | "exhausted" | "too large";

/** Tries domains of growing size over one chain of truth values. */
export function* searchChain(
  problem: GoedelProblem,
  chain: Rational[],
  bytes: number,
  context: Context,
  eagerInstances = EAGER_INSTANCES,
): Task<ChainResult> {
  const { budget, stats } = context;
  const nodes = occurring(problem).reduce((sum, mark) => sum + mark, 0);
  if (nodes * (chain.length - 1) * BYTES_PER_TRANSLATED_NODE > bytes) return "too large";
  const classical = new Classical(budget);
  const levels = new Levels(problem, chain, classical);
  const scopes = new Scopes(classical, budget);
  let sentence = yield* descend(levels.sentence(), budget);
  for (const deep of [false, true]) {
    sentence = yield* descend(scopes.skolemize(sentence, deep), budget);
    sentence = yield* descend(scopes.narrow(sentence), budget);
  }
  const enough = enoughElements(classical, sentence);
  const { parts, definitions } = yield* flatten(classical, sentence, budget);
  const widths = yield* widthsOf({ parts, definitions }, budget);
  parts.sort((a, b) => (widths.get(a) as number) - (widths.get(b) as number));
  const clauses = parts.flatMap((part) => part.clauses).concat([...definitions.values()].flat());
  const { relations } = classical;
  const { objects } = levels;
  const similarity = levels.predicates.get(EQUALS)?.[0];
  const linked = similarity === undefined ? objects : [...objects, similarity];
  const sorts = yield* inferSorts(relations, clauses, linked, budget);
  const violations = new Violations(classical, budget);
  objects.sort((a, b) => a - b);
  const theory: FlatTheory = { relations, parts, definitions, widths, violations, sorts, objects, similarity };

  for (let size = Math.max(1, objects.length); size <= enough; size++) {
    stats.domainSize = Math.max(stats.domainSize ?? 0, size);
    stats.truthValues = Math.max(stats.truthValues ?? 0, chain.length);
    const grounding = new Grounding(theory, size, budget, { seed: context.seed, bytes, eagerInstances });
    try {
      if (!(yield* grounding.hasModel())) continue;
    } catch (error) {
      if (error instanceof TooLarge) return "too large";
      throw error;
    } finally {
      stats.conflicts = (stats.conflicts ?? 0) + grounding.solver.conflicts;
    }
    stats.domainSize = size;
    stats.truthValues = chain.length;
    return yield* modelOf(problem, chain, levels, grounding, budget);
  }
  return "exhausted";
}

function* widthsOf({ parts, definitions }: Flattened, budget: Budget): Task<Map<Part, number>> {
  const known = new Map<readonly FlatClause[], number>();
  function* widthOf(clauses: readonly FlatClause[]): Descent {
    let widest = known.get(clauses);
    if (widest !== undefined) return widest;
    // A definition mentions its own name.
    known.set(clauses, (widest = 0));
    for (const { literals, width } of clauses) {
      widest = Math.max(widest, width);
      for (const { relation } of literals) {
        const definition = definitions.get(relation);
        if (definition) widest = Math.max(widest, yield widthOf(definition));
      }
    }
    known.set(clauses, widest);
    return widest;
  }
  const widths = new Map<Part, number>();
  for (const part of parts) widths.set(part, yield* descend(widthOf(part.clauses), budget));
  return widths;
}

/** A universal sentence without functions holds in the part of a model that its constants name. */
function enoughElements({ formulas, relations }: Classical, sentence: number): number {
  const reached = new Uint8Array(formulas.count);
  reached[sentence] = 1;
  let isGround = true;
  let hasOperations = false;
  let terms = 0;
  for (let node = sentence; node >= 0; node--) {
    if (!reached[node]) continue;
    const kind = formulas.kind(node);
    if (kind === Kind.Exists) return Infinity;
    isGround &&= kind !== Kind.Variable;
    hasOperations ||= kind === Kind.Function && formulas.arity(node) > 0;
    if (kind === Kind.Function) terms++;
    for (const arg of formulas.args(node)) reached[arg] = 1;
  }
  const constants = relations.filter(({ isFunction, places }) => isFunction && places === 1).length;
  return hasOperations && !isGround ? Infinity : Math.max(1, constants + (hasOperations ? terms : 0));
}

function* modelOf(
  problem: GoedelProblem,
  chain: Rational[],
  levels: Levels,
  grounding: Grounding,
  budget: Budget,
): Task<Model> {
  const { symbols } = problem.formulas;
  const { size } = grounding;
  const keyOf = (symbol: SymbolId, cell: number): string =>
    entryKey(modelName(symbols, symbol), tupleAt(cell, symbols.arity(symbol), size));
  const domain = Array.from({ length: size }, (_, element) => elementName(element));
  const values: Record<string, string> = {};
  const functions: Record<string, string> = {};
  for (const [symbol, relations] of levels.predicates) {
    for (let cell = 0; cell < size ** symbols.arity(symbol); cell++) {
      if (budget.due(32)) yield;
      const rank = relations.findLastIndex((relation) => grounding.holds(relation, cell)) + 1;
      const isDiagonal = symbol === EQUALS && cell % (size + 1) === 0;
      if (rank > 0 && !isDiagonal) setEntry(values, keyOf(symbol, cell), showRational(chain[rank]));
    }
  }
  for (const [symbol, relation] of levels.functions) {
    for (let cell = 0; cell < size ** symbols.arity(symbol); cell++) {
      if (budget.due(32)) yield;
      const element = domain.findIndex((_, result) => grounding.holds(relation, cell * size + result));
      setEntry(functions, keyOf(symbol, cell), domain[element]);
    }
  }
  return { values, domain, functions };
}
