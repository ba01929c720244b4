import type { Budget } from "../base/budget.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../formula/formulas.js";
import { showRational } from "../formula/rational.js";
import { EQUALS, NO_AGENT, Role, quoted, type SymbolId } from "../formula/symbols.js";
import { isNativeWord, nativeName, tptpName } from "./spelling.js";

/** `bracketed` is native syntax with brackets wherever the binding could surprise. */
export type Style = "native" | "bracketed" | "unicode" | "tptp";

type Sign =
  | "true"
  | "false"
  | "not"
  | "delta"
  | "inv"
  | "box"
  | "dia"
  | "forall"
  | "exists"
  | "unequal"
  | "less"
  | "atMost"
  | "same"
  | "and"
  | "or"
  | "implies"
  | "iff";

const NATIVE: Record<Sign, string> = {
  true: "true",
  false: "false",
  not: "~",
  delta: "delta ",
  inv: "inv ",
  box: "box",
  dia: "dia",
  forall: "forall ",
  exists: "exists ",
  unequal: " != ",
  less: " < ",
  atMost: " <= ",
  same: " == ",
  and: " & ",
  or: " | ",
  implies: " -> ",
  iff: " <-> ",
};

const SIGNS: Record<Style, Record<Sign, string>> = {
  native: NATIVE,
  bracketed: NATIVE,
  unicode: {
    ...NATIVE,
    ...{ true: "⊤", false: "⊥", not: "¬", delta: "Δ", box: "□", dia: "◇", forall: "∀", exists: "∃" },
    ...{ unequal: " ≠ ", atMost: " ≤ ", and: " ∧ ", or: " ∨ ", implies: " → ", iff: " ↔ " },
  },
  tptp: { ...NATIVE, true: "$true", false: "$false", forall: "! [", exists: "? [", implies: " => ", iff: " <=> " },
};

/** TPTP has no such connectives. They are written as system symbols, to be read by people. */
const SYSTEM_SYMBOLS: Partial<Record<Kind, string>> = {
  [Kind.Delta]: "$$delta",
  [Kind.Inv]: "$$inv",
  [Kind.Less]: "$$less",
  [Kind.AtMost]: "$$lesseq",
  [Kind.Box]: "$$box",
  [Kind.Dia]: "$$dia",
};

/** How tightly a formula holds together. It gets brackets where its place asks for more. */
const enum Level {
  Loose,
  Iff,
  Implies,
  Or,
  And,
  Comparison,
  Prefix,
}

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
type Job =
  | string
  | { node: Formula; level: Level }
  | { list: Formula; next: number; separator: string; level: Level }
  | { unbinds: string };

class Printer {
  private readonly signs: Record<Sign, string>;
  private readonly isTptp: boolean;
  private readonly jobs: Job[] = [];
  /** How many open quantifiers bind each name. A symbol of that name needs quotes there. */
  private readonly bound = new Map<string, number>();
  private readonly variableNames = new Map<SymbolId, string>();
  private readonly takenNames = new Set<string>();

  constructor(
    private readonly formulas: Formulas,
    private readonly style: Style,
  ) {
    this.signs = SIGNS[style];
    this.isTptp = style === "tptp";
  }

  print(root: Formula, maxLength: number, budget?: Budget): string {
    const { jobs, formulas, bound } = this;
    const pieces: string[] = [];
    let length = 0;
    // In TPTP a binary formula keeps its brackets, so that it can stand anywhere.
    jobs.push({ node: root, level: this.isTptp ? Level.Prefix : Level.Loose });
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
    const text = pieces.join("");
    return length <= maxLength ? text : `${text.slice(0, Math.max(0, maxLength - 1)).replace(/[\ud800-\udbff]$/, "")}…`;
  }

  /** Returns the first piece of a node's text, and leaves jobs for the rest. */
  private start(node: Formula, level: Level): string {
    const { formulas, signs } = this;
    const kind = formulas.kind(node);
    const system = this.isTptp && SYSTEM_SYMBOLS[kind];
    if (system) return this.application(system + this.systemAgent(node), node);
    switch (kind) {
      case Kind.Constant: {
        if (node === TRUE || node === FALSE) return node === TRUE ? signs.true : signs.false;
        const value = showRational(formulas.value(node));
        return this.isTptp ? `$$value(${value})` : value;
      }
      case Kind.Variable:
        return this.variableName(formulas.label(node));
      case Kind.Atom:
      case Kind.Function:
        if (formulas.label(node) === EQUALS) return this.equation(node, " = ");
        return this.application(this.symbolName(formulas.label(node)), node);
      case Kind.And:
      case Kind.Or:
        return this.junction(node, level);
      case Kind.Implies:
        return this.implication(node, level);
      case Kind.Less:
      case Kind.AtMost:
        return this.chain(node, kind === Kind.Less ? signs.less : signs.atMost, Level.Comparison, level);
      case Kind.Delta:
      case Kind.Inv:
        return this.prefix(kind === Kind.Delta ? signs.delta : signs.inv, formulas.arg(node, 0));
      case Kind.Box:
      case Kind.Dia: {
        const agent = formulas.label(node);
        const index = agent === NO_AGENT ? "" : `[${agentName(formulas.symbols.name(agent))}]`;
        const gap = this.style === "unicode" ? "" : " ";
        return this.prefix((kind === Kind.Box ? signs.box : signs.dia) + index + gap, formulas.arg(node, 0));
      }
      case Kind.Forall:
      case Kind.Exists:
        return this.quantified(node, level);
      case Kind.Declared:
        return this.application(this.symbolName(formulas.label(node)), node);
    }
  }

  private systemAgent(node: Formula): string {
    const { formulas } = this;
    const isModal = formulas.kind(node) === Kind.Box || formulas.kind(node) === Kind.Dia;
    return isModal && formulas.label(node) !== NO_AGENT
      ? `(${tptpName(formulas.symbols.name(formulas.label(node)))})`
      : "";
  }

  private bracket(own: Level, level: Level): string {
    const isSurprising = this.style === "bracketed" && own === Level.Comparison && level > Level.Loose;
    if (own >= level && !isSurprising) return "";
    this.jobs.push(")");
    return "(";
  }

  private application(head: string, node: Formula): string {
    if (this.formulas.arity(node) === 0) return head;
    this.jobs.push(")", { list: node, next: 0, separator: this.isTptp ? "," : ", ", level: Level.Loose });
    return `${head}(`;
  }

  private equation(node: Formula, separator: string): string {
    this.jobs.push({ list: node, next: 0, separator, level: Level.Loose });
    return "";
  }

  private isEquation(node: Formula): boolean {
    return this.formulas.kind(node) === Kind.Atom && this.formulas.label(node) === EQUALS;
  }

  private prefix(sign: string, operand: Formula): string {
    const { formulas } = this;
    const isNegation = formulas.kind(operand) === Kind.Implies && formulas.arg(operand, 1) === FALSE;
    // `delta a = b` would read back, but it misleads.
    if (this.isEquation(isNegation ? formulas.arg(operand, 0) : operand)) {
      this.jobs.push(")", { node: operand, level: Level.Loose });
      return `${sign}(`;
    }
    this.jobs.push({ node: operand, level: Level.Prefix });
    return sign;
  }

  /** Conjunctions inside disjunctions keep their brackets, as in most papers. */
  private chain(node: Formula, separator: string, own: Level, level: Level): string {
    const opening = this.bracket(own, level);
    const inner = this.isTptp || own === Level.Comparison ? Level.Prefix : Level.Comparison;
    this.jobs.push({ list: node, next: 0, separator, level: inner });
    return opening;
  }

  private pair([left, right]: Formula[], sign: string, own: Level, level: Level, inner: Level): string {
    const opening = this.bracket(own, level);
    const sides = this.isTptp ? Level.Prefix : inner;
    this.jobs.push({ node: right, level: sides }, sign, { node: left, level: sides });
    return opening;
  }

  /** `<->` and `==` share their arguments. Spelling them out would double the text at each level. */
  private junction(node: Formula, level: Level): string {
    const { formulas, signs } = this;
    if (formulas.kind(node) === Kind.Or) return this.chain(node, signs.or, Level.Or, level);
    const equivalent = sidesOf(formulas, node, Kind.Implies);
    if (equivalent) return this.pair(equivalent, signs.iff, Level.Iff, level, Level.Or);
    const same = sidesOf(formulas, node, Kind.AtMost);
    if (!same) return this.chain(node, signs.and, Level.And, level);
    if (this.isTptp) return this.application("$$same", formulas.arg(node, 0));
    return this.pair(same, signs.same, Level.Comparison, level, Level.Prefix);
  }

  private implication(node: Formula, level: Level): string {
    const { formulas, signs } = this;
    const antecedent = formulas.arg(node, 0);
    if (formulas.arg(node, 1) !== FALSE) {
      return this.pair(formulas.args(node), signs.implies, Level.Implies, level, Level.Or);
    }
    return this.isEquation(antecedent) ? this.equation(antecedent, signs.unequal) : this.prefix(signs.not, antecedent);
  }

  private quantified(node: Formula, level: Level): string {
    const { formulas, signs, jobs, bound } = this;
    const kind = formulas.kind(node);
    const opening = this.isTptp ? "" : this.bracket(Level.Loose, level);
    const names: string[] = [];
    let body = node;
    for (; formulas.kind(body) === kind; body = formulas.arg(body, 0)) {
      const name = this.variableName(formulas.label(body));
      names.push(name);
      bound.set(name, (bound.get(name) ?? 0) + 1);
      jobs.push({ unbinds: name });
    }
    jobs.push({ node: body, level: this.isTptp || this.style === "bracketed" ? Level.Prefix : Level.Loose });
    const sign = kind === Kind.Forall ? signs.forall : signs.exists;
    return this.isTptp ? `${sign}${names.join(",")}] : ` : `${opening}${sign}${names.join(" ")}. `;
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
