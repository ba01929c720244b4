import { withRoom } from "../base/arrays.js";
import type { InputFault } from "../base/errors.js";
import { Kind, type Formula, type Formulas } from "../logic/formulas.js";
import { occurring, type Problem } from "../logic/problem.js";
import { showRational } from "../logic/rational.js";
import { NO_AGENT, Role, type SymbolId } from "../logic/symbols.js";
import { cited, type Input } from "./input.js";
import { NameTable } from "./names.js";
import { numberAt } from "./numerals.js";
import type { Scanner } from "./scanner.js";
import { KEYWORDS, Token } from "./tokens.js";

/** A name's number. The keywords come first, in the order of `KEYWORDS`. */
export type Name = number;

/** One of the inputs that were read with a vocabulary. */
export interface Text {
  number: number;
  input: Input;
}

/** What is known of each name. Zero means nothing yet. */
const enum Field {
  /** Its role and arity, as `useCode` gives them. */
  Use,
  /** Its predicate or function; without arguments, its atom or constant. */
  Meaning,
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
  private lastTheoryText = 2 ** 30 - 1;

  constructor(readonly formulas: Formulas) {
    for (const [keyword] of KEYWORDS) this.nameOf(keyword);
  }

  /** The vocabulary of a problem that was not read here. */
  static of(problem: Problem): Vocabulary {
    const vocabulary = new Vocabulary(problem.formulas);
    occurring(problem).forEach((occurs, node) => occurs && vocabulary.adopt(node));
    return vocabulary;
  }

  newText(input: Input): Text {
    return { number: ++this.texts, input };
  }

  /** Ends the theory. From now on, a text may give a new arity or role to a name that only earlier goals used. */
  seal(): void {
    this.lastTheoryText = this.texts;
  }

  /** The name that the scanner's word or quoted name spells. */
  nameAt(scanner: Scanner): Name {
    const { bytes, start, end } = scanner;
    if (scanner.isPlain && scanner.token === Token.Word) {
      return this.entered(this.names.intern(bytes, start, end));
    }
    return (this.decoded[this.spellings.intern(bytes, start, end)] ??= this.nameOf(scanner.meaning()));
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

  /**
   * The predicate or function of a name, or its atom or constant if the arity is 0.
   * A name has one role and one arity throughout a problem.
   */
  meaning(name: Name, role: Role, arity: number, text: Text, offset: number): SymbolId | Formula {
    const { fields } = this;
    const at = name * Field.Count;
    const isSettled = fields[at + Field.Text] <= this.lastTheoryText || fields[at + Field.Text] === text.number;
    if (fields[at + Field.Use] !== 0 && isSettled) {
      if (fields[at + Field.Use] !== useCode(role, arity)) throw this.clash(name, useCode(role, arity), text, offset);
      return fields[at + Field.Meaning];
    }
    fields[at + Field.Text] = text.number;
    fields[at + Field.Offset] = offset;
    if (fields[at + Field.Use] !== useCode(role, arity)) {
      const symbol = this.formulas.symbols.add(this.textOf(name), role, arity);
      const kind = role === Role.Predicate ? Kind.Atom : Kind.Function;
      fields[at + Field.Use] = useCode(role, arity);
      fields[at + Field.Meaning] = arity === 0 ? this.formulas.make(kind, symbol) : symbol;
    }
    return fields[at + Field.Meaning];
  }

  private clash(name: Name, use: number, { number, input }: Text, offset: number): InputFault {
    const fields = this.fields.subarray(name * Field.Count);
    const earlier =
      fields[Field.Text] === number
        ? `on line ${input.placeOf(fields[Field.Offset]).line}`
        : "elsewhere in the problem";
    const uses = `${useText(use)} here, but ${useText(fields[Field.Use])} ${earlier}`;
    return input.fault("SemanticError", `${cited(this.textOf(name))} is ${uses}`, offset);
  }

  private nameOf(text: string): Name {
    return this.entered(this.names.intern(Buffer.from(text)));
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
      const at = this.nameOf(names[symbol]) * Field.Count;
      this.fields[at + Field.Use] = useCode(roles[symbol], formulas.arity(node));
      this.fields[at + Field.Meaning] = formulas.arity(node) === 0 ? node : symbol;
    }
  }
}

function useCode(role: Role, arity: number): number {
  return 2 * (arity + 1) + (role === Role.Predicate ? 1 : 0);
}

function useText(code: number): string {
  const [arity, isPredicate] = [(code >> 1) - 1, (code & 1) === 1];
  if (arity === 0) return isPredicate ? "an atom without arguments" : "a constant term";
  return `a ${isPredicate ? "predicate" : "function"} of ${arity} argument${arity === 1 ? "" : "s"}`;
}
