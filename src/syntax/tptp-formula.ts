import { IntList } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../formula/formulas.js";
import { EQUALS } from "../formula/symbols.js";
import { AtomReader, PAUSED, isUpperWord, unclosed } from "./atoms.js";
import { applyInfix } from "./infix.js";
import { cited } from "./input.js";
import { MAX_DISTINCT_TERMS } from "./limits.js";
import { OperatorStack } from "./operator-stack.js";
import type { Scanner } from "./scanner.js";
import { INDIVIDUALS, type TffSignature } from "./signature.js";
import { readVariableSort } from "./tff-types.js";
import { KEYWORDS, Token, isInfix } from "./tokens.js";
import type { ConstantLookalikes } from "./tptp-constants.js";
import { Grouping, groupingOf } from "./tptp-precedence.js";
import type { Typing } from "./typing.js";
import type { Vocabulary } from "./vocabulary.js";

export type TptpDialect = "fof" | "cnf" | "tff" | "tcf";

/**
 * Reads TPTP's formulas, clauses and sequents. It keeps a stack of operators and one of operands in place of
 * recursion, so it can pause between any two tokens. In TPTP's terms, a unit is an atom, a formula in brackets, or a
 * negation or quantifier with its unit.
 */
export class TptpFormulaReader {
  private readonly formulas: Formulas;
  private readonly atoms: AtomReader;
  /**
   * The operators that wait for operands. `OpenList` stands for the left side of a sequent, and `Turnstile` for the
   * right.
   */
  private readonly pending: OperatorStack;
  private readonly operands = new IntList();
  private distinctTask: Task<Formula> | undefined;
  private language: TptpDialect = "fof";
  private wantsOperand = true;
  private atomStart = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly typing: Typing,
    private readonly lookalikes: ConstantLookalikes,
    private readonly budget: Budget,
  ) {
    this.formulas = vocabulary.formulas;
    this.atoms = new AtomReader(scanner, vocabulary, budget);
    this.pending = new OperatorStack(scanner);
  }

  begin(language: TptpDialect): void {
    this.language = language;
    this.atoms.implicit = language === "cnf" || language === "tcf" ? [] : undefined;
    this.wantsOperand = true;
  }

  /** Reads on, and returns the closed formula once the next token cannot continue it, or −1 when it is time to yield. */
  resume(): Formula {
    const { scanner, budget, pending, operands, atoms } = this;
    if (atoms.isPaused) this.completeAtom(atoms.resume());
    while (!atoms.isPaused && !budget.due()) {
      const { top } = pending;
      if (this.wantsOperand) this.readOperand();
      else if (top === Token.Not || top === Token.Forall || top === Token.Exists) this.applyPrefix();
      else if (isInfix(scanner.token)) this.readInfix();
      else {
        if (top === Token.End) return this.universalClosure(operands.pop());
        if (isInfix(top)) this.reduce();
        else if (top === Token.Open) this.closeBracket();
        else this.continueSequent();
      }
    }
    return -1;
  }

  private readOperand(): void {
    const { scanner, atoms } = this;
    const { token, start } = scanner;
    this.atomStart = start;
    switch (token) {
      case Token.Word:
      case Token.Quoted: {
        const name = this.vocabulary.nameAt(scanner);
        const atom = atoms.atom(name, false);
        if (name < KEYWORDS.length && token === Token.Word && atom !== PAUSED)
          this.lookalikes.note(atom, scanner.input, start);
        return this.completeAtom(atom);
      }
      case Token.Open:
      case Token.Not:
        this.pending.push(token, start);
        scanner.next();
        return;
      case Token.Forall:
      case Token.Exists:
        return this.readQuantifier(token);
      case Token.True:
      case Token.False:
        scanner.next();
        return this.complete(token === Token.True ? TRUE : FALSE);
      case Token.Number:
      case Token.Object:
        return this.completeAtom(atoms.equation(atoms.term(false), false));
      case Token.OpenList:
        return this.openSequent();
      default:
        return this.continueDistinct();
    }
  }

  /**
   * Reads on in a `$distinct`, the only operand that is left. Its n terms make about n²/2 inequations, so each call
   * makes just one, and the reader can pause between them. Meanwhile the scanner waits at the closing bracket.
   */
  private continueDistinct(): void {
    if (!this.distinctTask && this.scanner.text() !== "$distinct") throw this.atoms.expected("a formula");
    const step = (this.distinctTask ??= this.readDistinct()).next();
    if (!step.done) return;
    this.distinctTask = undefined;
    this.complete(step.value);
  }

  private withSortsChecked(literal: Formula, offset: number): Formula {
    const { signature } = this.typing;
    return signature ? this.checkedAgainst(signature, literal, offset) : literal;
  }

  private checkedAgainst(signature: TffSignature, literal: Formula, offset: number): Formula {
    const allowsNumbers = this.language === "fof" || this.language === "cnf";
    return signature.checked(literal, allowsNumbers, (status, message) => this.scanner.fault(status, message, offset));
  }

  /** `$distinct(a, b, c)` is `a != b & a != c & b != c`. Some write the terms as one list. */
  private *readDistinct(): Task<Formula> {
    const { scanner, formulas } = this;
    const { start } = scanner;
    scanner.next();
    scanner.expect(Token.Open, "`(`");
    const isList = scanner.accept(Token.OpenList);
    const terms: Term[] = [];
    do {
      if (terms.push(this.atoms.term(false)) > MAX_DISTINCT_TERMS) {
        const hint = 'write them as "objects", which are distinct at no cost';
        throw scanner.fault("InputError", `\`$distinct\` has more than ${MAX_DISTINCT_TERMS} terms: ${hint}`, start);
      }
    } while (scanner.accept(Token.Comma));
    if (isList) scanner.expect(Token.CloseList, "`,` or `]`");
    if (scanner.token !== Token.Close) throw scanner.expected("`,` or `)`");
    // The sorts of a lone term need checking too.
    if (terms.length === 1) this.withSortsChecked(formulas.atom(EQUALS, [terms[0], terms[0]]), start);
    const parts: Formula[] = [];
    for (let i = 0; i < terms.length; i++) {
      for (let j = i + 1; j < terms.length; j++) {
        parts.push(formulas.not(this.withSortsChecked(formulas.atom(EQUALS, [terms[i], terms[j]]), start)));
        yield;
      }
    }
    scanner.next();
    return formulas.and(parts);
  }

  private readQuantifier(quantifier: Token): void {
    const { scanner, vocabulary, typing } = this;
    this.forbidInClause();
    scanner.next();
    scanner.expect(Token.OpenList, "`[`");
    do {
      if (!isUpperWord(scanner)) throw scanner.expected("a variable", "it starts with a capital letter");
      const variable = this.atoms.bind(vocabulary.nameAt(scanner));
      this.pending.push(quantifier, variable);
      this.budget.poll();
      scanner.next();
      const sort = scanner.accept(Token.Colon) ? readVariableSort(scanner, typing.begin(), this.budget) : INDIVIDUALS;
      typing.signature?.bind(this.formulas.label(vocabulary.variables[variable]), sort);
    } while (scanner.accept(Token.Comma));
    scanner.expect(Token.CloseList, "`,` or `]`");
    scanner.expect(Token.Colon, "`:`");
  }

  private completeAtom(atom: Formula): void {
    if (atom !== PAUSED) this.complete(this.withSortsChecked(atom, this.atomStart));
  }

  private complete(unit: Formula): void {
    this.operands.push(unit);
    this.wantsOperand = false;
  }

  /** Negations and quantifiers take one unit, so those before a finished unit apply at once. */
  private applyPrefix(): void {
    const { pending, formulas, operands } = this;
    const { top } = pending;
    const detail = pending.pop();
    if (top === Token.Not) return operands.push(formulas.not(operands.pop()));
    const variable = this.atoms.unbind(detail);
    this.typing.signature?.unbind(variable);
    operands.push(formulas.unary(top === Token.Forall ? Kind.Forall : Kind.Exists, operands.pop(), variable));
  }

  private readInfix(): void {
    const { scanner, pending } = this;
    const { token } = scanner;
    if (token !== Token.Or) this.forbidInClause();
    if (!isInfix(pending.top)) pending.push(token, this.operands.length - 1);
    else if (pending.top !== token || (token !== Token.And && token !== Token.Or)) this.readUnbracketed(token);
    scanner.next();
    this.wantsOperand = true;
  }

  /** A connective that meets another without the brackets that TPTP demands, as in `p & q => r`. */
  private readUnbracketed(token: Token): void {
    const { scanner, pending } = this;
    while (isInfix(pending.top)) {
      if (pending.top === token && (token === Token.And || token === Token.Or)) return;
      const { grouping, remark } = groupingOf(pending.top, token);
      if (grouping === Grouping.Unclear) {
        throw scanner.fault("SyntaxError", `this ${cited(scanner.text())} needs brackets: ${remark}`);
      }
      if (remark) scanner.input.warn(scanner.start, remark);
      if (grouping === Grouping.Right) break;
      this.reduce();
      this.budget.poll();
    }
    pending.push(token, this.operands.length - 1);
  }

  private reduce(): void {
    const { pending, operands } = this;
    operands.push(applyInfix(this.formulas, pending.top, operands, pending.pop()));
  }

  private closeBracket(): void {
    const { scanner } = this;
    const offset = this.pending.pop();
    if (scanner.token === Token.End || scanner.token === Token.Dot) throw unclosed(scanner, offset);
    scanner.expect(Token.Close, "a connective or `)`");
    this.complete(this.operands.pop());
  }

  /** `[A, B] --> [C, D]` is `(A & B) => (C | D)`. */
  private openSequent(): void {
    const { scanner, pending } = this;
    if (scanner.bytes[scanner.end] === 0x2e) scanner.next();
    if (scanner.token === Token.Dot || (pending.top !== Token.End && pending.top !== Token.Open)) {
      throw scanner.expected("a formula");
    }
    this.forbidInClause();
    this.openSide(Token.OpenList);
  }

  private openSide(side: Token): void {
    const { scanner } = this;
    scanner.expect(Token.OpenList, "`[`");
    this.pending.push(side, this.operands.length);
    this.wantsOperand = true;
    if (scanner.token === Token.CloseList) this.continueSequent();
  }

  private continueSequent(): void {
    const { scanner, pending, operands, formulas } = this;
    if ((this.wantsOperand = scanner.accept(Token.Comma))) return;
    scanner.expect(Token.CloseList, "a connective, `,` or `]`");
    const isLeft = pending.top === Token.OpenList;
    const first = pending.pop();
    const side = operands.items.slice(first, operands.length);
    operands.length = first;
    if (isLeft) {
      operands.push(formulas.and(side));
      if (!scanner.accept(Token.Turnstile)) throw scanner.expected("`-->`", "only round brackets group");
      return this.openSide(Token.Turnstile);
    }
    if (isInfix(scanner.token)) throw scanner.expected("`)`", "a sequent is a whole formula");
    const antecedent = operands.pop();
    this.complete(antecedent === TRUE ? formulas.or(side) : formulas.implies(antecedent, formulas.or(side)));
  }

  private forbidInClause(): void {
    if (this.language !== "cnf") return;
    throw this.scanner.fault("SyntaxError", `a cnf clause cannot hold ${cited(this.scanner.text())}: use fof`);
  }

  /** Binds the variables of a clause, which are universal without saying so. Any other formula is closed already. */
  private universalClosure(formula: Formula): Formula {
    const { atoms, formulas } = this;
    if (!atoms.implicit) return formula;
    return atoms.implicit.reduceRight((body, each) => formulas.unary(Kind.Forall, body, atoms.unbind(each)), formula);
  }
}
