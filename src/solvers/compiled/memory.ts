import { host } from "#host";
import { Stopped } from "../../base/errors.js";
import type { WasmInstance } from "../../host/host.js";
import { Blocks } from "./blocks.js";

const MODULE_FILE = "solver.wasm";
const PAGE_BYTES = 2 ** 16;
const MAX_PAGES = 2 ** 16 - 1;
const MIN_GROWTH_PAGES = 4;
/** Up to this size there is room for every array to double once more, beside its old copy. */
const ROOMY_PAGES = MAX_PAGES / 3;
/** The optimiser assumes that lower addresses are unused. */
const FIRST_ADDRESS = 1024;
/** Blocks start at multiples of this. An array's items start one such step into its block, after its length. */
const ALIGNMENT = 16;

const ARRAYS = { Int8Array, Uint8Array, Int32Array, Float32Array, Float64Array };
type Items = InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>;
type Call = (...args: number[]) => number;
type Fields = Record<string, unknown>;

/** What scripts/compile-classes.js says of a class. */
interface Layout {
  bytes: number;
  fields: [name: string, type: string, offset: number, isReadonly: boolean][];
  /** The methods that JavaScript may call in WebAssembly, and those that WebAssembly may call in JavaScript. */
  entries: [name: string, returnsBoolean: boolean][];
  callbacks: string[];
}

interface Resident {
  address: number;
  layout: Layout;
  /** The objects that moved in because this one refers to them. */
  dependants: object[];
}

/** The field that holds an array. */
interface Holder {
  owner: Fields;
  name: string;
  type: keyof typeof ARRAYS;
  /** The field's own address. */
  at: number;
}

/**
 * A WebAssembly memory that objects of the compiled classes move into: see docs/internals/compiled-classes.md. Such an
 * object stays in use. Its arrays become views of this memory, and its field `compiled` gets its compiled methods. Its
 * other fields are copied, and from then on only compiled code may touch those that change.
 */
export class CompiledMemory {
  /** Whether its objects should move out, before one of them finds no room. */
  isCrowded = false;
  /** Whether one has found no room. That stopped it in the middle of a change, so none may be used again. */
  isExhausted = false;
  private layouts: Record<string, Layout> = {};
  private readonly callbacks: Record<string, { call?: Call }> = {};
  private instance!: WasmInstance<Record<string, Call>>;
  private cells!: DataView;
  private readonly blocks = new Blocks(FIRST_ADDRESS);
  private readonly residents = new Map<object, Resident>();
  /** By the address of an array's items. */
  private readonly holders = new Map<number, Holder>();
  /** Arrays that larger ones have replaced. As in JavaScript, they can still be read: until `recycle`. */
  private readonly outgrown: Items[] = [];
  /** V8 does not count a shared memory, neither for a limit nor as a reason to collect. It counts these, which nothing touches. */
  private readonly ballast: ArrayBuffer[] = [];

  /** Undefined where the host cannot run the module. */
  static open(): CompiledMemory | undefined {
    const memory = new CompiledMemory();
    const instance = host.instantiate<Record<string, Call>>(MODULE_FILE, MAX_PAGES, (notes) => memory.link(notes));
    if (!instance) return undefined;
    memory.instance = instance;
    memory.cells = new DataView(instance.memory.buffer);
    return memory;
  }

  /** Moves an object in, with all that it refers to, and returns its address. Views of their old arrays are then stale. */
  moveIn(object: object, className: string): number {
    const known = this.residents.get(object);
    if (known) return known.address;
    const layout = this.layouts[className];
    const owner = object as Fields;
    const address = this.allocate(layout.bytes);
    const dependants: object[] = [];
    this.residents.set(object, { address, layout, dependants });
    for (const [name, type, offset, isReadonly] of layout.fields) {
      const value = owner[name];
      const at = address + offset;
      if (!(name in owner)) throw new Error(`dist/${MODULE_FILE} is out of date: ${className} has no ${name}`);
      if (value === undefined) continue;
      if (typeof value === "object") {
        if (!(type in ARRAYS) && !this.residents.has(value as object)) dependants.push(value as object);
        const target =
          type in ARRAYS
            ? this.place({ owner, name, type: type as Holder["type"], at }, (value as Items).length)
            : this.moveIn(value as object, type);
        this.cells.setUint32(at, target, true);
        continue;
      }
      if (type === "number") this.cells.setFloat64(at, value as number, true);
      else if (type === "boolean") this.cells.setUint8(at, Number(value));
      else this.cells.setInt32(at, value as number, true);
      if (globalThis.CHECKS_INVARIANTS && !isReadonly) forbid(owner, name);
    }
    for (const name of layout.callbacks) {
      const callback = this.callbacks[`${className}_${name}`];
      callback.call = (owner[name] as Call).bind(object);
    }
    if (layout.entries.length > 0) owner.compiled = this.entriesOf(className, address);
    return address;
  }

  /** Call when JavaScript has put another object, or none, into this field of a resident. */
  follow(object: object, name: string): void {
    const { address, layout } = this.residents.get(object) as Resident;
    const [, type, offset] = layout.fields.find(([each]) => each === name) as Layout["fields"][number];
    const value = (object as Fields)[name] as object | undefined;
    const target = value ? this.moveIn(value, type) : 0;
    this.cells.setUint32(address + offset, target, true);
  }

  /** Frees an object that nobody will use again, with all that moved in with it. */
  release(object: object): void {
    const { address, layout, dependants } = this.residents.get(object) as Resident;
    for (const [name, type] of layout.fields) if (type in ARRAYS) this.free((object as Fields)[name] as Items);
    for (const dependant of dependants) this.release(dependant);
    this.blocks.giveBack(address, aligned(layout.bytes));
    this.residents.delete(object);
  }

  /** Makes every object plain JavaScript again. */
  moveAllOut(): void {
    const { cells } = this;
    for (const [object, { address, layout }] of this.residents) {
      for (const [name, type, offset] of layout.fields) {
        const at = address + offset;
        if (type in ARRAYS) restore(object, name, ((object as Fields)[name] as Items).slice());
        else if (type === "number") restore(object, name, cells.getFloat64(at, true));
        else if (type === "boolean") restore(object, name, cells.getUint8(at) !== 0);
        else if (type === "Int") restore(object, name, cells.getInt32(at, true));
      }
      if (layout.entries.length > 0) restore(object, "compiled", undefined);
    }
  }

  /** Lets the room of the outgrown arrays be used again. Nobody may read them afterwards. */
  recycle(): void {
    for (const items of this.outgrown.splice(0)) this.free(items);
  }

  private free({ byteOffset, byteLength }: Items): void {
    this.holders.delete(byteOffset);
    this.blocks.giveBack(byteOffset - ALIGNMENT, aligned(ALIGNMENT + byteLength));
  }

  private link(notes: string): Record<string, Call> {
    this.layouts = JSON.parse(notes) as Record<string, Layout>;
    const imports: Record<string, Call> = { grow: (address, length) => this.grow(address >>> 0, length) };
    for (const [className, { callbacks }] of Object.entries(this.layouts)) {
      for (const name of callbacks) {
        const callback: { call?: Call } = (this.callbacks[`${className}_${name}`] = {});
        imports[`${className}_${name}`] = (first, second, third) => (callback.call as Call)(first, second, third);
      }
    }
    return imports;
  }

  private entriesOf(className: string, address: number): Fields {
    const entries: Fields = {};
    for (const [name, returnsBoolean] of this.layouts[className].entries) {
      const entry = this.instance.exports[`${className}_${name}`].bind(undefined, address);
      entries[name] = returnsBoolean ? (...args: number[]) => entry(...args) !== 0 : entry;
    }
    return entries;
  }

  /** `withRoom`, for compiled code, which puts the result into the field that held the array. */
  private grow(address: number, length: number): number {
    const holder = this.holders.get(address) as Holder;
    const old = holder.owner[holder.name] as Items;
    const larger = this.place(holder, Math.max(length, 2 * old.length));
    this.holders.delete(address);
    this.outgrown.push(old);
    return larger;
  }

  /** Replaces the holder's array by a copy of this length in the memory, and returns the address of its items. */
  private place(holder: Holder, length: number): number {
    const { owner, name, type } = holder;
    const address = this.allocate(ALIGNMENT + length * ARRAYS[type].BYTES_PER_ELEMENT) + ALIGNMENT;
    this.cells.setInt32(address - 4, length, true);
    const view = new ARRAYS[type](this.cells.buffer as ArrayBuffer, address, length);
    view.set(owner[name] as Items);
    owner[name] = view;
    this.holders.set(address, holder);
    return address;
  }

  /** The address of a block of zeros. */
  private allocate(bytes: number): number {
    const { blocks } = this;
    const { frontier } = blocks;
    const address = blocks.take(aligned(bytes));
    if (blocks.frontier > this.cells.byteLength) this.extend(Math.ceil(blocks.frontier / PAGE_BYTES));
    if (address < frontier) new Uint8Array(this.cells.buffer, address, Math.min(bytes, frontier - address)).fill(0);
    return address;
  }

  private extend(pages: number): void {
    const { memory } = this.instance;
    const present = this.cells.byteLength / PAGE_BYTES;
    const ample = Math.min(MAX_PAGES - present, Math.max(MIN_GROWTH_PAGES, present >> 3));
    const added = Math.max(pages - present, ample);
    try {
      memory.grow(added);
      this.ballast.push(new ArrayBuffer(added * PAGE_BYTES));
    } catch (error) {
      this.isExhausted = true;
      throw error instanceof RangeError ? new Stopped("MemoryOut") : error;
    }
    this.isCrowded = present + added > ROOMY_PAGES;
    this.cells = new DataView(memory.buffer);
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** Makes it a fault for JavaScript to touch a field whose value now lives in WebAssembly. */
function forbid(owner: Fields, name: string): void {
  const refuse = (): never => {
    throw new Error(`only compiled code may use the field ${name}`);
  };
  Object.defineProperty(owner, name, { get: refuse, set: refuse, enumerable: false });
}

function restore(owner: object, name: string, value: unknown): void {
  Object.defineProperty(owner, name, { value, writable: true, enumerable: true });
}
