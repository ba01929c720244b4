import { IntList, withRoom } from "../../../../base/arrays.js";

const BUCKET_SIZE = 12;
const LEAF = -1;

/**
 * A set of bit vectors of one width, which finds the supersets and the subsets of a query. It is a binary trie. A leaf
 * holds a bucket of vectors, and a full bucket is split on the bit that divides it most evenly.
 *
 * Each node knows the union and the intersection of the vectors below it. If the union is 0110, then none of them is a
 * superset of 0011, and the whole subtree is skipped. The intersection does the same for subsets.
 *
 * Vectors are not copied, so they must not change.
 */
export class SubsumptionIndex {
  /** How many vectors are in the index. */
  size = 0;
  /** Nodes and vectors examined so far, for charging a budget. */
  work = 0;
  /** Entry e is the vector that starts at `arrays[e][offsets[e]]`. */
  private readonly arrays: Int32Array[] = [];
  private readonly offsets = new IntList();
  /** An inner node's children are `firstChild` (bit clear) and the node after it (bit set). */
  private readonly firstChild = new IntList();
  private readonly splitBit = new IntList();
  private readonly buckets: number[][] = [];
  private unions = new Int32Array(16);
  private intersections = new Int32Array(16);
  private readonly pending = new IntList();

  constructor(private readonly width: number) {
    this.newLeaf();
  }

  /** Adds the vector at `array[offset …]`. Entries are numbered from 0 in the order of adding. */
  add(array: Int32Array, offset = 0): number {
    const entry = this.arrays.push(array) - 1;
    this.offsets.push(offset);
    this.size++;
    let node = 0;
    for (; this.firstChild.items[node] !== LEAF; node = this.childFor(node, entry)) this.widen(node, entry);
    this.widen(node, entry);
    if (this.buckets[node].push(entry) > BUCKET_SIZE) this.split(node);
    return entry;
  }

  vector(entry: number): Int32Array {
    return this.arrays[entry].subarray(this.offsets.items[entry], this.offsets.items[entry] + this.width);
  }

  /** Forward subsumption: an entry that has every bit of the query, or −1. */
  findSuperset(query: Int32Array, offset = 0): number {
    const { pending, width, unions, arrays } = this;
    pending.length = 0;
    for (pending.push(0); pending.length > 0; this.work++) {
      const node = pending.pop();
      if (!isSubset(query, offset, unions, node * width, width)) continue;
      if (this.descend(node)) continue;
      for (const entry of this.buckets[node]) {
        if (isSubset(query, offset, arrays[entry], this.offsets.items[entry], width)) return entry;
      }
      this.work += this.buckets[node].length;
    }
    return -1;
  }

  /** Backward subsumption: removes the entries whose bits the query all has, and returns them. */
  removeSubsets(query: Int32Array, offset = 0): number[] {
    const { pending, width, intersections, arrays } = this;
    const removed: number[] = [];
    pending.length = 0;
    for (pending.push(0); pending.length > 0; this.work++) {
      const node = pending.pop();
      if (!isSubset(intersections, node * width, query, offset, width)) continue;
      if (this.descend(node)) continue;
      // Unions and intersections are not updated on removal. Stale ones prune less, but never wrongly.
      const bucket = this.buckets[node];
      this.work += bucket.length;
      for (let i = bucket.length - 1; i >= 0; i--) {
        if (!isSubset(arrays[bucket[i]], this.offsets.items[bucket[i]], query, offset, width)) continue;
        removed.push(bucket[i]);
        bucket[i] = bucket[bucket.length - 1];
        bucket.pop();
      }
    }
    this.size -= removed.length;
    return removed;
  }

  /** The work done since the last call. */
  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return 1 + work;
  }

  private descend(node: number): boolean {
    const child = this.firstChild.items[node];
    if (child === LEAF) return false;
    this.pending.push(child);
    this.pending.push(child + 1);
    return true;
  }

  private childFor(node: number, entry: number): number {
    const bit = this.splitBit.items[node];
    return this.firstChild.items[node] + ((this.arrays[entry][this.offsets.items[entry] + (bit >> 5)] >>> bit) & 1);
  }

  /** Takes an entry into a node's union and intersection. */
  private widen(node: number, entry: number): void {
    const { width, unions, intersections } = this;
    const array = this.arrays[entry];
    for (let i = 0, from = this.offsets.items[entry], at = node * width; i < width; i++) {
      unions[at + i] |= array[from + i];
      intersections[at + i] &= array[from + i];
    }
    this.work++;
  }

  private newLeaf(): number {
    const node = this.buckets.push([]) - 1;
    const end = (node + 1) * this.width;
    this.firstChild.push(LEAF);
    this.splitBit.push(0);
    this.unions = withRoom(this.unions, end);
    this.intersections = withRoom(this.intersections, end).fill(-1, end - this.width, end);
    return node;
  }

  private split(node: number): void {
    const bucket = this.buckets[node];
    const [bit] = balancedBits(
      bucket.map((entry) => this.vector(entry)),
      32 * this.width,
      1,
    );
    if (bit === undefined) return;
    const child = this.newLeaf();
    this.newLeaf();
    this.firstChild.items[node] = child;
    this.splitBit.items[node] = bit;
    for (const entry of bucket.splice(0)) {
      const leaf = this.childFor(node, entry);
      this.widen(leaf, entry);
      this.buckets[leaf].push(entry);
    }
  }
}

export function isSubset(small: Int32Array, from: number, large: Int32Array, at: number, width: number): boolean {
  for (let i = 0; i < width; i++) if ((small[from + i] & ~large[at + i]) !== 0) return false;
  return true;
}

/** Up to `wanted` of the first `bits` bits on which the vectors differ, those that divide them most evenly first. */
export function balancedBits(vectors: Int32Array[], bits: number, wanted: number): number[] {
  const best: { bit: number; minority: number }[] = [];
  for (let word = 0; 32 * word < bits; word++) {
    let differing = 0;
    for (const vector of vectors) differing |= vector[word] ^ vectors[0][word];
    for (; differing !== 0; differing &= differing - 1) {
      const bit = 32 * word + 31 - Math.clz32(differing & -differing);
      if (bit >= bits) break;
      let ones = 0;
      for (const vector of vectors) ones += (vector[word] >>> bit) & 1;
      const minority = Math.min(ones, vectors.length - ones);
      let place = best.length;
      while (place > 0 && best[place - 1].minority < minority) place--;
      if (place === wanted) continue;
      best.splice(place, 0, { bit, minority });
      if (best.length > wanted) best.pop();
    }
  }
  return best.map(({ bit }) => bit);
}
