import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { ProofRule, type ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { ComparisonRule } from "../propositional/comparison-rule.js";
import type { Comparisons, Justification } from "../propositional/comparisons.js";
import type { Claim, LayerRules } from "./layer-rules.js";
import type { Naming } from "./naming.js";

const NO_LITERAL = -1;
const NO_STEP = -1;

/** A clause of up to two literals and one claim, which is to be replaced by each of the claim's clauses in turn. */
const enum Pending {
  Node,
  Claim,
  First,
  Second,
  /** The step that proves the clause. A definition, whose only literal denies the claim, needs none. */
  Step,
  /** How many of the claim's clauses are done, and how many it has. */
  Done,
  Count,
  Size,
}

/**
 * Translates formulas over a finite scale to plain SAT. A variable says c ≤ F, for a subformula F and a truth value c
 * above 0, and the variables of one c are a layer. Only the claims that some clause makes are unfolded, by `LayerRules`,
 * and only those that `Naming` picks get a variable. A proof has variables for the others too, and resolves them away.
 */
export class LayerEncoding {
  readonly top: number;
  private readonly constants: Formula[];
  /** By formula: where its slots start, less one. It has one for each level. */
  private readonly rows: Int32Array;
  /** By slot: its literal plus one, or 0. */
  private readonly literals: Int32Array;
  /** By slot: the bit 1 if its claim to hold is still to be unfolded, and 2 for its claim to fail; 4 and 8 once needed. */
  private readonly needs: Uint8Array;
  private readonly pending = new IntList();
  private readonly clause = new IntList();
  /** The positions in `rules.parts` of the claims that stay in the clause. */
  private readonly named = new IntList();
  /** The steps that the clause is resolved from, outermost first. */
  private readonly hints = new IntList();

  constructor(
    private readonly formulas: Formulas,
    private readonly comparisons: Comparisons,
    private readonly rules: LayerRules,
    private readonly naming: Naming,
    private readonly polarities: Uint8Array,
    private readonly budget: Budget,
  ) {
    const top = (this.top = rules.top);
    this.constants = rules.values.map((value) => formulas.constant(value));
    this.rows = new Int32Array(polarities.length);
    let slots = 0;
    for (let node = 0; node < polarities.length; node++) {
      this.rows[node] = slots - 1;
      if (polarities[node] !== 0) slots += top;
    }
    this.literals = new Int32Array(slots);
    this.needs = new Uint8Array(slots);
  }

  /** The literal for c ≤ F at this level, or −1 if it has none. */
  at(node: Formula, level: number): Literal {
    return this.literals[this.rows[node] + level] - 1;
  }

  /** The level of an atom in the solver's last model. */
  levelOf(atom: Formula): number {
    let level = this.polarities[atom] === 0 || this.at(atom, 1) < 0 ? 0 : this.top;
    while (level > 0 && !this.comparisons.solver.isTrue(this.at(atom, level))) level--;
    return level;
  }

  /** The literal of a claim, which the next `define` will tie to the formula's parts. */
  need(node: Formula, claim: Claim): Literal {
    const slot = this.rows[node] + (claim >> 1);
    if (!(this.needs[slot] & (4 << (claim & 1)))) this.needs[slot] |= 5 << (claim & 1);
    return this.literalOf(node, claim);
  }

  /** States a claim. Call `drain` before the next one. */
  give(node: Formula, claim: Claim, why: Justification): void {
    const { comparisons, hints, rules } = this;
    hints.length = rules.parts.length = this.clause.length = 0;
    if (comparisons.log) hints.push(comparisons.logGiven(this.literalOf(node, claim), node, why));
    rules.parts.push(node);
    rules.parts.push(claim);
    this.finishClause();
    // Other clauses may deny a premise at a lower level, and should not have to find that out from its parts.
    if (!this.naming.isShared(node) || !this.naming.needsName(node, claim) || claim & 1) return;
    for (let lower = claim - 2; lower >= 2; lower -= 2)
      comparisons.add(ComparisonRule.Order, 0, this.literalOf(node, claim) ^ 1, this.literalOf(node, lower));
  }

  /** Adds pending clauses. Returns false if it stopped because the task should yield. */
  drain(): boolean {
    while (this.pending.length > 0) {
      this.unfoldNext();
      if (this.budget.due(8 + 4 * this.rules.parts.length)) return false;
    }
    return true;
  }

  /** Unfolds the claims that have variables, from the top of the formulas down. */
  *define(): Task<void> {
    const { formulas, polarities, needs, rows, top } = this;
    for (let node = polarities.length - 1; node >= 0; node--) {
      if (polarities[node] === 0 || formulas.kind(node) === Kind.Atom) continue;
      // A claim to hold leads to the level below, and a claim to fail leads to the top.
      for (let turn = 0; turn < 2 * top; turn++) {
        const claim = turn < top ? 2 * (top - turn) : 2 * (turn - top) + 3;
        if (!(needs[rows[node] + (claim >> 1)] & (1 << (claim & 1)))) continue;
        needs[rows[node] + (claim >> 1)] ^= 1 << (claim & 1);
        this.postpone(node, claim, this.literalOf(node, claim) ^ 1, NO_LITERAL, NO_STEP);
        while (!this.drain()) yield;
      }
      if (globalThis.CHECKS_INVARIANTS)
        invariant(
          needs.subarray(rows[node] + 1, rows[node] + 1 + top).every((need) => !(need & 3)),
          "every needed claim is unfolded",
        );
      if (this.budget.due(top)) yield;
    }
  }

  private literalOf(node: Formula, claim: Claim): Literal {
    const { literals, comparisons, constants } = this;
    const row = this.rows[node];
    if (literals[row + (claim >> 1)] === 0) {
      if (this.formulas.kind(node) === Kind.Atom) this.addAtom(node);
      else literals[row + (claim >> 1)] = comparisons.unlisted(constants[claim >> 1], node) + 1;
    }
    return literals[row + (claim >> 1)] - 1 + (claim & 1);
  }

  /** An atom that holds at a level holds at the lower ones. */
  private addAtom(atom: Formula): void {
    const { comparisons } = this;
    for (let level = 1; level <= this.top; level++) {
      const literal = comparisons.unlisted(this.constants[level], atom);
      this.literals[this.rows[atom] + level] = literal + 1;
      if (level > 1) comparisons.add(ComparisonRule.Order, 0, literal ^ 1, literal - 2);
    }
  }

  private postpone(node: Formula, claim: Claim, first: Literal, second: Literal, step: number): void {
    const { pending } = this;
    const count = this.rules.clauseCount(node, claim);
    if (count === 0) return;
    pending.push(node);
    pending.push(claim);
    pending.push(first);
    pending.push(second);
    pending.push(step);
    pending.push(0);
    pending.push(count);
  }

  private unfoldNext(): void {
    const { pending, clause, hints } = this;
    const { items } = pending;
    const at = pending.length - Pending.Size;
    const index = items[at + Pending.Done]++;
    if (index + 1 === items[at + Pending.Count]) pending.length = at;
    hints.length = clause.length = this.rules.parts.length = 0;
    if (items[at + Pending.First] !== NO_LITERAL) clause.push(items[at + Pending.First]);
    if (items[at + Pending.Second] !== NO_LITERAL) clause.push(items[at + Pending.Second]);
    if (items[at + Pending.Step] !== NO_STEP) hints.push(items[at + Pending.Step]);
    this.unfold(items[at + Pending.Node], items[at + Pending.Claim], index);
    this.finishClause();
  }

  /** Appends a clause of the claim to `rules.parts`, and logs it. */
  private unfold(node: Formula, claim: Claim, index: number): void {
    const { rules } = this;
    const { log } = this.comparisons;
    const from = rules.parts.length;
    rules.unfold(node, claim, index);
    if (!log) return;
    const { items, length } = rules.parts;
    const literals = [this.literalOf(node, claim) ^ 1];
    for (let at = from; at < length; at += 2) literals.push(this.literalOf(items[at], items[at + 1]));
    this.hints.push(log.add(rules.rule, literals));
    log.detail(rules.detail);
  }

  /**
   * Completes `clause` with the claims in `rules.parts`. One without a name is replaced by its only clause. If it has
   * several, they are each joined with the rest of the clause, provided that this is short; otherwise it gets a name.
   */
  private finishClause(): void {
    const { rules, naming, named, clause } = this;
    const { parts } = rules;
    const { log, solver } = this.comparisons;
    let split = -1;
    let splitCount = 0;
    named.length = 0;
    for (let at = 0; at < parts.length; at += 2) {
      const node = parts.items[at];
      const claim = parts.items[at + 1];
      if (naming.needsName(node, claim)) {
        const literal = this.at(node, claim >> 1);
        const value = literal < 0 ? 0 : solver.core.values[literal + (claim & 1)];
        if (value > 0 && this.formulas.kind(node) === Kind.Atom) return;
        named.push(at);
        continue;
      }
      const count = rules.clauseCount(node, claim);
      if (count === 0) return;
      if (count === 1) this.unfold(node, claim, 0);
      else if (split >= 0) named.push(at);
      else {
        split = at;
        splitCount = count;
      }
    }
    const { items } = parts;
    for (let i = 0; i < named.length; i++) clause.push(this.need(items[named.items[i]], items[named.items[i] + 1]));
    const { length } = clause;
    if (split >= 0 && length <= (splitCount === 2 ? 2 : 1)) {
      if (log) clause.push(this.literalOf(items[split], items[split + 1]));
      const first = length > 0 ? clause.items[0] : NO_LITERAL;
      const second = length > 1 ? clause.items[1] : NO_LITERAL;
      return this.postpone(items[split], items[split + 1], first, second, log ? this.resolve(log) : NO_STEP);
    }
    if (split >= 0) clause.push(this.need(items[split], items[split + 1]));
    this.comparisons.addLogged(clause, log ? this.resolve(log) : 0);
  }

  /** The step of `clause`. */
  private resolve(log: ProofLog): number {
    const { hints, clause } = this;
    if (hints.length === 1) return hints.items[0];
    const step = log.add(ProofRule.Resolve, clause.items, clause.length);
    for (let i = hints.length - 1; i >= 0; i--) log.detail(hints.items[i]);
    return step;
  }
}
