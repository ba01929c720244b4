import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Formulas, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { Role } from "../../../../formula/symbols.js";
import type { LemmaComparison, Law, LemmaTerm } from "./lemmas.js";
import type { Subformulas } from "./subformulas.js";

/**
 * The propositional skeleton of the formulas that one world deals with. They are copied into a small table of their
 * own, where each leaf becomes an atom named by its number: `box (p & q) -> box p` becomes `1 -> 4`. The cost of a
 * world then does not depend on what lies inside its modalities.
 */
export class Skeleton {
  readonly formulas = new Formulas();
  /** From the atoms of this store back to the problem's leaves. */
  readonly originals = new Map<Formula, Formula>();
  /** The degree to which this world is accessible from its parent. */
  private readonly degree = this.atom("r");
  private readonly copies = new Map<Formula, Formula>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly budget: Budget,
    /** With two truth values: write everything with `&`, `|` and `< 1`, so that the solver has no order to find. */
    private readonly isBoolean = false,
  ) {}

  get size(): number {
    return this.copies.size;
  }

  has(original: Formula): boolean {
    return this.copies.has(original);
  }

  /** The caller makes sure that the name is new. */
  atom(name: string): Formula {
    return this.formulas.atom(this.formulas.symbols.add(name, Role.Predicate, 0));
  }

  leaf(original: Formula): Formula {
    let atom = this.copies.get(original);
    if (atom === undefined) {
      this.copies.set(original, (atom = this.atom(`${this.subformulas.numbers[original]}`)));
      this.originals.set(atom, original);
    }
    return atom;
  }

  *copy(original: Formula): Task<Formula> {
    const { copies, subformulas } = this;
    const source = subformulas.formulas;
    for (const pending = copies.has(original) ? [] : [original]; pending.length > 0;) {
      const node = pending[pending.length - 1];
      const kind = source.kind(node);
      if (copies.has(node)) pending.pop();
      else if (subformulas.isLeaf(node)) this.leaf(node);
      else if (kind === Kind.Constant) copies.set(node, this.formulas.constant(source.value(node)));
      else {
        const parts = source.args(node);
        const waiting = pending.length;
        for (let i = parts.length - 1; i >= 0; i--) {
          const part = copies.get(parts[i]);
          if (part === undefined) pending.push(parts[i]);
          else parts[i] = part;
        }
        if (pending.length === waiting) copies.set(node, this.compound(kind, parts));
      }
      if (this.budget.due(8)) yield;
    }
    return copies.get(original) as Formula;
  }

  /** The counterpart, in this world, of a term of its parent (see `LemmaTerm`). */
  *counterpart(term: LemmaTerm): Task<Formula> {
    if (!("modality" in term) || term.isPinned) return this.term(term);
    const { formulas, subformulas, degree } = this;
    let value = yield* this.copy(subformulas.bodyOf(term.modality));
    if (subformulas.isFuzzy)
      value = formulas.binary(subformulas.isBox(term.modality) ? Kind.Implies : Kind.And, degree, value);
    return term.isMirrored ? formulas.unary(Kind.Inv, value) : value;
  }

  *counterparts(comparisons: readonly LemmaComparison[]): Task<Formula[]> {
    const stated: Formula[] = [];
    for (const { small, large, isStrict } of comparisons) {
      stated.push(this.compared(yield* this.counterpart(small), yield* this.counterpart(large), isStrict));
      if (this.budget.due(8)) yield;
    }
    return stated;
  }

  /** The formula that a law makes true. */
  *statement(law: Law): Task<Formula> {
    const { formulas, subformulas } = this;
    if (law.kind === "lemma") {
      const x = this.leaf(law.witness);
      const needsNone = subformulas.isBox(law.witness) ? this.compared(TRUE, x, false) : this.compared(x, FALSE, false);
      const denials = law.comparisons.map((each) =>
        this.compared(this.term(each.large), this.term(each.small), !each.isStrict),
      );
      return formulas.or([needsNone, ...denials]);
    }
    const [x, body] = [this.leaf(law.modality), yield* this.copy(subformulas.bodyOf(law.modality))];
    const [below, above] = [this.compared(x, body, false), this.compared(body, x, false)];
    return law.kind === "uniform" ? formulas.and([below, above]) : subformulas.isBox(law.modality) ? below : above;
  }

  compared(small: Formula, large: Formula, isStrict: boolean): Formula {
    return this.compound(isStrict ? Kind.Less : Kind.AtMost, [small, large]);
  }

  /**
   * With `isBoolean`, the other connectives are rewritten, where ¬A stands for `A < 1`:
   *
   *   delta A = A      inv A = ¬A      A < B = ¬A ∧ B      A → B = A ≤ B = ¬A ∨ B
   */
  private compound(kind: Kind, parts: Formula[]): Formula {
    const { formulas } = this;
    if (!this.isBoolean || kind === Kind.And || kind === Kind.Or) return formulas.make(kind, 0, parts);
    const [first, second] = parts;
    if (kind === Kind.Delta) return first;
    const fails = formulas.binary(Kind.Less, first, TRUE);
    switch (kind) {
      case Kind.Inv:
        return fails;
      case Kind.Less:
        return second === TRUE ? fails : first === FALSE ? second : formulas.binary(Kind.And, fails, second);
      case Kind.Implies:
      case Kind.AtMost:
        return second === FALSE ? fails : first === TRUE ? second : formulas.binary(Kind.Or, fails, second);
      default:
        throw unexpectedKind(kind);
    }
  }

  private term(term: LemmaTerm): Formula {
    if (!("modality" in term)) return this.formulas.constant(term);
    return term.isMirrored ? this.formulas.unary(Kind.Inv, this.leaf(term.modality)) : this.leaf(term.modality);
  }
}
