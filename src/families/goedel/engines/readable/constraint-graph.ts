import { IntList } from "../../../../base/arrays.js";
import { invariant } from "../../../../base/invariant.js";

export const BOTTOM = 0;
export const TOP = 1;
/** The tag of the edges that every graph has: `⊥ < ⊤`, `⊥ ≤ a` and `a ≤ ⊤`. */
export const FIXED = -1;

/**
 * `from ≤ to`, or `from < to` if it is strict. The caller uses the tag to record where the edge came from. An edge with
 * a tag above 0 makes a proof depend on something, so paths avoid those where they can.
 */
export interface ConstraintEdge {
  from: number;
  to: number;
  isStrict: boolean;
  tag: number;
}

/** At most this many strict edges get a search for the cheapest cycle through them. */
const CYCLES_TRIED = 8;

/**
 * Decides whether some comparisons between values can all hold. They cannot if a cycle has a strict edge, as in p ≤ q <
 * p. Otherwise each node has a height, the greatest number of strict edges on a path to it, and the heights are a
 * solution with the fewest values. For ⊥ ≤ q < p < ⊤, the heights are 0, 0, 1 and 2.
 */
export class ConstraintGraph {
  readonly edges: ConstraintEdge[];
  /** Edge positions by source: those of node n are `outgoing[starts[n] … starts[n + 1] − 1]`. */
  private readonly starts: Int32Array;
  private readonly outgoing: Int32Array;
  /** The strongly connected component of each node. */
  private readonly components: Int32Array;
  /** The nodes by component. Edges lead to the same or an earlier component. */
  private readonly order = new IntList();

  constructor(
    private readonly size: number,
    given: readonly ConstraintEdge[],
  ) {
    const edges = (this.edges = given.slice());
    edges.push({ from: BOTTOM, to: TOP, isStrict: true, tag: FIXED });
    for (let node = TOP + 1; node < size; node++) {
      edges.push(
        { from: BOTTOM, to: node, isStrict: false, tag: FIXED },
        { from: node, to: TOP, isStrict: false, tag: FIXED },
      );
    }
    this.starts = new Int32Array(size + 2);
    for (const { from } of edges) this.starts[from + 2]++;
    for (let node = 2; node <= size; node++) this.starts[node + 1] += this.starts[node];
    this.outgoing = new Int32Array(edges.length);
    edges.forEach(({ from }, position) => (this.outgoing[this.starts[from + 1]++] = position));
    this.components = new Int32Array(size).fill(-1);
    this.findComponents();
  }

  /** A few cycles that each start with a strict edge, the cheapest first. None if there is none. */
  strictCycles(): ConstraintEdge[][] {
    const { components } = this;
    const strict = this.edges.filter(({ from, to, isStrict }) => isStrict && components[from] === components[to]);
    // The fixed edge comes last and the newest edges before it: a fresh contradiction goes through one of them.
    const cycles = strict.slice(-CYCLES_TRIED).map((edge) => [edge, ...this.path(edge.to, edge.from)]);
    const costOf = (cycle: ConstraintEdge[]): number => cycle.filter(({ tag }) => tag > 0).length;
    return cycles.sort((a, b) => costOf(a) - costOf(b) || a.length - b.length);
  }

  /**
   * The height of each node, in a graph without a strict cycle. `chain(n)` is a path to ⊤ with n strict edges, where n
   * is at most the height of ⊤.
   */
  heights(): { heights: Int32Array; chain: (strictEdges: number) => ConstraintEdge[] } {
    const { components, order, starts, outgoing, edges } = this;
    const levels = new Int32Array(this.size);
    const entries: ConstraintEdge[] = [];
    for (let i = order.length - 1; i >= 0; i--) {
      const node = order.items[i];
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const edge = edges[outgoing[at]];
        const level = levels[components[node]] + Number(edge.isStrict);
        if (level <= levels[components[edge.to]]) continue;
        levels[components[edge.to]] = level;
        entries[components[edge.to]] = edge;
      }
    }
    if (globalThis.CHECKS_INVARIANTS) {
      const rise = ({ from, to }: ConstraintEdge): number => levels[components[to]] - levels[components[from]];
      invariant(
        edges.every((edge) => rise(edge) >= Number(edge.isStrict)),
        "the heights satisfy every edge",
      );
    }
    const chain = (strictEdges: number): ConstraintEdge[] => {
      const backwards: ConstraintEdge[] = [];
      for (let node = TOP, missing = strictEdges; missing > 0;) {
        const entry = entries[components[node]];
        for (const edge of [entry, ...this.path(entry.to, node)].reverse()) backwards.push(edge);
        missing -= Number(entry.isStrict);
        node = entry.from;
      }
      return backwards.reverse();
    };
    return { heights: components.map((component) => levels[component]), chain };
  }

  /** A path inside one component with the fewest tags above 0: breadth first, with one queue for each cost. */
  private path(source: number, target: number): ConstraintEdge[] {
    const { components, starts, outgoing, edges } = this;
    const reachedBy = new Map<number, ConstraintEdge | undefined>();
    for (
      let queue: (ConstraintEdge | undefined)[] = [undefined], dearer: ConstraintEdge[] = [];
      !reachedBy.has(target);
      [queue, dearer] = [dearer, []]
    ) {
      for (let i = 0; i < queue.length && !reachedBy.has(target); i++) {
        const node = queue[i]?.to ?? source;
        if (reachedBy.has(node)) continue;
        reachedBy.set(node, queue[i]);
        for (let at = starts[node]; at < starts[node + 1] && node !== target; at++) {
          const edge = edges[outgoing[at]];
          if (components[edge.to] === components[source]) (edge.tag > 0 ? dearer : queue).push(edge);
        }
      }
    }
    const path: ConstraintEdge[] = [];
    for (let edge = reachedBy.get(target); edge; edge = reachedBy.get(edge.from)) path.push(edge);
    return path.reverse();
  }

  /** Tarjan's algorithm on an explicit stack. Every node can be reached from ⊥. */
  private findComponents(): void {
    const { components, order, starts, outgoing, edges, size } = this;
    const [numbers, lows] = [new Int32Array(size), new Int32Array(size)];
    const cursors = starts.slice(0, size);
    const [path, unassigned] = [[BOTTOM], [BOTTOM]];
    let visited = (numbers[BOTTOM] = lows[BOTTOM] = 1);
    let count = 0;
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (cursors[node] < starts[node + 1]) {
        const { to } = edges[outgoing[cursors[node]]];
        if (numbers[to] === 0) {
          numbers[to] = lows[to] = ++visited;
          path.push(to);
          unassigned.push(to);
          continue;
        }
        if (components[to] < 0) lows[node] = Math.min(lows[node], lows[to]);
        cursors[node]++;
        continue;
      }
      path.pop();
      if (lows[node] < numbers[node]) continue;
      while (components[node] < 0) {
        const member = unassigned.pop() as number;
        components[member] = count;
        order.push(member);
      }
      count++;
    }
  }
}

/** A path as `a ≤ b < c`. */
export function pathText(path: readonly ConstraintEdge[], nameOf: (node: number) => string): string {
  return nameOf(path[0].from) + path.map(({ to, isStrict }) => ` ${isStrict ? "<" : "≤"} ${nameOf(to)}`).join("");
}
