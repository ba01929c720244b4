import { withRoom } from "../base/arrays.js";

/** Tells whether a node has the contents that are being looked up. */
export interface NodeMatcher {
  isSought(node: number): boolean;
}

/**
 * Finds formula nodes by their contents. A look-up in one large hash table costs a cache miss, which is as long as reading
 * several tokens, so most nodes are kept in an array cell that belongs to something just used: a leaf under its
 * label, a negation under its operand, and any other node under its newest argument, the one with the greatest index.
 * That cell is the argument's home, and holds one node. If `p & q` has taken the home of `q`, then `p | q` goes to the
 * hash table.
 *
 * Each method returns the node if it is known, and otherwise enters `fresh` as that node and returns it.
 */
export class NodeIndex {
  /** By label, the first node without arguments + 1. */
  private leaves = new Int32Array(16);
  /** By node, its negation + 1. */
  private negations = new Int32Array(16);
  /** By node, the first other node that has it as its newest argument, as a pair of hash and node + 1. */
  private homes = new Int32Array(16);
  /** All other nodes: open addressing over pairs of hash and node + 1. */
  private table = new Int32Array(16);
  private tableCount = 0;

  constructor(private readonly matcher: NodeMatcher) {}

  /** The first leaf with this label, of whatever kind. */
  leaf(label: number, fresh: number): number {
    if (label >= this.leaves.length) this.leaves = withRoom(this.leaves, label + 1);
    return (this.leaves[label] ||= fresh + 1) - 1;
  }

  negation(operand: number, fresh: number): number {
    if (operand >= this.negations.length) this.negations = withRoom(this.negations, operand + 1);
    return (this.negations[operand] ||= fresh + 1) - 1;
  }

  parent(newestArgument: number, hash: number, fresh: number): number {
    const home = 2 * newestArgument;
    if (home >= this.homes.length) this.homes = withRoom(this.homes, home + 2);
    const { homes } = this;
    const resident = homes[home + 1] - 1;
    if (resident >= 0)
      return homes[home] === hash && this.matcher.isSought(resident) ? resident : this.hashed(hash, fresh);
    homes[home] = hash;
    homes[home + 1] = fresh + 1;
    return fresh;
  }

  private hashed(hash: number, fresh: number): number {
    const { table } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (; table[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (table[slot] === hash && this.matcher.isSought(table[slot + 1] - 1)) return table[slot + 1] - 1;
    }
    table[slot] = hash;
    table[slot + 1] = fresh + 1;
    if (3 * ++this.tableCount > table.length) this.extendTable();
    return fresh;
  }

  private extendTable(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}
