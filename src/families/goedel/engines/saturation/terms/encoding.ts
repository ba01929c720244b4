import type { Budget } from "../../../../../base/budget.js";
import { Stopped } from "../../../../../base/errors.js";
import type { Task } from "../../../../../base/task.js";
import { compare } from "../../../../../formula/rational.js";
import { GOAL, type OrderClause } from "../../../clauses/clausify.js";
import {
  EQUAL,
  OperatorForm,
  LESS,
  MIRROR,
  ROOT,
  Sort,
  type ClauseLiteral,
  type OperatorId,
  type ClauseTerm,
} from "../../../clauses/terms.js";
import type { Translation } from "../../../clauses/translation.js";
import type { InputClause } from "../loop/given-clause-loop.js";
import { after, cellOf, MAX_CLAUSE_CELLS, MAX_TERM_CELLS, Sym, SYMBOL_MASK, type PackedClause } from "./cells.js";
import type { ClauseSignature } from "./signature.js";

/** A symbol of the goal weighs 1, and any other this much; or else it goes by the distance of its nearest premise. */
const OFF_GOAL_WEIGHT = 4;
const DISTANCE_WEIGHTS = [1, 2, 6, 10, 16];

/** Which symbols are the greater ones, and so the first to be eliminated. */
export interface Precedence {
  readonly by: "rarity" | "arity";
  /** Where the names of subformulas stand among the predicates. */
  readonly names: "lowest" | "highest" | "mixed";
  /** Whether an atom on a greater predicate is always the greater one. That unfolds definitions, whatever their size. */
  readonly tiered?: boolean;
}

export interface EncodedClause extends InputClause {
  readonly origin: OrderClause;
  /** The translation's term for each variable. */
  readonly variableTerms: ClauseTerm[];
}

/** Turns the translation's order clauses into flat terms for the search, and the search's clauses back for proofs. */
export class ClauseEncoding {
  readonly clauses: EncodedClause[] = [];
  /** The operator of each symbol. */
  readonly operators: OperatorId[] = [LESS, LESS, LESS, EQUAL, ROOT, MIRROR];
  /** Whether a clause was too large to take. */
  hasDroppedClause = false;
  private readonly symbols = new Map<OperatorId, number>([
    [EQUAL, Sym.Equal],
    [ROOT, Sym.Root],
    [MIRROR, Sym.Mirror],
  ]);
  private readonly occurrences: number[] = this.operators.map(() => 0);
  private readonly inGoal = new Set<number>();

  constructor(readonly translation: Translation) {}

  get hasEquations(): boolean {
    return this.occurrences[Sym.Equal] > 0;
  }

  *add(clauses: readonly OrderClause[], focus: ReadonlySet<number>, budget: Budget): Task<void> {
    for (const origin of clauses) {
      const cells: number[] = [];
      const variables = new Map<ClauseTerm, number>();
      const fits = origin.literals.every((literal) => this.addLiteral(literal, cells, variables));
      const fromGoal = origin.source === GOAL || focus.has(origin.source);
      if (fromGoal) for (const cell of cells) if (cell >= 0) this.inGoal.add(cell & SYMBOL_MASK);
      if (fits && cells.length <= MAX_CLAUSE_CELLS) {
        const flat = { cells: Int32Array.from(cells), length: cells.length, variables: variables.size };
        this.clauses.push({ ...flat, fromGoal, origin, variableTerms: [...variables.keys()] });
      } else this.hasDroppedClause = true;
      if (budget.due(10 * cells.length)) yield;
    }
  }

  /**
   * Tabulates the symbols of the clauses that have been added, and ranks them for the term ordering. `distances` says
   * how far each premise is from the goal.
   */
  signature({ by, names, tiered }: Precedence, distances?: readonly number[]): ClauseSignature {
    const { terms, plain, rooted, identityAtRoot } = this.translation;
    const hasMirrors = this.occurrences[Sym.Mirror] > 0;
    const complements = this.operators.map((id, symbol) => {
      if (!hasMirrors || terms.operators[id].form !== OperatorForm.Constant) return symbol;
      return this.symbolOf(terms.head(terms.apply(MIRROR, [terms.apply(id, [])])));
    });
    const operators = this.operators.map((id) => terms.operators[id]);
    const symbols = operators.map((_, symbol) => symbol);
    const arities = Int32Array.from(operators, ({ argumentSorts }) => argumentSorts.length);
    const valued = operators.flatMap(({ value }, symbol) => (value ? [{ value, symbol }] : []));
    const ranks = new Int32Array(operators.length).fill(-1);
    valued.sort((a, b) => compare(a.value, b.value)).forEach(({ symbol }, rank) => (ranks[symbol] = rank));

    const isLeast = (symbol: number): number =>
      Number([OperatorForm.Constant, OperatorForm.Object].includes(operators[symbol].form));
    const byRarity = (a: number, b: number): number => this.occurrences[b] - this.occurrences[a];
    const byArity = (a: number, b: number): number => arities[a] - arities[b];
    const [main, tie] = by === "rarity" ? [byRarity, byArity] : [byArity, byRarity];
    const precedence = new Int32Array(operators.length);
    symbols
      .toSorted((a, b) => isLeast(b) - isLeast(a) || main(a, b) || tie(a, b) || a - b)
      .forEach((symbol, position) => (precedence[symbol] = position));
    const tierOf = (symbol: number): number => {
      const { form } = operators[symbol];
      if (form === OperatorForm.Equals) return 0;
      const group = form === OperatorForm.Predicate || names === "mixed" ? 2 : names === "lowest" ? 1 : 3;
      return group * operators.length + (tiered ? precedence[symbol] : 0);
    };
    return {
      forms: Uint8Array.from(operators, ({ form }) => form),
      sorts: Uint8Array.from(operators, ({ sort }) => sort),
      arities,
      ranks,
      complements: Int32Array.from(symbols, (symbol) => complements[symbol] ?? complements.indexOf(symbol)),
      precedence,
      tiers: Int32Array.from(symbols, tierOf),
      goalWeights: this.goalWeights(distances),
      plain,
      rooted,
      identityAtRoot,
      hasMirrors,
    };
  }

  /** The translation's term for a flat term of the given sort. */
  decode(cells: Int32Array, at: number, sort: Sort, variable: (index: number, sort: Sort) => ClauseTerm): ClauseTerm {
    if (cells[at] < 0) return variable(~cells[at], sort === Sort.Individual ? sort : Sort.Threshold);
    const { terms } = this.translation;
    const symbol = cells[at] & SYMBOL_MASK;
    const { argumentSorts } = terms.operators[this.operators[symbol]];
    const args: ClauseTerm[] = [];
    for (let arg = at + 1; args.length < argumentSorts.length; arg = after(cells, arg)) {
      args.push(this.decode(cells, arg, argumentSorts[args.length], variable));
    }
    return terms.apply(this.operators[symbol], symbol === Sym.Holds ? args.reverse() : args);
  }

  decodeClause({ cells, length }: PackedClause, variable: (index: number, sort: Sort) => ClauseTerm): ClauseLiteral[] {
    const literals: ClauseLiteral[] = [];
    for (let at = 0; at < length; at = after(cells, at)) literals.push(this.decode(cells, at, Sort.Literal, variable));
    return literals;
  }

  private goalWeights(distances: readonly number[] | undefined): Uint8Array {
    const farthest = DISTANCE_WEIGHTS[DISTANCE_WEIGHTS.length - 1];
    const weights = new Uint8Array(this.operators.length).fill(distances ? farthest : OFF_GOAL_WEIGHT);
    for (const { cells, origin } of distances ? this.clauses : []) {
      const weight = DISTANCE_WEIGHTS[distances?.[origin.source] ?? 0] ?? farthest;
      for (const cell of cells)
        if (cell >= 0 && weight < weights[cell & SYMBOL_MASK]) weights[cell & SYMBOL_MASK] = weight;
    }
    for (const symbol of this.inGoal) weights[symbol] = 1;
    return weights;
  }

  private addLiteral(literal: ClauseLiteral, cells: number[], variables: Map<ClauseTerm, number>): boolean {
    const { terms } = this.translation;
    const [low, high] = terms.args(literal);
    const sign = terms.isAtom(high) ? Sym.Holds : terms.isAtom(low) ? Sym.Fails : Sym.Less;
    const at = cells.push(0) - 1;
    const sides = sign === Sym.Holds ? [high, low] : [low, high];
    const fits = sides.every((side) => this.addTerm(side, cells, variables, at + MAX_TERM_CELLS));
    cells[at] = cellOf(sign, cells.length - at);
    return fits;
  }

  private addTerm(term: ClauseTerm, cells: number[], variables: Map<ClauseTerm, number>, limit: number): boolean {
    const { terms } = this.translation;
    if (cells.length >= limit) return false;
    if (terms.isVariable(term)) {
      if (!variables.has(term)) variables.set(term, variables.size);
      cells.push(~(variables.get(term) as number));
      return true;
    }
    const symbol = this.symbolOf(terms.head(term));
    const at = cells.push(0) - 1;
    this.occurrences[symbol]++;
    for (const arg of terms.args(term)) if (!this.addTerm(arg, cells, variables, limit)) return false;
    cells[at] = cellOf(symbol, cells.length - at);
    return true;
  }

  private symbolOf(operator: OperatorId): number {
    let symbol = this.symbols.get(operator);
    if (symbol !== undefined) return symbol;
    symbol = this.operators.push(operator) - 1;
    if (symbol > SYMBOL_MASK) throw new Stopped("ResourceOut", `the clauses have more than ${SYMBOL_MASK} symbols`);
    this.symbols.set(operator, symbol);
    this.occurrences.push(0);
    return symbol;
  }
}
