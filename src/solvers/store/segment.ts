import { ByteBuffer, type Builder } from "flatbuffers";
import type { Records } from "./batch.js";
import { Segment as SegmentTable } from "./generated/gdprove/segment.js";

/** Records in shared memory, numbered from `first`. The vectors are views of the FlatBuffer: nothing is copied. */
export interface Segment extends Records {
  readonly first: number;
}

/** Room for the root table, its vtable, the identifier and the vectors' lengths. */
const TABLE_BYTES = 96;

/** An upper bound on the size of the records' FlatBuffer. */
export function encodedSize({ starts, words, meta }: Records): number {
  return TABLE_BYTES + starts.byteLength + words.byteLength + meta.byteLength;
}

/** The records as a FlatBuffer of schema/segment.fbs. The result is a view that lasts until the builder is next used. */
export function encodeSegment(builder: Builder, first: number, records: Records): Uint8Array {
  builder.clear();
  const [starts, words, meta] = [records.starts, records.words, records.meta].map((items) => vector(builder, items));
  const table = SegmentTable.createSegment(builder, first, records.metaWidth, starts, words, meta);
  SegmentTable.finishSegmentBuffer(builder, table);
  return builder.asUint8Array();
}

/** FlatBuffers has no verifier, so this is only for bytes that `encodeSegment` wrote. */
export function decodeSegment(bytes: Uint8Array): Segment {
  const buffer = new ByteBuffer(bytes);
  if (!SegmentTable.bufferHasIdentifier(buffer)) throw new Error("not a segment of this store");
  const table = SegmentTable.getRootAsSegment(buffer);
  const [starts, words, meta] = [table.startsArray(), table.wordsArray(), table.metaArray()];
  if (!starts || !words || !meta) throw new Error("a segment lacks one of its vectors");
  return { first: table.first(), count: starts.length - 1, metaWidth: table.metaWidth(), starts, words, meta };
}

function vector(builder: Builder, items: Int32Array): number {
  builder.startVector(4, items.length, 4);
  // `startVector` has made the room, so the checks of `addInt32` can be skipped.
  for (let i = items.length - 1; i >= 0; i--) builder.writeInt32(items[i]);
  return builder.endVector();
}
