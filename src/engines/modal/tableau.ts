import type { Task } from "../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../logic/formulas.js";
import { roundingAnchors } from "../../logic/modal-language.js";
import { Feature, featuresOf, type Problem } from "../../logic/problem.js";
import type { GroundSolver } from "../sat/ground-solver.js";
import type { Link, Modality, World, Worlds } from "./worlds.js";

/**
 * Gives the solver the clauses that tie a modality's value x to its body's value a in a world reached with degree r.
 * Every countermodel satisfies them all under some choice of witnesses, so none is ever taken back.
 */
export class Tableau {
  /** One equivalence relation for each agent, and no degrees. */
  readonly isEpistemic: boolean;
  /** Degrees lie anywhere in [0,1]. In the other logics r is only compared with 0, which keeps it two-valued. */
  readonly isFuzzy: boolean;
  readonly isWitnessed: boolean;
  readonly isMirrored: boolean;
  linkCount = 0;
  private readonly formulas: Formulas;
  private readonly anchors: Formula[];

  constructor(
    problem: Problem,
    readonly worlds: Worlds,
    private readonly solver: GroundSolver,
  ) {
    const { modal } = problem.logic;
    this.formulas = problem.formulas;
    this.isEpistemic = modal === "s5g";
    this.isFuzzy = modal === "gk" || modal === "gw";
    this.isWitnessed = modal === "gw" || modal === "gwc" || modal === "k";
    this.isMirrored = (featuresOf(problem) & Feature.Inv) !== 0;
    this.anchors = roundingAnchors(problem).map((value) => this.formulas.constant(value));
  }

  /**
   * reach     box: 1 ≤ x or a < r        dia: x ≤ 0 or 0 < r
   * attain    box: a ≤ x                 dia: x ≤ a and x ≤ r       in the witnessed logics
   * uniform   x = a                                                 if a cannot vary in a cluster
   */
  *addWitness(modality: Modality, isGuess: boolean): Task<Link> {
    const { leaf: x, isBox, isUniform } = modality;
    const world = isUniform ? modality.scope.owner : this.worlds.addWitness(modality);
    const a = yield* this.worlds.bodyAt(world, modality);
    const link = (modality.witness = { world, body: a, isGuess });
    this.linkCount++;
    if (isUniform) {
      yield* this.assume(this.and(this.atMost(a, x), this.atMost(x, a)), "uniform", x);
      return link;
    }
    const r = this.isEpistemic ? TRUE : this.worlds.degree(world);
    if (!this.isEpistemic) {
      const isTrivial = isBox ? this.atMost(TRUE, x) : this.atMost(x, FALSE);
      yield* this.assume(this.or(isTrivial, this.less(isBox && this.isFuzzy ? a : FALSE, r)), "reach", x);
    }
    if (this.isWitnessed) {
      const bound = isBox ? this.atMost(a, x) : this.atMost(x, a);
      yield* this.assume(!isBox && this.isFuzzy ? this.and(bound, this.atMost(x, r)) : bound, "attain", x);
    } else {
      for (const t of this.anchors) if (t !== (isBox ? FALSE : TRUE)) yield* this.approach(modality, t, t);
    }
    return link;
  }

  /**
   * every     box: r ≤ a or x ≤ a        dia: r ≤ x or a ≤ x
   * Rounding must not break this bound, so x joins the scope's set T, which the world has to respect as a witness.
   */
  *addLink(modality: Modality, world: World, isGuess: boolean): Task<Link> {
    const { formulas } = this;
    const { leaf: x, isBox, formula } = modality;
    const a = yield* this.worlds.bodyAt(world, modality);
    const link = { world, body: a, isGuess };
    (modality.links ??= new Map()).set(world, link);
    this.linkCount++;
    let clause = isBox ? this.atMost(x, a) : this.atMost(a, x);
    if (!this.isEpistemic) {
      clause = this.or(this.atMost(this.worlds.degree(world), !this.isFuzzy ? FALSE : isBox ? a : x), clause);
    }
    yield* this.assume(clause, "every", world.name, formula);
    if (!this.isWitnessed && world.origin?.scope === modality.scope) {
      yield* this.approach(world.origin, x, formula);
      if (this.isMirrored) {
        yield* this.approach(world.origin, formulas.unary(Kind.Inv, x), formulas.unary(Kind.Inv, formula));
      }
    }
    return link;
  }

  /** approach  box: t ≤ x or a < t        dia: x ≤ t or t < min(a, r)  for a member t of T */
  private *approach(modality: Modality, t: Formula, threshold: Formula): Task<void> {
    const { leaf: x, isBox } = modality;
    if (t === x) return;
    const { world, body: a } = modality.witness as Link;
    let isCloser = isBox ? this.less(a, t) : this.less(t, a);
    if (!isBox && this.isFuzzy) isCloser = this.and(isCloser, this.less(t, this.worlds.degree(world)));
    yield* this.assume(this.or(isBox ? this.atMost(t, x) : this.atMost(x, t), isCloser), "approach", x, threshold);
  }

  private assume(clause: Formula, rule: string, ...formulas: Formula[]): Task<void> {
    return this.solver.assume(clause, { rule, formulas });
  }

  private less(a: Formula, b: Formula): Formula {
    return this.formulas.binary(Kind.Less, a, b);
  }

  private atMost(a: Formula, b: Formula): Formula {
    return this.formulas.binary(Kind.AtMost, a, b);
  }

  private or(a: Formula, b: Formula): Formula {
    return this.formulas.binary(Kind.Or, a, b);
  }

  private and(a: Formula, b: Formula): Formula {
    return this.formulas.binary(Kind.And, a, b);
  }
}
