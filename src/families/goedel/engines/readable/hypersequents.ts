import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { printFormula } from "../../../../syntax/print.js";
import {
  distribute,
  isAtomic,
  symbolOf,
  type AtomBound,
  type DecompositionCalculus,
  type BranchItem,
  type DecompositionRule,
} from "./calculus.js";
import { MAX_FORMULA_LENGTH } from "./fragment.js";

/**
 * A component `Γ ⇒ D` with only some members of its context Γ. A countermodel puts D below 1 and below every member of
 * Γ, so each member can be treated by itself.
 */
interface ComponentPart {
  component: number;
  context: Formula[];
  conclusion: Formula;
}

/**
 * The hypersequent calculus GLC* of Avron and Konikowska. A hypersequent is a disjunction of sequents, its components,
 * such as `p ⇒ q | q ⇒ p`.
 *
 * A component is one item until the right rules have made its conclusion atomic. From then on each member of its
 * context is an item, so that a proof can leave out the members that it does not need.
 */
export class Hypersequents implements DecompositionCalculus {
  private readonly componentParts: ComponentPart[] = [];
  private readonly items = new Map<string, BranchItem>();
  private readonly components = new Map<string, number>();

  constructor(private readonly formulas: Formulas) {}

  /** The items of the component `members ⇒ conclusion`. */
  component(members: readonly Formula[], conclusion: Formula): BranchItem[] {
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
  analyse(item: BranchItem): DecompositionRule | AtomBound[] {
    const { formulas } = this;
    const componentPart = this.componentParts[item];
    const { context, conclusion } = componentPart;
    if (!isAtomic(formulas, conclusion)) return this.rightRule(componentPart);
    const [member = TRUE] = context;
    return isAtomic(formulas, member) ? [[conclusion, member, true]] : this.leftRule(componentPart, member);
  }

  axiomPartnerOf(item: BranchItem): BranchItem {
    const { context, conclusion } = this.componentParts[item];
    return conclusion === TRUE || context.includes(FALSE) || context.includes(conclusion) ? item : -1;
  }

  show(items: BranchItem[]): string {
    const textOf = (formula: Formula): string => printFormula(this.formulas, formula, "unicode", MAX_FORMULA_LENGTH);
    const components = new Map<number, ComponentPart[]>();
    for (const componentPart of items.map((item) => this.componentParts[item])) {
      if (!components.get(componentPart.component)?.push(componentPart))
        components.set(componentPart.component, [componentPart]);
    }
    const sequents = [...components.values()].map((componentParts) => {
      const context = componentParts.flatMap((componentPart) => componentPart.context);
      return `${context.map(textOf).join(", ")} ⇒ ${textOf(componentParts[0].conclusion)}`.trimStart();
    });
    return sequents.join(" | ");
  }

  /**
   *   Γ ⇒ A∧B    Γ ⇒ A ‖ Γ ⇒ B
   *   Γ ⇒ A∨B    Γ ⇒ A | Γ ⇒ B
   *   Γ ⇒ A→B    Γ, A ⇒ B
   */
  private rightRule({ context, conclusion }: ComponentPart): DecompositionRule {
    const kind = this.formulas.kind(conclusion);
    const parts = this.formulas.args(conclusion);
    const name = `⇒${symbolOf(kind)}`;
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
  private leftRule(componentPart: ComponentPart, member: Formula): DecompositionRule | AtomBound[] {
    const { formulas } = this;
    const kind = formulas.kind(member);
    const parts = formulas.args(member);
    const junction =
      kind === Kind.Implies
        ? distribute(formulas, member)
        : { name: symbolOf(kind), isMinimum: kind === Kind.And, parts };
    if (junction) {
      const items = this.membersOf(componentPart, junction.parts);
      return { name: `${junction.name}⇒`, branches: junction.isMinimum ? [items] : items.map((item) => [item]) };
    }
    const [left, right] = parts;
    if (left === componentPart.conclusion) return [[left, right, false]];
    const second = this.membersOf(componentPart, [right]);
    if (isAtomic(formulas, left)) return { name: "→⇒", branches: [this.component([member], left), second] };
    const [a, b] = formulas.args(left);
    const first = [...this.component([a], b), ...this.membersOf(componentPart, [formulas.implies(b, right)])];
    return { name: "(→)→⇒", branches: [first, second] };
  }

  private membersOf(componentPart: ComponentPart, members: Formula[]): BranchItem[] {
    return members.map((member) => this.itemOf({ ...componentPart, context: [member] }));
  }

  private itemOf(componentPart: ComponentPart): BranchItem {
    const key = `${componentPart.component}/${componentPart.context[0]}`;
    let item = this.items.get(key);
    if (item === undefined) this.items.set(key, (item = this.componentParts.push(componentPart) - 1));
    return item;
  }
}
