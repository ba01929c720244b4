import type { ClauseDeriver } from "../rules/deriver.js";
import { InstanceReason, StepKind } from "../rules/steps.js";
import { ThresholdUnification } from "../strategy/settings.js";
import {
  after,
  contains,
  isEquation,
  MAX_CLAUSE_CELLS,
  ROOT_CELL,
  second,
  sideOf,
  Sym,
  symbolAt,
} from "../terms/cells.js";
import { atMost, isConstant, isLower } from "../terms/signature.js";
import { prune, Pruned } from "./prune.js";

const enum VariableRemoval {
  None,
  Made,
  /** The clause is a tautology, or too large to keep. */
  Dropped,
}

/**
 * The simplifications that need no other clause: pruning literals, solving equations and removing threshold variables.
 */
export class ImmediateSimplifier {
  private readonly tried = new Int32Array(MAX_CLAUSE_CELLS);
  private pass = 0;

  constructor(private readonly deriver: ClauseDeriver) {}

  /** Simplifies the current clause. False if it is to be dropped. */
  simplify(): boolean {
    const { deriver } = this;
    for (;;) {
      deriver.budget.poll(deriver.current.length);
      const pruned = prune(deriver.active.signature, deriver.current);
      if (pruned === Pruned.Tautology) return false;
      if (pruned === Pruned.Something) deriver.record(StepKind.Prune);
      const progress = this.removeVariable();
      if (progress !== VariableRemoval.Made) return progress === VariableRemoval.None;
    }
  }

  private removeVariable(): VariableRemoval {
    const { cells, length } = this.deriver.current;
    const { tried } = this;
    const pass = (this.pass = (this.pass + 1) | 0);
    for (let literal = 0; literal < length; literal = after(cells, literal)) {
      const sign = symbolAt(cells, literal);
      let progress = sign === Sym.Fails && isEquation(cells, literal) ? this.solve(literal) : VariableRemoval.None;
      // A variable that only bounds failing atoms stays, so it is enough to start from the other literals.
      for (let side = sign === Sym.Less ? 0 : 1; side < 2 && sign !== Sym.Fails && !progress; side++) {
        const cell = cells[side === 0 ? literal + 1 : second(cells, literal)];
        if (cell >= 0 || tried[~cell] === pass) continue;
        tried[~cell] = pass;
        progress = this.removeThreshold(cell);
      }
      if (progress !== VariableRemoval.None) return progress;
    }
    return VariableRemoval.None;
  }

  /** From `C[x] ∨ (x = t) < w` infer `C[t]`, if C mentions the variable x only at thresholds up to w. */
  private solve(literal: number): VariableRemoval {
    const { rules, current, active, derivation } = this.deriver;
    const { cells, length } = current;
    // The result may be the greater clause, so the model construction allows this only before the search.
    if (active.calculus.complete && derivation.items[0] >= 0) return VariableRemoval.None;
    for (let side = 0; side < 2; side++) {
      const variable = sideOf(cells, literal, side);
      const term = sideOf(cells, literal, 1 - side);
      if (cells[variable] >= 0 || contains(cells, term, cells[variable])) continue;
      let isSafe = true;
      for (let other = 0; other < length && isSafe && !rules.isIdentity(cells, literal); other = after(cells, other)) {
        if (symbolAt(cells, other) === Sym.Less || !contains(cells, other + 1, cells[variable])) continue;
        isSafe = atMost(active.signature, cells, second(cells, other), cells, second(cells, literal));
      }
      if (isSafe) return this.substitute(variable, term);
    }
    return VariableRemoval.None;
  }

  /**
   * Removes a threshold variable W where an equivalent clause does without it:
   *
   *     C ∨ W < A                 becomes  C ∨ root < A   if root is the greatest threshold
   *     C ∨ s < W ∨ W < A         becomes  C ∨ s < A      if s is a threshold; and the dual
   *     C ∨ ⋁ sᵢ < W ∨ ⋁ W < tⱼ   becomes  C ∨ ⋁ sᵢ < tⱼ
   *
   * W stays if it lies between atoms, as in `p < W ∨ W < q`.
   */
  private removeThreshold(cell: number): VariableRemoval {
    const { current, active } = this.deriver;
    const { signature, calculus } = active;
    const { cells, length } = current;
    // The literals `A < W`, `W < A`, `s < W` and `W < t`, with the last s and t.
    let failing = 0;
    let holding = 0;
    let lower = 0;
    let upper = 0;
    let s = 0;
    let t = 0;
    let variable = 0;
    for (let literal = 0; literal < length; literal = after(cells, literal)) {
      const sign = symbolAt(cells, literal);
      const last = second(cells, literal);
      if (cells[last] === cell) {
        variable = last;
        if (sign === Sym.Holds) holding++;
        else if (sign === Sym.Fails) failing++;
        else {
          lower++;
          s = literal + 1;
        }
      } else if (cells[literal + 1] === cell) {
        if (cells[last] === ROOT_CELL && signature.rooted) return this.setToRoot(cell);
        upper++;
        variable = literal + 1;
        t = last;
      }
    }
    if (failing > 0 && holding > 0) return VariableRemoval.None;
    // The occurrences of W as an argument, such as that in `sk(W)`. They stand in the way of elimination.
    let inside = -(failing + holding + lower + upper);
    for (let at = 0; at < length; at++) if (cells[at] === cell) inside++;
    // If no literal has the form `… < W`, the clause is strongest at the greatest threshold.
    const isUnbounded = failing + lower === 0 && signature.rooted;
    if (inside > 0) {
      const takesRoot =
        isUnbounded && calculus.thresholds !== ThresholdUnification.Never && this.onlyNamesWitnesses(cell);
      return takesRoot ? this.setToRoot(cell) : VariableRemoval.None;
    }
    if (isUnbounded) return this.setToRoot(cell);
    if (lower + upper === 0) return VariableRemoval.None;
    if (failing + lower === 0 || holding + upper === 0) return this.eliminate(cell);
    if (failing === 0 && lower === 1 && !isConstant(signature, cells[s])) return this.substitute(variable, s);
    if (holding === 0 && upper === 1 && !isConstant(signature, cells[t])) return this.substitute(variable, t);
    return failing + holding === 0 ? this.eliminate(cell) : VariableRemoval.None;
  }

  /**
   * Whether each atom that holds at W has W inside it, as in `W < p(sk(W))`. Such a clause only says that there is a
   * witness for each threshold, and the witness for the root serves for all of them.
   */
  private onlyNamesWitnesses(cell: number): boolean {
    const { current, active } = this.deriver;
    const { cells, length } = current;
    for (let at = 1; at < length; at++)
      if (cells[at] === cell && isLower(active.signature, cells[at - 1])) return false;
    for (let literal = 0; literal < length; literal = after(cells, literal)) {
      if (cells[second(cells, literal)] === cell && !contains(cells, literal + 1, cell)) return false;
    }
    return true;
  }

  private substitute(variable: number, term: number): VariableRemoval {
    const { deriver } = this;
    if (!deriver.rules.unifyWithin(deriver.current, variable, term)) return VariableRemoval.None;
    deriver.record(StepKind.Unify, -1, variable, term, InstanceReason.Simplification);
    return this.instantiate();
  }

  private setToRoot(cell: number): VariableRemoval {
    const { deriver } = this;
    deriver.rules.bindToRoot(deriver.current, ~cell);
    deriver.record(StepKind.SetToRoot, -1, ~cell);
    return this.instantiate();
  }

  private instantiate(): VariableRemoval {
    const { deriver } = this;
    deriver.rules.instantiate(deriver.current, deriver.next);
    return deriver.advance() ? VariableRemoval.Made : VariableRemoval.Dropped;
  }

  private eliminate(cell: number): VariableRemoval {
    const { deriver } = this;
    deriver.record(StepKind.Eliminate, -1, ~cell);
    return deriver.rules.eliminate(deriver.current, ~cell, deriver.next) && deriver.advance()
      ? VariableRemoval.Made
      : VariableRemoval.Dropped;
  }
}
