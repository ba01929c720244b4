import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Kind } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS, modelName, type SymbolId } from "../../../../formula/symbols.js";
import type { Context } from "../../../../kernel/engine.js";
import { setEntry, type Model } from "../../../../kernel/model.js";
import type { GoedelProblem } from "../../problem.js";
import { elementName, entryKey, tupleAt } from "../../semantics/structure.js";
import { ClassicalFormulas } from "./classical-formulas.js";
import { flatten, type FlatClause, type FlatSentence, type FlatConjunct } from "./flatten.js";
import { Grounding, TooLarge, type FlatTheory } from "./grounding.js";
import { LevelTranslation } from "./level-translation.js";
import { QuantifierScopes } from "./quantifier-scopes.js";
import { inferSorts } from "./sorts.js";
import { trampoline, type Recursion } from "./trampoline.js";
import { ViolationFinder } from "./violations.js";

/** The memory that one subformula takes at one level before grounding: its translations, memo entries and clauses. */
const BYTES_PER_TRANSLATED_NODE = 400;

/** A conjunct with more instances than this is at first ground only where a candidate model violates it. */
const EAGER_INSTANCES = 10_000;

/** A countermodel, or why there is none to find: no size can have one, or the next one does not fit in memory. */
export type ChainResult = Model | "exhausted" | "too large";

/**
 * Looks for a countermodel over one chain of truth values. The problem is translated to classical flat clauses once,
 * and these are then ground over domains of growing size.
 */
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
  const classical = new ClassicalFormulas(budget);
  const translation = new LevelTranslation(problem, chain, classical);
  const scopes = new QuantifierScopes(classical, budget);
  let sentence = yield* trampoline(translation.sentence(), budget);
  for (const deep of [false, true]) {
    sentence = yield* trampoline(scopes.skolemize(sentence, deep), budget);
    sentence = yield* trampoline(scopes.miniscope(sentence), budget);
  }
  const enough = enoughElements(classical, sentence);
  const { conjuncts, definitions } = yield* flatten(classical, sentence, budget);
  const widths = yield* widthsOf({ conjuncts, definitions }, budget);
  conjuncts.sort((a, b) => (widths.get(a) as number) - (widths.get(b) as number));
  const clauses = conjuncts.flatMap((conjunct) => conjunct.clauses).concat([...definitions.values()].flat());
  const { relations } = classical;
  const { objects } = translation;
  const similarity = translation.predicates.get(EQUALS)?.[0];
  const linked = similarity === undefined ? objects : [...objects, similarity];
  const sorts = yield* inferSorts(relations, clauses, linked, budget);
  const violations = new ViolationFinder(classical, budget);
  objects.sort((a, b) => a - b);
  const theory: FlatTheory = { relations, conjuncts, definitions, widths, violations, sorts, objects, similarity };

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
    return yield* modelOf(problem, chain, translation, grounding, budget);
  }
  return "exhausted";
}

/** For each conjunct, the most variables in any of its clauses or in a definition that they need. */
function* widthsOf({ conjuncts, definitions }: FlatSentence, budget: Budget): Task<Map<FlatConjunct, number>> {
  const known = new Map<readonly FlatClause[], number>();
  function* widthOf(clauses: readonly FlatClause[]): Recursion {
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
  const widths = new Map<FlatConjunct, number>();
  for (const conjunct of conjuncts) widths.set(conjunct, yield* trampoline(widthOf(conjunct.clauses), budget));
  return widths;
}

/**
 * A size past which no first model can appear, or infinity. A model of a universal sentence can be cut down to the
 * elements that its ground terms name. These are finitely many if it has no functions but constants, or no variables.
 */
function enoughElements({ formulas, relations }: ClassicalFormulas, sentence: number): number {
  const reached = new Uint8Array(formulas.count);
  reached[sentence] = 1;
  let isGround = true;
  let hasFunctions = false;
  let terms = 0;
  for (let node = sentence; node >= 0; node--) {
    if (!reached[node]) continue;
    const kind = formulas.kind(node);
    if (kind === Kind.Exists) return Infinity;
    isGround &&= kind !== Kind.Variable;
    hasFunctions ||= kind === Kind.Function && formulas.arity(node) > 0;
    if (kind === Kind.Function) terms++;
    for (const arg of formulas.args(node)) reached[arg] = 1;
  }
  const constants = relations.filter(({ isFunction, places }) => isFunction && places === 1).length;
  return hasFunctions && !isGround ? Infinity : Math.max(1, constants + (hasFunctions ? terms : 0));
}

/** Reads the solver's assignment as a model. An atom has the value of the highest level whose predicate holds. */
function* modelOf(
  problem: GoedelProblem,
  chain: Rational[],
  translation: LevelTranslation,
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
  for (const [symbol, relations] of translation.predicates) {
    for (let cell = 0; cell < size ** symbols.arity(symbol); cell++) {
      if (budget.due(32)) yield;
      const rank = relations.findLastIndex((relation) => grounding.holds(relation, cell)) + 1;
      if (globalThis.CHECKS_INVARIANTS) {
        const reached = relations.filter((relation) => grounding.holds(relation, cell));
        invariant(reached.length === rank, "an atom that reaches a level reaches all levels below it");
      }
      const isDiagonal = symbol === EQUALS && cell % (size + 1) === 0;
      if (rank > 0 && !isDiagonal) setEntry(values, keyOf(symbol, cell), showRational(chain[rank]));
    }
  }
  for (const [symbol, relation] of translation.functions) {
    for (let cell = 0; cell < size ** symbols.arity(symbol); cell++) {
      if (budget.due(32)) yield;
      const element = domain.findIndex((_, result) => grounding.holds(relation, cell * size + result));
      setEntry(functions, keyOf(symbol, cell), domain[element]);
    }
  }
  return { values, domain, functions };
}
