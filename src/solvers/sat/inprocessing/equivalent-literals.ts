import { IntList } from "../../../base/arrays.js";
import { Word, type ClauseRef } from "../core/arena.js";
import { ProofRule } from "../proof/proof-log.js";
import type { Solver } from "../solver.js";
import { Exclusions } from "./exclusions.js";
import { removeFixedLiterals } from "./fixed-literals.js";

/** Clauses of more words are not examined, since this technique cannot pause. */
const MAX_WORDS = 3_000_000;

/**
 * Replaces a variable by an earlier one that two binary clauses make equivalent to it.
 *
 *   ¬x ∨ y,  x ∨ ¬y,  C ∨ y  gives  C ∨ x,  and likewise for ¬y
 *
 * The two clauses stay, so y keeps its meaning until elimination removes it. A variable that is equivalent to a negation
 * is left alone: its clauses say that just one of two literals is true, which counting needs to see.
 */
export function mergeEquivalents({ database, core, budget }: Solver): void {
  if (core.arena.end > MAX_WORDS) return;
  const given = removeFixedLiterals(database);
  const exclusions = new Exclusions(core, given);
  const images = imagesUnder(exclusions, core.variables);
  budget.poll(given.length);
  if (images.size === 0) return;
  const { arena } = core;
  const log = database.tracer?.log;
  const clause = new IntList();
  const isDefinition = (ref: ClauseRef): boolean => {
    const [first, second] = arena.literals(ref);
    return (
      arena.words[ref + Word.Size] === 2 && (images.get(first) === (second ^ 1) || images.get(second) === (first ^ 1))
    );
  };
  for (const ref of given) {
    const literals = arena.literals(ref);
    if (!literals.some((literal) => images.has(literal)) || isDefinition(ref)) continue;
    clause.length = 0;
    for (const literal of literals) clause.push(images.get(literal) ?? literal);
    const step = log?.add(ProofRule.Resolve, clause.items, clause.length) ?? 0;
    for (const literal of log ? literals : []) {
      const image = images.get(literal);
      if (image !== undefined) log?.detail(exclusions.stepOf(literal, image ^ 1));
    }
    log?.detail(arena.words[ref + Word.Step]);
    arena.discard(ref);
    database.add(clause.items, clause.length, 0, step);
    budget.poll(4 * clause.length);
  }
  database.tracer?.settle();
  core.collect();
}

/** By literal: the one that replaces it, which is itself not replaced. */
function imagesUnder(exclusions: Exclusions, variables: number): Map<number, number> {
  const images = new Map<number, number>();
  // By positive literal: the last literal that was found to imply it.
  const impliedBy = new Int32Array(2 * variables).fill(-1);
  for (let literal = 0; literal < 2 * variables; literal += 2) {
    if (!exclusions.has(literal) || !exclusions.has(literal + 1)) continue;
    for (const excluded of exclusions.of(literal)) if (excluded & 1) impliedBy[excluded ^ 1] = literal;
    const image = exclusions
      .of(literal + 1)
      .find((each) => each < literal && impliedBy[each] === literal && !images.has(each));
    if (image !== undefined) images.set(literal, image).set(literal + 1, image + 1);
  }
  return images;
}
