import { FALSE, Kind, type Formula } from "../../../../formula/formulas.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { Reading } from "./reading.js";
import { isThreshold, MIRROR, variablesOf, type Clause, type Literal, type Sort, type Term } from "./terms.js";

/** What a literal says of a compound formula F, at a threshold w: `w < F`, `F < w`, or that F is breached at w. */
type Claim = "holds" | "fails" | "breached";

type Rules = Partial<Record<Claim, (at: Unfolding) => Clause[]>>;

// The tables of docs/internals/first-order-certificates.md. A and B are the values of F's parts. Each rule
// must be an equivalence, since a saturation reads it backwards: where all its clauses are true, so is the literal.
const NEGATION: Rules = {
  holds: (at) => at.everyThreshold((v) => [at.less(at.A, v)]),
  fails: (at) => at.someThreshold((v) => at.less(v, at.A)),
};

const RULES: Partial<Record<Kind, Rules>> = {
  [Kind.And]: {
    holds: (at) => at.parts().map((part) => [at.less(at.w, part)]),
    fails: (at) => (at.sharesBreach() ? at.someBreach(at.w) : [at.parts().map((part) => at.less(part, at.w))]),
    breached: (at) => [at.parts().map((part) => at.breached(part))],
  },
  [Kind.Or]: {
    holds: (at) => [at.parts().map((part) => at.less(at.w, part))],
    fails: (at) => at.parts().map((part) => [at.less(part, at.w)]),
  },
  [Kind.Forall]: {
    holds: (at) => [[at.less(at.w, at.everyInstance())]],
    fails: (at) => [[at.less(at.someInstance(), at.w)]],
    breached: (at) => [[at.breached(at.someInstance())]],
  },
  [Kind.Exists]: {
    holds: (at) => [[at.less(at.w, at.someInstance())]],
    fails: (at) => [[at.less(at.everyInstance(), at.w)]],
  },
  [Kind.Implies]: {
    holds: (at) => at.everyThreshold((v) => [at.less(at.w, v), at.less(at.A, v), at.less(v, at.B)]),
    fails: (at) => at.someBreach(at.w),
    breached: (at) => [[at.less(at.w, at.A)], [at.breached(at.B)]],
  },
  [Kind.Delta]: {
    holds: (at) => at.everyThreshold((v) => [at.less(v, at.A)]),
    fails: (at) => at.someThreshold((v) => at.less(at.A, v)),
  },
  [Kind.AtMost]: {
    holds: (at) => at.everyThreshold((v) => [at.less(at.A, v), at.less(v, at.B)]),
    fails: (at) => at.someBreach(),
    breached: (at) => [[at.less(at.w, at.A)], [at.less(at.B, at.w)]],
  },
  [Kind.Less]: {
    holds: (at) => at.someBreach(),
    fails: (at) => at.everyThreshold((v) => [at.less(at.B, v), at.less(v, at.A)]),
    breached: (at) => [[at.less(at.w, at.B)], [at.less(at.A, at.w)]],
  },
  [Kind.Inv]: {
    holds: (at) => [[at.less(at.A, at.mirrored())]],
    fails: (at) => [[at.less(at.mirrored(), at.A)]],
  },
};

/** The claim of a literal that is about a compound formula, with the formula's value and the threshold. */
export function claimOf(reading: Reading, literal: Literal): { claim: Claim; value: Term; w: Term } | undefined {
  const [low, high] = literal.args;
  if (high.head.kind === "value" && isThreshold(low)) return { claim: "holds", value: high, w: low };
  if (low.head.kind === "value" && isThreshold(high)) return { claim: "fails", value: low, w: high };
  if (high.head.kind !== "breach" || low !== reading.root) return undefined;
  const value = reading.terms.apply(reading.name("value", high.head.formula as Formula), high.args.slice(1));
  return { claim: "breached", value, w: high.args[0] };
}

/** One application of the rule for a literal's main connective. Throws `Rejection` if the literal has no rule. */
export class Unfolding {
  /** All the clauses that the literal unfolds to. */
  readonly clauses: Clause[];
  /** The Skolem term in them, if they have one. */
  witness: Term | undefined;
  readonly w: Term;
  private readonly value: Term;
  private knownParts: Term[] | undefined;

  /** `any` supplies the term for the rule's universal variable. A rule has at most one. */
  constructor(
    private readonly reading: Reading,
    private readonly literal: Literal,
    private readonly any: (sort: Sort) => Term,
  ) {
    const found = claimOf(reading, literal);
    demand(found, "the literal cannot be unfolded");
    ({ value: this.value, w: this.w } = found);
    const formula = this.value.head.formula as Formula;
    const rule =
      (this.isNegation(formula) ? NEGATION[found.claim] : undefined) ??
      RULES[reading.problem.formulas.kind(formula)]?.[found.claim];
    demand(rule, "the literal cannot be unfolded");
    this.clauses = rule(this);
  }

  // The rest is the vocabulary of the rules.
  get A(): Term {
    return this.parts()[0];
  }

  get B(): Term {
    return this.parts()[1];
  }

  parts(): Term[] {
    return (this.knownParts ??= this.reading.parts(this.value));
  }

  less(low: Term, high: Term): Literal {
    return this.reading.less(low, high);
  }

  breached(part: Term): Literal {
    return this.reading.breached(part, this.w);
  }

  mirrored(): Term {
    const { dense, levels, terms } = this.reading;
    return dense ? terms.apply(MIRROR, [this.w]) : levels[levels.length - 1 - levels.indexOf(this.w)];
  }

  everyInstance(): Term {
    return this.reading.parts(this.value, this.any("individual"))[0];
  }

  someInstance(): Term {
    return this.reading.parts(this.value, this.skolem("witness", "individual", variablesOf(this.literal)))[0];
  }

  everyThreshold(clauseAt: (v: Term) => Clause): Clause[] {
    return this.reading.dense ? [clauseAt(this.any("threshold"))] : this.reading.levels.map(clauseAt);
  }

  /** The literal is true at some threshold, which is at most `bound` if that is given. */
  someThreshold(literalAt: (v: Term) => Literal, bound?: Term): Clause[] {
    const { dense, levels, root } = this.reading;
    if (!dense) return [levels.slice(0, levels.indexOf(bound ?? root) + 1).map(literalAt)];
    const args = [...new Set([...(bound ? [bound] : []), ...variablesOf(this.value)])];
    return [[literalAt(this.skolem(bound ? "below" : "witness", "threshold", args))]];
  }

  someBreach(bound?: Term): Clause[] {
    return this.someThreshold((v) => this.reading.breach(this.value, v), bound);
  }

  /** Whether the reading is dense, and all conjuncts are implications but not negations. */
  sharesBreach(): boolean {
    const { formulas } = this.reading.problem;
    const isProperImplication = ({ head: { formula } }: Term): boolean =>
      formula !== undefined && formulas.kind(formula) === Kind.Implies && !this.isNegation(formula);
    return this.reading.dense && this.parts().every(isProperImplication);
  }

  private isNegation(formula: Formula): boolean {
    const { formulas } = this.reading.problem;
    return formulas.kind(formula) === Kind.Implies && formulas.arg(formula, 1) === FALSE;
  }

  /** The symbol belongs to this literal alone, and cannot occur in it. */
  private skolem(kind: "witness" | "below", sort: Sort, args: Term[]): Term {
    const { terms } = this.reading;
    const head = terms.head(this.literal.id, { kind, sort, argumentSorts: args.map((arg) => arg.head.sort) });
    return (this.witness = terms.apply(head, args));
  }
}
