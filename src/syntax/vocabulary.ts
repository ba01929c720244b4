import { host } from "#host";
import { withRoom } from "../base/arrays.js";
import type { InputFault } from "../base/errors.js";
import { Kind, type Formula, type Formulas } from "../formula/formulas.js";
import { occurring, type Problem } from "../formula/problem.js";
import { showRational } from "../formula/rational.js";
import { NO_AGENT, Role, type SymbolId } from "../formula/symbols.js";
import { cited, type Input } from "./input.js";
import { NameTable } from "./names.js";
import { NumberedNames } from "./numbered-names.js";
import { numberAt } from "./numerals.js";
import type { Scanner } from "./scanner.js";
import { KEYWORDS, Token } from "./tokens.js";

/** A name's number. The keywords come first, in the order of `KEYWORDS`. */
export type Name = number;

/** One of the inputs that were read with a vocabulary: a problem, an included file or a goal. */
export interface SourceText {
  /** The bytes of all earlier inputs. With this added, an offset also tells which input it lies in. */
  start: number;
  input: Input;
  /** In a goal: the names that the theory does not have. */
  ownNames?: Name[];
}

/** A predicate, function, atom or constant, where a text first uses it. */
export interface NameUse {
  name: string;
  role: Role;
  arity: number;
  /** As `Vocabulary.meaning` returns it. */
  meaning: SymbolId | Formula;
  offset: number;
  isQuoted: boolean;
  isBoundElsewhere: boolean;
}

/** The integers that `Vocabulary.fields` holds for each name. A `Use` of 0 means that the name has no meaning yet. */
const enum NameField {
  /** Its role and arity, as `useCode` gives them. */
  Use,
  /** Its predicate or function; without arguments, its atom or constant. */
  Meaning,
  /** Where it was first used. */
  Offset,
  Count,
}

/** The meaning of each name in one `Formulas`, shared by a problem's includes and by the goals put to a theory. */
export class Vocabulary {
  /** The `Variable` node of each name that was ever bound. */
  readonly variables: Formula[] = [];
  private readonly names = new NumberedNames();
  private fields = new Int32Array(64 * NameField.Count);
  /** Quoted and non-ASCII tokens as they were written. `decoded` holds the name of each, so that it is decoded once. */
  private readonly spellings = new NameTable();
  private readonly decoded: number[] = [];
  private readonly objects = new Map<string, Formula>();
  private readonly agents = new Map<string, SymbolId>();
  /** For each name up to the last variable, its position in `variables` plus 1. */
  private variablePositions = new Int32Array(16);
  private bytesRead = 0;
  /** Once the theory is read: the names that only goals use, each with the start of the latest such goal. */
  private goalNames: Map<Name, number> | undefined;

  constructor(readonly formulas: Formulas) {
    for (const [keyword] of KEYWORDS) this.nameOf(keyword);
  }

  /** The vocabulary of a problem that was not read here. */
  static of(problem: Problem): Vocabulary {
    const vocabulary = new Vocabulary(problem.formulas);
    occurring(problem).forEach((occurs, node) => occurs && vocabulary.adopt(node));
    return vocabulary;
  }

  newText(input: Input): SourceText {
    const start = this.bytesRead;
    this.bytesRead += input.bytes.length;
    if (!this.goalNames) this.names.allowFor(input.bytes.length);
    return { start, input, ownNames: this.goalNames && [] };
  }

  /**
   * Ends the problem or theory.
   * From now on, a text may give a new arity or role to a name that only earlier goals used.
   */
  seal(): void {
    this.goalNames ??= new Map();
  }

  /** The name that the scanner's word or quoted name spells. */
  nameAt(scanner: Scanner): Name {
    const { bytes, start, end } = scanner;
    if (scanner.isPlainWord) return this.entered(this.names.nameOf(bytes, start, end));
    return (this.decoded[this.spellings.intern(bytes, start, end)] ??= this.nameOf(scanner.meaning()));
  }

  textOf(name: Name): string {
    return this.names.pool.text(name);
  }

  /** The term for the scanner's number or `"object"`. Numbers of equal value are the same term. */
  objectAt(scanner: Scanner): Formula {
    const name =
      scanner.token === Token.Number
        ? showRational(numberAt(scanner))
        : `"${scanner.meaning().replace(/["\\]/g, "\\$&")}"`;
    let node = this.objects.get(name);
    if (node === undefined) {
      node = this.formulas.leaf(Kind.Function, this.newSymbol(this.nameOf(name), Role.Distinct, 0));
      this.objects.set(name, node);
    }
    return node;
  }

  agent(name: string): SymbolId {
    let symbol = this.agents.get(name);
    if (symbol === undefined) this.agents.set(name, (symbol = this.newSymbol(this.nameOf(name), Role.Agent, 0)));
    return symbol;
  }

  /** The name's position in `variables`, or −1. */
  findVariable(name: Name): number {
    return name < this.variablePositions.length ? this.variablePositions[name] - 1 : -1;
  }

  declareVariable(name: Name, symbol?: SymbolId): number {
    if (this.findVariable(name) < 0) {
      const node = this.formulas.leaf(Kind.Variable, symbol ?? this.newSymbol(name, Role.Variable, 0));
      this.variablePositions = withRoom(this.variablePositions, name + 1);
      this.variablePositions[name] = this.variables.push(node);
    }
    return this.findVariable(name);
  }

  /**
   * The predicate or function of a name, or its atom or constant if the arity is 0.
   * A name has one role and one arity throughout a problem.
   */
  meaning(name: Name, role: Role, arity: number, text: SourceText, offset: number): SymbolId | Formula {
    const { fields, goalNames } = this;
    const at = name * NameField.Count;
    const use = useCode(role, arity);
    if (fields[at + NameField.Use] !== 0 && (!goalNames || (goalNames.get(name) ?? text.start) === text.start)) {
      if (fields[at + NameField.Use] !== use) throw this.clash(name, use, text, offset);
      return fields[at + NameField.Meaning];
    }
    goalNames?.set(name, text.start);
    text.ownNames?.push(name);
    fields[at + NameField.Offset] = goalNames ? offset : text.start + offset;
    if (fields[at + NameField.Use] !== use) {
      const symbol = this.newSymbol(name, role, arity);
      const kind = role === Role.Predicate ? Kind.Atom : Kind.Function;
      fields[at + NameField.Use] = use;
      fields[at + NameField.Meaning] = arity === 0 ? this.formulas.leaf(kind, symbol) : symbol;
    }
    return fields[at + NameField.Meaning];
  }

  /** Where the first `limit` names of a text are first used. The text must include no other. */
  usesIn({ input, ownNames }: SourceText, limit: number): NameUse[] {
    const { fields } = this;
    const uses: NameUse[] = [];
    for (let i = 0; i < Math.min(limit, ownNames?.length ?? this.names.pool.count); i++) {
      const name = ownNames ? ownNames[i] : i;
      const code = fields[name * NameField.Count + NameField.Use];
      const offset = fields[name * NameField.Count + NameField.Offset];
      if (code === 0) continue;
      const { bytes } = input;
      uses.push({
        name: this.textOf(name),
        role: code & 1 ? Role.Predicate : Role.Function,
        arity: (code >> 1) - 1,
        meaning: fields[name * NameField.Count + NameField.Meaning],
        offset,
        isQuoted: bytes[offset] === 0x27 || (bytes[offset] === 0xe2 && bytes[offset + 1] === 0x80),
        isBoundElsewhere: this.findVariable(name) >= 0,
      });
    }
    return uses;
  }

  private newSymbol(name: Name, role: Role, arity: number): SymbolId {
    return this.formulas.symbols.addPooled(this.names.pool, name, role, arity);
  }

  private clash(name: Name, use: number, { start, input }: SourceText, offset: number): InputFault {
    const fields = this.fields.subarray(name * NameField.Count);
    const first = fields[NameField.Offset] - (this.goalNames ? 0 : start);
    const isHere = this.goalNames?.has(name) ?? (first >= 0 && first < input.bytes.length);
    const earlier = isHere
      ? `on line ${input.placeOf(first).line}`
      : this.goalNames
        ? "in the theory"
        : "in another file";
    const uses = `${useText(use)} here, but ${useText(fields[NameField.Use])} ${earlier}`;
    return input.fault("SemanticError", `${cited(this.textOf(name))} is ${uses}`, offset);
  }

  private nameOf(text: string): Name {
    const bytes = host.text.encode(text);
    return this.entered(this.names.nameOf(bytes, 0, bytes.length));
  }

  private entered(name: Name): Name {
    const length = (name + 1) * NameField.Count;
    if (length > this.fields.length) this.fields = withRoom(this.fields, length);
    return name;
  }

  private adopt(node: Formula): void {
    const { formulas } = this;
    const kind = formulas.kind(node);
    const symbol = formulas.label(node);
    const { symbols } = formulas;
    if (kind === Kind.Box || kind === Kind.Dia) {
      if (symbol !== NO_AGENT) this.agents.set(symbols.name(symbol), symbol);
    } else if (kind === Kind.Forall || kind === Kind.Exists) {
      this.declareVariable(this.nameOf(symbols.name(symbol)), symbol);
    } else if (kind === Kind.Function && symbols.role(symbol) === Role.Distinct) {
      this.objects.set(symbols.name(symbol), node);
    } else if (kind === Kind.Function || (kind === Kind.Atom && symbols.role(symbol) === Role.Predicate)) {
      const at = this.nameOf(symbols.name(symbol)) * NameField.Count;
      this.fields[at + NameField.Use] = useCode(symbols.role(symbol), formulas.arity(node));
      this.fields[at + NameField.Meaning] = formulas.arity(node) === 0 ? node : symbol;
    }
  }
}

/** A role and an arity in one number, which is never 0. */
function useCode(role: Role, arity: number): number {
  return 2 * (arity + 1) + (role === Role.Predicate ? 1 : 0);
}

function useText(code: number): string {
  const [arity, isPredicate] = [(code >> 1) - 1, (code & 1) === 1];
  if (arity === 0) return isPredicate ? "an atom without arguments" : "a constant term";
  return `a ${isPredicate ? "predicate" : "function"} of ${arity} argument${arity === 1 ? "" : "s"}`;
}
