import { IntList } from "../../../../../base/arrays.js";
import type { Budget } from "../../../../../base/budget.js";
import { Sort } from "../../../clauses/terms.js";
import { Retrieval, TermIndex } from "../indexes/term-index.js";
import {
  after,
  highOf,
  isEquation,
  lowOf,
  ROOT_CELL,
  same,
  Sym,
  SYMBOL_MASK,
  symbolAt,
  type PackedClause,
} from "../terms/cells.js";
import { isConstant, isLower, rankOf, type ClauseSignature } from "../terms/signature.js";

/** An active clause with its id, or an input clause with `~index`. */
export interface NumberedClause extends PackedClause {
  readonly id: number;
  readonly fromGoal: boolean;
}

/** A comparison that a clause makes, unless its other literals are true: `s < t`, or `s ≤ t` as `s < w ∨ w < t`. */
export interface Link {
  readonly clause: NumberedClause;
  /** The literals with s and with t. They are the same one in a strict link. */
  readonly first: number;
  readonly last: number;
}

/** Takes a link, and the position of the term that its low side must unify with; or 0 if it is evidently no lower. */
type Visitor = (link: number, middle: number) => void;

/** The links of some clauses, each leading to those whose low side may be its high side. */
export class LinkGraph {
  readonly links: Link[] = [];
  work = 0;
  private readonly lows: TermIndex;
  /** The links whose low side is a constant, a level or the root. They are found by its place in the order. */
  private readonly placed: number[] = [];
  private readonly found = new IntList();

  /** A clause gives links only if each leaves at most `maxRest` of its literals over. */
  constructor(
    private readonly signature: ClauseSignature,
    clauses: readonly NumberedClause[],
    maxRest: number,
    private readonly budget: Budget,
  ) {
    this.lows = new TermIndex(signature.arities, () => false);
    for (const clause of clauses) this.addLinksOf(clause, maxRest);
  }

  /** The position of the threshold at which a chain that begins with the link is followed, or −1 if none begins there. */
  startOf({ clause: { cells }, first, last }: Link): number {
    const low = cells[lowOf(cells, first)];
    const isStart = first === last ? this.isThreshold(low) : isConstant(this.signature, low);
    return isStart ? lowOf(cells, last) : -1;
  }

  isThreshold(cell: number): boolean {
    return cell < 0 || this.signature.sorts[cell & SYMBOL_MASK] === Sort.Threshold;
  }

  /** Visits the links that may go on from the term at `tip`. */
  forEachNext(cells: Int32Array, tip: number, visit: Visitor): void {
    const { signature, found, links } = this;
    let middle = tip;
    for (; cells[middle] >= 0; middle++) {
      found.length = 0;
      this.lows.find(cells, middle, Retrieval.Unifiable, found);
      for (let i = 0; i < found.length; i += 2) visit(found.items[i], middle);
      this.work += 4 + found.length;
      if (!isLower(signature, cells[middle])) break;
    }
    const rank = rankOf(signature, cells[middle]);
    const isUnderRoot = cells[middle] === ROOT_CELL || (signature.rooted && this.isThreshold(cells[tip]));
    if (rank < 0 && !isUnderRoot) return;
    this.work += this.placed.length;
    for (const link of this.placed) {
      const { clause, first } = links[link];
      const low = clause.cells[lowOf(clause.cells, first)];
      if ((low === ROOT_CELL && isUnderRoot) || (rank >= 0 && rankOf(signature, low) >= rank)) visit(link, 0);
    }
  }

  /**
   * Marks the links that may lie on a closed chain. It peels off, from both ends, those that no cycle leads to or from.
   * A free threshold variable closes any chain: `W < A` puts A at 1, and `A < W` at 0.
   */
  cyclicLinks(maxWork: number): Uint8Array {
    const { links } = this;
    // After the links come two nodes for those ends, and one for each different high side.
    const [top, bottom] = [links.length, links.length + 1];
    const edges: number[][] = Array.from({ length: bottom + 1 }, () => []);
    const tips = new Map<number, number>();
    for (let i = 0; i < links.length && this.work < maxWork; i++) {
      const { clause, first, last } = links[i];
      const { cells } = clause;
      const tip = highOf(cells, last);
      if (this.startOf(links[i]) >= 0) edges[bottom].push(i);
      if (cells[lowOf(cells, first)] < 0) edges[top].push(i);
      if (symbolAt(cells, last) !== Sym.Holds) edges[i].push(cells[tip] < 0 ? bottom : top);
      const key = hashOf(cells, tip);
      if (!tips.has(key)) {
        const next: number[] = [];
        tips.set(key, edges.push(next) - 1);
        this.forEachNext(cells, tip, (link) => next.push(link));
        this.budget.poll(20 + next.length);
      }
      edges[i].push(tips.get(key) as number);
    }
    const reversed = edges.map((): number[] => []);
    edges.forEach((targets, node) => targets.forEach((target) => reversed[target].push(node)));
    const isCyclic = new Uint8Array(edges.length).fill(1);
    for (const [forwards, backwards] of [
      [edges, reversed],
      [reversed, edges],
    ]) {
      const sources = backwards.map(({ length }) => length);
      const peeled = [...sources.keys()].filter((node) => sources[node] === 0);
      for (const node of peeled) {
        isCyclic[node] = 0;
        for (const target of forwards[node]) if (--sources[target] === 0) peeled.push(target);
      }
    }
    return isCyclic;
  }

  private addLinksOf(clause: NumberedClause, maxRest: number): void {
    const { cells, length } = clause;
    const all: number[] = [];
    for (let at = 0; at < length && all.length <= maxRest + 2; at = after(cells, at)) all.push(at);
    if (all.length > maxRest + 2) return;
    const literals = all.filter((at) => symbolAt(cells, at) === Sym.Less || !isEquation(cells, at));
    const paired = new Set<number>();
    for (const first of literals) {
      const w = highOf(cells, first);
      for (const last of this.isThreshold(cells[w]) ? literals : []) {
        if (first === last || !same(cells, w, cells, lowOf(cells, last))) continue;
        paired.add(first).add(last);
        this.add({ clause, first, last });
      }
    }
    if (all.length > maxRest + 1) return;
    for (const at of literals) if (!paired.has(at)) this.add({ clause, first: at, last: at });
  }

  private add(link: Link): void {
    const { cells, length } = link.clause;
    const low = lowOf(cells, link.first);
    const id = this.links.push(link) - 1;
    this.work += length;
    this.budget.poll(10 * length);
    if (cells[low] === ROOT_CELL || rankOf(this.signature, cells[low]) >= 0) this.placed.push(id);
    else if (cells[low] >= 0) this.lows.add(cells, low, id, 0);
  }
}

/** Of 52 bits. Two terms that share one are taken for the same, which can only hide a chain. */
export function hashOf(cells: Int32Array, term: number): number {
  let [high, low] = [0, 0];
  for (let at = after(cells, term) - 1; at >= term; at--) {
    high = Math.imul(high ^ (high >>> 15) ^ cells[at], 0x9e3779b1);
    low = Math.imul(low ^ (low >>> 13) ^ cells[at], 0x85ebca6b) + 1;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
