import { withRoom } from "../base/arrays.js";
import { Kind, type Formula, type Formulas } from "../logic/formulas.js";
import { occurring, type Problem } from "../logic/problem.js";
import { showRational } from "../logic/rational.js";
import { NO_AGENT, Role, type SymbolId } from "../logic/symbols.js";
import { cited } from "./input.js";
import { NameTable } from "./names.js";
import { numberAt } from "./numerals.js";
import type { Scanner } from "./scanner.js";
import { KEYWORDS, Token } from "./tokens.js";

/** A name's number. The keywords come first, in the order of `KEYWORDS`. */
export type Name = number;

/** What is known of each name. Zero means nothing yet: no symbol or node of a name has that number. */
const enum Field {
  /** Its predicate or function. */
  Symbol,
  /** Its atom or constant, if it takes no arguments. */
  Leaf,
  /** Its position in `variables`, plus 1. */
  Variable,
  /** The text and the offset of its first use. */
  Text,
  Offset,
  Count,
}

/** The meaning of each name in one `Formulas`, shared by a problem's includes and by the goals put to a theory. */
export class Vocabulary {
  /** The `Variable` node of each name that was ever bound. */
  readonly variables: Formula[] = [];
  private readonly names = new NameTable();
  private fields = new Int32Array(64 * Field.Count);
  /** Tokens that need decoding, as they were written, and what each came to. */
  private readonly spellings = new NameTable();
  private readonly decoded: number[] = [];
  private readonly objects = new Map<string, Formula>();
  private readonly agents = new Map<string, SymbolId>();
  private texts = 0;
  private lastTheoryText = Infinity;

  constructor(readonly formulas: Formulas) {
    for (const [keyword] of KEYWORDS) this.nameOf(keyword);
  }

  /** The vocabulary of a problem that was not read here. */
  static of(problem: Problem): Vocabulary {
    const vocabulary = new Vocabulary(problem.formulas);
    occurring(problem).forEach((occurs, node) => occurs && vocabulary.adopt(node));
    return vocabulary;
  }

  /** A number for a text that is about to be read. */
  newText(): number {
    return ++this.texts;
  }

  /** Ends the theory. From now on, a text may give a new arity or role to a name that only earlier goals used. */
  seal(): void {
    this.lastTheoryText = this.texts;
  }

  /** The name that the scanner's word or quoted name spells. */
  nameAt(scanner: Scanner): Name {
    const { bytes, start, end } = scanner;
    if (scanner.isPlain && scanner.token === Token.Word) {
      return this.entered(this.names.intern(bytes, start, end, scanner.hash));
    }
    return (this.decoded[this.spellings.internBytes(bytes, start, end)] ??= this.nameOf(scanner.meaning()));
  }

  textOf(name: Name): string {
    return this.names.text(name);
  }

  /** The term for the scanner's number or `"object"`. Numbers of equal value are the same term. */
  objectAt(scanner: Scanner): Formula {
    const name =
      scanner.token === Token.Number
        ? showRational(numberAt(scanner))
        : `"${scanner.meaning().replace(/["\\]/g, "\\$&")}"`;
    let node = this.objects.get(name);
    if (node === undefined) {
      node = this.formulas.make(Kind.Function, this.formulas.symbols.add(name, Role.Distinct, 0));
      this.objects.set(name, node);
    }
    return node;
  }

  agent(name: string): SymbolId {
    let symbol = this.agents.get(name);
    if (symbol === undefined) this.agents.set(name, (symbol = this.formulas.symbols.add(name, Role.Agent, 0)));
    return symbol;
  }

  /** The name's position in `variables`, or −1. */
  findVariable(name: Name): number {
    return this.fields[name * Field.Count + Field.Variable] - 1;
  }

  declareVariable(name: Name): number {
    const { formulas } = this;
    if (this.findVariable(name) < 0) {
      const node = formulas.make(Kind.Variable, formulas.symbols.add(this.textOf(name), Role.Variable, 0));
      this.fields[name * Field.Count + Field.Variable] = this.variables.push(node);
    }
    return this.findVariable(name);
  }

  /** The atom or term of a name without arguments. */
  leaf(name: Name, role: Role, scanner: Scanner, text: number, offset: number): Formula {
    const symbol = this.symbol(name, role, 0, scanner, text, offset);
    const kind = role === Role.Predicate ? Kind.Atom : Kind.Function;
    return (this.fields[name * Field.Count + Field.Leaf] ||= this.formulas.make(kind, symbol));
  }

  /** The predicate or function of a name, which has one role and one arity throughout a problem. */
  symbol(name: Name, role: Role, arity: number, scanner: Scanner, text: number, offset: number): SymbolId {
    const { fields } = this;
    const { symbols } = this.formulas;
    const at = name * Field.Count;
    const known = fields[at + Field.Symbol];
    const isFromOtherGoal = fields[at + Field.Text] > this.lastTheoryText && fields[at + Field.Text] !== text;
    const fits = known !== 0 && symbols.roles[known] === role && symbols.arities[known] === arity;
    if (known !== 0 && !isFromOtherGoal) {
      if (fits) return known;
      const earlier =
        fields[at + Field.Text] === text
          ? `on line ${scanner.input.placeOf(fields[at + Field.Offset]).line}`
          : "elsewhere in the problem";
      const uses = `${useOf(role, arity)} here, but ${useOf(symbols.roles[known], symbols.arities[known])} ${earlier}`;
      throw scanner.fault("SemanticError", `${cited(this.textOf(name))} is ${uses}`, offset);
    }
    fields[at + Field.Text] = text;
    fields[at + Field.Offset] = offset;
    if (fits) return known;
    fields[at + Field.Leaf] = 0;
    return (fields[at + Field.Symbol] = symbols.add(this.textOf(name), role, arity));
  }

  private nameOf(text: string): Name {
    return this.entered(this.names.internBytes(Buffer.from(text)));
  }

  private entered(name: Name): Name {
    const length = (name + 1) * Field.Count;
    if (length > this.fields.length) this.fields = withRoom(this.fields, length);
    return name;
  }

  private adopt(node: Formula): void {
    const { formulas } = this;
    const kind = formulas.kind(node);
    const symbol = formulas.label(node);
    const { names, roles } = formulas.symbols;
    if (kind === Kind.Box || kind === Kind.Dia) {
      if (symbol !== NO_AGENT) this.agents.set(names[symbol], symbol);
    } else if (kind === Kind.Forall || kind === Kind.Exists) {
      const at = this.nameOf(names[symbol]) * Field.Count + Field.Variable;
      this.fields[at] ||= this.variables.push(formulas.make(Kind.Variable, symbol));
    } else if (kind === Kind.Function && roles[symbol] === Role.Distinct) {
      this.objects.set(names[symbol], node);
    } else if (kind === Kind.Function || (kind === Kind.Atom && roles[symbol] === Role.Predicate)) {
      const at = this.nameOf(names[symbol]) * Field.Count + Field.Symbol;
      this.fields[at] = symbol;
    }
  }
}

function useOf(role: Role, arity: number): string {
  if (arity === 0) return role === Role.Predicate ? "an atom without arguments" : "a constant term";
  return `a ${role === Role.Predicate ? "predicate" : "function"} of ${arity} argument${arity === 1 ? "" : "s"}`;
}
