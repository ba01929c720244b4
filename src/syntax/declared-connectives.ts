import type { IntList } from "../base/arrays.js";
import type { InputFault } from "../base/errors.js";
import { shortened } from "../base/shortened.js";
import { Kind, type Formula, type Formulas } from "../formula/formulas.js";
import type { DeclaredConnective, Logic } from "../formula/logic.js";
import { Role, type SymbolId } from "../formula/symbols.js";
import { DECLARABLE_SIGNS } from "./declared-signs.js";
import { cited } from "./input.js";
import type { Scanner } from "./scanner.js";
import { Token, isInfix } from "./tokens.js";

interface ConnectiveSymbol extends DeclaredConnective {
  readonly symbol: SymbolId;
}

/** A word such as `nand(`, whose arguments are being read. */
interface OpenCall {
  connective: ConnectiveSymbol;
  offset: number;
  /** Where its arguments start on the reader's stack of operands. */
  firstOperand: number;
  /** How many brackets are open, its own included. */
  depth: number;
}

const SIGN_NAMES = new Set([...DECLARABLE_SIGNS.values()].map(({ name }) => name));
const MAX_LISTED_LENGTH = 200;

/**
 * The part of the native reader that serves a logic with connectives of its own. It makes a `Kind.Declared` node for
 * each connective, just as it is written, and refuses all that the logic lacks.
 */
export class DeclaredConnectives {
  private readonly byName = new Map<string, ConnectiveSymbol>();
  private readonly calls: OpenCall[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly formulas: Formulas,
    private readonly logic: Logic,
  ) {
    const { symbols } = formulas;
    for (const { name, arity } of logic.language.connectives ?? []) {
      // A goal shares the symbols of its theory.
      const symbol = symbols.find(name, Role.Connective) ?? symbols.add(name, Role.Connective, arity);
      this.byName.set(name, { name, arity, symbol });
    }
  }

  /**
   * Passes the name that the scanner is at. Returns its connective, or undefined for an atom. After a connective that
   * takes arguments, the scanner is at their `(`. If `endsAtLineBreak`, a `(` on the next line starts another formula.
   */
  readName(name: string, endsAtLineBreak: boolean): ConnectiveSymbol | undefined {
    const { scanner, logic } = this;
    const { start, token } = scanner;
    // A sign comes here only in quotes, and is then an atom.
    const connective = SIGN_NAMES.has(name) ? undefined : this.byName.get(name);
    if (connective && token === Token.Quoted)
      throw scanner.fault("SemanticError", `${cited(name)} is a connective of ${logic.name}, and cannot be an atom`);
    const next = scanner.next();
    if (connective && connective.arity > 0) {
      if (next !== Token.Open) throw this.wrongArity(connective, start);
      return connective;
    }
    if (next === Token.Equals || next === Token.NotEquals)
      throw scanner.fault("Inappropriate", `${logic.name} is propositional, and has no equality`);
    if (next !== Token.Open || (endsAtLineBreak && scanner.line > scanner.lastLine)) return connective;
    if (connective) throw this.wrongArity(connective, start);
    throw this.lacking(`connective ${cited(name)}, and its atoms take no arguments`, start);
  }

  /** The constant or prefix that this token is, where a formula should start. Undefined if it can start none. */
  signAtOperand(token: Token): ConnectiveSymbol | undefined {
    const { scanner, logic } = this;
    if (token === Token.Forall || token === Token.Exists)
      throw scanner.fault("Inappropriate", `${logic.name} is propositional, and has no quantifiers`);
    if (token === Token.Number || token === Token.Object) throw this.lacking(`constant ${cited(scanner.text())}`);
    return DECLARABLE_SIGNS.has(token) && !isInfix(token) ? this.demandSign(token) : undefined;
  }

  /** The connective of a sign. If the logic lacks it, the fault lies at the scanner's token. */
  demandSign(token: Token): ConnectiveSymbol {
    const name = DECLARABLE_SIGNS.get(token === Token.ImpliedBy ? Token.Implies : token)?.name ?? this.scanner.text();
    const connective = this.byName.get(name);
    if (!connective) throw this.lacking(cited(name));
    return connective;
  }

  constant({ symbol }: ConnectiveSymbol): Formula {
    return this.formulas.leaf(Kind.Declared, symbol);
  }

  /**
   * Applies a prefix to the last operand, or an infix sign to the operands from `first` on. A chain of `&` or of `|`
   * groups to the left: `A & B & C` is `(A & B) & C`. `A ← B` is a way to write `B -> A`.
   */
  applySign(token: Token, operands: IntList, first: number): void {
    const { formulas } = this;
    const { symbol } = this.demandSign(token);
    if (!isInfix(token)) return operands.push(formulas.unary(Kind.Declared, operands.pop(), symbol));
    const { items, length } = operands;
    let joined = items[first];
    for (let at = first + 1; at < length; at++)
      joined = formulas.make(
        Kind.Declared,
        symbol,
        token === Token.ImpliedBy ? [items[at], joined] : [joined, items[at]],
      );
    operands.length = first;
    operands.push(joined);
  }

  openCall(connective: ConnectiveSymbol, offset: number, firstOperand: number, depth: number): void {
    this.calls.push({ connective, offset, firstOperand, depth });
  }

  /** Whether the innermost of so many open brackets holds a word's arguments. */
  isInCall(depth: number): boolean {
    return this.calls.at(-1)?.depth === depth;
  }

  /** Replaces the arguments of the innermost word by its formula. */
  closeCall(operands: IntList): void {
    const { connective, offset, firstOperand } = this.calls.pop() as OpenCall;
    if (operands.length - firstOperand !== connective.arity) throw this.wrongArity(connective, offset);
    const formula = this.formulas.make(Kind.Declared, connective.symbol, operands.items, firstOperand, operands.length);
    operands.length = firstOperand;
    operands.push(formula);
  }

  private wrongArity({ name, arity }: DeclaredConnective, offset: number): InputFault {
    const letters = Array.from({ length: arity }, (_, position) => String.fromCharCode(0x41 + position));
    const usage = arity === 0 ? "no arguments" : `${arity} argument${arity === 1 ? "" : "s"}`;
    const example = cited(arity === 0 ? name : `${name}(${letters.join(", ")})`, MAX_LISTED_LENGTH);
    return this.scanner.fault("SyntaxError", `the connective ${cited(name)} takes ${usage}: write ${example}`, offset);
  }

  private lacking(what: string, offset = this.scanner.start): InputFault {
    const own = shortened([...this.byName.keys()].map((name) => cited(name)).join(", "), MAX_LISTED_LENGTH);
    return this.scanner.fault("Inappropriate", `${this.logic.name} has no ${what}: its connectives are ${own}`, offset);
  }
}
