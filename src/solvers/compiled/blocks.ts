/** Hands out ranges of addresses, and takes them back. It is for a few dozen blocks, so it keeps a plain list. */
export class Blocks {
  /** No block has ever reached past this address, so the memory from here on is still zero. */
  frontier: number;
  /** The free ranges, by rising address. No two touch, and the last has no end. */
  private readonly free: { start: number; end: number }[];

  constructor(start: number) {
    this.frontier = start;
    this.free = [{ start, end: Infinity }];
  }

  take(bytes: number): number {
    const range = this.free[this.free.findIndex(({ start, end }) => end - start >= bytes)];
    range.start += bytes;
    this.frontier = Math.max(this.frontier, range.start);
    return range.start - bytes;
  }

  giveBack(start: number, bytes: number): void {
    const { free } = this;
    let at = free.findIndex((range) => range.start > start);
    if (free[at].start === start + bytes) free[at].start = start;
    else free.splice(at, 0, { start, end: start + bytes });
    for (; at > 0 && free[at - 1].end === free[at].start; at--) free[at - 1].end = free.splice(at, 1)[0].end;
  }
}
