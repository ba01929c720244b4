import { withRoom } from "./arrays.js";

/** Union-find: disjoint classes of numbers, each named by one member, its root. At first each number is alone. */
export class Partition {
  /** For each member, 1 + its parent on the way to the root. A root has 0, so that new entries need no setting up. */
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
