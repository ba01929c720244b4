// AssemblyScript. Addresses and sizes are in bytes, and every size is a multiple of 16.

// The first of `count` vectors that has every bit of the query, or -1.
export function findSuperset(vectors: usize, count: i32, size: usize, query: usize): i32 {
  const head = v128.load(query);
  for (let i = 0; i < count; i++, vectors += size) {
    if (v128.any_true(v128.andnot(head, v128.load(vectors)))) continue;
    let at: usize = 16;
    while (at < size && !v128.any_true(v128.andnot(v128.load(query + at), v128.load(vectors + at)))) at += 16;
    if (at == size) return i;
  }
  return -1;
}

// target |= source. True if the target gained a bit.
export function mergeRow(target: usize, source: usize, size: usize): bool {
  let gained = i32x4.splat(0);
  for (let at: usize = 0; at < size; at += 16) {
    const old = v128.load(target + at);
    const added = v128.load(source + at);
    gained = v128.or(gained, v128.andnot(added, old));
    v128.store(target + at, v128.or(old, added));
  }
  return v128.any_true(gained);
}

// Keeps a reflexive, transitive matrix closed when `low` comes to reach `high`. Returns how many rows changed.
export function addEdge(matrix: usize, rows: i32, size: usize, low: i32, high: i32): i32 {
  const source = matrix + <usize>high * size;
  let changed = 0;
  for (let row = 0, target = matrix; row < rows; row++, target += size) {
    if (hasBit(target, low) && !hasBit(target, high)) changed += <i32>mergeRow(target, source, size);
  }
  return changed;
}

@inline
function hasBit(row: usize, bit: i32): bool {
  return ((load<u32>(row + (<usize>(bit >> 5) << 2)) >>> <u32>bit) & 1) != 0;
}
