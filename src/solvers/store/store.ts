import { Builder } from "flatbuffers";
import { IntList } from "../../base/arrays.js";
import type { Budget } from "../../base/budget.js";
import { Stopped } from "../../base/errors.js";
import { invariant } from "../../base/invariant.js";
import { sharedBuffer } from "../../base/shared-memory.js";
import type { Records } from "./batch.js";
import { decodeSegment, encodedSize, encodeSegment, type Segment } from "./segment.js";

/**
 * A chunk is a shared buffer that holds one or more segments. Chunks double in size up to the second limit, so that
 * there are few of them.
 */
const FIRST_CHUNK_BYTES = 1 << 14;
const LARGEST_CHUNK_BYTES = 1 << 25;
/** Offsets in a FlatBuffer have 32 bits, and the builder grows by doubling, so a segment must stay well below 2 GB. */
const MAX_SEGMENT_BYTES = 1 << 30;

/**
 * What another thread needs to read the records that a store holds now. Later records are not visible through it.
 * Sending it copies no record.
 */
export interface StoreHandle {
  chunks: ArrayBufferLike[];
  /** For each segment: its chunk, its offset in bytes and its length. */
  locations: Int32Array;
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
  extend({ chunks, locations }: StoreHandle): void {
    for (let at = 3 * this.segments.length; at < locations.length; at += 3) {
      this.open(new Uint8Array(chunks[locations[at]], locations[at + 1], locations[at + 2]));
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
    if (globalThis.CHECKS_INVARIANTS)
      invariant(segment.first === this.count, "a segment starts where the one before it ends");
    this.segments.push(segment);
    this.count = segment.first + segment.count;
    return segment;
  }
}

/**
 * A growing list of records that threads share without copying. A record is a sequence of integers, whose meaning is up
 * to the caller. One thread appends records, a segment at a time, and they never change afterwards. Any thread may read
 * them through a `StoreHandle`.
 */
export class Store extends StoreReader {
  private readonly chunks: ArrayBufferLike[] = [];
  private readonly locations = new IntList();
  private readonly builder = new Builder();
  private usedInChunk = 0;
  private bytes = 0;
  private adoptedBytes = 0;

  constructor(private readonly budget: Budget) {
    super();
  }

  /** Appends the records as one segment. Throws `Stopped` if they do not fit the memory limit. */
  append(records: Records): Segment {
    const size = encodedSize(records);
    if (size > MAX_SEGMENT_BYTES) throw new Stopped("ResourceOut", "one round produced more than 1 GB");
    this.budget.reserve(2 * size);
    const encoded = encodeSegment(this.builder, this.count, records);
    const chunk = this.chunkWithRoom(encoded.length);
    const bytes = new Uint8Array(this.chunks[chunk], this.usedInChunk, encoded.length);
    bytes.set(encoded);
    for (const item of [chunk, this.usedInChunk, encoded.length]) this.locations.push(item);
    this.usedInChunk += (encoded.length + 7) & ~7;
    return this.open(bytes);
  }

  /** Counts the shared records of another thread against the memory limit, until the store is released. */
  adopt({ words: { buffer } }: Records): void {
    this.adoptedBytes += buffer.byteLength;
    this.budget.sharedBytes += buffer.byteLength;
  }

  handle(): StoreHandle {
    return { chunks: this.chunks.slice(), locations: this.locations.view().slice() };
  }

  /** Gives the store's bytes back to the budget. Call it, in a `finally`, when the store is no longer needed. */
  release(): void {
    this.budget.sharedBytes -= this.bytes + this.adoptedBytes;
    this.bytes = this.adoptedBytes = 0;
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
