import { host } from "#host";
import { IntList, withRoom } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import type { InputFault } from "../base/errors.js";
import { Kind, type Formula, type Formulas, type Term } from "../formula/formulas.js";
import { EQUALS, Role, type SymbolId } from "../formula/symbols.js";
import { cited } from "./input.js";
import { MAX_NESTING } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { Token } from "./tokens.js";
import type { Name, SourceText, Vocabulary } from "./vocabulary.js";

/** In place of a formula: the reader has stopped part of the way, so that its task can yield. */
export const PAUSED = -1;

/** Reads terms and atomic formulas, which the native syntax and TPTP write alike, and tracks the bound variables. */
export class AtomReader {
  /** Inside a TPTP clause, variables need no quantifier, and are collected here. Elsewhere this is undefined. */
  implicit: number[] | undefined;
  /** Called at a name that some quantifier binds, but none here. */
  onUnbound: ((variable: number) => void) | undefined;
  onEquation: ((left: Term, right: Term, offset: number) => void) | undefined;
  readonly text: SourceText;
  private readonly formulas: Formulas;
  private readonly isTptp: boolean;
  /** For each of the vocabulary's variables, how many open quantifiers bind it. */
  private binders = new Int32Array(16);
  private lastUses = new Int32Array(16);
  private readonly terms = new IntList();
  /** For each open function: its name, its offset, and where its arguments start in `terms`. */
  private readonly open = new IntList();
  /** What is left to do of a paused atom, and the subterm that it had just finished, if any. */
  private rest: (() => Formula) | undefined;
  private pausedSubterm: Term = -1;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly budget: Budget,
  ) {
    this.formulas = vocabulary.formulas;
    this.text = vocabulary.newText(scanner.input);
    this.isTptp = scanner.format === "tptp";
  }

  /** Opens the scope of a variable, and returns what `unbind` takes. */
  bind(name: Name): number {
    const variable = this.vocabulary.declareVariable(name);
    if (variable >= this.binders.length) {
      this.binders = withRoom(this.binders, variable + 1);
      this.lastUses = withRoom(this.lastUses, this.binders.length);
    }
    this.binders[variable]++;
    return variable;
  }

  unbind(variable: number): SymbolId {
    this.binders[variable]--;
    return this.formulas.label(this.vocabulary.variables[variable]);
  }

  /** The offset at which a bound variable last stood as a term, or 0. */
  lastUseOf(variable: number): number {
    return this.lastUses[variable];
  }

  /**
   * `p`, `p(s, t)`, `s = t` or `s != t`, where the scanner is at the word or quoted name `name`.
   * If `endsAtLineBreak`, a bracket on the next line opens another formula and not the arguments.
   * The result is `PAUSED` when it is time to yield inside a large term.
   */
  atom(name: Name, endsAtLineBreak: boolean): Formula {
    const { scanner, terms } = this;
    const offset = scanner.start;
    const variable = this.variableAt(name);
    scanner.next();
    terms.length = 0;
    if (!this.opensArguments(endsAtLineBreak)) return this.afterHead(name, offset, variable, endsAtLineBreak);
    if (variable >= 0) throw this.misusedVariable(name, offset, "takes no arguments");
    scanner.next();
    return this.headArguments(name, offset, endsAtLineBreak);
  }

  get isPaused(): boolean {
    return this.rest !== undefined;
  }

  /** Goes on with the atom that was paused. It may pause again. */
  resume(): Formula {
    const rest = this.rest as () => Formula;
    this.rest = undefined;
    return rest();
  }

  private pause(rest: () => Formula): Formula {
    this.rest = rest;
    return PAUSED;
  }

  private headArguments(name: Name, offset: number, endsAtLineBreak: boolean): Formula {
    do {
      const term = this.term(false, true);
      if (term === PAUSED) return this.pause(this.headArguments.bind(this, name, offset, endsAtLineBreak));
      this.terms.push(term);
    } while (this.scanner.accept(Token.Comma));
    this.closeArguments(offset);
    return this.afterHead(name, offset, -1, endsAtLineBreak);
  }

  /** Only an `=` after its arguments tells a function from a predicate. */
  private afterHead(name: Name, offset: number, variable: Term, endsAtLineBreak: boolean): Formula {
    if (this.isAtEquals()) {
      const left = variable >= 0 ? variable : this.applied(name, Role.Function, offset, 0);
      return this.equation(left, endsAtLineBreak);
    }
    if (variable >= 0) throw this.misusedVariable(name, offset, "stands for an individual, not for a formula");
    return this.applied(name, Role.Predicate, offset, 0);
  }

  isAtEquals(): boolean {
    return this.scanner.token === Token.Equals || this.scanner.token === Token.NotEquals;
  }

  /** `= t` or `!= t`, after the left side. It may pause, as `atom` does. */
  equation(left: Term, endsAtLineBreak: boolean): Formula {
    const { scanner } = this;
    if (!this.isAtEquals()) throw scanner.expected("`=` or `!=`");
    const { token, start } = scanner;
    scanner.next();
    return this.rightSide(left, token === Token.NotEquals, start, endsAtLineBreak);
  }

  private rightSide(left: Term, isNegated: boolean, offset: number, endsAtLineBreak: boolean): Formula {
    const right = this.term(endsAtLineBreak, true);
    if (right === PAUSED) return this.pause(this.rightSide.bind(this, left, isNegated, offset, endsAtLineBreak));
    this.onEquation?.(left, right, offset);
    const equation = this.formulas.atom(EQUALS, [left, right]);
    return isNegated ? this.formulas.not(equation) : equation;
  }

  /** After `PAUSED`, the next call goes on with the same term. */
  term(endsAtLineBreak: boolean, mayPause = false): Term {
    const { scanner, terms, open } = this;
    let term = this.pausedSubterm;
    this.pausedSubterm = -1;
    while (!this.budget.due(1, mayPause) || !mayPause) {
      if (term < 0 && (term = this.leafOrOpening(endsAtLineBreak && open.length === 0)) < 0) continue;
      if (open.length === 0) return term;
      terms.push(term);
      term = -1;
      if (scanner.accept(Token.Comma)) continue;
      const first = open.pop();
      const offset = open.pop();
      this.closeArguments(offset);
      term = this.applied(open.pop(), Role.Function, offset, first);
    }
    this.pausedSubterm = term;
    return PAUSED;
  }

  /** A term without arguments, or −1 after the start of one with arguments. */
  private leafOrOpening(endsAtLineBreak: boolean): Term {
    const { scanner, vocabulary, open } = this;
    const { token, start } = scanner;
    if (token === Token.Number || token === Token.Object) {
      const object = vocabulary.objectAt(scanner);
      scanner.next();
      return object;
    }
    if (token !== Token.Word && token !== Token.Quoted) throw this.expected("a term");
    const name = vocabulary.nameAt(scanner);
    const variable = this.variableAt(name);
    scanner.next();
    if (!this.opensArguments(endsAtLineBreak)) {
      return variable >= 0 ? variable : vocabulary.meaning(name, Role.Function, 0, this.text, start);
    }
    if (variable >= 0) throw this.misusedVariable(name, start, "takes no arguments");
    if (open.length >= 3 * MAX_NESTING) throw tooDeep(scanner);
    open.push(name);
    open.push(start);
    open.push(this.terms.length);
    scanner.next();
    return -1;
  }

  /** The error for a token that starts no term or formula. */
  expected(wanted: string): InputFault {
    const { scanner } = this;
    if (scanner.token !== Token.Defined) return scanner.expected(wanted);
    const message = `${cited(scanner.text())} is not supported: the only defined symbols are \`$true\` and \`$false\``;
    return scanner.fault("Inappropriate", message);
  }

  private opensArguments(endsAtLineBreak: boolean): boolean {
    const { scanner } = this;
    return scanner.token === Token.Open && !(endsAtLineBreak && scanner.line > scanner.lastLine);
  }

  private closeArguments(offset: number): void {
    const { scanner } = this;
    if (scanner.token === Token.End) throw unclosed(scanner, host.text.indexOf(scanner.bytes, "(", offset));
    scanner.expect(Token.Close, "`,` or `)`");
  }

  /** Takes the arguments from `first` on off `terms`. */
  private applied(name: Name, role: Role, offset: number, first: number): Formula {
    const { terms, vocabulary, text } = this;
    const end = terms.length;
    if (first === end) return vocabulary.meaning(name, role, 0, text, offset);
    const symbol = vocabulary.meaning(name, role, end - first, text, offset);
    terms.length = first;
    return this.formulas.make(role === Role.Predicate ? Kind.Atom : Kind.Function, symbol, terms.items, first, end);
  }

  /** The variable that the current token is, or −1. A quoted name never is one. */
  private variableAt(name: Name): Term {
    const { scanner, vocabulary } = this;
    if (scanner.token !== Token.Word || (this.isTptp && !isUpperWord(scanner))) return -1;
    let variable = vocabulary.findVariable(name);
    if (variable < 0 || variable >= this.binders.length || this.binders[variable] === 0) {
      if (variable >= 0) this.onUnbound?.(variable);
      if (!this.isTptp) return -1;
      if (!this.implicit) throw this.freeVariable(name);
      this.implicit.push((variable = this.bind(name)));
    }
    this.lastUses[variable] = scanner.start;
    return vocabulary.variables[variable];
  }

  private freeVariable(name: Name): InputFault {
    const hint = "a quantifier takes only the unit after it, and a symbol that starts with a capital needs quotes";
    return this.scanner.fault("SemanticError", `the variable ${cited(this.vocabulary.textOf(name))} is free: ${hint}`);
  }

  private misusedVariable(name: Name, offset: number, complaint: string): InputFault {
    const message = `the variable ${cited(this.vocabulary.textOf(name))} ${complaint}`;
    return this.scanner.fault(this.isTptp ? "SyntaxError" : "SemanticError", message, offset);
  }
}

/** Whether the current token is a TPTP variable. */
export function isUpperWord({ token, bytes, start }: Scanner): boolean {
  return token === Token.Word && bytes[start] >= 0x41 && bytes[start] <= 0x5a;
}

export function unclosed(scanner: Scanner, offset: number): InputFault {
  return scanner.fault("SyntaxError", "this `(` is never closed", offset < 0 ? scanner.lastEnd : offset);
}

export function tooDeep(scanner: Scanner): InputFault {
  return scanner.fault("InputError", `the input is nested more than ${MAX_NESTING} deep`);
}
