import { IntList } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Role, SymbolId, Symbols } from "../logic/symbols.js";
import type { NameTable } from "./names.js";

const ROLE_BITS = 3;
const SYMBOLS_PER_TURN = 1024;

/**
 * Numbers a problem's symbols at once, but enters them only at the end, when their count is known.
 * Growing the symbol table's three arrays step by step would leave twice their size in garbage.
 */
export class NewSymbols {
  /** Pairs of a name, and an arity with a role. Undefined once they are entered. */
  private waiting: IntList | undefined = new IntList();

  constructor(
    private readonly symbols: Symbols,
    private readonly names: NameTable,
  ) {}

  add(name: number, role: Role, arity: number): SymbolId {
    const { waiting, symbols } = this;
    if (!waiting) return symbols.add(this.names.text(name), role, arity);
    waiting.push(name);
    waiting.push((arity << ROLE_BITS) | role);
    return symbols.count + (waiting.length >> 1) - 1;
  }

  /** Nobody else may add a symbol before this ends. After it, `add` enters each symbol at once. */
  *enter(budget: Budget): Task<void> {
    if (!this.waiting) return;
    const { names, roles, arities, count } = this.symbols;
    const waiting = this.waiting.view();
    const total = count + waiting.length / 2;
    this.waiting = undefined;
    budget.reserve(24 * total);
    names.length = roles.length = arities.length = total;
    for (let from = count; from < total; from += SYMBOLS_PER_TURN) {
      this.fill(from, Math.min(total, from + SYMBOLS_PER_TURN), waiting.subarray(2 * (from - count)));
      if (budget.due(4 * SYMBOLS_PER_TURN)) yield;
    }
  }

  private fill(from: SymbolId, to: SymbolId, pairs: Int32Array): void {
    const { names, roles, arities } = this.symbols;
    for (let symbol = from, at = 0; symbol < to; symbol++, at += 2) {
      names[symbol] = this.names.text(pairs[at]);
      roles[symbol] = pairs[at + 1] & ((1 << ROLE_BITS) - 1);
      arities[symbol] = pairs[at + 1] >>> ROLE_BITS;
    }
  }
}
