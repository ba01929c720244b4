import type { Budget } from "../../../../base/budget.js";
import { compare, type Rational } from "../../../../formula/rational.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import {
  EQUAL,
  OperatorForm,
  Sort,
  type ClauseLiteral,
  type ClauseTerm,
  type ClauseTerms,
} from "../../clauses/terms.js";
import type { Translation } from "../../clauses/translation.js";
import { indexBelow, listOf, type DefinedItems } from "./defined-items.js";
import { KnownInequalities } from "./known-inequalities.js";

/** Checks one clause: assumes each of its literals false, and follows the hints to a contradiction. */
export class StepChecker {
  private readonly terms: ClauseTerms;
  private readonly bounds: KnownInequalities;

  constructor(
    private readonly translation: Translation,
    private readonly items: DefinedItems,
    private readonly budget: Budget,
  ) {
    this.terms = translation.terms;
    this.bounds = new KnownInequalities(translation, budget);
  }

  check(conclusion: ClauseLiteral[], hints: unknown[]): void {
    for (const literal of conclusion) this.bounds.deny(literal);
    for (const hint of hints) {
      const [kind, ...details] = listOf(hint);
      if (kind === "rewrite") this.rewrite(details);
      else if (this.contradicts(this.clauseOf(kind, details))) return;
    }
    demand(false, "the hints lead to no contradiction");
  }

  /**
   * Takes in a true clause, and says whether all its literals are known to be false. Otherwise those that are not, the
   * open ones, must be `s₁ < m … sₖ < m` for one m. One of them holds, so whatever is at most every sᵢ is at most m.
   */
  private contradicts(clause: ClauseLiteral[]): boolean {
    const { bounds, terms } = this;
    const open = [...new Set(clause)].filter((literal) => !bounds.isFalse(literal));
    if (open.length === 0) return true;
    const high = terms.arg(open[0], 1);
    const lows = open.map((literal) => terms.arg(literal, 0));
    demand(
      open.every((literal) => terms.arg(literal, 1) === high),
      "a hint leaves several literals open",
    );
    for (const term of open.length === 1 ? lows : [...lows, ...bounds.bounded]) {
      if (lows.every((low) => bounds.atMost(term, low))) bounds.add(term, high);
    }
    return false;
  }

  /** The clause that a hint stands for, which is true for all values of its variables. */
  private clauseOf(kind: unknown, [first, second, third]: unknown[]): ClauseLiteral[] {
    const { translation, items, terms } = this;
    if (kind === "goal") return [translation.goal()];
    if (kind === "premise") {
      const position = indexBelow(translation.problem.premises.length, first);
      return [translation.premise(position, items.term(second, Sort.Threshold))];
    }
    if (kind === "either") {
      const literal = items.term(first, Sort.Literal);
      demand(this.thresholdOf(literal) !== undefined, "only an atom and a threshold are sure to differ");
      return [literal, terms.converse(literal)];
    }
    if (kind === "unfold") {
      const literal = items.compound(first);
      const cases = translation.unfold(literal, (sort) => items.term(third, sort));
      this.budget.poll(10 * cases.length);
      return [terms.converse(literal), ...cases[indexBelow(cases.length, second)]];
    }
    demand(kind === "use" || kind === "eliminate", "a hint is of no known kind");
    const pairs = listOf(second);
    const images = new Map<ClauseTerm, ClauseTerm>();
    for (let i = 0; i < pairs.length; i += 2) {
      const variable = items.term(pairs[i]);
      demand(terms.isVariable(variable), "only variables can be substituted for");
      images.set(variable, items.term(pairs[i + 1], terms.sort(variable)));
    }
    const instance = items.clause(first).map((literal) => terms.substitute(literal, images));
    this.budget.poll(10 * images.size + instance.length);
    return kind === "use" ? instance : this.eliminate(instance, items.term(third, Sort.Threshold));
  }

  /**
   * Eliminates a threshold variable W from a clause that is true for all W:
   *
   *   C ∨ ⋁ sᵢ < W ∨ ⋁ W < tⱼ    gives    C ∨ ⋁ sᵢ < tⱼ
   *
   * If no sᵢ lies below any tⱼ, then thresholds are dense enough for some W to make all the literals on W false.
   */
  private eliminate(clause: ClauseLiteral[], variable: ClauseTerm): ClauseLiteral[] {
    const { terms } = this;
    demand(terms.isVariable(variable), "only a variable can be eliminated");
    const kept: ClauseLiteral[] = [];
    const [lows, highs]: ClauseTerm[][] = [[], []];
    let [isUnderAtom, isOverAtom] = [false, false];
    for (const literal of clause) {
      const [low, high] = terms.args(literal);
      const others = high === variable ? [low] : low === variable ? [high] : [low, high];
      demand(
        others.every((side) => !terms.variablesOf(side).includes(variable)),
        "the variable occurs inside a term",
      );
      if (others.length === 1 && !terms.isAtom(others[0])) {
        demand(terms.operatorOf(others[0])?.value?.denominator !== 1n, "0 and 1 bound every threshold");
        (high === variable ? lows : highs).push(others[0]);
        continue;
      }
      isOverAtom ||= high === variable;
      isUnderAtom ||= low === variable;
      kept.push(literal);
    }
    // With bounds on one side only, W can be moved past them all, and its literals on atoms stay false as it moves.
    const canSink = highs.length === 0 && !isUnderAtom;
    const canRise = lows.length === 0 && !isOverAtom && !this.translation.rooted;
    demand(canSink || canRise || (!isOverAtom && !isUnderAtom), "the variable bounds an atom");
    const valueOf = (term: ClauseTerm): Rational | undefined => terms.operatorOf(term)?.value;
    demand(
      !this.translation.rooted || [...lows, ...highs].every((term) => !valueOf(term)),
      "a constant has no place here",
    );
    demand(!this.translation.rooted || lows.length > 0 || highs.length === 0, "the variable may be the root");
    for (const low of lows) {
      for (const high of highs) {
        const [s, t] = [valueOf(low), valueOf(high)];
        demand(!s || !t || compare(s, t) !== 0, "no threshold lies between a constant and itself");
        kept.push(terms.less(low, high));
      }
      this.budget.poll(highs.length);
    }
    return kept;
  }

  /**
   * Records that the literal `from` is false. The literal `to` must be false, and the two must differ only by the sides
   * of an equation that is known to hold to a sufficient degree.
   */
  private rewrite([equationLine, fromLine, toLine]: unknown[]): void {
    const { translation, items, terms, bounds } = this;
    const equation = items.term(equationLine, Sort.Value);
    const [from, to] = [fromLine, toLine].map((line) => items.term(line, Sort.Literal));
    demand(terms.head(equation) === EQUAL, "rewriting needs an equation");
    const isIdentity = translation.identityAtRoot && bounds.atMost(terms.root, equation);
    const threshold = this.thresholdOf(from);
    demand(
      isIdentity || (threshold !== undefined && bounds.atMost(threshold, equation)),
      "the equation is not known to hold",
    );
    demand(bounds.isFalse(to), "the rewritten literal is not known to be false");

    // Fuzzy equals agree, up to the degree of their equality, in the problem's own symbols and in plain formulas.
    const respecting = [OperatorForm.Less, OperatorForm.Equals, OperatorForm.Function, OperatorForm.Predicate];
    if (translation.plain) respecting.push(OperatorForm.Subformula);
    const [l, r] = terms.args(equation);
    const known = new Map<string, boolean>();
    const agree = (s: ClauseTerm, t: ClauseTerm): boolean => {
      if (s === t || (s === l && t === r) || (s === r && t === l)) return true;
      const operator = terms.operatorOf(s);
      if (!operator || operator !== terms.operatorOf(t) || !(isIdentity || respecting.includes(operator.form)))
        return false;
      let result = known.get(`${s} ${t}`);
      if (result !== undefined) return result;
      const [left, right] = [terms.args(s), terms.args(t)];
      result = true;
      for (let i = 0; i < left.length && result; i++) result = agree(left[i], right[i]);
      result ||= operator.form === OperatorForm.Equals && agree(left[0], right[1]) && agree(left[1], right[0]);
      known.set(`${s} ${t}`, result);
      this.budget.poll(20);
      return result;
    };
    demand(agree(from, to), "the literals differ by more than the equation");
    bounds.deny(from);
  }

  /** The threshold of a literal that compares one with an atom. */
  private thresholdOf(literal: ClauseLiteral): ClauseTerm | undefined {
    const { terms } = this;
    const sides = terms.args(literal);
    return sides.some((side) => terms.isAtom(side))
      ? sides.find((side) => terms.sort(side) === Sort.Threshold)
      : undefined;
  }
}
