import type { Budget } from "../../../../base/budget.js";
import { isQuantifier } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { EQUALS, Role } from "../../../../formula/symbols.js";
import type { Entry } from "../../../../kernel/exhibit.js";
import { printFormula, sidesOf } from "../../../../syntax/print.js";
import type { Fact } from "../../check/order-facts.js";

/** A closed formula of about this many characters gets a name. */
const MAX_WIDTH = 64;
const NAME_WIDTH = 3;
/** What cannot be split into closed parts is cut here. */
const MAX_LENGTH = 600;
/** A longer disjunction or chain is cut. */
const MAX_FACTS = 40;

/** A name that the store does not use for a predicate or a function. */
export function freshName({ symbols }: Formulas, stem: string): string {
  let name = stem;
  while ([Role.Predicate, Role.Function].some((role) => symbols.find(name, role) !== undefined)) name += stem[0];
  return name;
}

/** Prints comparisons of formulas. Long formulas get names, so that lines stay short and nothing is lost. */
export class ComparisonPrinter {
  /** About how long each formula is, with names in place of its long parts. */
  private readonly widths = new Map<Formula, number>();
  private readonly names = new Map<Formula, Formula>();
  private readonly texts = new Map<Formula, string>();

  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  clause(facts: Fact[]): string {
    if (facts.length === 0) return "contradiction";
    const texts = facts.slice(0, MAX_FACTS).map(({ small, large, strict }) => {
      if (!strict && small === TRUE) return `${this.side(large)} = 1`;
      if (!strict && large === FALSE) return `${this.side(small)} = 0`;
      return `${this.side(small)} ${strict ? "<" : "≤"} ${this.side(large)}`;
    });
    return [...texts, ...(facts.length > MAX_FACTS ? ["…"] : [])].join(" | ");
  }

  /**
   * Prints an impossible chain, such as `1 ≤ p < q`. Its facts are in order, but the list may start anywhere along it.
   */
  chain(facts: Fact[]): string {
    const isJoined = (at: number): boolean => facts.at(at - 1)?.large === facts[at].small;
    const start = Math.max(
      0,
      facts.findIndex((_, at) => !isJoined(at)),
    );
    const links = facts.slice(0, MAX_FACTS).map((_, step) => {
      const at = (start + step) % facts.length;
      const { small, large, strict } = facts[at];
      const lead = step === 0 ? this.side(small) : isJoined(at) ? "" : `, ${this.side(small)}`;
      return `${lead} ${strict ? "<" : "≤"} ${this.side(large)}`;
    });
    return links.join("") + (facts.length > MAX_FACTS ? " …" : "");
  }

  term(node: Formula): string {
    return printFormula(this.formulas, node, "unicode", MAX_LENGTH);
  }

  /** What the first `limit` names stand for, and how many more there are. */
  definitions(limit: number): { entries: Entry[]; rest: number } {
    const entries: Entry[] = [];
    // A definition may bring in more names, which this loop then reaches.
    for (const [node, name] of this.names) {
      if (entries.length === limit) break;
      entries.push({ sign: this.term(name), formula: this.term(this.opened(node)) });
    }
    return { entries, rest: this.names.size - entries.length };
  }

  private side(node: Formula): string {
    let text = this.texts.get(node);
    if (text !== undefined) return text;
    const shown = this.isLong(node) ? this.nameOf(node) : this.opened(node);
    text = node === TRUE ? "1" : node === FALSE ? "0" : this.term(shown);
    if (this.needsBrackets(shown)) text = `(${text})`;
    this.budget.poll(text.length);
    this.texts.set(node, text);
    return text;
  }

  private needsBrackets(node: Formula): boolean {
    const { formulas } = this;
    const isNegation = formulas.kind(node) === Kind.Implies && formulas.arg(node, 1) === FALSE;
    const core = isNegation ? formulas.arg(node, 0) : node;
    const kind = formulas.kind(core);
    if (kind === Kind.Atom) return formulas.label(core) === EQUALS;
    return !isNegation && ![Kind.Constant, Kind.Delta, Kind.Inv, Kind.Box, Kind.Dia].includes(kind);
  }

  /** The formula with names for its long parts. */
  private opened(root: Formula): Formula {
    const { formulas } = this;
    const images = new Map<Formula, Formula>();
    for (const pending = [root]; pending.length > 0; this.budget.poll(8)) {
      const node = pending[pending.length - 1];
      const parts = this.partsOf(node);
      if (images.has(node)) pending.pop();
      else if (node !== root && this.isLong(node)) images.set(node, this.nameOf(node));
      else if (parts.length === 0) images.set(node, node);
      else if (parts.every((part) => images.has(part))) {
        const shown = parts.map((part) => images.get(part) as Formula);
        const half = this.halfOf(node);
        const args = half ? [formulas.make(half, 0, shown), formulas.make(half, 0, shown.toReversed())] : shown;
        images.set(node, formulas.make(formulas.kind(node), formulas.label(node), args));
      } else for (const part of parts.toReversed()) pending.push(part);
    }
    return images.get(root) as Formula;
  }

  private nameOf(node: Formula): Formula {
    const { formulas, names } = this;
    let name = names.get(node);
    if (name === undefined) {
      name = formulas.atom(formulas.symbols.add(freshName(formulas, `F${names.size + 1}`), Role.Predicate, 0));
      names.set(node, name);
    }
    return name;
  }

  private isLong(root: Formula): boolean {
    const { widths } = this;
    for (const pending = [root]; pending.length > 0;) {
      const node = pending.pop() as Formula;
      if (widths.has(node)) continue;
      const parts = this.partsOf(node);
      this.budget.poll(16 + parts.length);
      const missing = parts.filter((part) => !widths.has(part));
      if (missing.length > 0) pending.push(node);
      for (const part of missing) pending.push(part);
      if (missing.length > 0) continue;
      const shownWidths = parts.map((part) => widths.get(part) as number).map((w) => (w > MAX_WIDTH ? NAME_WIDTH : w));
      const width = shownWidths.reduce((sum, each) => sum + each + 3, -1);
      widths.set(node, parts.length > 0 ? width : printFormula(this.formulas, node, "unicode", 2 * MAX_WIDTH).length);
    }
    return (widths.get(root) as number) > MAX_WIDTH;
  }

  /** The parts that could be given a name. A quantified formula has none, since its body has a free variable. */
  private partsOf(node: Formula): Formula[] {
    const { formulas } = this;
    const kind = formulas.kind(node);
    if (kind === Kind.Atom || isQuantifier(kind)) return [];
    return formulas.args(this.halfOf(node) ? formulas.arg(node, 0) : node);
  }

  /** For `A ↔ B` and `A == B`, the connective of their two halves. */
  private halfOf(node: Formula): Kind | undefined {
    return [Kind.Implies, Kind.AtMost].find((half) => sidesOf(this.formulas, node, half));
  }
}
