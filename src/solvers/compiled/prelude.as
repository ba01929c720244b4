// AssemblyScript: what compiled classes take from JavaScript and from base/arrays.ts. memory.ts makes the arrays.

type Int = i32;

@external("script", "grow")
declare function growArray(array: usize, length: i32): usize;

/** The address of the first item. The length stands just before it. No index is checked. */
@unmanaged
class Items<Stored, Value> {
  @inline get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  @inline @operator("[]") get(index: i32): Value {
    return <Value>load<Stored>(changetype<usize>(this) + (<usize>index << alignof<Stored>()));
  }

  @inline @operator("[]=") set(index: i32, value: Value): void {
    store<Stored>(changetype<usize>(this) + (<usize>index << alignof<Stored>()), <Stored>value);
  }
}

type Int8Array = Items<i8, i32>;
type Uint8Array = Items<u8, i32>;
type Int32Array = Items<i32, i32>;
type Float32Array = Items<f32, f64>;
type Float64Array = Items<f64, f64>;

@inline
function withRoom<T>(array: T, length: i32): T {
  const address = changetype<usize>(array);
  return length <= load<i32>(address - 4) ? array : changetype<T>(growArray(address, length));
}

@unmanaged
class IntList {
  items: Int32Array;
  length: i32;

  @inline push(item: i32): void {
    const length = this.length;
    if (length == this.items.length) this.items = withRoom(this.items, length + 1);
    this.items[length] = item;
    this.length = length + 1;
  }

  @inline pop(): i32 {
    return this.items[--this.length];
  }
}
