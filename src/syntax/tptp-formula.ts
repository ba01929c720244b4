import { IntList } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../logic/formulas.js";
import { AtomReader, isUpperWord, unclosed } from "./atoms.js";
import { applyInfix } from "./infix.js";
import { cited } from "./input.js";
import { Pending } from "./pending.js";
import type { Scanner } from "./scanner.js";
import { Token, isInfix } from "./tokens.js";
import type { Vocabulary } from "./vocabulary.js";

/** Reads FOF formulas and CNF clauses, and can pause between any two tokens. TPTP's connectives have no precedence. */
export class TptpFormulaReader {
  private readonly formulas: Formulas;
  private readonly atoms: AtomReader;
  private readonly pending: Pending;
  private readonly operands = new IntList();
  private wantsOperand = true;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly budget: Budget,
  ) {
    this.formulas = vocabulary.formulas;
    this.atoms = new AtomReader(scanner, vocabulary, budget);
    this.pending = new Pending(scanner);
  }

  begin(isClause: boolean): void {
    this.atoms.implicit = isClause ? [] : undefined;
    this.wantsOperand = true;
  }

  /** Reads on, and returns the closed formula once the next token cannot continue it, or −1 when it is time to yield. */
  resume(): Formula {
    const { scanner, budget, pending, operands } = this;
    while (!budget.due()) {
      if (this.wantsOperand) this.readOperand();
      else if (isInfix(scanner.token)) this.readInfix();
      else {
        const formula = isInfix(pending.top)
          ? applyInfix(this.formulas, pending.top, operands, pending.pop())
          : operands.pop();
        if (pending.top === Token.End) return this.closed(formula);
        const offset = pending.pop();
        if (scanner.token === Token.End || scanner.token === Token.Dot) throw unclosed(scanner, offset);
        scanner.expect(Token.Close, "a connective or `)`");
        this.complete(formula);
      }
    }
    return -1;
  }

  private readOperand(): void {
    const { scanner, atoms } = this;
    const { token } = scanner;
    switch (token) {
      case Token.Word:
      case Token.Quoted:
        return this.complete(atoms.atom(this.vocabulary.nameAt(scanner), false));
      case Token.Open:
      case Token.Not:
        this.pending.push(token, scanner.start);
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
        return this.complete(atoms.equation(atoms.term(false), false));
      default:
        throw atoms.expected("a formula");
    }
  }

  private readQuantifier(quantifier: Token): void {
    const { scanner } = this;
    this.forbidInClause();
    scanner.next();
    scanner.expect(Token.OpenList, "`[`");
    do {
      if (!isUpperWord(scanner)) throw scanner.expected("a variable", "it starts with a capital letter");
      this.pending.push(quantifier, this.atoms.bind(this.vocabulary.nameAt(scanner)));
      this.budget.poll();
      if (scanner.next() === Token.Colon) throw scanner.fault("Inappropriate", "typed variables are not supported");
    } while (scanner.accept(Token.Comma));
    scanner.expect(Token.CloseList, "`,` or `]`");
    scanner.expect(Token.Colon, "`:`");
  }

  /** Negations and quantifiers take one unit, so those before a finished unit apply at once. */
  private complete(unit: Formula): void {
    const { pending, formulas } = this;
    let formula = unit;
    for (let top = pending.top; top >= Token.Not && top <= Token.Exists; top = pending.top) {
      const detail = pending.pop();
      if (top === Token.Not) formula = formulas.not(formula);
      else
        formula = formulas.unary(top === Token.Forall ? Kind.Forall : Kind.Exists, formula, this.atoms.unbind(detail));
      this.budget.poll();
    }
    this.operands.push(formula);
    this.wantsOperand = false;
  }

  private readInfix(): void {
    const { scanner, pending } = this;
    const { token } = scanner;
    if (token !== Token.Or) this.forbidInClause();
    if (!isInfix(pending.top)) pending.push(token, this.operands.length - 1);
    else if (pending.top !== token || (token !== Token.And && token !== Token.Or)) {
      const rule = "in TPTP only `&` and `|` chain, and they do not mix";
      throw scanner.fault("SyntaxError", `this ${cited(scanner.text())} needs brackets: ${rule}`);
    }
    scanner.next();
    this.wantsOperand = true;
  }

  private forbidInClause(): void {
    if (!this.atoms.implicit) return;
    throw this.scanner.fault("SyntaxError", `a cnf clause cannot hold ${cited(this.scanner.text())}: use fof`);
  }

  /** A clause's variables are universal. */
  private closed(formula: Formula): Formula {
    const { atoms, formulas } = this;
    if (!atoms.implicit) return formula;
    return atoms.implicit.reduceRight((body, each) => formulas.unary(Kind.Forall, body, atoms.unbind(each)), formula);
  }
}
