import { withRoom, type IntList } from "../../../../../base/arrays.js";
import { after, second, SYMBOL_BITS, SYMBOL_MASK } from "../terms/cells.js";

/** Only this many cells of a term are indexed. */
const KEY_CELLS = 20;
/** Stands for every variable. */
const STAR = -1;

export const enum Retrieval {
  Generalizations,
  Instances,
  Unifiable,
}

/**
 * A discrimination tree: a trie over the symbols of terms in prefix order, with a star for every variable. So `f(X, X)`
 * and `f(X, Y)` share the path f * *, and a retrieval returns candidates: all the right ones and a few more.
 *
 * An entry is a clause's id and one more number, its detail. Entries of retired clauses are unlinked when next met.
 */
export class TermIndex {
  /** Per node: symbol, parent, first child, next sibling, child under the star, first entry. 0 is none. */
  private nodes = new Int32Array(6 * 64);
  private nodeCount = 1;
  /** Per entry: clause, detail, next entry. */
  private entries = new Int32Array(3 * 64);
  private entryCount = 1;
  /** Open addressing from a parent and a symbol to the child. */
  private table = new Int32Array(256);
  private readonly stack: number[] = [];

  constructor(
    private readonly arities: Int32Array,
    private readonly isRetired: (clause: number) => boolean,
  ) {}

  get isEmpty(): boolean {
    return this.entryCount === 1;
  }

  /** With `crosswise`, the term's two arguments are indexed in the opposite order. */
  add(cells: Int32Array, term: number, clause: number, detail: number, crosswise = false): void {
    const end = after(cells, term);
    let node = 0;
    let at = term;
    for (let i = Math.min(end - term, KEY_CELLS); i > 0; i--) {
      const symbol = cells[at] < 0 ? STAR : cells[at] & SYMBOL_MASK;
      node = this.child(node, symbol) || this.addChild(node, symbol);
      at = crosswise && at === term ? second(cells, term) : at + 1 === end ? term + 1 : at + 1;
    }
    const entry = 3 * this.entryCount++;
    const entries = (this.entries = withRoom(this.entries, entry + 3));
    entries[entry] = clause;
    entries[entry + 1] = detail;
    entries[entry + 2] = this.nodes[node + 5];
    this.nodes[node + 5] = entry;
  }

  /** Appends the clause and the detail of each candidate to `found`. */
  find(cells: Int32Array, term: number, retrieval: Retrieval, found: IntList): void {
    if (retrieval === Retrieval.Generalizations) this.findGeneralizations(cells, term, found);
    else this.findSkipping(cells, term, retrieval === Retrieval.Unifiable, found);
  }

  /** Simplification asks this of every subterm of every conclusion, so it has a loop of its own. */
  private findGeneralizations(cells: Int32Array, at: number, found: IntList): void {
    const { nodes, stack } = this;
    let top = 0;
    for (let node = 0; ;) {
      let next = 0;
      if (nodes[node + 2] !== 0) {
        const cell = cells[at];
        const star = nodes[node + 4];
        if (cell >= 0) next = this.child(node, cell & SYMBOL_MASK);
        if (star !== 0) {
          const rest = cell < 0 ? at + 1 : at + (cell >> SYMBOL_BITS);
          if (next === 0) {
            node = star;
            at = rest;
            continue;
          }
          stack[top++] = star;
          stack[top++] = rest;
        }
      } else this.collect(node, found);
      if (next !== 0) {
        node = next;
        at++;
      } else if (top > 0) {
        at = stack[--top];
        node = stack[--top];
      } else return;
    }
  }

  /** Finds instances or, with `takesStars`, unifiable terms. A variable of the query skips a whole term in the tree. */
  private findSkipping(cells: Int32Array, term: number, takesStars: boolean, found: IntList): void {
    const { nodes, stack, arities } = this;
    const end = after(cells, term);
    let top = 0;
    let node = 0;
    let at = term;
    // The number of whole terms to pass over in the tree, for a variable of the query.
    let skips = 0;
    for (;;) {
      let next = 0;
      if (nodes[node + 5] !== 0) this.collect(node, found);
      else if (skips > 0 || (at < end && cells[at] < 0)) {
        if (skips === 0) {
          skips = 1;
          at++;
        }
        for (let child = nodes[node + 2]; child !== 0; child = nodes[child + 3]) {
          stack[top++] = child;
          stack[top++] = at;
          stack[top++] = skips - 1 + (nodes[child] === STAR ? 0 : arities[nodes[child]]);
        }
      } else if (at < end) {
        const cell = cells[at];
        if (takesStars && nodes[node + 4] !== 0) {
          stack[top++] = nodes[node + 4];
          stack[top++] = at + (cell >> SYMBOL_BITS);
          stack[top++] = 0;
        }
        next = this.child(node, cell & SYMBOL_MASK);
      }
      if (next !== 0) {
        node = next;
        at++;
      } else if (top > 0) {
        skips = stack[--top];
        at = stack[--top];
        node = stack[--top];
      } else return;
    }
  }

  private collect(node: number, found: IntList): void {
    const { entries } = this;
    let previous = 0;
    for (let entry = this.nodes[node + 5]; entry !== 0; entry = entries[entry + 2]) {
      if (!this.isRetired(entries[entry])) {
        found.push(entries[entry]);
        found.push(entries[entry + 1]);
        previous = entry;
      } else if (previous === 0) this.nodes[node + 5] = entries[entry + 2];
      else entries[previous + 2] = entries[entry + 2];
    }
  }

  private slotOf(parent: number, symbol: number): number {
    const { table, nodes } = this;
    const hash = Math.imul(parent, 0x9e3779b1) + Math.imul(symbol, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & (table.length - 1);
    for (
      let node = table[slot];
      node !== 0 && (nodes[node] !== symbol || nodes[node + 1] !== parent);
      node = table[slot]
    ) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private child(parent: number, symbol: number): number {
    const { nodes } = this;
    const first = nodes[parent + 2];
    if (first === 0 || nodes[first] === symbol) return first;
    return nodes[first + 3] === 0 ? 0 : this.table[this.slotOf(parent, symbol)];
  }

  private addChild(parent: number, symbol: number): number {
    const node = 6 * this.nodeCount++;
    const nodes = (this.nodes = withRoom(this.nodes, node + 6));
    nodes[node] = symbol;
    nodes[node + 1] = parent;
    nodes[node + 3] = nodes[parent + 2];
    nodes[parent + 2] = node;
    if (symbol === STAR) nodes[parent + 4] = node;
    const isFull = 2 * this.nodeCount > this.table.length;
    if (isFull) this.table = new Int32Array(4 * this.table.length);
    for (let other = isFull ? 6 : node; other <= node; other += 6) {
      this.table[this.slotOf(nodes[other + 1], nodes[other])] = other;
    }
    return node;
  }
}
