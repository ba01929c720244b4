import type { Budget } from "../../../../base/budget.js";
import { compare } from "../../../../formula/rational.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import { indexBelow, listOf, type DefinedItems } from "./defined-items.js";
import { KnownInequalities } from "./known-inequalities.js";
import type { Reading } from "./reading.js";
import {
  EQUAL,
  isAtom,
  isThreshold,
  isVariable,
  variablesOf,
  type Clause,
  type Head,
  type Literal,
  type Term,
  type Terms,
} from "./terms.js";
import { Unfolding } from "./unfolding.js";

/** Checks one clause: assumes each of its literals false, and follows the hints to a contradiction. */
export class StepChecker {
  private readonly terms: Terms;
  private readonly bounds: KnownInequalities;

  constructor(
    private readonly reading: Reading,
    private readonly items: DefinedItems,
    private readonly budget: Budget,
  ) {
    this.terms = reading.terms;
    this.bounds = new KnownInequalities(reading, budget);
  }

  check(conclusion: Clause, hints: unknown[]): void {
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
  private contradicts(clause: Clause): boolean {
    const { bounds } = this;
    const open = [...new Set(clause)].filter((literal) => !bounds.isFalse(literal));
    if (open.length === 0) return true;
    const high = open[0].args[1];
    const lows = open.map((literal) => literal.args[0]);
    demand(
      open.every((literal) => literal.args[1] === high),
      "a hint leaves several literals open",
    );
    for (const term of open.length === 1 ? lows : [...lows, ...bounds.bounded]) {
      if (lows.every((low) => bounds.atMost(term, low))) bounds.add(term, high);
    }
    return false;
  }

  /** The clause that a hint stands for, which is true for all values of its variables. */
  private clauseOf(kind: unknown, [first, second, third]: unknown[]): Clause {
    const { reading, items, terms } = this;
    if (kind === "goal") return [reading.goal()];
    if (kind === "premise") {
      const position = indexBelow(reading.problem.premises.length, first);
      return [reading.premise(position, items.term(second, "threshold"))];
    }
    if (kind === "either") {
      const literal = items.term(first, "literal");
      demand(thresholdOf(literal) !== undefined, "only an atom and a threshold are sure to differ");
      return [literal, terms.converse(literal)];
    }
    if (kind === "unfold") {
      const literal = items.term(first, "literal");
      const { clauses } = new Unfolding(reading, literal, (sort) => items.term(third, sort));
      this.budget.poll(10 * clauses.length);
      return [terms.converse(literal), ...clauses[indexBelow(clauses.length, second)]];
    }
    demand(kind === "use" || kind === "eliminate", "a hint is of no known kind");
    const pairs = listOf(second);
    const images = new Map<Term, Term>();
    for (let i = 0; i < pairs.length; i += 2) {
      const variable = items.term(pairs[i]);
      demand(isVariable(variable), "only variables can be substituted for");
      images.set(variable, items.term(pairs[i + 1], variable.head.sort));
    }
    const instance = items.clause(first).map((literal) => terms.substitute(literal, images));
    this.budget.poll(10 * images.size + instance.length);
    return kind === "use" ? instance : this.eliminate(instance, items.term(third, "threshold"));
  }

  /**
   * Eliminates a threshold variable W from a clause that is true for all W:
   *
   *   C ∨ ⋁ sᵢ < W ∨ ⋁ W < tⱼ    gives    C ∨ ⋁ sᵢ < tⱼ
   *
   * If no sᵢ lies below any tⱼ, then thresholds are dense enough for some W to make all the literals on W false.
   */
  private eliminate(clause: Clause, variable: Term): Clause {
    const { terms } = this;
    demand(isVariable(variable), "only a variable can be eliminated");
    const kept: Literal[] = [];
    const [lows, highs]: Term[][] = [[], []];
    let [isUnderAtom, isOverAtom] = [false, false];
    for (const literal of clause) {
      const [low, high] = literal.args;
      const others = high === variable ? [low] : low === variable ? [high] : [low, high];
      demand(
        others.every((side) => !variablesOf(side).includes(variable)),
        "the variable occurs inside a term",
      );
      if (others.length === 1 && !isAtom(others[0])) {
        demand(others[0].head.value?.denominator !== 1n, "0 and 1 bound every threshold");
        (high === variable ? lows : highs).push(others[0]);
        continue;
      }
      isOverAtom ||= high === variable;
      isUnderAtom ||= low === variable;
      kept.push(literal);
    }
    // With bounds on one side only, W can be moved past them all, and its literals on atoms stay false as it moves.
    const canSink = highs.length === 0 && !isUnderAtom;
    const canRise = lows.length === 0 && !isOverAtom && !this.reading.rooted;
    demand(canSink || canRise || (!isOverAtom && !isUnderAtom), "the variable bounds an atom");
    demand(
      !this.reading.rooted || [...lows, ...highs].every((term) => !term.head.value),
      "a constant has no place here",
    );
    demand(!this.reading.rooted || lows.length > 0 || highs.length === 0, "the variable may be the root");
    for (const low of lows) {
      for (const high of highs) {
        const [s, t] = [low.head.value, high.head.value];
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
    const { reading, items, bounds } = this;
    const equation = items.term(equationLine, "value");
    const [from, to] = [fromLine, toLine].map((line) => items.term(line, "literal"));
    demand(equation.head === EQUAL, "rewriting needs an equation");
    const isIdentity = (reading.rooted || reading.crisp) && bounds.atMost(reading.root, equation);
    const threshold = thresholdOf(from);
    demand(
      isIdentity || (threshold !== undefined && bounds.atMost(threshold, equation)),
      "the equation is not known to hold",
    );
    demand(bounds.isFalse(to), "the rewritten literal is not known to be false");

    // Fuzzy equals agree, up to the degree of their equality, in the problem's own symbols and in plain formulas.
    const respecting: Head["kind"][] = ["less", "equal", "function", "predicate"];
    if (reading.plain) respecting.push("value");
    const [l, r] = equation.args;
    const known = new Map<string, boolean>();
    const agree = (s: Term, t: Term): boolean => {
      if (s === t || (s === l && t === r) || (s === r && t === l)) return true;
      if (s.head !== t.head || !(isIdentity || respecting.includes(s.head.kind))) return false;
      let result = known.get(`${s.id} ${t.id}`);
      if (result !== undefined) return result;
      const [left, right] = [s.args, t.args];
      result = true;
      for (let i = 0; i < left.length && result; i++) result = agree(left[i], right[i]);
      result ||= s.head === EQUAL && agree(left[0], right[1]) && agree(left[1], right[0]);
      known.set(`${s.id} ${t.id}`, result);
      this.budget.poll(20);
      return result;
    };
    demand(agree(from, to), "the literals differ by more than the equation");
    bounds.deny(from);
  }
}

/** The threshold of a literal that compares one with an atom. */
function thresholdOf({ args }: Literal): Term | undefined {
  return args.some(isAtom) ? args.find(isThreshold) : undefined;
}
