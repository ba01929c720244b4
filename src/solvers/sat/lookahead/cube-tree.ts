import type { Literal } from "../core/arena.js";

/** The offset of a node's words. */
export type CubeNode = number;
export const NO_NODE: CubeNode = 0;

const enum Header {
  Searchers,
  /** How many nodes have been made beside the root. */
  Nodes,
  /** The share of the search that is done, in units of 1 / `WHOLE`. */
  Finished,
  Words,
}

const enum Word {
  State,
  Parent,
  /** The literal that it adds to its parent's cube. */
  Literal,
  /** Its estimated share of the search, in units of 1 / `WHOLE`. */
  Share,
  /** The first of its two children. The second follows it. */
  Children,
  /** Once it is refuted: one more than what its searcher gave as the evidence, or 0 if its children are that. */
  Evidence,
  Words,
}

const enum State {
  /** A node is made in this state, so that nobody takes it before it is filled in. */
  Taken,
  Open,
  Split,
  Refuted,
}

const WHOLE = 2 ** 30;

/**
 * The top of a search tree, in shared memory. Each node is a cube: the literals on its path from the root. A searcher
 * takes an open leaf, and either refutes it, or splits it and leaves one half open for whoever comes first. No searcher
 * waits for another, and when the root is refuted, the clauses have no model.
 */
export class CubeTree {
  readonly root: CubeNode = Header.Words;
  private readonly capacity: number;

  /** All searchers pass the same words, which are 0 at first. */
  constructor(private readonly words: Int32Array) {
    this.capacity = (words.length - Header.Words) / Word.Words;
    if (Atomics.add(words, Header.Searchers, 1) === 0) this.release(this.root);
  }

  static wordsFor(nodes: number): number {
    return Header.Words + nodes * Word.Words;
  }

  /** The share of the search that all searchers together have done. */
  get finished(): number {
    return Math.min(1, Atomics.load(this.words, Header.Finished) / WHOLE);
  }

  /** Adds to that, and returns the part that was too small to count. */
  addFinished(share: number): number {
    const units = Math.floor(share * WHOLE);
    if (units > 0 && this.finished < 1) Atomics.add(this.words, Header.Finished, units);
    return share - units / WHOLE;
  }

  shareOf(node: CubeNode): number {
    return node === this.root ? 1 : this.words[node + Word.Share] / WHOLE;
  }

  cubeOf(node: CubeNode): Literal[] {
    const cube: Literal[] = [];
    for (let at = node; at !== this.root; at = this.words[at + Word.Parent]) cube.push(this.words[at + Word.Literal]);
    return cube.reverse();
  }

  /** The halves of a node that was split. */
  childrenOf(node: CubeNode): [CubeNode, CubeNode] {
    const first = this.words[node + Word.Children];
    return [first, first + Word.Words];
  }

  /** Whether the node or one above it is refuted. */
  isSettled(node: CubeNode): boolean {
    for (let at = node; at !== NO_NODE; at = this.words[at + Word.Parent]) if (this.isRefuted(at)) return true;
    return false;
  }

  isRefuted(node: CubeNode): boolean {
    return Atomics.load(this.words, node + Word.State) === State.Refuted;
  }

  /** Of a refuted node. It is −1 if the node is refuted by its children. */
  evidenceOf(node: CubeNode): number {
    return Atomics.load(this.words, node + Word.Evidence) - 1;
  }

  /** Whether the leaf was open. It is then the caller's. */
  take(node: CubeNode): boolean {
    return this.change(node, State.Open, State.Taken);
  }

  /** Leaves a leaf that the caller has taken to the others. */
  release(node: CubeNode): void {
    this.change(node, State.Taken, State.Open);
  }

  /** The open leaf with the largest share, or with `isTaken` the largest that someone has taken, or `NO_NODE`. */
  largestLeaf(isTaken: boolean): CubeNode {
    let best = NO_NODE;
    const state = isTaken ? State.Taken : State.Open;
    for (const stack = [this.root]; stack.length > 0;) {
      const node = stack.pop() as CubeNode;
      const found = Atomics.load(this.words, node + Word.State);
      if (found === State.Split) stack.push(...this.childrenOf(node));
      else if (found === state && (best === NO_NODE || this.shareOf(node) > this.shareOf(best))) best = node;
    }
    return best;
  }

  /**
   * Splits a leaf that the caller has taken. The half with the literal and this share stays the caller's, and the other is
   * open. Returns false, and changes nothing, if there is no room or someone has refuted the leaf meanwhile.
   */
  split(node: CubeNode, literal: Literal, share: number, otherShare: number): boolean {
    const { words } = this;
    if (Atomics.load(words, Header.Nodes) >= this.capacity) return false;
    const count = Atomics.add(words, Header.Nodes, 2);
    if (count + 3 > this.capacity) return false;
    const first = (words[node + Word.Children] = this.root + (count + 1) * Word.Words);
    const second = first + Word.Words;
    words.set([node, literal, share * WHOLE], first + Word.Parent);
    words.set([node, literal ^ 1, otherShare * WHOLE], second + Word.Parent);
    if (!this.change(node, State.Taken, State.Split)) return false;
    this.release(second);
    return true;
  }

  /** Records that no model agrees with the node's cube. A node whose children are both refuted is refuted too. */
  refute(node: CubeNode, evidence: number): void {
    const { words } = this;
    Atomics.store(words, node + Word.Evidence, evidence + 1);
    for (let at = node; ; at = words[at + Word.Parent]) {
      Atomics.store(words, at + Word.State, State.Refuted);
      if (at === this.root || !this.childrenOf(words[at + Word.Parent]).every((child) => this.isRefuted(child))) return;
    }
  }

  private change(node: CubeNode, from: State, to: State): boolean {
    return Atomics.compareExchange(this.words, node + Word.State, from, to) === from;
  }
}
