import type { IntList } from "../../../../base/arrays.js";
import type { GroundSolver } from "./ground-solver.js";
import { AsPoint } from "./unfolding.js";

/** How many literals may be added, as a share of the given ones: in each stage, and in all. */
const STAGE_SHARE = 0.1;
const TOTAL_SHARE = 1;
/** A literal slows propagation, so it is added only if explanations passed its way this often for each conflict. */
const MIN_USES = 0.05;

/**
 * Adds literals that the input lacks. If explanations keep passing from a through some point to b, a literal for a < b
 * (or a ≤ b) lets one learned clause stand for all the paths between them. In a chain of n diamonds, each of which says
 * (a < x < b or a < y < b), there are 2ⁿ paths, and n such literals replace them.
 */
export class TransitiveLiterals {
  /** By source, target and strictness: how often an explanation had two edges in a row between them. */
  private readonly uses: Int32Array;
  private readonly points: number;
  private readonly perStage: number;
  private room: number;

  constructor(private readonly ground: GroundSolver) {
    const { theory } = ground.points;
    this.points = theory.graph.points;
    this.uses = new Int32Array(2 * this.points * this.points);
    this.perStage = Math.ceil(STAGE_SHARE * theory.graph.edges.length);
    this.room = TOTAL_SHARE * theory.graph.edges.length;
    theory.onLemma = (clause) => this.count(clause);
  }

  get hasRoom(): boolean {
    return this.room > 0;
  }

  /** Adds the literals that were most missed in the last stage, which had so many conflicts. */
  addBusiest(conflicts: number): void {
    const { uses, points, ground } = this;
    const { theory, formulasAt } = ground.points;
    const busy: number[] = [];
    uses.forEach((count, key) => void (count >= MIN_USES * conflicts && busy.push(key)));
    let added = 0;
    for (const key of busy.sort((a, b) => uses[b] - uses[a])) {
      const [small, large] = [formulasAt[Math.floor((key >> 1) / points)], formulasAt[(key >> 1) % points]];
      const edge = ground.unfolding.literal(small, large, theory.isTotal ? +(small > large) : key & 1, AsPoint.Both);
      if (theory.graph.isEdge(edge) || ground.solver.core.values[edge] !== 0) continue;
      ground.points.connect(edge, small, large);
      if (++added === this.perStage) break;
    }
    uses.fill(0);
    this.room -= added;
    if (!this.hasRoom) theory.onLemma = undefined;
  }

  /** Counts each two edges in a row. The negated literals of a lemma run backwards along a path or cycle. */
  private count({ items, length }: IntList): void {
    const { sources } = this.ground.points.theory.graph;
    for (let i = 1; i < length && length > 3; i++) {
      const [first, second] = [items[i] ^ 1, items[i - 1] ^ 1];
      const strict = this.ground.points.theory.isTotal ? 0 : (first | second) & 1;
      if (sources[first ^ 1] === sources[second])
        this.uses[2 * (sources[first] * this.points + sources[second ^ 1]) + strict]++;
    }
  }
}
