import { IntList } from "../../../../../base/arrays.js";
import type { Budget } from "../../../../../base/budget.js";
import { invariant } from "../../../../../base/invariant.js";
import type { ActiveSet } from "../indexes/active.js";
import { Subsumption } from "../indexes/subsumption.js";
import type { ActiveClause } from "../terms/active-clause.js";
import {
  after,
  cellOf,
  MAX_TERM_CELLS,
  second,
  sideOf,
  SYMBOL_BITS,
  SYMBOL_MASK,
  type PackedClause,
} from "../terms/cells.js";
import { ClauseBuffer } from "../terms/clause-buffer.js";
import { Matcher } from "../terms/matcher.js";
import { InferenceRules } from "./inference-rules.js";
import { KIND_BITS, POSITION_BITS, type StepKind } from "./steps.js";

/**
 * Derives one clause at a time, step by step. A rule reads `current` and builds `next`, `record` notes the step, and
 * `advance` moves on. The record holds positions and no substitutions: those are found again, for the few steps of a
 * proof, by running the same code on the same clauses.
 */
export class ClauseDeriver {
  readonly rules: InferenceRules;
  readonly matcher: Matcher;
  readonly subsumption: Subsumption;
  readonly derivation = new IntList();
  current: ClauseBuffer;
  /** Where a rule builds the next clause. */
  next: ClauseBuffer;
  /** Set once a conclusion has been dropped for its size. */
  hasDroppedClause = false;
  /** The right side of the last rewriting tried. */
  readonly image = new Int32Array(MAX_TERM_CELLS);
  private imageLength = 0;

  constructor(
    readonly active: ActiveSet,
    public budget: Budget,
  ) {
    const { signature, calculus } = active;
    this.rules = new InferenceRules(signature, calculus.thresholds);
    this.matcher = new Matcher(signature);
    this.subsumption = new Subsumption(this.matcher);
    this.current = new ClauseBuffer(signature, this.rules.unifier);
    this.next = new ClauseBuffer(signature, this.rules.unifier);
  }

  startFrom(origin: number): void {
    this.derivation.length = 0;
    this.derivation.push(origin);
  }

  record(kind: StepKind, partner = -1, a = 0, b = 0, c = 0): void {
    if (globalThis.CHECKS_INVARIANTS) invariant((a | b) >> POSITION_BITS === 0, "a step's positions fit their bits");
    this.derivation.push((partner << KIND_BITS) | kind);
    this.derivation.push((b << POSITION_BITS) | a);
    this.derivation.push(c);
  }

  /** `Subsumption.relate`, under the budget. */
  relate(general: ActiveClause, target: PackedClause): number {
    const { subsumption } = this;
    const { attempts } = subsumption;
    const relation = subsumption.relate(general, target);
    this.budget.poll(4 * (subsumption.attempts - attempts));
    return relation;
  }

  /** Makes `next` the current clause, unless it has overflowed. */
  advance(): boolean {
    const { next } = this;
    this.budget.poll(2 * next.length);
    if (next.overflowed) {
      this.hasDroppedClause = true;
      return false;
    }
    this.next = this.current;
    this.current = next;
    return true;
  }

  /**
   * Matches a side of a unit equation with the term at `at`, in the given literal, and puts the instance of the other
   * side in `image`. A fuzzy equation must hold at the literal's threshold.
   */
  matchForRewriting(unit: ActiveClause, side: number, { cells }: PackedClause, literal: number, at: number): boolean {
    const { matcher } = this;
    matcher.start(unit.cells, cells);
    if (!matcher.match(sideOf(unit.cells, 0, side), at)) return false;
    if (!this.rules.isIdentity(unit.cells, 0) && !matcher.matchAbove(second(unit.cells, 0), second(cells, literal))) {
      return false;
    }
    this.imageLength = 0;
    return this.addToImage(sideOf(unit.cells, 0, 1 - side));
  }

  /** Puts `image` in place of a term of the current clause. The image is no larger, since it is the smaller term. */
  rewrite(literal: number, at: number): void {
    const { current, image, imageLength } = this;
    const { cells } = current;
    const end = after(cells, at);
    const shrink = end - at - imageLength;
    if (globalThis.CHECKS_INVARIANTS) invariant(shrink >= 0, "rewriting in place never lengthens a term");
    for (let outer = literal; outer < at; outer++) if (after(cells, outer) > at) cells[outer] -= shrink << SYMBOL_BITS;
    for (let i = 0; i < imageLength; i++) cells[at + i] = image[i];
    if (shrink > 0) current.remove(at + imageLength, end);
  }

  private addToImage(term: number): boolean {
    const { image } = this;
    const { pattern, target, bindings } = this.matcher;
    const cell = pattern[term];
    const start = this.imageLength;
    if (cell < 0) {
      const from = bindings[~cell];
      if (from < 0 || start + after(target, from) - from > image.length) return false;
      for (let at = from, end = after(target, from); at < end; at++) image[this.imageLength++] = target[at];
      return true;
    }
    if (++this.imageLength > image.length) return false;
    for (let arg = term + 1; arg < after(pattern, term); arg = after(pattern, arg))
      if (!this.addToImage(arg)) return false;
    image[start] = cellOf(cell & SYMBOL_MASK, this.imageLength - start);
    return true;
  }
}
