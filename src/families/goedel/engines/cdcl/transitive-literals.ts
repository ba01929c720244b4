import type { IntList } from "../../../../base/arrays.js";
import type { GroundSolver } from "./ground-solver.js";
import { AsPoint } from "./unfolding.js";

/** New literals, as a share of the given ones: in each stage, and in all. */
const STAGE_SHARE = 0.1;
const TOTAL_SHARE = 1;
/** A literal costs propagation, so it must have been of use this often for each conflict. */
const MIN_USES = 0.05;

/**
 * Makes literals that the input lacks. Where explanations keep passing from a through some point to b, a literal for
 * a ◁ b lets one learned clause stand for all the ways between them, of which there can be exponentially many.
 */
export class Shortcuts {
  /** By source, target and strictness. */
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

  /** The clause's literals, negated, run backwards along a cycle. */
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
