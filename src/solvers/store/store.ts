import { Builder } from "flatbuffers";
import { IntList } from "../../base/arrays.js";
import type { Budget } from "../../base/budget.js";
import { Stopped } from "../../base/errors.js";
import { sharedBuffer } from "../../base/shared-memory.js";
import type { Records } from "./batch.js";
import { decodeSegment, encodedSize, encodeSegment, type Segment } from "./segment.js";

/** Small segments share a buffer. Buffers double up to the second size, so a handle names few of them. */
const FIRST_CHUNK_BYTES = 1 << 14;
const LARGEST_CHUNK_BYTES = 1 << 25;
/** FlatBuffers' offsets have 32 bits, and its builder doubles. */
const MAX_SEGMENT_BYTES = 1 << 30;

/** A frozen prefix of a store, as plain data for another thread. Sending it copies no record. */
export interface StoreHandle {
  chunks: ArrayBufferLike[];
  /** For each segment: its chunk, its offset in bytes and its length. */
  places: Int32Array;
}

/** Reads records by their number, which counts from 0 in the order of appending. */
export class StoreReader {
  readonly segments: Segment[] = [];
  /** The number of records. */
  count = 0;

  constructor(handle?: StoreHandle) {
    if (handle) this.extend(handle);
  }

  /** Catches up with a later handle of the same store, opening only the segments that are new. */
  extend({ chunks, places }: StoreHandle): void {
    for (let at = 3 * this.segments.length; at < places.length; at += 3) {
      this.open(new Uint8Array(chunks[places[at]], places[at + 1], places[at + 2]));
    }
  }

  /** The segment that holds a record, whose position there is `record - segment.first`. */
  segmentOf(record: number): Segment {
    if (!(record >= 0 && record < this.count)) throw new RangeError(`the store has no record ${record}`);
    const { segments } = this;
    let low = 0;
    for (let high = segments.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (segments[middle].first <= record) low = middle;
      else high = middle - 1;
    }
    return segments[low];
  }

  /** A view of one record. Hot loops read a segment's vectors instead. */
  words(record: number): Int32Array {
    const { first, starts, words } = this.segmentOf(record);
    return words.subarray(starts[record - first], starts[record - first + 1]);
  }

  meta(record: number, field: number): number {
    const { first, meta, metaWidth } = this.segmentOf(record);
    return meta[(record - first) * metaWidth + field];
  }

  protected open(bytes: Uint8Array): Segment {
    const segment = decodeSegment(bytes);
    this.segments.push(segment);
    this.count = segment.first + segment.count;
    return segment;
  }
}

/** Append-only FlatBuffers segments in shared memory. One thread appends; any thread may read through a handle. */
export class Store extends StoreReader {
  private readonly chunks: ArrayBufferLike[] = [];
  private readonly places = new IntList();
  private readonly builder = new Builder();
  private usedInChunk = 0;
  private bytes = 0;

  constructor(private readonly budget: Budget) {
    super();
  }

  /** Appends the records as one segment. Throws `Stopped` if they do not fit the memory limit. */
  append(records: Records): Segment {
    const size = encodedSize(records);
    if (size > MAX_SEGMENT_BYTES) throw new Stopped("ResourceOut", "one round derived more than 1 GB");
    this.budget.reserve(2 * size);
    const encoded = encodeSegment(this.builder, this.count, records);
    const chunk = this.chunkWithRoom(encoded.length);
    const bytes = new Uint8Array(this.chunks[chunk], this.usedInChunk, encoded.length);
    bytes.set(encoded);
    for (const item of [chunk, this.usedInChunk, encoded.length]) this.places.push(item);
    this.usedInChunk += (encoded.length + 7) & ~7;
    return this.open(bytes);
  }

  handle(): StoreHandle {
    return { chunks: this.chunks.slice(), places: this.places.view().slice() };
  }

  /** Gives the store's bytes back to the budget. Call it, in a `finally`, when the search ends. */
  release(): void {
    this.budget.sharedBytes -= this.bytes;
    this.bytes = 0;
  }

  private chunkWithRoom(length: number): number {
    const last = this.chunks.at(-1);
    if (!last || this.usedInChunk + length > last.byteLength) {
      const size = Math.max(length, Math.min(Math.max(this.bytes, FIRST_CHUNK_BYTES), LARGEST_CHUNK_BYTES));
      this.budget.reserve(size);
      this.chunks.push(sharedBuffer(size));
      this.usedInChunk = 0;
      this.bytes += size;
      this.budget.sharedBytes += size;
    }
    return this.chunks.length - 1;
  }
}
