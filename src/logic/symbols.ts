export const enum Role {
  Predicate,
  Function,
  Variable,
  /** A TPTP `"object"` or number: a constant that is unequal to every other one. Its name is its canonical spelling. */
  Distinct,
  Agent,
  /** The one predicate written `=`. */
  Equality,
}

export type SymbolId = number;

export interface SymbolsData {
  names: string[];
  roles: Role[];
  arities: number[];
}

/** The equality predicate, present in every table. */
export const EQUALS: SymbolId = 0;
/** The agent of a plain `box` or `dia`. */
export const NO_AGENT: SymbolId = 1;

/** The names of a problem, without their quotes. */
export class Symbols implements SymbolsData {
  readonly names: string[];
  readonly roles: Role[];
  readonly arities: number[];
  // Built on demand: the readers keep a faster table of their own.
  private readonly byName: Map<string, SymbolId>[] = [];
  private indexed = 0;

  constructor(data: SymbolsData = { names: ["=", ""], roles: [Role.Equality, Role.Agent], arities: [2, 0] }) {
    this.names = data.names;
    this.roles = data.roles;
    this.arities = data.arities;
  }

  get count(): number {
    return this.names.length;
  }

  /** Adds a symbol that the caller knows to be new. */
  add(name: string, role: Role, arity: number): SymbolId {
    this.roles.push(role);
    this.arities.push(arity);
    return this.names.push(name) - 1;
  }

  find(name: string, role: Role): SymbolId | undefined {
    for (; this.indexed < this.count; this.indexed++) {
      (this.byName[this.roles[this.indexed]] ??= new Map()).set(this.names[this.indexed], this.indexed);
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
}

// The first settles most names, and spares compiling the second.
const ASCII_NAME = /^[A-Za-z_]\w*$/;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

export function quoted(name: string): string {
  return `'${name.replace(/['\\]/g, "\\$&")}'`;
}

/** A symbol as it is written in the keys of a model: quoted unless it is one word, so that no two keys collide. */
export function modelName(symbols: SymbolsData, symbol: SymbolId): string {
  const name = symbols.names[symbol];
  const role = symbols.roles[symbol];
  return role === Role.Distinct || role === Role.Equality || ASCII_NAME.test(name) || PLAIN_NAME.test(name)
    ? name
    : quoted(name);
}
