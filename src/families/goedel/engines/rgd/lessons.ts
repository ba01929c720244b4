import type { Budget } from "../../../../base/budget.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import type { Literal } from "../../../../solvers/sat/core/arena.js";
import { NO_REASON, type Path, type Precedences } from "./precedences.js";
import { Claim, WorldRule, type WorldClauses } from "./world-clauses.js";

/** A longer cycle is rare, and is learned whole. */
const MAX_CUT_COST = 50;

/** Turns the paths that made a dive fail into clauses about the root, which hold for every later dive. */
export class Lessons {
  private readonly known = new Set<string>();
  /** By formula: how many cycles have led through it. */
  private readonly traffic: Int32Array;

  constructor(
    private readonly clauses: WorldClauses,
    private readonly graph: Precedences,
    private readonly budget: Budget,
  ) {
    this.traffic = new Int32Array(graph.heights.length);
  }

  get count(): number {
    return this.known.size;
  }

  /**
   * A path with k strict edges leads to a height of k or more. With at most k worlds, the root forces its end. It is cut at
   * its atoms into lessons such as "if a has the height 3 and a < b, then b has the height 4", which other paths reuse.
   */
  learnPath(path: Path): void {
    const { clauses } = this;
    const { lowers, uppers, reasons, costs, heights } = this.graph;
    let ahead = path.reduce((sum, edge) => sum + costs.items[edge], 0);
    let [denied, formulas, behind] = [[] as Literal[], [lowers.items[path[0]]], 0];
    for (const edge of path) {
      const node = uppers.items[edge];
      denied.push(reasons.items[edge]);
      formulas.push(node);
      behind += costs.items[edge];
      ahead -= costs.items[edge];
      if (behind < 1 || ahead < 1 || heights[node] === 0 || clauses.formulas.kind(node) !== Kind.Atom) continue;
      const reaches = clauses.reaches(node, heights[node]);
      this.learn([...denied, reaches ^ 1], formulas);
      [denied, formulas, behind] = [[reaches], [node], 0];
    }
    this.learn([...denied, clauses.literal(Claim.Root, formulas[formulas.length - 1]) ^ 1], formulas);
  }

  /**
   * A cycle with a strict edge is impossible. It is cut into triangles that meet at its busiest formula: a < b < c < d < a
   * gives the lessons "a < b and b < c need `c → a` refuted", and "c < d and d < a need it forced". Other cycles reuse them.
   */
  learnCycle(cycle: Path): void {
    const { clauses } = this;
    const { lowers, uppers, reasons, costs } = this.graph;
    const start = this.busiestStrict(cycle);
    const hub = lowers.items[cycle[start]];
    let ahead = cycle.reduce((sum, edge) => sum + costs.items[edge], 0);
    const mayCut = ahead < MAX_CUT_COST;
    let [denied, formulas, behind] = [[] as Literal[], [hub], 0];
    for (let i = 0; i < cycle.length; i++) {
      const edge = cycle[(start + i) % cycle.length];
      const node = uppers.items[edge];
      denied.push(reasons.items[edge]);
      formulas.push(node);
      behind += costs.items[edge];
      ahead -= costs.items[edge];
      if (!mayCut || behind < 2 || ahead < 2 || clauses.formulas.kind(node) !== Kind.Atom) continue;
      const chord = clauses.literal(Claim.Root, clauses.formulas.implies(node, hub));
      this.learn([...denied, chord], [...formulas, hub]);
      [denied, formulas, behind] = [[chord ^ 1], [hub, node], 1];
    }
    this.learn(denied, formulas);
  }

  /** The place of the strict edge whose lower end is in the most cycles. */
  private busiestStrict(cycle: Path): number {
    const { lowers, strict } = this.graph;
    let [best, most] = [0, -1];
    cycle.forEach((edge, place) => {
      const traffic = this.traffic[lowers.items[edge]]++;
      if (strict.items[edge] && traffic > most) [best, most] = [place, traffic];
    });
    return best;
  }

  /** No root has all the `denied` literals, since they would make the heights of the formulas rise too far. */
  private learn(denied: Literal[], formulas: Formula[]): void {
    const clause = denied.filter((literal) => literal !== NO_REASON).map((literal) => literal ^ 1);
    const key = clause.join();
    this.budget.poll(32 + 4 * formulas.length);
    if (this.known.has(key)) return;
    this.known.add(key);
    this.clauses.add(WorldRule.Lesson, clause, formulas);
  }
}
