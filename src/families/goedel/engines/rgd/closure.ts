import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity } from "../../../../formula/connectives.js";
import { FALSE, Kind, type Formula } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { polaritiesOf } from "../../semantics/world-bound.js";
import { solveOnce } from "./chain-encoding.js";
import { hasBit, type Sequent } from "./sequents.js";
import { Claim, WorldClauses, WorldRule } from "./world-clauses.js";

/** The sequents that a search by ranks has stored when it ends without a goal sequent. */
export interface ClosedSet {
  /** For each bit: a formula, and whether the bit says that it is refuted, not forced. */
  bits: { formula: Formula; isRight: boolean }[];
  sequents: { rank: number; bits: Sequent }[];
  /** Set if the search ended because no countermodel needs more worlds. */
  maxWorlds?: number;
}

/**
 * Proves for a checker that the set is closed. In a supposed countermodel, the child is the topmost world that is the
 * root, or that no sequent subsumes. The clauses describe it, its parent, the root and the world above the root.
 */
export function* closureProof(
  problem: GoedelProblem,
  set: ClosedSet,
  budget: Budget,
  seed: number,
): Task<WorldClauses> {
  const clauses = new WorldClauses(problem.formulas, budget, true, { seed });
  const encoding = new ClosureEncoding(problem, set, clauses, budget);
  yield* encoding.encodeSequents();
  yield* encoding.encodeWorlds();
  const { claims, subjects, formulas } = clauses;
  const isAtom = (variable: number): boolean =>
    claims.items[variable] <= Claim.Root && formulas.kind(subjects.items[variable]) === Kind.Atom;
  if (yield* solveOnce(clauses.solver, isAtom)) throw new Error("the stored sequents are not closed under Succ");
  return clauses;
}

class ClosureEncoding {
  private readonly conclusion: Formula;
  private readonly childIsRoot: Literal;
  /** With one world, the child is the root, and the other two are left out. */
  private readonly worlds: Claim[];

  constructor(
    private readonly problem: GoedelProblem,
    private readonly set: ClosedSet,
    private readonly clauses: WorldClauses,
    private readonly budget: Budget,
  ) {
    this.conclusion = withAntecedentsAssumed(problem).conclusion;
    this.childIsRoot = clauses.literal(Claim.Child, this.conclusion) ^ 1;
    this.worlds = [Claim.Parent, Claim.Child, ...(set.maxWorlds === 1 ? [] : [Claim.AboveRoot, Claim.Root])];
  }

  /** Some sequent subsumes the parent, and none of the next rank or a lower one subsumes the child. */
  *encodeSequents(): Task<void> {
    const { clauses, set, childIsRoot } = this;
    const height = (worlds: number): Literal => clauses.literal(Claim.Height, worlds);
    const covers = set.sequents.map((_, position) => clauses.literal(Claim.Covers, position));
    clauses.add(WorldRule.Covered, [clauses.literal(Claim.Parent, FALSE), ...covers]);
    clauses.add(WorldRule.Height, [height(0)]);
    for (let rank = set.sequents.at(-1)?.rank ?? -1; rank >= 0; rank--)
      clauses.add(WorldRule.Height, [height(rank + 1) ^ 1, height(rank)]);
    if (set.maxWorlds) clauses.add(WorldRule.Height, [height(set.maxWorlds - 1) ^ 1, childIsRoot]);
    for (const [position, { rank, bits }] of set.sequents.entries()) {
      const escapes = [height(rank) ^ 1, childIsRoot];
      set.bits.forEach(({ formula, isRight }, bit) => {
        if (hasBit(bits, bit)) return;
        escapes.push(clauses.literal(Claim.Child, formula) ^ Number(isRight));
        const lacks = clauses.literal(Claim.Parent, formula) ^ Number(!isRight);
        clauses.add(WorldRule.Covered, [covers[position] ^ 1, lacks], [formula]);
      });
      clauses.add(WorldRule.Height, [covers[position] ^ 1, height(rank + 1)]);
      clauses.add(WorldRule.Uncovered, escapes, [position]);
      if (this.budget.due(8 * set.bits.length)) yield;
    }
  }

  *encodeWorlds(): Task<void> {
    const { problem, clauses, conclusion, worlds } = this;
    const { formulas } = problem;
    const state = (world: Claim, node: Formula, isForced: boolean): void =>
      clauses.add(WorldRule.Countermodel, [clauses.literal(world, node) ^ Number(!isForced)], [node]);
    const assumptions = assumptionsOf(problem);
    for (const world of worlds) {
      for (const node of assumptions) state(world, node, true);
      if (world !== Claim.Child) state(world, conclusion, world !== Claim.Root);
    }
    const nodes = new Set([FALSE]);
    const polarities = polaritiesOf(problem, assumptions, conclusion);
    polarities.forEach((polarity, node) => polarity && nodes.add(node));
    for (const { formula } of this.set.bits) nodes.add(formula);
    for (const node of nodes) {
      const kind = formulas.kind(node);
      if (kind === Kind.Atom && polarities[node] !== Polarity.Both) {
        for (const world of worlds)
          if (world === Claim.Child || world === Claim.Root) state(world, node, polarities[node] === Polarity.Positive);
      }
      if (kind === Kind.Atom || kind === Kind.Implies) this.encodeDescent(node);
      // A conjunction that names a latch may have parts that do so too.
      else if (kind === Kind.And) for (const part of formulas.args(node)) nodes.add(part);
      for (const world of worlds) clauses.close(world, node);
      if (this.budget.due(64 + 32 * formulas.arity(node))) yield;
    }
  }

  /** How an atom or an implication changes from world to world. */
  private encodeDescent(node: Formula): void {
    const { clauses, set } = this;
    const at = (world: Claim): Literal => clauses.literal(world, node);
    clauses.add(WorldRule.Persistence, [clauses.literal(Claim.Parent, FALSE) ^ 1, at(Claim.Parent)], [node]);
    this.encodeStep(node, Claim.Parent, Claim.Child, Claim.Child);
    if (set.maxWorlds === 1) return;
    this.encodeStep(node, Claim.AboveRoot, Claim.Root, Claim.Root);
    this.encodeStep(node, Claim.Child, Claim.Root, Claim.Child);
    if (!set.maxWorlds) return;
    // At the last height but one, the child is the root or the world above it.
    const unless = [clauses.literal(Claim.Height, set.maxWorlds - 2) ^ 1, this.childIsRoot];
    for (const flip of [0, 1])
      clauses.add(WorldRule.Height, [...unless, at(Claim.Child) ^ flip, at(Claim.AboveRoot) ^ flip ^ 1], [node]);
  }

  /** What the lower world forces, the upper does. An implication that is lost between them has its antecedent at `witness`. */
  private encodeStep(node: Formula, upper: Claim, lower: Claim, witness: Claim): void {
    const { clauses } = this;
    const [above, below] = [clauses.literal(upper, node), clauses.literal(lower, node)];
    clauses.add(WorldRule.Persistence, [below ^ 1, above], [node]);
    if (clauses.formulas.kind(node) === Kind.Implies)
      clauses.add(WorldRule.Succ, [above ^ 1, below, clauses.literal(witness, clauses.formulas.arg(node, 0))], [node]);
  }
}
