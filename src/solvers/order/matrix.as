// AssemblyScript: the twins of `ClosureMatrix` in matrix.ts, which take four rows at a time. Addresses are in bytes.

/** The lists here hold entries of this size: a vector, and the address or offset that it belongs to. */
const ENTRY: usize = 20;

@inline
function ClosureMatrix_restore(matrix: ClosureMatrix, mark: i32): void {
  const undo = changetype<usize>(matrix.undo);
  for (let at = undo + 4 * matrix.mark, end = undo + 4 * mark; at > end; ) {
    at -= ENTRY;
    v128.store(load<u32>(at, 16), v128.load(at));
  }
  matrix.mark = mark;
}

function ClosureMatrix_insert(matrix: ClosureMatrix, source: i32, target: i32, strict: i32, usedRows: i32, reported: Int32Array): i32 {
  const rows = matrix.rows, width = matrix.width, strictHalf = matrix.strictHalf;
  // The strict half is spread over twice, and each list may write one entry past its end.
  const groupWords = 5 * (rows / 4 + 1), gainWords = groupWords * (width + 2 * strictHalf);
  matrix.undo = withRoom(matrix.undo, matrix.mark + gainWords);
  matrix.gathered = withRoom(matrix.gathered, groupWords + gainWords);
  const bits = changetype<usize>(matrix.bits), columnBytes = <usize>rows << 2;
  const toReported = changetype<usize>(reported) - bits;
  const toStrict = columnBytes * strictHalf;
  const sources = bits + columnBytes * (source >> 5);
  // Entries for the groups of four rows that gain something, each as a mask of those rows.
  const groups = changetype<usize>(matrix.gathered);
  const groupsEnd = gather(groups, sources, source, bits + toStrict + columnBytes * (target >> 5), target, usedRows);
  // Entries for the reported bits that were gained.
  const gains = groups + 4 * groupWords;
  const undoStart = changetype<usize>(matrix.undo) + 4 * matrix.mark;
  let gain = gains, undo = undoStart;
  for (let word = 0, column = bits; word < width + 2 * strictHalf; word++, column += columnBytes) {
    if (word == width + strictHalf) {
      column -= toStrict;
      if (!strict) keepStrictlyBelow(groups, groupsEnd, sources + toStrict, source);
    }
    const offering = word < width + strictHalf ? column : column - toStrict;
    const gained = load<i32>(offering + 4 * target) & ~load<i32>(column + 4 * source);
    if (gained == 0) continue;
    const offered = i32x4.splat(gained);
    for (let group = groups; group < groupsEnd; group += ENTRY) {
      const at = column + load<u32>(group, 16);
      const old = v128.load(at);
      const added = v128.andnot(v128.and(offered, v128.load(group)), old);
      const hit = v128.and(added, v128.load(at + toReported));
      v128.store(at, v128.or(old, added));
      undo = append(undo, old, at, added);
      gain = append(gain, hit, at, hit);
    }
  }
  matrix.mark += <i32>((undo - undoStart) >> 2);
  matrix.changes += <i32>((undo - undoStart) / ENTRY);
  return listHits(matrix.hits, gains, gain, bits);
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
function gather(groups: usize, sources: usize, source: i32, targets: usize, target: i32, rows: i32): usize {
  const sourceBit = i32x4.splat(1 << source);
  const targetBit = i32x4.splat(1 << target);
  let end = groups;
  for (let offset: usize = 0; offset < <usize>rows << 2; offset += 16) {
    const mask = v128.andnot(lacks(targets + offset, targetBit), lacks(sources + offset, sourceBit));
    end = append(end, mask, offset, mask);
  }
  return end;
}

@inline
function keepStrictlyBelow(groups: usize, groupsEnd: usize, strictSources: usize, source: i32): void {
  const sourceBit = i32x4.splat(1 << source);
  for (let group = groups; group < groupsEnd; group += ENTRY) {
    v128.store(group, v128.andnot(v128.load(group), lacks(strictSources + load<u32>(group, 16), sourceBit)));
  }
}

@inline
function listHits(hits: Int32Array, gains: usize, gainsEnd: usize, bits: usize): i32 {
  let count = 0;
  for (let gain = gains; gain < gainsEnd; gain += ENTRY) {
    const first = <i32>(load<usize>(gain, 16) - bits) << 3;
    for (let half = load<u64>(gain); half; half &= half - 1) hits[count++] = first + <i32>ctz(half);
    for (let half = load<u64>(gain, 8); half; half &= half - 1) hits[count++] = first + 64 + <i32>ctz(half);
  }
  return count;
}
