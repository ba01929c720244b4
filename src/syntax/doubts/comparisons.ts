import { IntList } from "../../base/arrays.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../formula/formulas.js";
import { EQUALS } from "../../formula/symbols.js";
import { cited } from "../input.js";
import { printFormula } from "../print.js";
import type { Scanner } from "../scanner.js";
import { Token } from "../tokens.js";

const SIGNS: Partial<Record<Token, string>> = {
  [Token.Less]: "<",
  [Token.AtMost]: "<=",
  [Token.Same]: "==",
  [Token.AtLeast]: ">=",
  [Token.Greater]: ">",
  [Token.And]: "&",
  [Token.Or]: "|",
  [Token.Implies]: "->",
};

const SHOWN_LENGTH = 24;
const MAX_DOUBTS = 100;

/** What is kept of a comparison without brackets, while it is on the parser's stack of operands. */
const enum ComparisonField {
  Position,
  Sign,
  Offset,
  Left,
  Right,
  Count,
}

/**
 * Comparisons bind more tightly than the connectives, so `p & q <= 0.5` is `p & (q <= 0.5)`. This warns where the
 * writer seems to expect the opposite. The parser reports each comparison, and each connective that then takes it as
 * an operand.
 */
export class ComparisonDoubts {
  /** Where the sign of each unfinished comparison stands. */
  private readonly offsets = new IntList();
  /** The comparisons without brackets of their own that are still operands, as records of `ComparisonField`. */
  private readonly unbracketed = new IntList();
  private warningCount = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly formulas: Formulas,
    private readonly operands: IntList,
  ) {}

  get isWatching(): boolean {
    return this.unbracketed.length > 0;
  }

  /** The scanner is at a comparison's sign. */
  opened(): void {
    this.offsets.push(this.scanner.start);
  }

  /** The last two operands are about to become a comparison. */
  compared(sign: Token): void {
    const { unbracketed, operands } = this;
    const position = operands.length - 2;
    unbracketed.push(position);
    unbracketed.push(sign);
    unbracketed.push(this.offsets.pop());
    unbracketed.push(operands.items[position]);
    unbracketed.push(operands.items[position + 1]);
  }

  /** The operands from `first` on are about to be joined or closed off by this token. */
  joined(token: Token, first: number): void {
    const { unbracketed, operands } = this;
    for (
      let at = unbracketed.length - ComparisonField.Count;
      at >= 0 && unbracketed.items[at] >= first;
      at -= ComparisonField.Count
    ) {
      const position = unbracketed.items[at + ComparisonField.Position];
      if (SIGNS[token] && position > first) this.examine(token, at, operands.items[position - 1], true);
      if (SIGNS[token] && position + 1 < operands.length) this.examine(token, at, operands.items[position + 1], false);
      unbracketed.length = at;
    }
  }

  /** Warns if the comparison at `at` was probably meant to take in its neighbour, as in `p & q <= 0.5`. */
  private examine(connective: Token, at: number, neighbour: Formula, isBefore: boolean): void {
    const { items } = this.unbracketed;
    const [sign, left, right] = [
      items[at + ComparisonField.Sign],
      items[at + ComparisonField.Left],
      items[at + ComparisonField.Right],
    ];
    const [near, far] = isBefore ? [left, right] : [right, left];
    if (this.isTwoValued(neighbour) || this.isConstant(near) || this.warningCount >= MAX_DOUBTS) return;
    // `p < q -> r` and `(p -> q) | q < p` are probably meant as they are read. That is less likely for a comparison
    // with a constant, as in `p -> q >= 0.7`, or with `==`.
    const isBoundOrIdentity = this.isConstant(far) || sign === Token.Same;
    if (!isBoundOrIdentity && (connective === Token.Implies || !this.looksLikeSide(neighbour))) return;
    this.warningCount++;
    const [a, b, other] = [left, right, neighbour].map((formula) => this.shown(formula));
    const [compares, joins] = [SIGNS[sign as Token], SIGNS[connective]];
    const read = isBefore ? `${other} ${joins} (${a} ${compares} ${b})` : `(${a} ${compares} ${b}) ${joins} ${other}`;
    const meant = isBefore ? `(${other} ${joins} ${a}) ${compares} ${b}` : `${a} ${compares} (${b} ${joins} ${other})`;
    this.scanner.input.warn(
      items[at + ComparisonField.Offset],
      `\`${compares}\` binds more tightly than \`${joins}\`, so this is read as ${cited(read, 100)}: ` +
        `to compare more, bracket each side, as in ${cited(meant, 100)}`,
    );
  }

  private isConstant(formula: Formula): boolean {
    return this.formulas.kind(formula) === Kind.Constant;
  }

  /** Whether the formula is likely to be one side of a comparison. An implication is not, unless it is a negation. */
  private looksLikeSide(formula: Formula): boolean {
    const kind = this.formulas.kind(formula);
    return kind !== Kind.Implies || this.formulas.arg(formula, 1) <= TRUE;
  }

  /** Whether the formula starts with a statement about values, rather than with a value. */
  private isTwoValued(formula: Formula): boolean {
    const { formulas } = this;
    for (let node = formula, depth = 0; depth < 8; depth++, node = formulas.arg(node, 0)) {
      const kind = formulas.kind(node);
      if (kind === Kind.Less || kind === Kind.AtMost || kind === Kind.Delta) return true;
      if (kind === Kind.Atom) return formulas.label(node) === EQUALS;
      if (kind === Kind.Constant) return false;
    }
    return false;
  }

  private shown(formula: Formula): string {
    const text = printFormula(this.formulas, formula, "native", SHOWN_LENGTH);
    return / [^\p{L}\p{N}]|…/u.test(text) ? `(${text})` : text;
  }
}
