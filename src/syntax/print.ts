import type { Budget } from "../base/budget.js";
import { shortened } from "../base/shortened.js";
import { CONNECTIVES, SIGN_SPELLINGS, isModality, type Spelling } from "../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../formula/formulas.js";
import { showRational } from "../formula/rational.js";
import { EQUALS, NO_AGENT, Role, quoted, type SymbolId } from "../formula/symbols.js";
import { isNativeWord, nativeName, tptpName } from "./spelling.js";

/** `bracketed` is native syntax with brackets wherever the binding could surprise. */
export type Style = "native" | "bracketed" | "unicode" | "tptp";

/** The signs by their native spellings, which name the connectives that a logic declares. */
const SPELLINGS_BY_NAME = new Map(Object.values(SIGN_SPELLINGS).map((spelling) => [spelling.native, spelling]));

/** How tightly a formula holds together. It gets brackets where its place asks for more. */
const enum Tightness {
  Loose,
  Iff,
  Implies,
  Or,
  And,
  Comparison,
  Prefix,
  /** A side of a comparison. It is like `Prefix`, but an equation gets brackets too: `(a = b) < p`. */
  Compared,
}

/** The level of each infix sign, and the level that it asks of its sides. Any other is a comparison. */
const INFIX_LEVELS = new Map<Spelling, readonly [own: Tightness, sides: Tightness]>([
  [SIGN_SPELLINGS.iff, [Tightness.Iff, Tightness.Or]],
  [SIGN_SPELLINGS.implies, [Tightness.Implies, Tightness.Or]],
  // Conjunctions inside disjunctions keep their brackets, as in most papers.
  [SIGN_SPELLINGS.or, [Tightness.Or, Tightness.Comparison]],
  [SIGN_SPELLINGS.and, [Tightness.And, Tightness.Comparison]],
]);
const COMPARISON_LEVELS = [Tightness.Comparison, Tightness.Compared] as const;

/** A formula or term as text that reads back as the same one. Past `maxLength` it is cut, and ends in `…`. */
export function printFormula(
  formulas: Formulas,
  node: Formula,
  style: Style = "native",
  maxLength = Infinity,
  budget?: Budget,
): string {
  return new Printer(formulas, style).print(node, maxLength, budget);
}

/** The two sides of a conjunction that is `A <-> B` (with `Implies`) or `A == B` (with `AtMost`). */
export function sidesOf(formulas: Formulas, node: Formula, half: Kind): [Formula, Formula] | undefined {
  if (formulas.kind(node) !== Kind.And || formulas.arity(node) !== 2) return undefined;
  const [forth, back] = [formulas.arg(node, 0), formulas.arg(node, 1)];
  if (formulas.kind(forth) !== half || formulas.kind(back) !== half) return undefined;
  const [left, right] = [formulas.arg(forth, 0), formulas.arg(forth, 1)];
  return left === formulas.arg(back, 1) && right === formulas.arg(back, 0) ? [left, right] : undefined;
}

/** What is left to write: a text, a formula at a level, the rest of a node's arguments, or the end of a scope. */
type PrintJob =
  | string
  | { node: Formula; level: Tightness }
  | { list: Formula; next: number; separator: string; level: Tightness }
  | { unbinds: string };

/** Writes one formula, with a stack of jobs in the place of recursion. */
class Printer {
  private readonly notation: keyof Spelling;
  private readonly isTptp: boolean;
  private readonly jobs: PrintJob[] = [];
  /** How many open quantifiers bind each name. A symbol of that name needs quotes there. */
  private readonly bound = new Map<string, number>();
  private readonly variableNames = new Map<SymbolId, string>();
  private readonly takenNames = new Set<string>();

  constructor(
    private readonly formulas: Formulas,
    private readonly style: Style,
  ) {
    this.notation = style === "bracketed" ? "native" : style;
    this.isTptp = style === "tptp";
  }

  print(root: Formula, maxLength: number, budget?: Budget): string {
    const { jobs, formulas, bound } = this;
    const pieces: string[] = [];
    let length = 0;
    // In TPTP a binary formula keeps its brackets, so that it can stand anywhere.
    jobs.push({ node: root, level: this.isTptp ? Tightness.Prefix : Tightness.Loose });
    for (let job = jobs.pop(); job !== undefined && length <= maxLength; job = jobs.pop()) {
      let text = "";
      if (typeof job === "string") text = job;
      else if ("node" in job) text = this.start(job.node, job.level);
      else if ("unbinds" in job) bound.set(job.unbinds, (bound.get(job.unbinds) ?? 1) - 1);
      else {
        if (job.next > 0) text = job.separator;
        const node = formulas.arg(job.list, job.next++);
        if (job.next < formulas.arity(job.list)) jobs.push(job);
        jobs.push({ node, level: job.level });
      }
      if (text !== "") pieces.push(text);
      length += text.length;
      budget?.poll(4);
    }
    budget?.reserve(length);
    return shortened(pieces.join(""), Math.max(1, maxLength));
  }

  /** Returns the first piece of a node's text, and leaves jobs for the rest. */
  private start(node: Formula, level: Tightness): string {
    const { formulas, notation } = this;
    const kind = formulas.kind(node);
    const { spelling } = CONNECTIVES[kind];
    if (spelling && this.isSystemSymbol(spelling))
      return this.application(spelling.tptp + this.systemAgent(node), node);
    switch (kind) {
      case Kind.Constant: {
        if (node === TRUE || node === FALSE) return SIGN_SPELLINGS[node === TRUE ? "true" : "false"][notation];
        const value = showRational(formulas.value(node));
        return this.isTptp ? `$$value(${value})` : value;
      }
      case Kind.Variable:
        return this.variableName(formulas.label(node));
      case Kind.Atom:
      case Kind.Function:
        if (formulas.label(node) === EQUALS) return this.equation(node, "=", level);
        return this.application(this.symbolName(formulas.label(node)), node);
      case Kind.And:
      case Kind.Or:
        return this.junction(node, level);
      case Kind.Implies:
        return this.implication(node, level);
      case Kind.Less:
      case Kind.AtMost:
        return this.infix(node, spelling as Spelling, level);
      case Kind.Delta:
      case Kind.Inv:
        return this.prefix(spelling as Spelling, formulas.arg(node, 0));
      case Kind.Box:
      case Kind.Dia: {
        const agent = formulas.label(node);
        const index = agent === NO_AGENT ? "" : `[${agentName(formulas.symbols.name(agent))}]`;
        return this.prefix(spelling as Spelling, formulas.arg(node, 0), index);
      }
      case Kind.Forall:
      case Kind.Exists:
        return this.quantified(node, level);
      case Kind.Declared:
        return this.declared(node, level);
    }
  }

  /** TPTP lacks some connectives. They are written as functions, to be read by people. */
  private isSystemSymbol({ tptp }: Spelling): boolean {
    return this.isTptp && tptp.startsWith("$$");
  }

  /** A connective that the logic declares is written with its sign, or else as in `nand(A, B)`. */
  private declared(node: Formula, level: Tightness): string {
    const { formulas } = this;
    const name = formulas.symbols.name(formulas.label(node));
    const spelling = SPELLINGS_BY_NAME.get(name);
    if (!spelling) return this.application(this.isTptp ? `$$${tptpName(name)}` : name, node);
    const [left, right] = formulas.args(node);
    if (left === undefined || this.isSystemSymbol(spelling)) return this.application(spelling[this.notation], node);
    if (right === undefined) return this.prefix(spelling, left);
    // Chains of `&` and of `|` group to the left. Since they need not be associative, `bracketed` shows that.
    const continuesChain =
      (spelling === SIGN_SPELLINGS.and || spelling === SIGN_SPELLINGS.or) &&
      (this.style === "native" || this.style === "unicode") &&
      formulas.kind(left) === Kind.Declared &&
      formulas.label(left) === formulas.label(node);
    if (!continuesChain) return this.infix(node, spelling, level);
    const [own, sides] = this.levelsOf(spelling);
    const opening = this.bracket(own, level);
    this.jobs.push({ node: right, level: sides }, ` ${spelling[this.notation]} `, { node: left, level: own });
    return opening;
  }

  private systemAgent(node: Formula): string {
    const { formulas } = this;
    return isModality(formulas.kind(node)) && formulas.label(node) !== NO_AGENT
      ? `(${tptpName(formulas.symbols.name(formulas.label(node)))})`
      : "";
  }

  private bracket(own: Tightness, level: Tightness): string {
    const isSurprising = this.style === "bracketed" && own === Tightness.Comparison && level > Tightness.Loose;
    if (own >= level && !isSurprising) return "";
    this.jobs.push(")");
    return "(";
  }

  private application(head: string, node: Formula): string {
    if (this.formulas.arity(node) === 0) return head;
    this.jobs.push(")", { list: node, next: 0, separator: this.isTptp ? "," : ", ", level: Tightness.Loose });
    return `${head}(`;
  }

  private equation(node: Formula, sign: string, level: Tightness): string {
    const opening = this.bracket(Tightness.Prefix, level);
    this.jobs.push({ list: node, next: 0, separator: ` ${sign} `, level: Tightness.Loose });
    return opening;
  }

  private isEquation(node: Formula): boolean {
    return this.formulas.kind(node) === Kind.Atom && this.formulas.label(node) === EQUALS;
  }

  /** A sign that is a word is followed by a blank. */
  private wordOrSign(spelling: Spelling, index = ""): string {
    const text = spelling[this.notation];
    return /^[a-z]/.test(text) ? `${text}${index} ` : text + index;
  }

  private prefix(spelling: Spelling, operand: Formula, index = ""): string {
    const { formulas } = this;
    const sign = this.wordOrSign(spelling, index);
    const isNegation = formulas.kind(operand) === Kind.Implies && formulas.arg(operand, 1) === FALSE;
    // `delta a = b` would read back, but it misleads.
    if (this.isEquation(isNegation ? formulas.arg(operand, 0) : operand)) {
      this.jobs.push(")", { node: operand, level: Tightness.Loose });
      return `${sign}(`;
    }
    this.jobs.push({ node: operand, level: Tightness.Prefix });
    return sign;
  }

  private levelsOf(spelling: Spelling): readonly [own: Tightness, sides: Tightness] {
    const levels = INFIX_LEVELS.get(spelling) ?? COMPARISON_LEVELS;
    return this.isTptp ? [levels[0], Tightness.Prefix] : levels;
  }

  /** The arguments of `list`, with a sign between each two. */
  private infix(list: Formula, spelling: Spelling, level: Tightness): string {
    const [own, sides] = this.levelsOf(spelling);
    const opening = this.bracket(own, level);
    this.jobs.push({ list, next: 0, separator: ` ${spelling[this.notation]} `, level: sides });
    return opening;
  }

  /** `<->` and `==` share their arguments. Spelling them out would double the text at each level. */
  private junction(node: Formula, level: Tightness): string {
    const { formulas } = this;
    const { and, or, iff, same } = SIGN_SPELLINGS;
    if (formulas.kind(node) === Kind.Or) return this.infix(node, or, level);
    const firstHalf = formulas.arg(node, 0);
    if (sidesOf(formulas, node, Kind.Implies)) return this.infix(firstHalf, iff, level);
    if (!sidesOf(formulas, node, Kind.AtMost)) return this.infix(node, and, level);
    return this.isTptp ? this.application(same.tptp, firstHalf) : this.infix(firstHalf, same, level);
  }

  private implication(node: Formula, level: Tightness): string {
    const { formulas } = this;
    const { implies, not, unequal } = SIGN_SPELLINGS;
    if (formulas.arg(node, 1) !== FALSE) return this.infix(node, implies, level);
    const denied = formulas.arg(node, 0);
    return this.isEquation(denied) ? this.equation(denied, unequal[this.notation], level) : this.prefix(not, denied);
  }

  private quantified(node: Formula, level: Tightness): string {
    const { formulas, jobs, bound } = this;
    const kind = formulas.kind(node);
    const opening = this.isTptp ? "" : this.bracket(Tightness.Loose, level);
    const names: string[] = [];
    let body = node;
    for (; formulas.kind(body) === kind; body = formulas.arg(body, 0)) {
      const name = this.variableName(formulas.label(body));
      names.push(name);
      bound.set(name, (bound.get(name) ?? 0) + 1);
      jobs.push({ unbinds: name });
    }
    jobs.push({ node: body, level: this.isTptp || this.style === "bracketed" ? Tightness.Prefix : Tightness.Loose });
    const sign = this.wordOrSign(CONNECTIVES[kind].spelling as Spelling);
    return this.isTptp ? `${sign} [${names.join(",")}] : ` : `${opening}${sign}${names.join(" ")}. `;
  }

  private symbolName(symbol: SymbolId): string {
    const { symbols } = this.formulas;
    const name = symbols.name(symbol);
    if (symbols.role(symbol) === Role.Distinct) return name;
    return this.isTptp ? tptpName(name) : this.bound.get(name) ? quoted(name) : nativeName(name);
  }

  /** The variable's own name where the style allows it and no other variable of this formula has taken it. */
  private variableName(symbol: SymbolId): string {
    let name = this.variableNames.get(symbol);
    if (name !== undefined) return name;
    name = this.formulas.symbols.name(symbol);
    if (this.isTptp) name = /^[A-Za-z]\w*$/.test(name) ? name[0].toUpperCase() + name.slice(1) : `V${symbol}`;
    else if (!isNativeWord(name)) name = `v${symbol}`;
    while (this.takenNames.has(name)) name += `_${symbol}`;
    this.takenNames.add(name);
    this.variableNames.set(symbol, name);
    return name;
  }
}

function agentName(name: string): string {
  return /^\d+$/.test(name) ? name : nativeName(name);
}
