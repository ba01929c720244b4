import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { printFormula } from "../../../../syntax/print.js";
import { distribute, isAtomic, signOf, type Bound, type Calculus, type Item, type Rule } from "./calculus.js";
import { MAX_FORMULA_LENGTH } from "./fragment.js";

/** Some of the context of the component `Γ ⇒ D`. A countermodel puts D below 1 and below every member of Γ. */
interface Piece {
  component: number;
  context: Formula[];
  conclusion: Formula;
}

/**
 * The hypersequent calculus GLC* of Avron and Konikowska. A component is one item until the right rules have made its
 * conclusion atomic. From then on each member of its context is an item, so that a proof can leave out those it does not need.
 */
export class Hypersequents implements Calculus {
  private readonly pieces: Piece[] = [];
  private readonly items = new Map<string, Item>();
  private readonly components = new Map<string, number>();

  constructor(private readonly formulas: Formulas) {}

  component(members: readonly Formula[], conclusion: Formula): Item[] {
    const context = [...new Set(members)];
    const key = `${context.toSorted((a, b) => a - b).join()}/${conclusion}`;
    const component = this.components.get(key) ?? this.components.size;
    this.components.set(key, component);
    const whole = { component, context, conclusion };
    if (!isAtomic(this.formulas, conclusion)) return [this.itemOf(whole)];
    return [this.itemOf({ ...whole, context: [] }), ...this.membersOf(whole, context)];
  }

  /**
   * Where no rule is left, a component bounds its conclusion r: below each atom of Γ, at most q for each r→q, and below ⊤.
   * The paper's Theorem 6 lacks this last bound, and so misses theorems of the finite logics, such as `p ∨ ¬p` in g2.
   */
  analyse(item: Item): Rule | Bound[] {
    const { formulas } = this;
    const piece = this.pieces[item];
    const { context, conclusion } = piece;
    if (!isAtomic(formulas, conclusion)) return this.rightRule(piece);
    const [member = TRUE] = context;
    return isAtomic(formulas, member) ? [[conclusion, member, true]] : this.leftRule(piece, member);
  }

  partnerOf(item: Item): Item {
    const { context, conclusion } = this.pieces[item];
    return conclusion === TRUE || context.includes(FALSE) || context.includes(conclusion) ? item : -1;
  }

  show(items: Item[]): string {
    const textOf = (formula: Formula): string => printFormula(this.formulas, formula, "unicode", MAX_FORMULA_LENGTH);
    const components = new Map<number, Piece[]>();
    for (const piece of items.map((item) => this.pieces[item])) {
      if (!components.get(piece.component)?.push(piece)) components.set(piece.component, [piece]);
    }
    const sequents = [...components.values()].map((pieces) => {
      const context = pieces.flatMap((piece) => piece.context);
      return `${context.map(textOf).join(", ")} ⇒ ${textOf(pieces[0].conclusion)}`.trimStart();
    });
    return sequents.join(" | ");
  }

  /**
   *   Γ ⇒ A∧B    Γ ⇒ A ‖ Γ ⇒ B
   *   Γ ⇒ A∨B    Γ ⇒ A | Γ ⇒ B
   *   Γ ⇒ A→B    Γ, A ⇒ B
   */
  private rightRule({ context, conclusion }: Piece): Rule {
    const kind = this.formulas.kind(conclusion);
    const parts = this.formulas.args(conclusion);
    const name = `⇒${signOf(kind)}`;
    if (kind === Kind.Implies) return { name, branches: [this.component([...context, parts[0]], parts[1])] };
    const components = parts.map((part) => this.component(context, part));
    return { name, branches: kind === Kind.And ? components : [components.flat()] };
  }

  /**
   *   Γ, A∧B ⇒ r        Γ, A, B ⇒ r
   *   Γ, A∨B ⇒ r        Γ, A ⇒ r ‖ Γ, B ⇒ r
   *   Γ, (A→B)→C ⇒ r    A ⇒ B | Γ, B→C ⇒ r ‖ Γ, C ⇒ r
   *   Γ, p→q ⇒ r        Γ ⇒ r | p→q ⇒ p ‖ Γ, q ⇒ r           if p ≠ r
   *
   * Any other implication is the minimum or maximum of simpler ones, and follows the rule for that.
   */
  private leftRule(piece: Piece, member: Formula): Rule | Bound[] {
    const { formulas } = this;
    const kind = formulas.kind(member);
    const parts = formulas.args(member);
    const junction =
      kind === Kind.Implies
        ? distribute(formulas, member)
        : { name: signOf(kind), isMinimum: kind === Kind.And, parts };
    if (junction) {
      const items = this.membersOf(piece, junction.parts);
      return { name: `${junction.name}⇒`, branches: junction.isMinimum ? [items] : items.map((item) => [item]) };
    }
    const [left, right] = parts;
    if (left === piece.conclusion) return [[left, right, false]];
    const second = this.membersOf(piece, [right]);
    if (isAtomic(formulas, left)) return { name: "→⇒", branches: [this.component([member], left), second] };
    const [a, b] = formulas.args(left);
    const first = [...this.component([a], b), ...this.membersOf(piece, [formulas.implies(b, right)])];
    return { name: "(→)→⇒", branches: [first, second] };
  }

  private membersOf(piece: Piece, members: Formula[]): Item[] {
    return members.map((member) => this.itemOf({ ...piece, context: [member] }));
  }

  private itemOf(piece: Piece): Item {
    const key = `${piece.component}/${piece.context[0]}`;
    let item = this.items.get(key);
    if (item === undefined) this.items.set(key, (item = this.pieces.push(piece) - 1));
    return item;
  }
}
