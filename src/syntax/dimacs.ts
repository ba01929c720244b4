import { host } from "#host";
import { IntList } from "../base/arrays.js";
import type { Budget } from "../base/budget.js";
import type { InputFault } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { TextPool } from "../base/text-pool.js";
import { FALSE, Kind, type Formula, type Formulas } from "../formula/formulas.js";
import { Role } from "../formula/symbols.js";
import { CR, LF, cited, type Input } from "./input.js";
import { MAX_DIMACS_VARIABLE } from "./limits.js";
import { DEFAULT_GOAL_LABEL, PREMISE_IN_GOAL, type Purpose, type Statements } from "./statements.js";
import type { Vocabulary } from "./vocabulary.js";

const MINUS = 0x2d;
const PLUS = 0x2b;
const ZERO = 0x30;
const MAX_CITED_LINE = 200;

/** What the first word of a header or line says in the relatives of DIMACS CNF. */
const RELATIVES: [RegExp, string][] = [
  [/^(p\s+wcnf\b|h\s)/i, "weighted clauses (WCNF, for MaxSAT) are not supported"],
  [/^p\s+inccnf\b/i, "incremental DIMACS (iCNF) is not supported"],
  [/^[ae]\s+\d/, "quantified Boolean formulas (QDIMACS) are not supported"],
  [/^x\s*-?\d/, "XOR clauses are not supported"],
  [/^p\s+(?!cnf\b)[a-z]+\s/i, "of the DIMACS formats only `p cnf` is supported"],
];

/** DIMACS CNF. The n-th clause is the premise `cn`, and the variable n is the atom `xn`. There is no goal. */
export function* readDimacs(input: Input, vocabulary: Vocabulary, purpose: Purpose, budget: Budget): Task<Statements> {
  if (purpose === "goal") throw input.fault("SemanticError", PREMISE_IN_GOAL, 0);
  const reader = new DimacsReader(input, vocabulary.formulas, budget);
  while (!reader.resume()) yield;
  return { ...reader.finish(), focus: [], goal: undefined, goalLabel: DEFAULT_GOAL_LABEL };
}

class DimacsReader {
  private at = 0;
  private header: { variables: number; clauses: number; offset: number } | undefined;
  private readonly premises: Formula[] = [];
  private readonly labels = new TextPool();
  private readonly names = new TextPool();
  private readonly spelling = new Uint8Array(16);
  private readonly literals = new IntList();
  /** The atom of each variable. Numbers too great for the input's size go to the map. */
  private readonly atoms: Int32Array;
  private readonly sparseAtoms = new Map<number, Formula>();
  private clauseStart = 0;
  /** Where a `0` made the latest clause an empty one, or −1, and whether a line `%` came just before it. */
  private loneZero = -1;
  private followsPercent = false;

  constructor(
    private readonly input: Input,
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {
    const cells = Math.min(input.bytes.length >> 2, 1 << 24) + 64;
    budget.reserve(4 * cells);
    this.atoms = new Int32Array(cells);
  }

  /** Returns true at the end, and false when it is time to yield. */
  resume(): boolean {
    const { bytes } = this.input;
    const { budget } = this;
    let { at } = this;
    while (!budget.due(2)) {
      while (at < bytes.length && bytes[at] <= 0x20) at++;
      if (at >= bytes.length) return true;
      const start = at;
      const isNegative = bytes[at] === MINUS;
      if (isNegative || bytes[at] === PLUS) at++;
      const firstDigit = at;
      let variable = 0;
      for (let digit; at < bytes.length && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++)
        variable = 10 * variable + digit;
      if (at === firstDigit || (at < bytes.length && bytes[at] > 0x20)) {
        const blank = this.wideBlankAt(at);
        if (blank === 0 || (at === firstDigit && at > start)) {
          at = this.readOther(start);
          continue;
        }
        if ((at += blank) === start + blank) continue;
      }
      if (variable > 0) this.addLiteral(variable, isNegative, start);
      else if (firstDigit > start) throw this.input.fault("SyntaxError", "0 ends a clause, and takes no sign", start);
      else this.endClause(start);
    }
    this.at = at;
    return false;
  }

  finish(): Pick<Statements, "premises" | "premiseLabels"> {
    const { input, header, premises, labels } = this;
    if (this.literals.length > 0) {
      if (premises.length + 1 !== header?.clauses) {
        throw input.fault("SyntaxError", "this clause does not end with `0`: is the file cut short?", this.clauseStart);
      }
      this.endClause(this.clauseStart);
    }
    // SATLIB's files end with the lines `%` and `0`.
    if (this.loneZero >= 0 && (this.followsPercent || premises.length - 1 === header?.clauses)) {
      premises.pop();
      labels.count--;
      const reading = "this `0` is one more than the header counts, and is read as the end of the file";
      if (!this.followsPercent) input.warn(this.loneZero, `${reading}: for an empty clause, raise the count`);
    }
    if (!header) {
      if (premises.length === 0) throw input.fault("SyntaxError", "the input holds no `p cnf` line and no clause", 0);
      input.warn(0, "the numbers are read as DIMACS clauses: put a line `p cnf VARIABLES CLAUSES` before them");
    } else if (premises.length !== header.clauses) {
      const counts = `the header counts ${header.clauses} clauses, but the ${premises.length} in the file are read`;
      input.warn(header.offset, `${counts}: correct the count, unless a part of the file or a \`0\` is missing`);
    }
    return { premises, premiseLabels: labels };
  }

  private addLiteral(variable: number, isNegative: boolean, offset: number): void {
    const { atoms, literals } = this;
    const known = variable < atoms.length ? atoms[variable] : this.sparseAtoms.get(variable);
    const atom = known || this.newAtom(variable, offset);
    if (literals.length === 0) this.clauseStart = offset;
    literals.push(isNegative ? this.formulas.not(atom) : atom);
  }

  private newAtom(variable: number, offset: number): Formula {
    const { input, formulas, names, header } = this;
    if (variable > MAX_DIMACS_VARIABLE) {
      throw input.fault("InputError", `a variable's number is greater than ${MAX_DIMACS_VARIABLE}`, offset);
    }
    if (header && variable > header.variables) {
      input.warn(
        offset,
        `the header counts ${header.variables} variables, but greater ones are read too: raise the count`,
      );
    }
    const symbol = formulas.symbols.addPooled(names, this.addNumbered(names, 0x78, variable), Role.Predicate, 0);
    const atom = formulas.leaf(Kind.Atom, symbol);
    if (variable < this.atoms.length) this.atoms[variable] = atom;
    else this.sparseAtoms.set(variable, atom);
    return atom;
  }

  private endClause(offset: number): void {
    const { literals, premises } = this;
    const { items, length } = literals;
    if (length > 0 || this.loneZero >= 0) this.followsPercent = false;
    this.loneZero = length === 0 ? offset : -1;
    premises.push(length === 0 ? FALSE : length === 1 ? items[0] : this.formulas.make(Kind.Or, 0, items, 0, length));
    this.addNumbered(this.labels, 0x63, premises.length);
    literals.length = 0;
  }

  /** Adds a letter with a number, without making a string. */
  private addNumbered(pool: TextPool, letter: number, number: number): number {
    const { spelling } = this;
    let at = spelling.length;
    for (let rest = number; rest > 0; rest = (rest / 10) | 0) spelling[--at] = ZERO + (rest % 10);
    spelling[--at] = letter;
    return pool.add(spelling, at);
  }

  /** The bytes of a no-break space, an invisible one or the like at this offset, or 0. */
  private wideBlankAt(at: number): number {
    const { bytes } = this.input;
    if (!(bytes[at] >= 0x80)) return 0;
    return host.text.byteLength(/^[\s\u200b-\u200f\u2060]/.exec(host.text.decode(bytes, at, at + 3))?.[0] ?? "");
  }

  /** Reads a comment or the header, and returns where its line ends. */
  private readOther(start: number): number {
    const { bytes } = this.input;
    let end = start;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    this.budget.poll(end - start);
    if ((bytes[start] | 0x20) === 0x63 || bytes[start] === 0x23) return end;
    const line = host.text.decode(bytes, start, Math.min(end, start + MAX_CITED_LINE)).trim();
    if (line === "%" && this.premises.length > 0) {
      this.followsPercent = true;
      this.loneZero = -1;
    }
    if (line.startsWith("%")) return end;
    const counts = /^p\s+cnf\s+(\d+)\s+(\d+)(\s+[c%#].*)?$/i.exec(line);
    if (!counts) throw this.lineFault(line, start);
    if (this.header || this.premises.length + this.literals.length > 0) {
      throw this.input.fault("SyntaxError", "a DIMACS file has one header, before its clauses", start);
    }
    this.header = { variables: Number(counts[1]), clauses: Number(counts[2]), offset: start };
    return end;
  }

  private lineFault(line: string, offset: number): InputFault {
    const { input } = this;
    const relative = RELATIVES.find(([pattern]) => pattern.test(line));
    if (relative) return input.fault("Inappropriate", relative[1], offset);
    if (/^p\s/i.test(line)) return input.fault("SyntaxError", "expected the header `p cnf VARIABLES CLAUSES`", offset);
    const found = cited(line.split(/\s/)[0]);
    return input.fault("SyntaxError", `expected a DIMACS literal such as \`-3\`, or \`0\`, found ${found}`, offset);
  }
}
