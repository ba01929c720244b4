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
    this.budget.poll(general.length);
    if (!onAtoms.every((pattern) => literals.some((target) => fits(pattern, target)))) return false;
    this.steps = MAX_STEPS;
    const taken = new Set<number>();
    const others = general.filter((literal) => !isEquation(literal));
    // Depth first, a literal at a time: the atoms are matched, and then the thresholds are chosen.
    const path: Iterator<Substitution>[] = [[new Map<Term, Term>()].values()];
    while (path.length > 0) {
      const index = path.length - 1;
      const next = path[index].next();
      if (next.done) path.pop();
      else if (index < onAtoms.length) path.push(this.placements(onAtoms[index], next.value, taken));
      else if (index === onAtoms.length + others.length) return true;
      else path.push(this.falsifications(others[index - onAtoms.length], next.value));
    }
    return false;
  }

  /** The ways to match a literal's atom with that of a literal here, whose position is taken meanwhile. */
  private *placements(pattern: Literal, substitution: Substitution, taken: Set<number>): Generator<Substitution> {
    for (const [position, target] of this.literals.entries()) {
      if (taken.has(position) || !fits(pattern, target)) continue;
      if (!this.step()) return;
      taken.add(position);
      yield* matches(atomOf(pattern) as Term, atomOf(target) as Term, substitution);
      taken.delete(position);
    }
  }

  /** The choices of thresholds that make a literal false. Its atom is matched already. */
  private *falsifications(literal: Literal, substitution: Substitution): Generator<Substitution> {
    for (const first of this.choicesFor(literal.args[0], substitution)) {
      for (const second of this.choicesFor(literal.args[1], first)) {
        if (!this.step()) return;
        if (this.known.isFalse(instancesOf(this.reading.terms, [literal], second)[0])) yield second;
      }
    }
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

function fits(pattern: Literal, target: Literal): boolean {
  return holds(pattern) === holds(target) && atomOf(pattern)?.head === atomOf(target)?.head;
}

/** Nothing ties with a threshold but that threshold, and different ground terms are different thresholds. */
function surelyDiffer(s: Term, t: Term): boolean {
  if (!isThreshold(s)) return isThreshold(t) || (!isAtom(s) && !isAtom(t) && s !== t);
  if (s.head === MIRROR && t.head === MIRROR) return surelyDiffer(s.args[0], t.args[0]);
  if (s.head.kind === "below" && s.args[0] === t) return true;
  return isThreshold(t) && s.head !== t.head && [s, t].every((side) => !isVariable(side) && side.head !== MIRROR);
}
