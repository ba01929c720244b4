import { IntList, withRoom } from "../../../base/arrays.js";
import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import type { Literal } from "../core/arena.js";
import { ProofRule, citesSteps, type ProofLog } from "../proof/proof-log.js";
import { PRIVATE, type LiteralNames } from "./encoding.js";

/** The words of a published step. Its literals and the references to its premises follow. */
const enum Entry {
  Rule,
  Author,
  /** How many steps its author had published before. */
  Serial,
  Size,
  Premises,
  Literals,
}
/** What `ProofLog` puts between groups of premises. */
const SEPARATOR = -1;
/** A copy takes at least this many words of the commons at a time. */
const BLOCK_WORDS = 4096;

/**
 * Lets a certificate rest on what other copies derived. A copy that hands on a clause first publishes its derivation in
 * the commons, each step at most once. The receiver only notes a reference to it, and the winner fetches in the end what
 * its refutation needs. A reference is a step of the encoding, which all copies have, or names a published step.
 */
export class SharedProof {
  /** By later step of this log: one more than its reference, or `PRIVATE`, or 0 before it is published. */
  private references = new Int32Array(16);
  private readonly first: number;
  /** By serial number: the step of this log that was published. */
  private readonly published = new IntList();
  /** The free part of this copy's block of the commons. */
  private free = 0;
  private blockEnd = 0;
  /** No step before this one rests on a foreign step. */
  private firstForeign = Infinity;
  /** While fetching, one more than the step that stands for each: of this log from `firstForeign` on, and by author and serial. */
  private ownSteps = new Int32Array(0);
  private readonly fetchedSteps: Int32Array[] = [];
  private readonly stack = new IntList();
  private readonly clause = new IntList();

  constructor(
    private readonly author: number,
    private readonly names: LiteralNames,
    private readonly log: ProofLog,
    private readonly budget: Budget,
  ) {
    this.first = names.encoding.steps;
    log.withForeignSteps = (last) => this.fetch(last);
  }

  /** A reference to the step for other copies, or `PRIVATE` if its derivation cannot be put in their terms. */
  publish(last: number): number {
    const { log, stack } = this;
    const { items } = log;
    this.references = withRoom(this.references, log.count - this.first);
    stack.length = 0;
    for (stack.push(last); stack.length > 0;) {
      const height = stack.length;
      const step = stack.items[height - 1];
      if (this.referenceOf(step) === undefined && citesSteps(log.rule(step))) {
        const [start, end] = [log.detailsStart(step), log.end(step)];
        for (let at = start; at < end; at++) if (this.referenceOf(items[at]) === undefined) stack.push(items[at]);
        this.budget.poll(end - start);
      }
      if (stack.length > height) continue;
      if (this.referenceOf(stack.pop()) !== undefined) continue;
      const reference = this.write(step);
      this.references[step - this.first] = reference === PRIVATE ? PRIVATE : reference + 1;
    }
    return this.referenceOf(last) as number;
  }

  /** A step of this log that stands for another copy's. */
  cite(reference: number, literals: ArrayLike<Literal> = [], size = literals.length): number {
    if (reference < this.first) return reference;
    const step = this.log.add(ProofRule.Foreign, literals, size);
    this.log.detail(reference);
    this.firstForeign = Math.min(this.firstForeign, step);
    return step;
  }

  private referenceOf(step: number): number | undefined {
    if (step < this.first) return step;
    const stored = this.references[step - this.first];
    return stored === 0 ? undefined : stored === PRIVATE ? PRIVATE : stored - 1;
  }

  /** Publishes a step whose premises have references. */
  private write(step: number): number {
    const { log, names } = this;
    const { items } = log;
    const rule = log.rule(step);
    const [literals, details] = [log.literalsStart(step), log.detailsStart(step)];
    if (rule === ProofRule.Foreign) return items[details];
    // The details of any other axiom are in its own copy's terms.
    if (!citesSteps(rule) && rule !== ProofRule.TheoryLemma) return PRIVATE;
    const end = citesSteps(rule) ? log.end(step) : details;
    const length = Entry.Literals + end - literals;
    if (!this.makeRoom(length)) return PRIVATE;
    const entry = this.free;
    const words = names.commons.wordsTo(entry + length);
    for (let at = literals, to = entry + Entry.Literals; at < end; at++, to++) {
      words[to] = at < details ? names.exported(items[at]) : (this.referenceOf(items[at]) as number);
      if (words[to] === PRIVATE) return PRIVATE;
    }
    words[entry + Entry.Rule] = rule;
    words[entry + Entry.Author] = this.author;
    words[entry + Entry.Serial] = this.published.length;
    words[entry + Entry.Size] = details - literals;
    words[entry + Entry.Premises] = end - details;
    this.published.push(step);
    this.free += length;
    return this.first + entry;
  }

  private makeRoom(length: number): boolean {
    if (this.free + length <= this.blockEnd) return true;
    const size = Math.max(length, BLOCK_WORDS);
    const block = this.names.commons.allocate(size);
    if (block >= 0) [this.free, this.blockEnd] = [block, block + size];
    return block >= 0;
  }

  /**
   * Appends to the log a derivation of a step that cites no foreign one, and returns its last step. It walks over nodes:
   * a step of this log, or, below `SEPARATOR`, the negated offset of another copy's entry.
   */
  private *fetch(last: number): Task<number> {
    const { stack, budget } = this;
    if (last < this.firstForeign) return last;
    this.ownSteps = new Int32Array(last + 1 - this.firstForeign);
    stack.length = 0;
    for (stack.push(last); stack.length > 0;) {
      const height = stack.length;
      const node = stack.items[height - 1];
      if (this.stepFor(node) === PRIVATE) {
        if (node < 0) this.fetchEntry(-node);
        else this.restate(node);
      }
      if (stack.length === height) stack.pop();
      if (budget.due(8)) yield;
    }
    return this.stepFor(last);
  }

  /** The step that stands for a node and rests on no foreign one, or `PRIVATE` if there is none yet. */
  private stepFor(node: number): number {
    if (node >= SEPARATOR && node < this.firstForeign) return node;
    if (node >= 0) return (this.ownSteps[node - this.firstForeign] || PRIVATE + 1) - 1;
    const words = this.names.commons.wordsTo(Entry.Literals - node);
    const serial = words[Entry.Serial - node];
    return (this.stepsOf(words[Entry.Author - node], serial)[serial] || PRIVATE + 1) - 1;
  }

  private stepsOf(author: number, serial: number): Int32Array {
    return (this.fetchedSteps[author] = withRoom(this.fetchedSteps[author] ?? new Int32Array(16), serial + 1));
  }

  /** Puts a node on the stack if it has no step yet. */
  private need(node: number): void {
    if (this.stepFor(node) === PRIVATE) this.stack.push(node);
  }

  /** Gives a step of this log its new premises, or asks for those that are missing. */
  private restate(step: number): void {
    const { log, stack } = this;
    const { items } = log;
    const [rule, details, height] = [log.rule(step), log.detailsStart(step), stack.length];
    const end = citesSteps(rule) ? log.end(step) : details;
    let restated = step;
    let isChanged = false;
    if (rule === ProofRule.Foreign) this.need(this.nodeOf(items[details]));
    for (let at = details; at < end; at++) {
      this.need(items[at]);
      isChanged ||= this.stepFor(items[at]) !== items[at];
    }
    if (stack.length > height) return;
    if (rule === ProofRule.Foreign) restated = this.stepFor(this.nodeOf(items[details]));
    else if (isChanged) {
      // The log may move as it grows, so the step is copied out first.
      const { clause } = this;
      const start = log.literalsStart(step);
      clause.length = 0;
      for (let at = start; at < end; at++) clause.push(items[at]);
      restated = log.add(rule, clause.items, details - start);
      for (let at = details - start; at < clause.length; at++) log.detail(this.stepFor(clause.items[at]));
    }
    this.ownSteps[step - this.firstForeign] = restated + 1;
  }

  /** The same for a published step of another copy. */
  private fetchEntry(entry: number): void {
    const { log, stack, names, clause } = this;
    const header = names.commons.wordsTo(entry + Entry.Literals);
    const details = entry + Entry.Literals + header[entry + Entry.Size];
    const end = details + header[entry + Entry.Premises];
    const words = names.commons.wordsTo(end);
    const height = stack.length;
    for (let at = details; at < end; at++) this.need(this.nodeOf(words[at]));
    if (stack.length > height) return;
    clause.length = 0;
    for (let at = entry + Entry.Literals; at < details; at++) clause.push(names.imported(words[at], true));
    const step = log.add(words[entry + Entry.Rule], clause.items, clause.length);
    for (let at = details; at < end; at++) log.detail(this.stepFor(this.nodeOf(words[at])));
    const serial = words[entry + Entry.Serial];
    this.stepsOf(words[entry + Entry.Author], serial)[serial] = step + 1;
  }

  private nodeOf(reference: number): number {
    if (reference < this.first) return reference;
    const entry = reference - this.first;
    const words = this.names.commons.wordsTo(entry + Entry.Literals);
    return words[entry + Entry.Author] === this.author ? this.published.items[words[entry + Entry.Serial]] : -entry;
  }
}
