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
  /** Its number in the author's log. */
  Step,
  Size,
  Premises,
  Literals,
}
/** What `ProofLog` puts between groups of premises. */
const SEPARATOR = -1;

/**
 * Lets a certificate rest on what other copies derived. A copy that hands on a clause first publishes its derivation in
 * the commons, each step at most once. The receiver only notes a reference to it, and the winner fetches in the end what
 * its refutation needs. A reference is a step of the encoding, which all copies have, or names a published step.
 */
export class SharedProof {
  /** By later step of this log: one more than its reference, or `PRIVATE`, or 0 before it is published. */
  private references = new Int32Array(16);
  private readonly first: number;
  private readonly stack = new IntList();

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
    for (let at = literals; at < details; at++) if (names.exported(items[at]) === PRIVATE) return PRIVATE;
    for (let at = details; at < end; at++) if (this.referenceOf(items[at]) === PRIVATE) return PRIVATE;
    const entry = names.commons.allocate(Entry.Literals + end - literals);
    if (entry < 0) return PRIVATE;
    const words = names.commons.wordsTo(entry + Entry.Literals + end - literals);
    words[entry + Entry.Rule] = rule;
    words[entry + Entry.Author] = this.author;
    words[entry + Entry.Step] = step;
    words[entry + Entry.Size] = details - literals;
    words[entry + Entry.Premises] = end - details;
    let to = entry + Entry.Literals;
    for (let at = literals; at < details; at++) words[to++] = names.exported(items[at]);
    for (let at = details; at < end; at++) words[to++] = this.referenceOf(items[at]) as number;
    return this.first + entry;
  }

  /**
   * Appends to the log a derivation of a step that cites no foreign one, and returns its last step. It walks over nodes:
   * a step of this log, or, below `SEPARATOR`, the negated offset of another copy's entry.
   */
  private *fetch(last: number): Task<number> {
    const { log, stack, budget } = this;
    const ownSteps = new Int32Array(last + 1).fill(PRIVATE);
    const foreignSteps = new Map<number, number>();
    const stepOf = (node: number): number => {
      if (node < SEPARATOR) return foreignSteps.get(node) ?? PRIVATE;
      return node < this.first ? node : ownSteps[node];
    };
    const [clause, premises] = [new IntList(), new IntList()];
    stack.length = 0;
    for (stack.push(last); stack.length > 0;) {
      const height = stack.length;
      const node = stack.items[height - 1];
      if (stepOf(node) !== PRIVATE) {
        stack.pop();
        continue;
      }
      const rule = node < 0 ? this.readEntry(-node, clause, premises) : this.readStep(node, clause, premises);
      const cited = premises.view();
      for (const premise of cited) if (stepOf(premise) === PRIVATE) stack.push(premise);
      if (budget.due(8 + cited.length)) yield;
      if (stack.length > height) continue;
      let step = rule === ProofRule.Foreign ? stepOf(cited[0]) : node;
      if (rule !== ProofRule.Foreign && (node < 0 || cited.some((premise) => stepOf(premise) !== premise))) {
        step = log.add(rule, clause.items, clause.length);
        for (const premise of cited) log.detail(stepOf(premise));
      }
      if (node < 0) foreignSteps.set(node, step);
      else ownSteps[node] = step;
    }
    return stepOf(last);
  }

  /** Lists the literals and the cited nodes of a step of this log, and returns its rule. */
  private readStep(step: number, clause: IntList, premises: IntList): number {
    const { log } = this;
    const { items } = log;
    const [rule, details, end] = [log.rule(step), log.detailsStart(step), log.end(step)];
    clause.length = premises.length = 0;
    for (let at = log.literalsStart(step); at < details; at++) clause.push(items[at]);
    if (rule === ProofRule.Foreign) premises.push(this.nodeOf(items[details]));
    else if (citesSteps(rule)) for (let at = details; at < end; at++) premises.push(items[at]);
    return rule;
  }

  /** The same for a published step. */
  private readEntry(entry: number, clause: IntList, premises: IntList): number {
    const { names } = this;
    const header = names.commons.wordsTo(entry + Entry.Literals);
    const details = entry + Entry.Literals + header[entry + Entry.Size];
    const end = details + header[entry + Entry.Premises];
    const words = names.commons.wordsTo(end);
    clause.length = premises.length = 0;
    for (let at = entry + Entry.Literals; at < details; at++) clause.push(names.imported(words[at], true));
    for (let at = details; at < end; at++) premises.push(this.nodeOf(words[at]));
    return words[entry + Entry.Rule];
  }

  private nodeOf(reference: number): number {
    if (reference < this.first) return reference;
    const entry = reference - this.first;
    const words = this.names.commons.wordsTo(entry + Entry.Literals);
    return words[entry + Entry.Author] === this.author ? words[entry + Entry.Step] : -entry;
  }
}
