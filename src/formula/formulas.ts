import { withRoom } from "../base/arrays.js";
import { NodeIndex } from "./node-index.js";
import { ONE, ZERO, showRational, type Rational } from "./rational.js";
import { NO_AGENT, Symbols, type SymbolId, type SymbolsData } from "./symbols.js";

/** A formula or term: an index into its `Formulas`. Arguments always have smaller indexes than their parent. */
export type Formula = number;
export type Term = number;

/**
 * `~A` is `A -> false`, `A <-> B` is `(A -> B) & (B -> A)`, and `A == B` is `(A <= B) & (B <= A)`. A logic that declares
 * its own connectives has none of these abbreviations: its formulas consist of `Atom` and `Declared` nodes.
 */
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
  /** A connective whose meaning the logic declares. The label is its symbol. */
  Declared,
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
  private readonly index = new NodeIndex(this);
  /** The node that is being looked up. A new one is written after the last, and kept only if it has no equal. */
  private sought = 0;
  /** The nodes that the arrays have room for. It is 0 until the first is made, and those so far are not yet indexed. */
  private capacity = 0;
  private readonly constantNodes = new Map<string, number>();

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
    return {
      symbols: this.symbols.data(),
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
    let at = this.begin(kind, label, to - from);
    const { operands } = this;
    for (let i = from; i < to; i++) operands[at++] = source[i];
    return this.finish();
  }

  /** `make` without arguments. */
  leaf(kind: Kind, label: number): Formula {
    this.begin(kind, label, 0);
    return this.finish();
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
    const at = this.begin(kind, 0, 2);
    this.operands[at] = left;
    this.operands[at + 1] = right;
    return this.finish();
  }

  /** `Delta`, `Inv`, a modality with its agent, or a quantifier with its variable. */
  unary(kind: Kind, operand: Formula, label = kind === Kind.Box || kind === Kind.Dia ? NO_AGENT : 0): Formula {
    const at = this.begin(kind, label, 1);
    this.operands[at] = operand;
    return this.finish();
  }

  /** For the index. */
  isSought(node: Formula): boolean {
    const { kinds, labels, starts, operands, sought } = this;
    if (kinds[node] !== kinds[sought] || labels[node] !== labels[sought] || this.arity(node) !== this.arity(sought))
      return false;
    for (let i = starts[sought], at = starts[node]; i < starts[sought + 1]; i++)
      if (operands[at++] !== operands[i]) return false;
    return true;
  }

  /** Starts the node after the last, and returns where its arguments go. */
  private begin(kind: Kind, label: number, arity: number): number {
    const node = this.count;
    const at = this.starts[node];
    if (node >= this.capacity || at + arity > this.operands.length) this.grow(at + arity);
    this.kinds[node] = kind;
    this.labels[node] = label;
    this.starts[node + 1] = at + arity;
    return at;
  }

  private grow(operandCount: number): void {
    if (this.capacity === 0) for (let node = 0; node < this.count; node++) this.findOrEnter(node);
    this.kinds = withRoom(this.kinds, this.count + 1);
    this.labels = withRoom(this.labels, this.count + 1);
    this.starts = withRoom(this.starts, this.count + 2);
    this.operands = withRoom(this.operands, operandCount);
    this.capacity = Math.min(this.kinds.length, this.labels.length, this.starts.length - 1);
  }

  private finish(): Formula {
    const node = this.findOrEnter(this.count);
    if (node === this.count) this.count++;
    return node;
  }

  /** The first node with the contents of this one. */
  private findOrEnter(node: Formula): Formula {
    const { index, operands } = this;
    const kind = this.kinds[node];
    const label = this.labels[node];
    const from = this.starts[node];
    const to = this.starts[node + 1];
    if (from === to) {
      const first = index.leaf(label, node);
      if (this.kinds[first] === kind) return first;
    } else if (kind === Kind.Implies && operands[from + 1] === FALSE) return index.negation(operands[from], node);
    let hash = Math.imul(label * 16 + kind + 1, 0x9e3779b1);
    let newest = 0;
    for (let at = from; at < to; at++) {
      const operand = operands[at];
      if (operand > newest) newest = operand;
      hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ operand, 0x85ebca6b);
    }
    this.sought = node;
    return index.parent(newest, hash ^ (hash >>> 15), node);
  }
}
