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

/** `T A` says that A has the value 1. */
export function signedTrue(formula: Formula): BranchItem {
  return 2 * formula + 1;
}

/** `F A` says that it has less. */
export function signedFalse(formula: Formula): BranchItem {
  return 2 * formula;
}

/** The decomposition rules of Avron and Konikowska (Decomposition proof systems for Gödel-Dummett logics). */
export class SignedFormulas implements DecompositionCalculus {
  constructor(private readonly formulas: Formulas) {}

  /**
   *              T                        F                        `‖` splits the branch
   *   A∨B        T A, T B                 F A ‖ F B
   *   A∧B        T A ‖ T B                F A, F B
   *   (A→B)→C    T B→C ‖ T C, F A→B       T A→B, F B→C ‖ F C
   *   p          p < ⊤                    ⊤ ≤ p
   *   p→q        q < p                    p ≤ q
   *
   * Any other implication is the minimum or maximum of simpler ones, and follows the rule for that.
   */
  analyse(item: BranchItem): DecompositionRule | AtomBound[] {
    const { formulas } = this;
    const formula = item >> 1;
    const isTrue = (item & 1) === 1;
    if (isAtomic(formulas, formula)) return [isTrue ? [formula, TRUE, true] : [TRUE, formula, false]];
    const kind = formulas.kind(formula);
    const parts = formulas.args(formula);
    const junction =
      kind === Kind.Implies
        ? distribute(formulas, formula)
        : { name: symbolOf(kind), isMinimum: kind === Kind.And, parts };
    const sign = isTrue ? "T" : "F";
    if (junction) {
      const items = junction.parts.map(isTrue ? signedTrue : signedFalse);
      return {
        name: sign + junction.name,
        branches: junction.isMinimum === isTrue ? items.map((each) => [each]) : [items],
      };
    }
    const [left, right] = parts;
    if (isAtomic(formulas, left)) return [isTrue ? [right, left, true] : [left, right, false]];
    const rest = formulas.implies(formulas.arg(left, 1), right);
    const branches = isTrue
      ? [[signedTrue(rest)], [signedTrue(right), signedFalse(left)]]
      : [[signedTrue(left), signedFalse(rest)], [signedFalse(right)]];
    return { name: `${sign}(→)→`, branches };
  }

  axiomPartnerOf(item: BranchItem): BranchItem {
    return item === signedFalse(FALSE) || item === signedTrue(TRUE) ? item : item ^ 1;
  }

  show(items: BranchItem[]): string {
    const textOf = (item: BranchItem): string => printFormula(this.formulas, item >> 1, "unicode", MAX_FORMULA_LENGTH);
    return items.map((item) => `${item & 1 ? "T" : "F"} ${textOf(item)}`).join(", ");
  }
}
