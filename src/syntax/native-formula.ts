import { IntList } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../formula/formulas.js";
import { isTruthValue, type Logic } from "../formula/logic.js";
import { NO_AGENT, Role, type SymbolId } from "../formula/symbols.js";
import { AtomReader, PAUSED, unclosed } from "./atoms.js";
import { DeclaredConnectives } from "./declared-connectives.js";
import { Doubts } from "./doubts/doubts.js";
import { operatorHint } from "./hints.js";
import { applyInfix } from "./infix.js";
import { cited } from "./input.js";
import { NameTable } from "./names.js";
import { numberAt } from "./numerals.js";
import { OperatorStack } from "./operator-stack.js";
import type { Scanner } from "./scanner.js";
import { KEYWORDS, Token, isInfix } from "./tokens.js";
import type { Name, Vocabulary } from "./vocabulary.js";

/** How tightly each pending operator binds. Brackets and the sentinel have 0. */
const STRENGTH = new Uint8Array(64);
const WIDE = 1;
const COMPARISON = 6;
STRENGTH[Token.WideForall] = STRENGTH[Token.WideExists] = WIDE;
STRENGTH[Token.Iff] = 2;
STRENGTH[Token.Implies] = STRENGTH[Token.ImpliedBy] = 3;
STRENGTH[Token.Or] = 4;
STRENGTH[Token.And] = 5;
STRENGTH.fill(COMPARISON, Token.Less, Token.Greater + 1);
STRENGTH.fill(7, Token.Not, Token.Exists + 1);

/**
 * Operator-precedence parsing of native and JTabWb formulas, which can pause between any two tokens. Finished formulas
 * wait in `operands`, and operators in `pending`. An operator is applied when a weaker one follows: in `p & q | r`, the
 * `|` has `&` applied to `p` and `q`.
 */
export class NativeFormulaReader {
  readonly doubts: Doubts;
  private readonly formulas: Formulas;
  private readonly atoms: AtomReader;
  private readonly pending: OperatorStack;
  private readonly operands = new IntList();
  private readonly numerals = new NameTable();
  private readonly constants: Formula[] = [];
  /** JTabWb reserves only the first keyword, `false`. */
  private readonly keywordCount: number;
  /** Present if the logic declares its own connectives. It then makes every compound formula. */
  private readonly declared: DeclaredConnectives | undefined;
  private wantsOperand = true;
  private brackets = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly logic: Logic,
    private readonly budget: Budget,
  ) {
    this.formulas = vocabulary.formulas;
    this.atoms = new AtomReader(scanner, vocabulary, budget);
    this.pending = new OperatorStack(scanner);
    this.doubts = new Doubts(scanner, vocabulary, this.atoms, this.operands);
    this.keywordCount = scanner.format === "native" ? KEYWORDS.length : 1;
    this.declared = logic.language.connectives && new DeclaredConnectives(scanner, vocabulary.formulas, logic);
  }

  /** Reads on, and returns the formula once the next token cannot continue it, or −1 when it is time to yield. */
  resume(): Formula {
    const { scanner, budget, atoms, pending } = this;
    if (this.wantsOperand && pending.top === Token.End && !atoms.isPaused) this.doubts.scopes.startFormula();
    if (atoms.isPaused) this.complete(atoms.resume());
    while (!atoms.isPaused && !budget.due()) {
      const { token } = scanner;
      if (this.wantsOperand) this.readOperand();
      else if (STRENGTH[pending.top] > (isInfix(token) ? STRENGTH[token] : 0)) this.reduce();
      else if (isInfix(token)) this.readInfix();
      else {
        const { comparisons } = this.doubts;
        if (comparisons.isWatching) comparisons.joined(Token.Close, this.operands.length - 1);
        if (this.brackets === 0) {
          this.wantsOperand = true;
          return this.operands.pop();
        }
        this.closeBracket();
      }
    }
    return -1;
  }

  private readOperand(): void {
    if (this.declared !== undefined) return this.readDeclaredOperand(this.declared);
    const { scanner, pending, atoms } = this;
    let { token } = scanner;
    if (token === Token.Word || token === Token.Quoted) {
      const name = this.vocabulary.nameAt(scanner);
      if (!this.isKeyword(name)) return this.complete(atoms.atom(name, this.brackets === 0));
      token = KEYWORDS[name][1];
    }
    switch (token) {
      case Token.Open:
      case Token.Not:
      case Token.Delta:
      case Token.Inv:
        if (token === Token.Open) this.brackets++;
        else if (token === Token.Not) this.doubts.signs.negation();
        pending.push(token, scanner.start);
        scanner.next();
        return;
      case Token.True:
      case Token.False:
        scanner.next();
        return this.complete(token === Token.True ? TRUE : FALSE);
      case Token.Number:
        return this.complete(this.readNumber());
      case Token.Object:
        return this.complete(atoms.equation(atoms.term(false), this.brackets === 0));
      case Token.Box:
      case Token.Dia:
        return pending.push(token, this.readAgent());
      case Token.Forall:
      case Token.Exists:
        return this.readQuantifier(token);
      default:
        throw atoms.expected("a formula");
    }
  }

  private readDeclaredOperand(declared: DeclaredConnectives): void {
    const { scanner, pending, vocabulary, atoms } = this;
    let { token } = scanner;
    if (token === Token.Word || token === Token.Quoted) {
      const name = vocabulary.nameAt(scanner);
      if (!this.isKeyword(name)) {
        const { start } = scanner;
        const word = declared.readName(vocabulary.textOf(name), this.brackets === 0);
        if (word === undefined) return this.complete(vocabulary.meaning(name, Role.Predicate, 0, atoms.text, start));
        if (word.arity === 0) return this.complete(declared.constant(word));
        declared.openCall(word, start, this.operands.length, this.brackets + 1);
        token = Token.Open;
      } else token = KEYWORDS[name][1];
    }
    if (token === Token.Open) this.brackets++;
    else {
      const connective = declared.signAtOperand(token);
      if (connective === undefined) throw atoms.expected("a formula");
      if (connective.arity === 0) {
        scanner.next();
        return this.complete(declared.constant(connective));
      }
      if (token === Token.Not) this.doubts.signs.negation();
    }
    pending.push(token, scanner.start);
    scanner.next();
  }

  private isKeyword(name: Name): boolean {
    return name < this.keywordCount && this.scanner.token === Token.Word;
  }

  private complete(operand: Formula): void {
    if (operand === PAUSED) return;
    this.operands.push(operand);
    this.wantsOperand = false;
  }

  /** A truth constant, or an equation that starts with a number. */
  private readNumber(): Formula {
    const { scanner, atoms } = this;
    const { bytes, start, end, line } = scanner;
    if (bytes[end] === 0x2c && bytes[end + 1] >= 0x30 && bytes[end + 1] <= 0x39 && /^\d+$/.test(scanner.text())) {
      const hint = "write a decimal point, or a space after the comma if it separates premises";
      throw scanner.fault("SyntaxError", `a comma between digits is ambiguous: ${hint}`, end);
    }
    this.doubts.signs.numeral();
    scanner.next();
    const numeral = atoms.isAtEquals() ? -1 : this.numerals.intern(bytes, start, end);
    if (numeral >= 0 && numeral < this.constants.length) return this.constants[numeral];
    scanner.rewind(start, line);
    if (numeral < 0) return atoms.equation(atoms.term(false), this.brackets === 0);
    this.constants.push(this.truthConstant());
    scanner.next();
    return this.constants[numeral];
  }

  private truthConstant(): Formula {
    const { scanner, logic } = this;
    const value = numberAt(scanner);
    this.budget.poll((scanner.end - scanner.start) ** 2);
    if (isTruthValue(logic, value)) return this.formulas.constant(value);
    const values = logic.language.constants === 2 ? "0 and 1" : `the multiples of 1/${logic.language.constants - 1}`;
    const complaint =
      value.numerator < 0n
        ? "is below 0"
        : value.numerator > value.denominator
          ? "is above 1"
          : `is not a truth value of ${logic.name}, which has only ${values}`;
    throw scanner.fault("SemanticError", `the constant ${cited(scanner.text())} ${complaint}`);
  }

  private readAgent(): SymbolId {
    const { scanner, logic } = this;
    const { lacksModalities, lacksAgents } = logic.language;
    if (lacksModalities)
      throw scanner.fault("Inappropriate", `${cited(scanner.text())} is a modality, and ${lacksModalities}`);
    if (scanner.next() !== Token.OpenList) return NO_AGENT;
    if (lacksAgents) throw scanner.fault("Inappropriate", lacksAgents);
    const token = scanner.next();
    if (token !== Token.Word && token !== Token.Quoted && token !== Token.Number) throw scanner.expected("an agent");
    const agent = this.vocabulary.agent(token === Token.Number ? scanner.text() : scanner.meaning());
    scanner.next();
    scanner.expect(Token.CloseList, "`]`");
    return agent;
  }

  /** Only a dot after the names tells `forall x y. A` from `forall x y`, where `y` is the body. */
  private readQuantifier(quantifier: Token): void {
    const { scanner, vocabulary, pending, atoms } = this;
    scanner.next();
    const { start, line } = scanner;
    const names: Name[] = [];
    const starts: number[] = [];
    while (scanner.token === Token.Word) {
      const name = vocabulary.nameAt(scanner);
      if (this.isKeyword(name)) break;
      names.push(name);
      starts.push(scanner.start);
      this.budget.poll();
      if (scanner.next() === Token.Comma) scanner.next();
    }
    if (names.length === 0) throw scanner.expected("a variable");
    if (scanner.accept(Token.Dot) || scanner.accept(Token.Colon)) {
      const wide = quantifier === Token.Forall ? Token.WideForall : Token.WideExists;
      names.forEach((name, i) => {
        pending.push(wide, atoms.bind(name));
        this.doubts.scopes.opened(starts[i]);
      });
    } else {
      pending.push(quantifier, atoms.bind(names[0]));
      this.doubts.scopes.opened(start);
      scanner.rewind(start, line);
      if (scanner.next() === Token.Comma) throw scanner.expected("`.` or a formula");
    }
  }

  private readInfix(): void {
    const { scanner, pending } = this;
    const { token } = scanner;
    this.declared?.demandSign(token);
    if (token === Token.Implies) this.doubts.signs.arrow(pending.top === Token.Implies);
    else if (STRENGTH[token] === COMPARISON) this.doubts.comparisons.opened();
    if (STRENGTH[pending.top] !== STRENGTH[token] || (token === Token.Implies && pending.top === token)) {
      pending.push(token, this.operands.length - 1);
    } else if (token !== Token.And && token !== Token.Or) {
      const complaint =
        token === Token.Iff
          ? `equivalence ${this.declared ? "need not be associative" : "is not associative in Gödel logic"}`
          : `${STRENGTH[token] === COMPARISON ? "comparisons" : "reversed arrows"} do not chain`;
      throw scanner.fault("SyntaxError", `${complaint}: add brackets, or join the parts with \`&\``);
    }
    scanner.next();
    this.wantsOperand = true;
  }

  private closeBracket(): void {
    const { scanner, declared } = this;
    const isCall = declared !== undefined && declared.isInCall(this.brackets);
    if (isCall && scanner.accept(Token.Comma)) {
      this.wantsOperand = true;
      return;
    }
    const offset = this.pending.pop();
    if (scanner.token === Token.End || scanner.token === Token.Turnstile) throw unclosed(scanner, offset);
    if (scanner.token !== Token.Close) {
      const { line, column } = scanner.input.placeOf(offset);
      const hint = operatorHint(scanner) || `the \`(\` at line ${line}, column ${column} is still open`;
      throw scanner.expected("an operator or `)`", hint);
    }
    if (isCall) declared.closeCall(this.operands);
    this.brackets--;
    scanner.next();
  }

  /** Applies the last pending operator. */
  private reduce(): void {
    const { pending, operands } = this;
    const { comparisons } = this.doubts;
    const operator = pending.top;
    const detail = pending.pop();
    if (this.declared !== undefined) return this.declared.applySign(operator, operands, detail);
    if (STRENGTH[operator] === COMPARISON) comparisons.compared(operator);
    else if (comparisons.isWatching) comparisons.joined(operator, isInfix(operator) ? detail : operands.length - 1);
    const result = isInfix(operator)
      ? applyInfix(this.formulas, operator, operands, detail)
      : this.prefix(operator, detail, operands.pop());
    operands.push(result);
  }

  private prefix(operator: Token, detail: number, operand: Formula): Formula {
    const { formulas } = this;
    if (operator === Token.Not) return formulas.not(operand);
    if (operator === Token.Delta) return formulas.unary(Kind.Delta, operand);
    if (operator === Token.Inv) return formulas.unary(Kind.Inv, operand);
    if (operator === Token.Box) return formulas.unary(Kind.Box, operand, detail);
    if (operator === Token.Dia) return formulas.unary(Kind.Dia, operand, detail);
    this.doubts.scopes.closed(detail);
    const isUniversal = operator === Token.Forall || operator === Token.WideForall;
    return formulas.unary(isUniversal ? Kind.Forall : Kind.Exists, operand, this.atoms.unbind(detail));
  }
}
