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

/** Comparisons bind more tightly than the connectives. This warns where the writer seems to expect the opposite. */
export class ComparisonDoubts {
  private readonly offsets = new IntList();
  /** The comparisons without brackets of their own that are still operands, as records of `ComparisonField`. */
  private readonly bare = new IntList();
  private doubts = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly formulas: Formulas,
    private readonly operands: IntList,
  ) {}

  get isWatching(): boolean {
    return this.bare.length > 0;
  }

  /** The scanner is at a comparison's sign. */
  opened(): void {
    this.offsets.push(this.scanner.start);
  }

  /** The last two operands are about to become a comparison. */
  compared(sign: Token): void {
    const { bare, operands } = this;
    const position = operands.length - 2;
    bare.push(position);
    bare.push(sign);
    bare.push(this.offsets.pop());
    bare.push(operands.items[position]);
    bare.push(operands.items[position + 1]);
  }

  /** The operands from `first` on are about to be joined or closed off by this token. */
  joined(token: Token, first: number): void {
    const { bare, operands } = this;
    for (
      let at = bare.length - ComparisonField.Count;
      at >= 0 && bare.items[at] >= first;
      at -= ComparisonField.Count
    ) {
      const position = bare.items[at + ComparisonField.Position];
      if (SIGNS[token] && position > first) this.examine(token, at, operands.items[position - 1], true);
      if (SIGNS[token] && position + 1 < operands.length) this.examine(token, at, operands.items[position + 1], false);
      bare.length = at;
    }
  }

  /** Warns if the comparison at `at` was probably meant to take in its neighbour, as in `p & q <= 0.5`. */
  private examine(connective: Token, at: number, neighbour: Formula, isBefore: boolean): void {
    const { items } = this.bare;
    const [sign, left, right] = [
      items[at + ComparisonField.Sign],
      items[at + ComparisonField.Left],
      items[at + ComparisonField.Right],
    ];
    const [near, far] = isBefore ? [left, right] : [right, left];
    if (this.isTwoValued(neighbour) || this.isConstant(near) || this.doubts >= MAX_DOUBTS) return;
    // `p < q -> r` and `(p -> q) | q < p` read well as they are. A bound or an identity does not.
    const isBoundOrIdentity = this.isConstant(far) || sign === Token.Same;
    if (!isBoundOrIdentity && (connective === Token.Implies || !this.isLatticeTerm(neighbour))) return;
    this.doubts++;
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

  private isLatticeTerm(formula: Formula): boolean {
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
