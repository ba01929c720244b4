import { Kind, type Formulas, type Term } from "../../formula/formulas.js";
import { parseRational } from "../../formula/rational.js";
import { Role } from "../../formula/symbols.js";
import { cited, type Input } from "../input.js";
import { printFormula } from "../print.js";

const MAX_EQUATIONS = 1000;

/** `rain = 0.7` is an equation between individuals. This warns where a truth value seems to be meant. */
export class EquationDoubts {
  private seen = 0;
  /**
   * The first equation with 0 or 1, which are also common individuals, or between names such as `p` and `q`. It gets
   * its warning only if no quantifier or other number shows that the problem is about individuals.
   */
  private weakDoubt: [offset: number, message: string] | undefined;
  private hasOtherNumbers = false;

  constructor(
    private readonly input: Input,
    private readonly formulas: Formulas,
  ) {}

  equated(left: Term, right: Term, offset: number): void {
    if (this.seen++ >= MAX_EQUATIONS) return;
    const [leftKind, rightKind] = [this.valueKind(left), this.valueKind(right)];
    this.hasOtherNumbers ||= leftKind === "number" || rightKind === "number";
    const [kind, other] = leftKind ? [leftKind, right] : [rightKind, left];
    const isValue =
      kind && kind !== "number" && !(leftKind && rightKind) && this.formulas.kind(other) !== Kind.Variable;
    if (!isValue && !(this.looksLikeAtom(left) && this.looksLikeAtom(right))) return;
    const [a, b] = [left, right].map((term) => printFormula(this.formulas, term, "native", 24).replaceAll("'", ""));
    const message = `\`=\` is read as equality of individuals: to compare truth values, write ${cited(`${a} == ${b}`)}`;
    if (kind === "degree") this.input.warn(offset, message);
    else this.weakDoubt ??= [offset, message];
  }

  finish(hasQuantifiers: boolean): void {
    if (this.weakDoubt && !hasQuantifiers && !this.hasOtherNumbers) this.input.warn(...this.weakDoubt);
  }

  private looksLikeAtom(term: Term): boolean {
    const { formulas } = this;
    const isConstant = formulas.kind(term) === Kind.Function && formulas.arity(term) === 0;
    return isConstant && /^[pqrPQR]\d?$/.test(formulas.symbols.name(formulas.label(term)));
  }

  /** What a constant would be as a value: a degree strictly between 0 and 1, one of those two, or another number. */
  private valueKind(term: Term): "degree" | "zeroOrOne" | "number" | undefined {
    const { formulas } = this;
    if (formulas.kind(term) !== Kind.Function || formulas.arity(term) > 0) return undefined;
    const name = formulas.symbols.name(formulas.label(term));
    if (formulas.symbols.role(formulas.label(term)) !== Role.Distinct) {
      return /^(true|false)$/i.test(name) ? "zeroOrOne" : undefined;
    }
    if (name.startsWith('"')) return undefined;
    const value = parseRational(name);
    if (!value || value.numerator > value.denominator) return "number";
    return value.denominator === 1n ? "zeroOrOne" : "degree";
  }
}
