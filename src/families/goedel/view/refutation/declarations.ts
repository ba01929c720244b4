import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { KIND_NAMES, ROLE_NAMES, hasSymbol } from "../../../../formula/notation.js";
import { parseRational, type Rational } from "../../../../formula/rational.js";

/** A line of a certificate that an engine has just written, and that is therefore well formed. */
export type CertificateLine = [string, ...unknown[]];

/** The formulas that a certificate declares. In a modal one, `leafNamed` says what each atom stands for. */
export class Declarations {
  readonly nodes: Formula[] = [FALSE, TRUE];
  /** What each declared symbol stands for: a symbol of the store, or with `leafNamed` a formula. */
  private readonly symbols: number[] = [];

  constructor(
    private readonly formulas: Formulas,
    private readonly leafNamed?: (name: string) => Formula,
  ) {}

  /** False if the entry declares no symbol or formula. */
  take([head, ...rest]: CertificateLine): boolean {
    const { formulas, nodes, symbols, leafNamed } = this;
    const kind: Kind = KIND_NAMES.indexOf(head);
    if (head === "symbol") {
      const [name, role] = [rest[0] as string, ROLE_NAMES.indexOf(rest[1] as string)];
      symbols.push(
        leafNamed?.(name) ?? formulas.symbols.find(name, role) ?? formulas.symbols.add(name, role, rest[2] as number),
      );
    } else if (kind < 0) return false;
    else if (kind === Kind.Constant) nodes.push(formulas.constant(parseRational(rest[0] as string) as Rational));
    else {
      const label = hasSymbol(kind) ? symbols[rest.shift() as number] : 0;
      const args = rest.map((position) => nodes[position as number]);
      nodes.push(leafNamed && kind === Kind.Atom ? label : formulas.make(kind, label, args));
    }
    return true;
  }
}

/** Reads a certificate's lines one by one. */
export class CertificateCursor {
  private start = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.start >= this.text.length;
  }

  /** Whether the next line opens a block of a modal certificate. */
  get isAtBlock(): boolean {
    return this.text[this.start] === "{";
  }

  next<T = CertificateLine>(): T {
    const end = this.text.indexOf("\n", this.start) + 1 || this.text.length;
    const line = this.text.slice(this.start, end);
    this.start = end;
    return JSON.parse(line) as T;
  }
}
