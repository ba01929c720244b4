import { showRational, type Rational } from "../../../../formula/rational.js";
import { EQUALS, Role, type SymbolId, type Symbols } from "../../../../formula/symbols.js";
import { tptpName } from "../../../../syntax/spelling.js";
import { asciiOf, UniqueNames } from "./spelling.js";

/**
 * Which congruence axiom a symbol needs. At each threshold where its arguments are equal, a `function` has equal
 * results, and a `value` holds of both or neither. An `identity` has the very same result, but only for arguments that
 * are equal to degree 1.
 */
export interface SymbolCongruence {
  kind: "function" | "value" | "identity";
  /** For each argument, whether it is an individual and not a threshold. */
  individuals: boolean[];
}

/**
 * Spells the symbols of one derivation, so that each name has one role and one arity. It also notes which symbols were
 * used, since the axioms must cover just those. A symbol of the problem keeps its name where TPTP allows it: if the
 * problem has a `holds`, the derivation's own becomes `holds_1`.
 */
export class TstpSignature {
  readonly congruences = new Map<string, SymbolCongruence>();
  readonly constants = new Map<string, Rational>();
  /** The thresholds of a finite logic, by number. */
  readonly levels = new Map<number, string>();
  readonly objects = new Set<string>();
  /** Skolem functions to a threshold below their first argument, with their arities. */
  readonly belowFunctions = new Map<string, number>();
  /** How many equations have been spelt. A step that raises it speaks of equality. */
  equations = 0;
  private readonly spellings = new Map<string, string>();
  private readonly counts = new Map<string, number>();
  private readonly names = new UniqueNames();
  private readonly objectNames = new UniqueNames();
  private readonly variableNames = new UniqueNames();

  constructor(private readonly symbols: Symbols) {}

  /** A predicate, function or distinct object as the problem has it. */
  own(symbol: SymbolId): string {
    return this.once(`own ${symbol}`, () => {
      const name = this.symbols.name(symbol);
      if (this.symbols.role(symbol) === Role.Distinct) return this.object(name);
      return asciiOf(name) === name ? tptpName(this.names.take(name)) : this.coin(name);
    });
  }

  /** The head of a term: a function, a distinct object, or the function that gives a predicate's truth value. */
  head(symbol: SymbolId): string {
    const { symbols } = this;
    if (symbol === EQUALS) {
      this.equations++;
      return this.word("eq");
    }
    const role = symbols.role(symbol);
    const name =
      role === Role.Predicate
        ? this.once(`value ${symbol}`, () => this.coin(`val_${symbols.name(symbol)}`))
        : this.own(symbol);
    if (role === Role.Distinct) this.objects.add(name);
    else if (!this.congruences.has(name)) {
      const individuals = new Array<boolean>(symbols.arity(symbol)).fill(true);
      this.congruences.set(name, { kind: role === Role.Predicate ? "value" : "function", individuals });
    }
    return name;
  }

  /** A variable of the problem. It never gets a name such as `W1`, since those are the variables for thresholds. */
  variable(symbol: SymbolId): string {
    return this.once(`variable ${symbol}`, () => {
      const name = this.symbols.name(symbol);
      const wanted = /^[A-Za-z]\w*$/.test(name) ? name[0].toUpperCase() + name.slice(1) : "X";
      return this.variableNames.take(wanted, (each) => /^W\d+$/.test(each));
    });
  }

  /** TPTP's numbers have arithmetic types, so a truth constant is a name: `truth_7_10` for 7/10. */
  constant(value: Rational): string {
    const name = this.word(`truth_${showRational(value).replace("/", "_")}`);
    this.constants.set(name, value);
    return name;
  }

  level(number: number, stem = `level${number}`): string {
    this.levels.set(number, this.word(stem));
    return this.word(stem);
  }

  /** A symbol of the derivation's own, such as `less`. It is spelt as the stem unless that name is taken. */
  word(stem: string): string {
    return this.once(`word ${stem}`, () => this.coin(stem));
  }

  hasWord(stem: string): boolean {
    return this.spellings.has(`word ${stem}`);
  }

  /** One of the symbols that share a stem, such as `sk1`, `sk2`, …. They are numbered as their keys are first used. */
  numbered(stem: string, key: number): string {
    return this.once(`numbered ${stem} ${key}`, () => {
      this.counts.set(stem, (this.counts.get(stem) ?? 0) + 1);
      return this.coin(`${stem}${this.counts.get(stem)}`);
    });
  }

  /** A number among individuals is only unequal to the others, so it is written as a distinct object. */
  private object(name: string): string {
    const inner = name.startsWith('"') ? name.slice(1, -1) : name;
    const ascii = asciiOf(inner);
    const isOthers = (each: string): boolean =>
      `"${each}"` !== name && this.symbols.find(`"${each}"`, Role.Distinct) !== undefined;
    return `"${this.objectNames.take(ascii, isOthers)}"`;
  }

  /** A new name that no predicate or function of the problem has. */
  private coin(stem: string): string {
    const isProblems = (name: string): boolean =>
      [Role.Predicate, Role.Function].some((role) => this.symbols.find(name, role) !== undefined);
    return tptpName(this.names.take(asciiOf(stem), isProblems));
  }

  private once(key: string, spell: () => string): string {
    let name = this.spellings.get(key);
    if (name === undefined) this.spellings.set(key, (name = spell()));
    return name;
  }
}
