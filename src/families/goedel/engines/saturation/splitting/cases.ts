import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import type { Literal } from "../../../../../solvers/sat/core/arena.js";
import { ProofLog, ProofRule } from "../../../../../solvers/sat/proof/proof-log.js";
import { Solver } from "../../../../../solvers/sat/solver.js";
import { MAX_CLAUSE_CELLS, Sym, symbolAt, type PackedClause } from "../terms/cells.js";
import { converseOf, groundKeyOf } from "./components.js";

/** A clause that may be assumed. It is known by a literal of the SAT solver. */
export interface Component {
  readonly clause: PackedClause;
  readonly fromGoal: boolean;
  /** The position of the split that it came from. A ground literal has none, since many splits may share it. */
  readonly split?: number;
}

/** A derived clause, as the solver has it: if all the conditions are assumed, then one of the parts holds. */
export interface Split {
  readonly derivation: Int32Array;
  readonly conditions: readonly Literal[];
  readonly parts: readonly Literal[];
}

/** How the assumed components have changed. */
export interface CaseChange {
  readonly dropped: Literal[];
  readonly added: Literal[];
}

/**
 * Chooses the case that saturation works on: a set of assumed components, all true in one model of the splits, with a
 * part of each split whose conditions are assumed.
 */
export class CaseSolver {
  readonly components: Component[] = [];
  readonly splits: Split[] = [];
  private readonly log = new ProofLog();
  private readonly solver: Solver;
  private readonly groundLiterals = new Map<string, Literal>();
  /** By variable: its literal that is true in the model, if it has one yet. */
  private readonly model: (Literal | undefined)[] = [];
  private readonly assumed = new Set<Literal>();

  constructor(private readonly budget: Budget) {
    this.solver = new Solver(budget, { log: this.log });
  }

  areAssumed(literals: readonly Literal[]): boolean {
    for (const literal of literals) if (!this.assumed.has(literal)) return false;
    return true;
  }

  /** Takes in a clause by its components, of which the empty clause has none. Undefined if no case is left. */
  *add(
    derivation: Int32Array,
    conditions: readonly Literal[],
    components: PackedClause[],
    fromGoal: boolean,
  ): Task<CaseChange | undefined> {
    const { solver, log, model } = this;
    const variables = model.length;
    const parts = components.map((clause) => this.literalOf(clause, fromGoal));
    const clause = [...new Set([...conditions.map((literal) => literal ^ 1), ...parts])];
    if (clause.some((literal) => clause.includes(literal ^ 1))) return { dropped: [], added: [] };
    const step = log.add(ProofRule.Given, clause);
    log.detail(this.splits.push({ derivation, conditions, parts }) - 1);
    solver.addClause(clause, clause.length, step);
    if (parts.some((part) => this.assumed.has(part))) return { dropped: [], added: [] };
    const part = this.best(parts.filter((each) => model[each >> 1] !== (each ^ 1)));
    if (part !== undefined) {
      model[part >> 1] = part;
      solver.prefer(part);
      this.assumed.add(part);
      // No split has a new component as its condition.
      return { dropped: [], added: part >> 1 < variables ? this.cover([part]) : [part] };
    }
    if (!(yield* solver.solve())) return undefined;
    for (let variable = 0; variable < model.length; variable++) {
      model[variable] = solver.isTrue(2 * variable) ? 2 * variable : 2 * variable + 1;
    }
    const dropped = [...this.assumed].filter((literal) => model[literal >> 1] !== literal);
    for (const literal of dropped) this.assumed.delete(literal);
    const added = dropped.map((literal) => literal ^ 1).filter((literal) => this.components[literal]);
    for (const literal of added) this.assumed.add(literal);
    return { dropped, added: this.cover(added) };
  }

  /** After no case is left: the positions of the splits that show it. */
  core(): number[] {
    const { log } = this;
    const used: number[] = [];
    log.needed(this.solver.database.lastStep).forEach((isNeeded, step) => {
      if (isNeeded && log.rule(step) === ProofRule.Given) used.push(log.items[log.detailsStart(step)]);
    });
    return used;
  }

  /** Assumes a true part of each split that needs one, and appends it to `added`. */
  private cover(added: Literal[]): Literal[] {
    const { assumed, model } = this;
    for (let before = -1; added.length > before;) {
      before = added.length;
      for (const { conditions, parts } of this.splits) {
        if (!this.areAssumed(conditions) || parts.some((part) => assumed.has(part))) continue;
        const part = this.best(parts.filter((each) => model[each >> 1] === each)) as Literal;
        assumed.add(part);
        added.push(part);
      }
      this.budget.poll(4 * this.splits.length);
    }
    return added;
  }

  /** A failing atom is the cheapest to assume, since it makes no new facts. Otherwise the shortest part is. */
  private best(parts: Literal[]): Literal | undefined {
    const cost = (part: Literal): number => {
      const { cells } = this.components[part].clause;
      return (symbolAt(cells, 0) === Sym.Fails ? 0 : MAX_CLAUSE_CELLS) + cells.length;
    };
    return parts.sort((a, b) => cost(a) - cost(b))[0];
  }

  private literalOf(clause: PackedClause, fromGoal: boolean): Literal {
    const { components, groundLiterals } = this;
    const key = groundKeyOf(clause);
    const sign = Number(key !== undefined && symbolAt(clause.cells, 0) === Sym.Fails);
    const known = key === undefined ? undefined : groundLiterals.get(key);
    if (known !== undefined) return known ^ sign;
    const literal = (2 * this.solver.newVariable()) ^ sign;
    this.model.push(undefined);
    this.solver.prefer(literal ^ 1);
    if (key === undefined) components[literal] = { clause, fromGoal, split: this.splits.length };
    else {
      groundLiterals.set(key, literal ^ sign);
      components[literal] = { clause, fromGoal };
      components[literal ^ 1] = { clause: converseOf(clause), fromGoal };
    }
    return literal;
  }
}
