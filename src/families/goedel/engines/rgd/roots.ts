import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { NO_REASON, type Precedences } from "./precedences.js";
import { Claim, WorldRule, type WorldClauses } from "./world-clauses.js";

/** What a countermodel needs of a formula. */
const enum Need {
  /** The root forces it, or refutes it. */
  Forced = 1,
  Refuted = 2,
  /** It is forced down to a certain height, or refuted from one. */
  Kept = 4,
  Lost = 8,
}

/**
 * Proposes goal sequents: sets of formulas that a root might force, as far as one world can tell. Whether Ax and Succ
 * derive one is for a dive to find out.
 *
 * A disjunction that must be kept down to some height is kept through one of its parts, which the root names by forcing
 * `A ∨ B → A` or `A ∨ B → B`. Likewise it forces `A → A ∧ B` to say that a conjunction is lost through A.
 */
export class RootQuery {
  /** The last proposal may break clauses. It yields no model, but its lessons are as true as any. */
  isGuess = false;
  private readonly formulas: Formulas;
  private readonly assumptions: Formula[];
  private readonly conclusion: Formula;
  /** For a disjunction or conjunction, the implication that names each of its parts. */
  private readonly choices = new Map<Formula, Formula[]>();
  /** The problem's subformulas, each before its parts. */
  readonly nodes: Formula[] = [];
  private readonly needs: Uint8Array;
  /** By formula: the literal that says that the root forces it. */
  private readonly literals: Int32Array;

  constructor(
    problem: GoedelProblem,
    private readonly clauses: WorldClauses,
    private readonly budget: Budget,
  ) {
    this.formulas = problem.formulas;
    this.assumptions = assumptionsOf(problem);
    this.conclusion = withAntecedentsAssumed(problem).conclusion;
    this.needs = new Uint8Array(problem.formulas.count);
    this.literals = new Int32Array(problem.formulas.count);
  }

  /** The formulas that a dive deals with have numbers below this. */
  get size(): number {
    return this.needs.length;
  }

  /** In the root that was proposed last. */
  isForced(node: Formula): boolean {
    return this.isTrue(this.literals[node]);
  }

  /** False if there is no root left. If the conflicts do not tell, the proposal is the solver's guess. */
  *propose(conflicts: number): Task<boolean> {
    const found = yield* this.clauses.solver.solveWithin([], conflicts);
    this.isGuess = found === undefined;
    return found !== false;
  }

  *encode(): Task<void> {
    const { formulas, clauses, needs, conclusion } = this;
    for (const node of this.assumptions)
      clauses.add(WorldRule.Countermodel, [clauses.literal(Claim.Root, node)], [node]);
    clauses.add(WorldRule.Countermodel, [clauses.literal(Claim.Root, conclusion) ^ 1], [conclusion]);
    this.resetNeeds();
    needs[FALSE] |= Need.Lost;
    for (let node = needs.length - 1; node >= 0; node--) {
      const need = needs[node];
      if (need === 0) continue;
      this.nodes.push(node);
      this.literals[node] = clauses.literal(Claim.Root, node);
      clauses.close(Claim.Root, node);
      const kind = formulas.kind(node);
      if (kind === Kind.Implies) {
        const [isPositive, isNegative] = [need & (Need.Forced | Need.Kept), need & (Need.Refuted | Need.Lost)];
        needs[formulas.arg(node, 0)] |= (isPositive && Need.Lost) | (isNegative && Need.Kept);
        needs[formulas.arg(node, 1)] |= (isPositive && Need.Kept) | (isNegative && Need.Lost);
      } else if (kind === Kind.And || kind === Kind.Or) {
        for (let i = 0; i < formulas.arity(node); i++) needs[formulas.arg(node, i)] |= need;
        if (need & (kind === Kind.Or ? Need.Kept : Need.Lost)) this.encodeChoice(node, kind);
      }
      if (this.budget.due(8 + 4 * formulas.arity(node))) yield;
    }
    this.preferConsistentRoot();
  }

  /**
   * Lists the precedences that the last root calls for. Only what it needs counts: one forced part of a forced
   * disjunction, for example.
   *
   *     A ⊃ B refuted:  B < A, and A ⊃ B has the height of B        A ⊃ B forced:  A ≤ B
   */
  precedencesInto(graph: Precedences): void {
    const { formulas, needs } = this;
    this.resetNeeds();
    graph.clear();
    for (const node of this.nodes) {
      // A guess may contradict what is needed.
      needs[node] &= this.isForced(node) ? Need.Forced | Need.Kept : ~Need.Forced;
      if (needs[node] === 0) continue;
      const kind = formulas.kind(node);
      if (kind === Kind.Implies) this.followImplication(node, graph);
      else if (kind === Kind.And || kind === Kind.Or) this.followJunction(node, kind, graph);
    }
    // A formula that must be lost no later than `false` has the height 0, so no strict edge may lead to it.
    for (let edge = needs[FALSE] & Need.Kept ? graph.lowers.length - 1 : -1; edge >= 0; edge--)
      if (graph.strict.items[edge]) graph.add(FALSE, graph.lowers.items[edge], 0, NO_REASON, 0);
    this.budget.poll(this.nodes.length + 2 * graph.lowers.length);
  }

  private followImplication(node: Formula, graph: Precedences): void {
    const { formulas, needs } = this;
    const [antecedent, consequent] = [formulas.arg(node, 0), formulas.arg(node, 1)];
    const [need, forced] = [needs[node], this.literals[node]];
    if (this.isForced(node)) {
      needs[consequent] |= Need.Kept;
      if (this.isForced(consequent)) return;
      needs[antecedent] |= Need.Lost;
      return this.link(graph, antecedent, consequent, 0, forced);
    }
    if (need & Need.Kept) {
      needs[consequent] |= Need.Kept;
      this.link(graph, node, consequent, 0, forced ^ 1);
    }
    if (need & Need.Lost) this.link(graph, consequent, node, 0, NO_REASON);
    if (need & (Need.Refuted | Need.Lost)) {
      needs[antecedent] |= Need.Kept;
      needs[consequent] |= Need.Lost;
      if (!this.isForced(antecedent)) this.link(graph, consequent, antecedent, 1, forced ^ 1);
    }
  }

  private followJunction(node: Formula, kind: Kind, graph: Precedences): void {
    const { formulas, needs } = this;
    const isAnd = kind === Kind.And;
    const isForced = this.isForced(node);
    const need = isForced ? Need.Forced : needs[node];
    const forAll = need & (isAnd ? Need.Forced | Need.Kept : Need.Refuted | Need.Lost);
    for (let i = forAll ? formulas.arity(node) - 1 : -1; i >= 0; i--) {
      const part = formulas.arg(node, i);
      needs[part] |= forAll;
      if (forAll & Need.Lost) this.link(graph, part, node, 0, NO_REASON);
      else if (forAll & Need.Kept && !this.isForced(part)) this.link(graph, node, part, 0, NO_REASON);
    }
    if (need & (isAnd ? Need.Lost : Need.Kept)) {
      const choices = this.choices.get(node) as Formula[];
      const literalOf = (choice: Formula): Literal => this.clauses.literal(Claim.Root, choice);
      const choice = choices.find((each) => this.isTrue(literalOf(each))) ?? choices[0];
      needs[formulas.arg(choice, isAnd ? 0 : 1)] |= isAnd ? Need.Lost : Need.Kept;
      this.link(graph, formulas.arg(choice, 0), formulas.arg(choice, 1), 0, literalOf(choice));
    } else if (need & (isAnd ? Need.Refuted : Need.Forced)) {
      let i = 0;
      while (i < formulas.arity(node) - 1 && this.isForced(formulas.arg(node, i)) !== isForced) i++;
      needs[formulas.arg(node, i)] |= isAnd ? Need.Refuted : Need.Forced;
    }
  }

  private link(graph: Precedences, lower: Formula, upper: Formula, strict: number, reason: Literal): void {
    const isOpen = reason !== NO_REASON && this.clauses.solver.core.values[reason] === 0;
    graph.add(lower, upper, strict, reason, Number(isOpen));
  }

  private isTrue(literal: Literal): boolean {
    const { solver } = this.clauses;
    if (!this.isGuess) return solver.isTrue(literal);
    const value = solver.core.values[literal];
    return value === 0 ? solver.search.branching.saved[literal >> 1] === (literal & 1) : value > 0;
  }

  private resetNeeds(): void {
    this.needs.fill(0);
    for (const node of this.assumptions) this.needs[node] = Need.Forced;
    this.needs[this.conclusion] |= Need.Refuted;
  }

  private encodeChoice(node: Formula, kind: Kind): void {
    const { formulas, clauses } = this;
    const choices = formulas
      .args(node)
      .map((part) => (kind === Kind.Or ? formulas.implies(node, part) : formulas.implies(part, node)));
    for (const choice of choices) clauses.close(Claim.Root, choice);
    const literals = choices.map((choice) => clauses.literal(Claim.Root, choice));
    clauses.add(WorldRule.Choice, literals, [node]);
    this.choices.set(node, choices);
  }

  /** The solver starts from a real world: the root of the model in which each atom is higher than those before it. */
  private preferConsistentRoot(): void {
    const { formulas, nodes } = this;
    const top = this.size;
    const heights = new Int32Array(top);
    for (let at = nodes.length - 1; at >= 0; at--) {
      const node = nodes[at];
      const kind = formulas.kind(node);
      let height = kind === Kind.Atom ? node : kind === Kind.And || node === TRUE ? top : 0;
      if (kind === Kind.Implies) {
        height = heights[formulas.arg(node, 1)];
        if (heights[formulas.arg(node, 0)] <= height) height = top;
      } else if (kind !== Kind.Atom) {
        for (let i = 0; i < formulas.arity(node); i++)
          height = (kind === Kind.And ? Math.min : Math.max)(height, heights[formulas.arg(node, i)]);
      }
      heights[node] = height;
      this.clauses.solver.prefer(this.literals[node] ^ Number(height < top));
    }
  }
}
