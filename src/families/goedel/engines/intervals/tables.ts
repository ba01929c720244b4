import { HALF, ONE, ZERO, type Rational } from "../../../../formula/rational.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import type { GoedelProblem } from "../../problem.js";
import type { Condition } from "../../semantics/intervals/interval-structure.js";
import { fixed, identity, running, substituted } from "../../semantics/intervals/linear.js";
import { order, type Quantity } from "../../semantics/intervals/sweep.js";
import { YES, type Gates } from "./gates.js";
import type { Rule, Sketch, Sort } from "./sketch.js";
import { breakpointsOf, doubling, shapesOf, type Template } from "./templates.js";

const MIDDLE = fixed(HALF);

/** A member of a sort, by its position in the unit interval. */
export interface Individual {
  readonly sort: number;
  readonly at: Quantity;
}

type Result = Pick<Rule, "value" | "target">;
export type Candidate = Result & { readonly when: Literal };

/** All tuples of arguments that have the same sorts and, within each sort, the same order. */
type Cell = Pick<Rule, "sorts" | "conditions"> & { symbol: SymbolId; candidates: Candidate[] };

/** The unknowns of a template: for each symbol and cell, which of a few results it has. Cells are made on demand. */
export class Tables {
  readonly sorts: Sort[];
  private readonly breakpoints: Rational[];
  private readonly cells = new Map<string, Cell>();

  constructor(
    private readonly problem: GoedelProblem,
    private readonly template: Template,
    private readonly gates: Gates,
  ) {
    const { intervals, points } = template;
    this.sorts = Array.from({ length: 1 + intervals + points }, (_, sort) =>
      sort <= intervals ? "interval" : "point",
    );
    this.breakpoints = breakpointsOf(problem, template);
  }

  /** What the symbol may yield for these arguments. Exactly one candidate's literal is true. */
  candidates(symbol: SymbolId, isPredicate: boolean, args: readonly Individual[]): readonly Candidate[] {
    if (symbol === EQUALS) {
      const isSame = args[0].sort === args[1].sort && order(args[0].at, args[1].at) === 0;
      if (isSame || !this.template.fuzziness) return [{ value: fixed(isSame ? ONE : ZERO), when: YES }];
    }
    const ranks = args.map(
      ({ sort, at }) => args.filter((other) => other.sort === sort && order(other.at, at) < 0).length,
    );
    const sorts = args.map(({ sort }) => sort);
    const isHalved = this.template.halves && !isPredicate && args.length === 1 && this.sorts[sorts[0]] === "interval";
    const side = isHalved ? order(args[0].at, MIDDLE) : undefined;
    const key = `${symbol} ${sorts.join()} ${ranks.join()} ${side}`;
    let cell = this.cells.get(key);
    if (!cell) {
      const { conditions, movers } = this.arrangement(sorts, ranks);
      if (side !== undefined) conditions.push(sideCondition(side));
      const results = isPredicate ? this.truthValues(movers) : this.individuals(movers, side);
      const candidates = this.gates.oneOf(results.length).map((when, at) => ({ ...results[at], when }));
      this.cells.set(key, (cell = { symbol, sorts, conditions, candidates }));
    }
    return cell.candidates;
  }

  /** What the solver has chosen. */
  sketch(): Sketch {
    const rules: Rule[] = [];
    for (const { candidates, ...cell } of this.cells.values()) {
      const { value, target } = candidates.find(({ when }) => this.gates.solver.isTrue(when)) as Candidate;
      rules.push({ ...cell, value, target });
    }
    return { sorts: this.sorts, rules };
  }

  /** The order of the arguments that lie in intervals, and one of these for each different position. */
  private arrangement(sorts: number[], ranks: number[]): { conditions: Condition[]; movers: number[] } {
    const places = [...sorts.keys()]
      .filter((place) => this.sorts[sorts[place]] === "interval")
      .sort((a, b) => sorts[a] - sorts[b] || ranks[a] - ranks[b]);
    const conditions: Condition[] = [];
    const movers = places.filter((place, at) => {
      const before = places[at - 1];
      if (at === 0 || sorts[before] !== sorts[place]) return true;
      const relation = ranks[before] === ranks[place] ? "=" : "<";
      conditions.push({ left: identity(before), relation, right: identity(place) });
      return relation === "<";
    });
    return { conditions, movers };
  }

  private truthValues(movers: number[]): Result[] {
    const { breakpoints, template, problem } = this;
    const gaps =
      problem.logic.values === Infinity ? breakpoints.slice(1).map((end, at) => running(0, breakpoints[at], end)) : [];
    const moving = gaps.flatMap((gap) =>
      shapesOf(template, true).flatMap((shape) => movers.map((variable) => substituted(gap, { ...shape, variable }))),
    );
    return [...breakpoints.map(fixed), ...moving].map((value) => ({ value }));
  }

  /** The middle of any sort, or a place in an interval that follows one argument. */
  private individuals(movers: number[], side: number | undefined): Result[] {
    const shapes = [...shapesOf(this.template, false), ...(side ? [doubling(side > 0)] : [])];
    const moving = shapes.flatMap((shape) => movers.map((variable) => ({ ...shape, variable })));
    return this.sorts.flatMap((sort, target) =>
      [MIDDLE, ...(sort === "interval" ? moving : [])].map((value) => ({ value, target })),
    );
  }
}

function sideCondition(side: number): Condition {
  const [left, right] = side > 0 ? [MIDDLE, identity(0)] : [identity(0), MIDDLE];
  return { left, relation: side === 0 ? "=" : "<", right };
}
