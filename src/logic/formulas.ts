import { withRoom } from "../base/arrays.js";
import { ONE, ZERO, showRational, type Rational } from "./rational.js";
import { NO_AGENT, Symbols, type SymbolId, type SymbolsData } from "./symbols.js";

/** A formula or term: an index into its `Formulas`. Arguments always have smaller indexes than their parent. */
export type Formula = number;
export type Term = number;

/** `~A` is `A -> false`, `A <-> B` is `(A -> B) & (B -> A)`, and `A == B` is `(A <= B) & (B <= A)`. */
export const enum Kind {
  /** The label indexes `constants`. */
  Constant,
  /** The label is the predicate, and the arguments are terms. */
  Atom,
  /** `And` and `Or` have two or more arguments. */
  And,
  Or,
  Implies,
  Delta,
  Inv,
  Less,
  AtMost,
  /** The label is the bound variable's symbol. An inner quantifier may bind the same symbol again. */
  Forall,
  Exists,
  /** The label is the agent. */
  Box,
  Dia,
  /** Terms. The label is the symbol. */
  Variable,
  Function,
}

export const FALSE: Formula = 0;
export const TRUE: Formula = 1;

/** The contents of a `Formulas`, as plain data that crosses threads. */
export interface FormulasData {
  symbols: SymbolsData;
  constants: Rational[];
  kinds: Uint8Array;
  labels: Int32Array;
  starts: Int32Array;
  operands: Int32Array;
}

const NO_ARGUMENTS: readonly number[] = [];

/**
 * Hash-consed formulas and terms in flat arrays: equal formulas have equal indexes. Nodes are only ever added.
 * A loop over rising indexes visits arguments before parents, which replaces recursion.
 */
export class Formulas {
  readonly symbols: Symbols;
  readonly constants: Rational[];
  count: number;
  private kinds: Uint8Array;
  private labels: Int32Array;
  private starts: Int32Array;
  private operands: Int32Array;
  /**
   * Each node has a home: its newest argument, or its label if it has none. The first node to claim a home is found there,
   * as a pair of hash and node + 1. Most nodes are built on one just made, so this spares them the table's cache miss.
   */
  private nodeHomes = new Int32Array(16);
  private labelHomes = new Int32Array(16);
  /** The other nodes: open addressing over pairs of hash and node + 1. */
  private table = new Int32Array(16);
  private tableCount = 0;
  /** Nodes from here on came with the constructor's data, and are in neither place yet. */
  private indexed = 0;
  private readonly constantNodes = new Map<string, number>();
  private readonly pair = [0, 0];

  constructor(data?: FormulasData) {
    this.symbols = new Symbols(data?.symbols);
    this.constants = data?.constants ?? [ZERO, ONE];
    this.count = data?.kinds.length ?? 2;
    this.kinds = data?.kinds ?? new Uint8Array(64);
    this.labels = data?.labels ?? new Int32Array(16);
    this.starts = data?.starts ?? new Int32Array(16);
    this.operands = data?.operands ?? new Int32Array(16);
    this.labels[TRUE] = 1;
    this.constants.forEach((value, label) => this.constantNodes.set(showRational(value), label));
  }

  /** An independent copy of the contents. */
  data(): FormulasData {
    const { names, roles, arities } = this.symbols;
    return {
      symbols: { names: names.slice(), roles: roles.slice(), arities: arities.slice() },
      constants: this.constants.slice(),
      kinds: this.kinds.slice(0, this.count),
      labels: this.labels.slice(0, this.count),
      starts: this.starts.slice(0, this.count + 1),
      operands: this.operands.slice(0, this.starts[this.count]),
    };
  }

  kind(node: Formula): Kind {
    return this.kinds[node];
  }

  label(node: Formula): number {
    return this.labels[node];
  }

  arity(node: Formula): number {
    return this.starts[node + 1] - this.starts[node];
  }

  arg(node: Formula, position: number): Formula {
    return this.operands[this.starts[node] + position];
  }

  /** A fresh list. Hot loops use `arity` and `arg`. */
  args(node: Formula): Formula[] {
    const list: Formula[] = [];
    for (let at = this.starts[node]; at < this.starts[node + 1]; at++) list.push(this.operands[at]);
    return list;
  }

  /** The truth value of a `Constant`. */
  value(node: Formula): Rational {
    return this.constants[this.labels[node]];
  }

  /** The node with this kind and label whose arguments are `source[from … to − 1]`. */
  make(kind: Kind, label: number, source: ArrayLike<number> = NO_ARGUMENTS, from = 0, to = source.length): Formula {
    if (this.indexed < this.count) this.indexAll();
    const node = this.findOrEnter(kind, label, source, from, to, this.count);
    if (node < this.count) return node;
    this.indexed++;
    return this.append(kind, label, source, from, to);
  }

  constant(value: Rational): Formula {
    const key = showRational(value);
    let label = this.constantNodes.get(key);
    if (label === undefined) this.constantNodes.set(key, (label = this.constants.push(value) - 1));
    return this.make(Kind.Constant, label);
  }

  atom(predicate: SymbolId, terms: ArrayLike<Term> = NO_ARGUMENTS): Formula {
    return this.make(Kind.Atom, predicate, terms);
  }

  and(parts: ArrayLike<Formula>): Formula {
    return parts.length === 0 ? TRUE : parts.length === 1 ? parts[0] : this.make(Kind.And, 0, parts);
  }

  or(parts: ArrayLike<Formula>): Formula {
    return parts.length === 0 ? FALSE : parts.length === 1 ? parts[0] : this.make(Kind.Or, 0, parts);
  }

  implies(antecedent: Formula, consequent: Formula): Formula {
    return this.binary(Kind.Implies, antecedent, consequent);
  }

  not(operand: Formula): Formula {
    return this.implies(operand, FALSE);
  }

  iff(left: Formula, right: Formula): Formula {
    return this.binary(Kind.And, this.implies(left, right), this.implies(right, left));
  }

  binary(kind: Kind, left: Formula, right: Formula): Formula {
    this.pair[0] = left;
    this.pair[1] = right;
    return this.make(kind, 0, this.pair);
  }

  /** `Delta`, `Inv`, a modality with its agent, or a quantifier with its variable. */
  unary(kind: Kind, operand: Formula, label = kind === Kind.Box || kind === Kind.Dia ? NO_AGENT : 0): Formula {
    this.pair[0] = operand;
    return this.make(kind, label, this.pair, 0, 1);
  }

  private matches(
    node: Formula,
    kind: Kind,
    label: number,
    source: ArrayLike<number>,
    from: number,
    to: number,
  ): boolean {
    if (this.kinds[node] !== kind || this.labels[node] !== label || this.arity(node) !== to - from) return false;
    for (let i = from, at = this.starts[node]; i < to; i++, at++) if (this.operands[at] !== source[i]) return false;
    return true;
  }

  private append(kind: Kind, label: number, source: ArrayLike<number>, from: number, to: number): Formula {
    const node = this.count++;
    let at = this.starts[node];
    if (node >= this.kinds.length) this.kinds = withRoom(this.kinds, node + 1);
    if (node >= this.labels.length) this.labels = withRoom(this.labels, node + 1);
    if (node + 1 >= this.starts.length) this.starts = withRoom(this.starts, node + 2);
    if (at + to - from > this.operands.length) this.operands = withRoom(this.operands, at + to - from);
    this.kinds[node] = kind;
    this.labels[node] = label;
    for (let i = from; i < to; i++) this.operands[at++] = source[i];
    this.starts[node + 1] = at;
    return node;
  }

  /** The node with these contents. If there is none, `fresh` is entered as that node. */
  private findOrEnter(
    kind: Kind,
    label: number,
    source: ArrayLike<number>,
    from: number,
    to: number,
    fresh: Formula,
  ): Formula {
    let home = from === to ? label : 0;
    for (let i = from; i < to; i++) if (source[i] > home) home = source[i];
    home *= 2;
    if (from === to && home >= this.labelHomes.length) this.labelHomes = withRoom(this.labelHomes, home + 2);
    if (from < to && home >= this.nodeHomes.length) this.nodeHomes = withRoom(this.nodeHomes, home + 2);
    const homes = from === to ? this.labelHomes : this.nodeHomes;
    const hash = hashOf(kind, label, source, from, to);
    const resident = homes[home + 1] - 1;
    if (resident < 0) {
      homes[home] = hash;
      homes[home + 1] = fresh + 1;
      return fresh;
    }
    if (homes[home] === hash && this.matches(resident, kind, label, source, from, to)) return resident;
    const { table } = this;
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    for (; table[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (table[slot] === hash && this.matches(table[slot + 1] - 1, kind, label, source, from, to))
        return table[slot + 1] - 1;
    }
    table[slot] = hash;
    table[slot + 1] = fresh + 1;
    if (3 * ++this.tableCount > table.length) this.extendTable();
    return fresh;
  }

  private indexAll(): void {
    for (; this.indexed < this.count; this.indexed++) {
      const node = this.indexed;
      this.findOrEnter(
        this.kinds[node],
        this.labels[node],
        this.operands,
        this.starts[node],
        this.starts[node + 1],
        node,
      );
    }
  }

  private extendTable(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}

function hashOf(kind: Kind, label: number, source: ArrayLike<number>, from: number, to: number): number {
  let hash = Math.imul(label * 16 + kind + 1, 0x9e3779b1);
  for (let i = from; i < to; i++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ source[i], 0x85ebca6b);
  return hash ^ (hash >>> 15);
}
