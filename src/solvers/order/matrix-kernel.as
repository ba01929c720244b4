// AssemblyScript: `PlainMatrix` in plain-matrix.ts, four rows at a time. Addresses are in bytes.

/** A vector, and the address or index that it belongs to. */
const ENTRY: usize = 20;

let width: i32;
let strictHalf: i32;
let columnBytes: usize;
// The regions of the memory, in this order, after the hits. The undo log comes last, since it grows.
let bits: usize;
let watched: usize;
/** Entries for the groups of four rows that gain something, each as a mask of those rows. */
let groups: usize;
let groupsEnd: usize;
/** Entries for the watched bits that were gained. */
let gains: usize;
let gainsEnd: usize;
let undoStart: usize;
let undoEnd: usize;

/** The hits start at address 0. Returns the address of the bits, which the watched bits follow. */
export function layOut(rows: i32, words: i32, strictWords: i32): usize {
  width = words;
  strictHalf = strictWords;
  columnBytes = <usize>rows << 2;
  const matrixBytes = columnBytes * <usize>(words + strictWords);
  bits = 32 * matrixBytes;
  watched = bits + matrixBytes;
  groups = watched + matrixBytes;
  gains = groups + ENTRY * (columnBytes / 16 + 1);
  undoStart = undoEnd = gains + roomForOneEdge();
  cover(undoEnd);
  return bits;
}

export function mark(): usize {
  return undoEnd - undoStart;
}

export function restore(mark: usize): void {
  const end = undoStart + mark;
  for (let at = undoEnd; at > end; ) {
    at -= ENTRY;
    v128.store(load<u32>(at, 16), v128.load(at));
  }
  undoEnd = end;
}

export function insert(source: i32, target: i32, strict: i32, rows: i32): i32 {
  cover(undoEnd + roomForOneEdge());
  gather(source, target, rows);
  gainsEnd = gains;
  for (let word = 0; word < width + strictHalf; word++) spread(word, wordAt(word, target) & ~wordAt(word, source));
  if (strictHalf > 0) {
    if (!strict) keepStrictlyBelow(source);
    for (let word = 0; word < width; word++) {
      spread(strictHalf + word, wordAt(word, target) & ~wordAt(strictHalf + word, source));
    }
  }
  return listHits();
}

/** The strict half is spread over twice, and each list may write one entry past its end. */
@inline
function roomForOneEdge(): usize {
  return ENTRY * ((columnBytes / 16) * <usize>(width + 2 * strictHalf) + 1);
}

@inline
function cover(end: usize): void {
  const pages = <i32>(end >> 16) + 1;
  if (pages > memory.size() && memory.grow(max(pages - memory.size(), memory.size() >> 1)) < 0) unreachable();
}

@inline
function column(word: i32): usize {
  return bits + <usize>word * columnBytes;
}

@inline
function wordAt(word: i32, row: i32): i32 {
  return load<i32>(column(word) + (<usize>row << 2));
}

@inline
function lacks(address: usize, bit: v128): v128 {
  return i32x4.eq(v128.and(v128.load(address), bit), i32x4.splat(0));
}

/** Writes an entry, and keeps it if `condition` has a bit: there is no branch to mispredict. */
@inline
function append(end: usize, vector: v128, owner: usize, condition: v128): usize {
  v128.store(end, vector);
  store<u32>(end, owner, 16);
  return end + ENTRY * <usize>v128.any_true(condition);
}

@inline
function gather(source: i32, target: i32, rows: i32): void {
  const sources = column(source >> 5);
  const targets = column(strictHalf + (target >> 5));
  const sourceBit = i32x4.splat(1 << source);
  const targetBit = i32x4.splat(1 << target);
  let end = groups;
  for (let offset: usize = 0; offset < <usize>rows << 2; offset += 16) {
    const mask = v128.andnot(lacks(targets + offset, targetBit), lacks(sources + offset, sourceBit));
    end = append(end, mask, offset, mask);
  }
  groupsEnd = end;
}

@inline
function keepStrictlyBelow(source: i32): void {
  const sources = column(strictHalf + (source >> 5));
  const sourceBit = i32x4.splat(1 << source);
  for (let group = groups; group < groupsEnd; group += ENTRY) {
    v128.store(group, v128.andnot(v128.load(group), lacks(sources + load<u32>(group, 16), sourceBit)));
  }
}

@inline
function spread(word: i32, gained: i32): void {
  if (gained == 0) return;
  const base = column(word);
  const offered = i32x4.splat(gained);
  const toWatched = watched - bits;
  let undo = undoEnd;
  let gain = gainsEnd;
  for (let group = groups, end = groupsEnd; group < end; group += ENTRY) {
    const at = base + load<u32>(group, 16);
    const old = v128.load(at);
    const added = v128.andnot(v128.and(offered, v128.load(group)), old);
    const hit = v128.and(added, v128.load(at + toWatched));
    v128.store(at, v128.or(old, added));
    undo = append(undo, old, at, added);
    gain = append(gain, hit, at, hit);
  }
  undoEnd = undo;
  gainsEnd = gain;
}

@inline
function listHits(): i32 {
  let count = 0;
  for (let gain = gains; gain < gainsEnd; gain += ENTRY) {
    const first = <i32>(load<u32>(gain, 16) - bits) << 3;
    for (let half = load<u64>(gain); half; half &= half - 1) store<i32>(4 * count++, first + <i32>ctz(half));
    for (let half = load<u64>(gain, 8); half; half &= half - 1) store<i32>(4 * count++, first + 64 + <i32>ctz(half));
  }
  return count;
}
