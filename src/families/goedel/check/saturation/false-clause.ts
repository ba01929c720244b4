import type { Budget } from "../../../../base/budget.js";
import { ONE, ZERO } from "../../../../formula/rational.js";
import { KnownInequalities } from "../first-order/known-inequalities.js";
import type { Reading } from "../first-order/reading.js";
import {
  isAtom,
  isThreshold,
  isVariable,
  MIRROR,
  variablesOf,
  type Clause,
  type Literal,
  type Term,
} from "../first-order/terms.js";
import { atomOf, holds, isEquation, orientationsOf } from "./literals.js";
import { instancesOf, matches, type Substitution } from "./unification.js";

/** Subsumption is NP-complete. A test that takes more steps fails, which can only reject a certificate. */
const MAX_STEPS = 100_000;

/** What follows if a clause is false, for some fixed values of its variables. */
export class FalseClause {
  /** Equations stay out of it: whether two objects differ is still to be shown. */
  private readonly known: KnownInequalities;
  /** The sides of its literals that are no atoms, and the thresholds that these are made from. */
  private readonly bounds: Set<Term>;
  private steps = 0;

  constructor(
    private readonly reading: Reading,
    private readonly literals: Clause,
    private readonly budget: Budget,
  ) {
    this.known = new KnownInequalities(reading, budget);
    for (const literal of literals) if (!isEquation(literal)) this.known.deny(literal);
    this.bounds = new Set([reading.root, ...literals.flatMap(({ args }) => args.filter((side) => !isAtom(side)))]);
    for (const { head, args } of this.bounds) if (head === MIRROR || head.kind === "below") this.bounds.add(args[0]);
  }

  /** Whether it cannot be false, whatever the atoms and however the thresholds are ordered. */
  isImpossible(): boolean {
    const { known, literals } = this;
    const { terms } = this.reading;
    return literals.some((literal) => {
      if (isEquation(literal)) {
        const [[s, t]] = orientationsOf(literal);
        return holds(literal) && (s === t || literals.includes(terms.converse(literal)));
      }
      const [low, high] = literal.args;
      if (!known.atMost(low, high)) return false;
      const all = [low, ...this.bounds, terms.constant(ZERO), terms.constant(ONE)];
      const tied = all.filter((side) => known.atMost(low, side) && known.atMost(side, low));
      return tied.some((s) => tied.some((t) => surelyDiffer(s, t)));
    });
  }

  /** Whether an instance of `general` is false too, whose literals on atoms go one to one to those of this clause. */
  isSubsumedBy(general: Clause): boolean {
    const { literals } = this;
    const onAtoms = general.filter((literal) => atomOf(literal));
    const fits = (pattern: Literal, target: Literal): boolean =>
      holds(pattern) === holds(target) && atomOf(pattern)?.head === atomOf(target)?.head;
    this.budget.poll(general.length);
    if (!onAtoms.every((pattern) => literals.some((target) => fits(pattern, target)))) return false;
    this.steps = MAX_STEPS;
    const taken = new Set<number>();
    const place = (index: number, substitution: Substitution): boolean => {
      if (index === onAtoms.length) return this.falsify(general, 0, substitution);
      return literals.some((target, position) => {
        if (taken.has(position) || !fits(onAtoms[index], target) || !this.step()) return false;
        taken.add(position);
        const ways = matches(atomOf(onAtoms[index]) as Term, atomOf(target) as Term, substitution);
        const isPlaced = ways.some((extended) => place(index + 1, extended));
        taken.delete(position);
        return isPlaced;
      });
    };
    return place(0, new Map());
  }

  /** Chooses thresholds that make the literals from `index` on false. Their atoms are matched already. */
  private falsify(general: Clause, index: number, substitution: Substitution): boolean {
    if (index === general.length) return true;
    const literal = general[index];
    if (isEquation(literal)) return this.falsify(general, index + 1, substitution);
    for (const first of this.choicesFor(literal.args[0], substitution)) {
      for (const second of this.choicesFor(literal.args[1], first)) {
        if (!this.step()) return false;
        const [instance] = instancesOf(this.reading.terms, [literal], second);
        if (this.known.isFalse(instance) && this.falsify(general, index + 1, second)) return true;
      }
    }
    return false;
  }

  /** The ways to bind all variables of a side so that it, or a threshold that it is made from, occurs here. */
  private choicesFor(side: Term, substitution: Substitution): Substitution[] {
    const variables = variablesOf(side);
    if (variables.every((variable) => substitution.has(variable))) return [substitution];
    const { rooted, terms } = this.reading;
    const thresholds = [...this.bounds].filter(isThreshold);
    const targets = rooted ? thresholds : thresholds.flatMap((w) => [w, terms.apply(MIRROR, [w])]);
    const choices: Substitution[] = [];
    for (let pattern = side; ; pattern = pattern.args[0]) {
      choices.push(...targets.flatMap((target) => matches(pattern, target, substitution)));
      if (pattern.head !== MIRROR && pattern.head.kind !== "below") break;
    }
    const unchanged = variables.map((variable): [Term, Term] => [variable, variable]);
    return [...choices, substitution].map((choice) => new Map([...unchanged, ...choice]));
  }

  private step(): boolean {
    this.budget.poll(20);
    return --this.steps > 0;
  }
}

/** Nothing ties with a threshold but that threshold, and different ground terms are different thresholds. */
function surelyDiffer(s: Term, t: Term): boolean {
  if (!isThreshold(s)) return isThreshold(t) || (!isAtom(s) && !isAtom(t) && s !== t);
  if (s.head === MIRROR && t.head === MIRROR) return surelyDiffer(s.args[0], t.args[0]);
  if (s.head.kind === "below" && s.args[0] === t) return true;
  return isThreshold(t) && s.head !== t.head && [s, t].every((side) => !isVariable(side) && side.head !== MIRROR);
}
