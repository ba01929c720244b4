import { withRoom } from "./arrays.js";

/** Disjoint classes of numbers. At first each number is alone. */
export class Partition {
  /** By member: the next towards its root + 1, and 0 at a root. */
  private parents = new Int32Array(16);

  rootOf(member: number): number {
    const { parents } = this;
    let root = member;
    while (root < parents.length && parents[root] !== 0) root = parents[root] - 1;
    for (let at = member; at !== root;) {
      const next = parents[at] - 1;
      parents[at] = root + 1;
      at = next;
    }
    return root;
  }

  /** The root of the second becomes the root of both. */
  join(first: number, second: number): void {
    const [from, to] = [this.rootOf(first), this.rootOf(second)];
    if (from === to) return;
    this.parents = withRoom(this.parents, from + 1);
    this.parents[from] = to + 1;
  }
}
