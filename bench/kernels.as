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
