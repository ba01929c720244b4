import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { Rejection } from "../../../../kernel/certificate/rejection.js";
import type { CertifiedSequent, Supposition } from "./supposition.js";

/**
 * The child is the topmost world that is the root, or that no sequent of its height or a lower rank subsumes. Above the
 * top world stands an imaginary one that forces everything, `false` too: the parent or the world above the root may be it.
 */
const WORLDS = ["parent", "child", "above-root", "root"] as const;
type World = (typeof WORLDS)[number];
const REAL_WORLDS: World[] = ["child", "root"];
/** A world, one at or below it, and whether that is the very next. */
const DESCENTS: [upper: World, lower: World, isNext: boolean][] = [
  ["parent", "child", true],
  ["above-root", "root", true],
  ["child", "root", false],
];

/** A variable says that a world forces a formula, that a sequent covers the parent, or that the child has a height or more. */
export const CLAIMS = [...WORLDS, "covers", "at-height"] as const;
export type Claim = (typeof CLAIMS)[number];

const NOTHING: ReadonlySet<number> = new Set();

/** Claims that are taken to be true or false. */
export class Facts {
  private readonly trues: Partial<Record<Claim, Set<number>>> = {};
  private readonly falses: Partial<Record<Claim, Set<number>>> = {};

  /** That a formula is forced by at least so many worlds, or is not. */
  readonly marks: { formula: Formula; height: number; isReached: boolean }[] = [];

  add(claim: Claim, subject: number, value: boolean): void {
    ((value ? this.trues : this.falses)[claim] ??= new Set()).add(subject);
  }

  /** The subjects for which the claim has this value. */
  of(claim: Claim, value: boolean): ReadonlySet<number> {
    return (value ? this.trues : this.falses)[claim] ?? NOTHING;
  }

  forces(world: World, formula: Formula): boolean {
    return this.of(world, true).has(formula);
  }

  refutes(world: World, formula: Formula): boolean {
    return this.of(world, false).has(formula);
  }
}

/** Each rule tells whether some facts are impossible in the supposed countermodel. */
export class WorldRules {
  private readonly parts = new Map<Formula, Set<Formula>>();
  private readonly sides: { isLeft: Uint8Array; isRight: Uint8Array };

  constructor(
    private readonly formulas: Formulas,
    private readonly supposition: Supposition,
  ) {
    this.sides = supposition.sidesOfFormulas();
  }

  refutes(rule: unknown, facts: Facts, details: Formula[]): boolean {
    const [formula = FALSE] = details;
    switch (rule) {
      case "countermodel":
        return this.countermodel(facts, formula);
      case "closure":
        return WORLDS.some((world) => this.closure(facts, world, formula));
      case "choice":
        return this.choice(facts, formula);
      case "lesson":
        return this.lesson(facts, details);
      case "persistence":
        return this.persistence(facts, formula);
      case "succ":
        return this.succ(facts, formula);
      case "covered":
        return this.covered(facts, formula);
      case "height":
        return this.height(facts, formula);
      default:
        throw new Rejection("a step has an unknown rule");
    }
  }

  /** Unless the child is the root, no sequent of its height or a lower rank subsumes it. */
  uncovered(facts: Facts, { rank, mustForce, mustRefute }: CertifiedSequent): boolean {
    return (
      this.isInnerFrom(facts, rank) &&
      [...mustForce].every((formula) => facts.forces("child", formula)) &&
      [...mustRefute].every((formula) => facts.refutes("child", formula))
    );
  }

  /** A sequent covers the parent: it subsumes it, and its rank is at most its height. Or the parent is imaginary. */
  private covered(facts: Facts, formula: Formula): boolean {
    const { sequents } = this.supposition;
    if (facts.refutes("parent", FALSE) && facts.of("covers", false).size === sequents.length) return true;
    return [...facts.of("covers", true)].some(
      (at) =>
        (sequents[at].mustForce.has(formula) && facts.refutes("parent", formula)) ||
        (sequents[at].mustRefute.has(formula) && facts.forces("parent", formula)),
    );
  }

  /** The child lies just below the parent. At the last height it is the root, and one above that it is next to the root. */
  private height(facts: Facts, formula: Formula): boolean {
    const { sequents, worlds } = this.supposition;
    const reached = [
      0,
      ...facts.of("at-height", true),
      ...[...facts.of("covers", true)].map((at) => sequents[at].rank + 1),
    ];
    const greatest = reached.reduce((a, b) => Math.max(a, b));
    const differ = (one: World, other: World): boolean => facts.forces(one, formula) && facts.refutes(other, formula);
    return (
      [...facts.of("at-height", false)].some((height) => height <= greatest) ||
      this.isInnerFrom(facts, worlds - 1) ||
      (this.isInnerFrom(facts, worlds - 2) && (differ("child", "above-root") || differ("above-root", "child")))
    );
  }

  /** The child is not the root, and has at least this height. */
  private isInnerFrom(facts: Facts, height: number): boolean {
    const isHigh = [...facts.of("at-height", true)].some((each) => each >= height);
    return isHigh && facts.forces("child", this.supposition.conclusion);
  }

  private countermodel(facts: Facts, formula: Formula): boolean {
    const { assumptions, conclusion } = this.supposition;
    const isAtom = this.formulas.kind(formula) === Kind.Atom;
    const { isLeft, isRight } = this.sides;
    // An atom on neither side is taken to be false.
    if (isAtom && !isLeft[formula] && REAL_WORLDS.some((world) => facts.forces(world, formula))) return true;
    if (assumptions.has(formula) || (isAtom && isLeft[formula] && !isRight[formula])) {
      if (WORLDS.some((world) => facts.refutes(world, formula))) return true;
    }
    return (
      formula === conclusion &&
      (facts.forces("root", formula) || facts.refutes("parent", formula) || facts.refutes("above-root", formula))
    );
  }

  /** Cl⁺, Cl⁻ and modus ponens, within one world. */
  private closure(facts: Facts, world: World, formula: Formula): boolean {
    const { formulas } = this;
    const kind = formulas.kind(formula);
    if (formula === TRUE) return facts.refutes(world, TRUE);
    if (formula === FALSE) return facts.forces(world, FALSE) && REAL_WORLDS.includes(world);
    if (kind === Kind.Implies) {
      const [antecedent, consequent] = formulas.args(formula);
      if (facts.refutes(world, formula) && facts.forces(world, consequent)) return true;
      return facts.forces(world, formula) && facts.forces(world, antecedent) && facts.refutes(world, consequent);
    }
    if (kind !== Kind.And && kind !== Kind.Or) return false;
    // A conjunction is forced just if all its parts are, and a disjunction is refuted just if all its parts are.
    const [all, other] = [facts.of(world, kind === Kind.And), facts.of(world, kind !== Kind.And)];
    if (all.has(formula) && [...other].some((part) => this.hasPart(formula, part))) return true;
    return other.has(formula) && formulas.args(formula).every((part) => all.has(part));
  }

  /** In a chain of worlds, a disjunction has the height of one of its parts, and so has a conjunction. */
  private choice(facts: Facts, formula: Formula): boolean {
    const { formulas } = this;
    const kind = formulas.kind(formula);
    const naming = (part: Formula): Formula =>
      kind === Kind.Or ? formulas.implies(formula, part) : formulas.implies(part, formula);
    const isJunction = kind === Kind.And || kind === Kind.Or;
    return isJunction && formulas.args(formula).every((part) => facts.refutes("root", naming(part)));
  }

  private persistence(facts: Facts, formula: Formula): boolean {
    if (facts.forces("parent", FALSE) && facts.refutes("parent", formula)) return true;
    return DESCENTS.some(([upper, lower]) => facts.forces(lower, formula) && facts.refutes(upper, formula));
  }

  /** R⊃: the world that first refutes an implication forces its antecedent, as do all worlds above it. */
  private succ(facts: Facts, formula: Formula): boolean {
    if (this.formulas.kind(formula) !== Kind.Implies) return false;
    return DESCENTS.some(
      ([upper, lower, isNext]) =>
        facts.forces(upper, formula) &&
        facts.refutes(lower, formula) &&
        facts.refutes(isNext ? lower : upper, this.formulas.arg(formula, 0)),
    );
  }

  /**
   * Each formula is forced by at least as many worlds as the one before it, and by more if the root refutes that it
   * implies that one. Such a row cannot rise and come back, nor rise past what its last formula allows.
   */
  private lesson(facts: Facts, row: Formula[]): boolean {
    let rises = 0;
    for (let i = 1; i < row.length; i++) {
      if (facts.refutes("root", this.formulas.implies(row[i], row[i - 1]))) rises++;
      else if (!this.isAtMost(facts, row[i - 1], row[i])) return false;
    }
    const last = row[row.length - 1];
    if (rises > 0 && last === row[0]) return true;
    const start = facts.marks.find(({ formula, isReached }) => isReached && formula === row[0])?.height ?? 0;
    const end = facts.marks.find(({ formula, isReached }) => !isReached && formula === last)?.height ?? Infinity;
    return start + rises >= Math.min(end, facts.refutes("root", last) ? this.supposition.worlds : Infinity);
  }

  private isAtMost(facts: Facts, lower: Formula, upper: Formula): boolean {
    const { formulas } = this;
    const endsIn = (implication: Formula, consequent: Formula): boolean =>
      formulas.kind(implication) === Kind.Implies && formulas.arg(implication, 1) === consequent;
    return (
      lower === FALSE ||
      (formulas.kind(lower) === Kind.And && this.hasPart(lower, upper)) ||
      (formulas.kind(upper) === Kind.Or && this.hasPart(upper, lower)) ||
      endsIn(upper, lower) ||
      (endsIn(lower, upper) && facts.refutes("root", lower)) ||
      facts.forces("root", formulas.implies(lower, upper))
    );
  }

  private hasPart(junction: Formula, part: Formula): boolean {
    if (!this.parts.has(junction)) this.parts.set(junction, new Set(this.formulas.args(junction)));
    return this.parts.get(junction)?.has(part) === true;
  }
}
