import { withRoom } from "../base/arrays.js";
import { TextPool, type TextPoolData } from "../base/text-pool.js";

export const enum Role {
  Predicate,
  Function,
  Variable,
  /** A TPTP `"object"` or number: a constant that is unequal to every other one. Its name is its canonical spelling. */
  Distinct,
  Agent,
  /** The one predicate written `=`. */
  Equality,
  /** A connective that the logic declares. Its name is its native sign, such as `&`, or a word. */
  Connective,
}

export type SymbolId = number;

export interface SymbolsData {
  uses: Int32Array;
  spellings: Int32Array;
  pool: TextPoolData | undefined;
  texts: string[];
}

/** The equality predicate, present in every table. */
export const EQUALS: SymbolId = 0;
/** The agent of a plain `box` or `dia`. */
export const NO_AGENT: SymbolId = 1;

const ROLE_BITS = 3;
/** More than the largest input can hold. */
export const MAX_ARITY = 2 ** (32 - ROLE_BITS) - 1;

/** The names of a problem, without their quotes. */
export class Symbols {
  count = 0;
  /** Each symbol's arity and role. */
  private uses: Int32Array;
  /** Each symbol's name: its number in `pool`, or the complement of its position in `texts`. */
  private spellings: Int32Array;
  private pool: TextPool | undefined;
  private readonly texts: string[];
  // Built on demand: the readers keep a faster table of their own.
  private readonly byName: Map<string, SymbolId>[] = [];
  private indexed = 0;

  constructor(data?: SymbolsData) {
    this.uses = data?.uses ?? new Int32Array(16);
    this.spellings = data?.spellings ?? new Int32Array(16);
    this.pool = data?.pool && new TextPool(data.pool);
    this.texts = data?.texts ?? [];
    if (data) this.count = data.uses.length;
    else {
      this.add("=", Role.Equality, 2);
      this.add("", Role.Agent, 0);
    }
  }

  /** An independent copy of the contents. */
  data(): SymbolsData {
    const { uses, spellings, pool, texts, count } = this;
    return {
      uses: uses.slice(0, count),
      spellings: spellings.slice(0, count),
      pool: pool?.data(),
      texts: texts.slice(),
    };
  }

  name(symbol: SymbolId): string {
    const spelling = this.spellings[symbol];
    return this.pool && spelling >= 0 ? this.pool.text(spelling) : this.texts[~spelling];
  }

  role(symbol: SymbolId): Role {
    return this.uses[symbol] & ((1 << ROLE_BITS) - 1);
  }

  arity(symbol: SymbolId): number {
    return this.uses[symbol] >>> ROLE_BITS;
  }

  /** Adds a symbol that the caller knows to be new. */
  add(name: string, role: Role, arity: number): SymbolId {
    return this.append(~(this.texts.push(name) - 1), role, arity);
  }

  /** The same for a name in a pool. The first pool to come is kept, so that its names need no strings. */
  addPooled(pool: TextPool, name: number, role: Role, arity: number): SymbolId {
    return (this.pool ??= pool) === pool ? this.append(name, role, arity) : this.add(pool.text(name), role, arity);
  }

  find(name: string, role: Role): SymbolId | undefined {
    for (; this.indexed < this.count; this.indexed++) {
      (this.byName[this.role(this.indexed)] ??= new Map()).set(this.name(this.indexed), this.indexed);
    }
    return this.byName[role]?.get(name);
  }

  /** Adds a symbol named `stem` and a number, different from every predicate and function so far. */
  fresh(stem: string, role: Role, arity: number): SymbolId {
    const isTaken = (name: string): boolean =>
      [role, Role.Predicate, Role.Function].some((other) => this.find(name, other) !== undefined);
    let number = this.count;
    while (isTaken(stem + number)) number++;
    return this.add(stem + number, role, arity);
  }

  private append(spelling: number, role: Role, arity: number): SymbolId {
    const symbol = this.count++;
    if (symbol === this.uses.length) {
      this.uses = withRoom(this.uses, symbol + 1);
      this.spellings = withRoom(this.spellings, symbol + 1);
    }
    this.uses[symbol] = (arity << ROLE_BITS) | role;
    this.spellings[symbol] = spelling;
    return symbol;
  }
}

// The first settles most names, and spares compiling the second.
const ASCII_NAME = /^[A-Za-z_]\w*$/;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

export function quoted(name: string): string {
  return `'${name.replace(/['\\]/g, "\\$&")}'`;
}

/** A symbol as it is written in the keys of a model: quoted unless it is one word, so that no two keys collide. */
export function modelName(symbols: Symbols, symbol: SymbolId): string {
  const name = symbols.name(symbol);
  const role = symbols.role(symbol);
  return role === Role.Distinct || role === Role.Equality || ASCII_NAME.test(name) || PLAIN_NAME.test(name)
    ? name
    : quoted(name);
}
