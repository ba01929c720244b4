import { SubsumptionFeatures } from "../indexes/features.js";
import { LiteralSelection, type CalculusOptions } from "../strategy/settings.js";
import {
  after,
  contains,
  isEquation,
  ROOT_CELL,
  second,
  sideOf,
  sizeOf,
  Sym,
  SYMBOL_MASK,
  symbolAt,
  type PackedClause,
} from "./cells.js";
import { TermComparison, type KnuthBendixOrdering } from "./ordering.js";
import { isConstant, type ClauseSignature } from "./signature.js";

/** Which sides of an equation or an order literal may take part in an inference. An atom counts as both. */
export const BOTH_SIDES = 3;

/**
 * A clause that has been chosen for inferences. A literal is eligible if inferences may use it: it is selected, or
 * nothing is selected and it is maximal in the ordering. The cells end up in the store, where every thread reads them.
 */
export class ActiveClause implements PackedClause {
  /** The number of cells. */
  readonly length: number;
  /** The positions of the literals, the most specific first, which is the best order for matching. */
  readonly literals: number[] = [];
  /** For each of `literals`: bit 0 if its first side is eligible, and bit 1 for the second. */
  readonly eligible: number[];
  readonly features = new SubsumptionFeatures();
  /** Whether literals are selected, which lifts the ordering conditions. */
  selects = false;
  /** For a unit equation: bit 0 if its first side is the greater one in all instances, and bit 1 for the second. */
  oriented = 0;
  /** Set once the clause has become redundant. It keeps its id, but indexes no longer return it. */
  retired = false;

  constructor(
    readonly id: number,
    public cells: Int32Array,
    readonly variables: number,
    readonly fromGoal: boolean,
  ) {
    this.length = cells.length;
    for (let literal = 0; literal < cells.length; literal = after(cells, literal)) this.literals.push(literal);
    if (this.literals.length > 1) {
      const counts = new Map(this.literals.map((literal) => [literal, symbolsIn(cells, literal)]));
      this.literals.sort((l, m) => (counts.get(m) as number) - (counts.get(l) as number));
    }
    this.eligible = this.literals.map(() => 0);
    this.features.read(this);
  }

  /** Marks the selected literals, or else the maximal ones. */
  chooseEligible(
    signature: ClauseSignature,
    ordering: KnuthBendixOrdering,
    { selection, usesSetOfSupport, defersGuards, selectsBound }: CalculusOptions,
  ): void {
    const { cells, literals, eligible } = this;
    if (symbolAt(cells, literals[0]) === Sym.Less) {
      this.chooseMaximalSides(signature, ordering);
      return;
    }
    const isBackward = selection === LiteralSelection.Backward;
    const usable =
      defersGuards && literals.some((literal) => isSpecific(cells, literal))
        ? literals.filter((literal) => !isGuard(cells, literal))
        : literals;
    const candidates = usable.filter((literal) =>
      isBackward
        ? symbolAt(cells, literal) === Sym.Holds && !isEquation(cells, literal)
        : symbolAt(cells, literal) === Sym.Fails,
    );
    let chosen = selection === LiteralSelection.All ? candidates.filter((literal) => !isEquation(cells, literal)) : [];
    this.selects = candidates.length > 0 && selection !== LiteralSelection.None;
    if (!this.selects || selection === LiteralSelection.Sparing) {
      chosen = usable.filter((literal) => !usable.some((other) => ordering.exceeds(cells, other, literal)));
      if (chosen.length === 1 && symbolAt(cells, chosen[0]) === Sym.Holds) this.selects = false;
      else if (this.selects) chosen = [];
    }
    const score = (literal: number): number =>
      selectsBound && !isEquation(cells, literal) ? boundScore(cells, literal) : this.selectionScore(literal);
    if (chosen.length === 0) chosen = [candidates.reduce((l, m) => (score(m) > score(l) ? m : l))];
    const guard = defersGuards && chosen.length === 1 ? this.guardFor(chosen[0]) : undefined;
    if (guard !== undefined) {
      chosen = [guard];
      this.selects = true;
    }
    if (usesSetOfSupport && !this.fromGoal && literals.length > 1) {
      const isUsable = (literal: number): boolean =>
        symbolAt(cells, literal) !== Sym.Less && (!isEquation(cells, literal) || symbolsIn(cells, literal) > 1);
      chosen = literals.filter(isUsable);
      this.selects = true;
    }
    const marked = new Set(chosen);
    literals.forEach((literal, i) => {
      if (!marked.has(literal)) return;
      const order = isEquation(cells, literal)
        ? ordering.compare(cells, literal + 2, cells, sideOf(cells, literal, 1))
        : TermComparison.Incomparable;
      eligible[i] = order === TermComparison.Greater ? 1 : order === TermComparison.Less ? 2 : BOTH_SIDES;
      if (literals.length === 1 && eligible[i] !== BOTH_SIDES) this.oriented = eligible[i];
    });
  }

  /**
   * A fuzzy equation `(X = t) < w` that is left in a clause can be met by any X that is nearly t, but superposition never
   * goes into a variable. So the search must first find values for X, and this is a guard that will supply them.
   */
  private guardFor(literal: number): number | undefined {
    const { cells } = this;
    const isFuzzy = isEquation(cells, literal) && cells[second(cells, literal)] !== ROOT_CELL;
    if (!isFuzzy || symbolAt(cells, literal) !== Sym.Fails) return undefined;
    const variables = [0, 1].map((side) => cells[sideOf(cells, literal, side)]).filter((cell) => cell < 0);
    return this.literals.find(
      (other) => isGuard(cells, other) && variables.some((cell) => contains(cells, other + 1, cell)),
    );
  }

  /** How good a literal is to select. A specific one is best: few atoms unify with it, so it makes few conclusions. */
  private selectionScore(literal: number): number {
    const { cells } = this;
    const symbols = symbolsIn(cells, literal);
    const size = sizeOf(cells[literal + 1]);
    if (isEquation(cells, literal) && (cells[literal + 2] < 0 || cells[sideOf(cells, literal, 1)] < 0)) {
      return symbols === 1 ? -1 : 2 * symbols;
    }
    return symbols === size ? 1000 + size : 2 * symbols + size;
  }

  /** In a clause without atoms, chaining goes through the maximal thresholds, never through a variable. */
  private chooseMaximalSides(signature: ClauseSignature, ordering: KnuthBendixOrdering): void {
    const { cells, literals } = this;
    const sides = literals.flatMap((literal) => [literal + 1, second(cells, literal)]);
    sides.forEach((side, i) => {
      if (cells[side] < 0 || isConstant(signature, cells[side])) return;
      const isExceeded = sides.some(
        (other) =>
          (cells[other] & SYMBOL_MASK) !== Sym.Mirror &&
          ordering.compare(cells, other, cells, side) === TermComparison.Greater,
      );
      if (!isExceeded) this.eligible[i >> 1] |= 1 << (i & 1);
    });
  }
}

/** Ranks atoms by their constants less their variables, above most equations. A ground one is best. */
function boundScore(cells: Int32Array, literal: number): number {
  let constants = 0;
  let variables = 0;
  for (let at = second(cells, literal) - 1; at > literal + 1; at--) {
    if (cells[at] < 0) variables++;
    else if (sizeOf(cells[at]) === 1) constants++;
  }
  return variables === 0 ? 1000 : 100 + 2 * (constants - variables);
}

/** Whether the literal is a failing atom whose arguments are all variables. Every fact on its predicate would match it. */
function isGuard(cells: Int32Array, literal: number): boolean {
  if (symbolAt(cells, literal) !== Sym.Fails || isEquation(cells, literal)) return false;
  return sizeOf(cells[literal + 1]) > 1 && symbolsIn(cells, literal) === 1;
}

function isSpecific(cells: Int32Array, literal: number): boolean {
  return symbolsIn(cells, literal) > 1;
}

/** The number of symbols in a literal's atom that are no variables; 0 for an order literal. */
export function symbolsIn(cells: Int32Array, literal: number): number {
  if (symbolAt(cells, literal) === Sym.Less) return 0;
  let count = 0;
  for (let at = second(cells, literal) - 1; at > literal; at--) if (cells[at] >= 0) count++;
  return count;
}
