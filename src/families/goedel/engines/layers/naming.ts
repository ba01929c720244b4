import { Polarity } from "../../../../formula/connectives.js";
import { FALSE, Kind, type Formula, type Formulas } from "../../../../formula/formulas.js";
import type { Claim } from "./layer-rules.js";

const enum Use {
  Once = 1,
  /** Several clauses may make the same claim about the formula. */
  Often = 2,
  /** Claims are made at other levels than the top. */
  Below = 4,
  /** The caller wants variables for it. */
  Kept = 8,
}

/**
 * Says which claims need a variable, their name. Any other is replaced by its clauses where it is made, which cannot
 * make the encoding larger if only one clause makes it. So the premise `~(p & q)` becomes ¬p ∨ ¬q, without a name.
 */
export class Naming {
  private readonly uses: Uint8Array;

  constructor(
    private readonly formulas: Formulas,
    private readonly top: number,
    polarities: Uint8Array,
    /** Each is claimed once, at the top. */
    roots: Iterable<Formula>,
    /** These get variables in any case. */
    kept: Iterable<Formula>,
    /** So do these, and they are claimed at every level. */
    twins: Iterable<Formula>,
  ) {
    const uses = (this.uses = new Uint8Array(polarities.length));
    for (const root of roots) this.note(root, 0);
    for (const node of kept) uses[node] |= Use.Kept | Use.Often;
    for (const node of twins) uses[node] |= Use.Kept | Use.Often | (top > 1 ? Use.Below : 0);
    for (let node = polarities.length - 1; node >= 0; node--) {
      if (polarities[node] === 0) continue;
      // One variable for both claims ties them together, which the search would otherwise have to find out.
      if (polarities[node] === Polarity.Both) uses[node] |= Use.Often;
      if (formulas.kind(node) !== Kind.Atom) this.noteParts(node, polarities[node]);
    }
  }

  isShared(node: Formula): boolean {
    return (this.uses[node] & Use.Often) !== 0;
  }

  needsName(node: Formula, claim: Claim): boolean {
    const { formulas, top } = this;
    const kind = formulas.kind(node);
    const use = this.uses[node];
    if (kind === Kind.Atom || use & Use.Kept) return true;
    if (kind === Kind.Constant) return false;
    // A row of unary connectives could otherwise be walked once for each of its members.
    if (this.isUnary(node)) return (use & Use.Often) !== 0 && this.isUnary(formulas.arg(node, 0));
    if (kind === Kind.And || kind === Kind.Or) return (use & Use.Often) !== 0;
    // The claims about an implication or a comparison also make claims about it at other levels.
    if (!(use & Use.Below)) return claim >= 2 * top && (use & Use.Often) !== 0;
    if (kind !== Kind.Implies) return claim >= 2 * top;
    return !(claim & 1) || claim > 2 * top || (use & Use.Often) !== 0;
  }

  private isUnary(node: Formula): boolean {
    const kind = this.formulas.kind(node);
    return kind === Kind.Delta || kind === Kind.Inv || (kind === Kind.Implies && this.formulas.arg(node, 1) === FALSE);
  }

  private noteParts(node: Formula, polarity: Polarity): void {
    const { formulas } = this;
    const kind = formulas.kind(node);
    const use = this.uses[node];
    const below = this.top > 1 ? Use.Below : 0;
    if (kind === Kind.And || kind === Kind.Or) {
      for (let i = formulas.arity(node) - 1; i >= 0; i--) this.note(formulas.arg(node, i), use & Use.Below);
    } else if (this.isUnary(node)) {
      // All levels of `delta A` and of a negation lead to one level of A.
      const isOften = use & Use.Often || (use & Use.Below && kind !== Kind.Inv);
      this.note(formulas.arg(node, 0), (isOften ? Use.Often : 0) | (kind === Kind.Delta ? 0 : below));
    } else if (kind !== Kind.Constant) {
      const failsTwice = kind === Kind.Implies && polarity & Polarity.Negative && use & Use.Below;
      this.note(formulas.arg(node, 0), below);
      this.note(formulas.arg(node, 1), below | (failsTwice ? Use.Often : 0));
    }
  }

  private note(node: Formula, use: number): void {
    this.uses[node] |= use | (this.uses[node] & Use.Once ? Use.Often : Use.Once);
  }
}
