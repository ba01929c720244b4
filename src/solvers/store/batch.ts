import { IntList, withRoom } from "../../base/arrays.js";
import { sharedCells } from "../../base/shared-memory.js";

/**
 * Records of 32-bit integers, as plain data. Record i is `words[starts[i] … starts[i + 1] − 1]`, and its metadata is
 * `meta[i * metaWidth … (i + 1) * metaWidth − 1]`.
 */
export interface Records {
  readonly count: number;
  readonly metaWidth: number;
  readonly starts: Int32Array;
  readonly words: Int32Array;
  readonly meta: Int32Array;
}

/** Records that one thread gathers before they are merged into the store. */
export class RecordBatch {
  private readonly starts = new IntList();
  private readonly words = new IntList();
  private readonly meta = new IntList();

  constructor(readonly metaWidth: number) {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Adds the record `source[from … to − 1]`, and returns its position in the batch. */
  add(meta: ArrayLike<number>, source: ArrayLike<number>, from = 0, to = source.length): number {
    if (meta.length !== this.metaWidth) throw new Error(`a record needs ${this.metaWidth} integers of metadata`);
    const { words } = this;
    const items = (words.items = withRoom(words.items, words.length + to - from));
    for (let i = from; i < to; i++) items[words.length++] = source[i];
    for (let i = 0; i < meta.length; i++) this.meta.push(meta[i]);
    this.starts.push(words.length);
    return this.count - 1;
  }

  /** Views that are valid until the batch next changes. */
  view(): Records {
    const { count, metaWidth } = this;
    return { count, metaWidth, starts: this.starts.view(), words: this.words.view(), meta: this.meta.view() };
  }

  /** A copy of the exact size, for sending to another thread. */
  data(): Records {
    const { count, metaWidth, starts, words, meta } = this.view();
    return { count, metaWidth, starts: starts.slice(), words: words.slice(), meta: meta.slice() };
  }

  /** A copy in one shared buffer. Sending it copies nothing more, but the receiver must count it: see `Store.adopt`. */
  shared(): Records {
    const { count, metaWidth, starts, words, meta } = this.view();
    const cells = sharedCells(starts.length + words.length + meta.length);
    let end = 0;
    const copy = (part: Int32Array): Int32Array => {
      cells.set(part, end);
      return cells.subarray(end, (end += part.length));
    };
    return { count, metaWidth, starts: copy(starts), words: copy(words), meta: copy(meta) };
  }

  clear(): void {
    this.starts.length = 1;
    this.words.length = this.meta.length = 0;
  }
}
