import { Formulas, Kind, type Formula } from "../../../../formula/formulas.js";
import { complement, showRational, type Rational } from "../../../../formula/rational.js";
import { demand } from "../../../../kernel/certificate/rejection.js";

/** A `value` is an atom or a truth constant. docs/internals/first-order-certificates.md defines the others. */
export type Sort = "individual" | "threshold" | "value" | "literal";

/** A symbol. Its kind is the word that declares it in a certificate, but `variable`, and the witness `below`. */
export interface Head {
  readonly kind:
    | ("less" | "equal" | "root" | "mirror" | "constant" | "level")
    | ("function" | "object" | "predicate")
    | ("variable" | "value" | "breach" | "witness" | "below");
  readonly sort: Sort;
  readonly argumentSorts: readonly Sort[];
  /** What a `value` or `breach` speaks of. */
  readonly formula?: Formula;
  /** Where a constant or a level lies. */
  readonly value?: Rational;
}

/** Equal terms are one object. */
export interface Term {
  readonly id: number;
  readonly head: Head;
  readonly args: readonly Term[];
  readonly depth: number;
}

/** A term `less(s, t)`. */
export type Literal = Term;
export type Clause = readonly Literal[];

/** No term is deeper, so functions on terms may recurse. */
const MAX_DEPTH = 2500;

export const LESS: Head = { kind: "less", sort: "literal", argumentSorts: ["value", "value"] };
export const EQUAL: Head = { kind: "equal", sort: "value", argumentSorts: ["individual", "individual"] };
export const MIRROR: Head = { kind: "mirror", sort: "threshold", argumentSorts: ["threshold"] };

/** The terms of one certificate. `a = b` is the same term as `b = a`, and `mirror(mirror(w))` is w. */
export class Terms {
  private readonly heads = new Map<string, Head>();
  private readonly labels = new Map<Head, number>();
  private readonly ids = new Formulas();
  private readonly byId: Term[] = [];

  /** The one symbol with this name among those of its kind and sort. */
  head(name: string | number, description: Head): Head {
    const key = `${description.kind} ${description.sort} ${name}`;
    if (!this.heads.has(key)) this.heads.set(key, description);
    return this.heads.get(key) as Head;
  }

  variable(name: string | number, sort: Sort): Term {
    return this.apply(this.head(name, { kind: "variable", sort, argumentSorts: [] }));
  }

  constant(value: Rational): Term {
    return this.apply(this.head(showRational(value), { kind: "constant", sort: "value", argumentSorts: [], value }));
  }

  apply(head: Head, args: readonly Term[] = []): Term {
    const [first, second] = args;
    if (head === EQUAL && first.id > second.id) return this.apply(head, [second, first]);
    if (head === MIRROR && first.head === MIRROR) return first.args[0];
    if (head === MIRROR && first.head.value) return this.constant(complement(first.head.value));
    const depth = args.reduce((deepest, arg) => Math.max(deepest, arg.depth + 1), 0);
    demand(depth <= MAX_DEPTH, `a term is nested more than ${MAX_DEPTH} deep`);
    if (!this.labels.has(head)) this.labels.set(head, this.labels.size);
    const id = this.ids.make(
      Kind.Function,
      this.labels.get(head) as number,
      args.map((arg) => arg.id),
    );
    return (this.byId[id] ??= { id, head, args, depth });
  }

  less(low: Term, high: Term): Literal {
    return this.apply(LESS, [low, high]);
  }

  converse({ args: [low, high] }: Literal): Literal {
    return this.less(high, low);
  }

  /** `images` maps variables to terms, and gains the images of the subterms. */
  substitute(term: Term, images: Map<Term, Term>): Term {
    if (!images.has(term) && term.depth > 0) {
      const args: Term[] = [];
      for (const arg of term.args) args.push(this.substitute(arg, images));
      images.set(term, this.apply(term.head, args));
    }
    return images.get(term) ?? term;
  }
}

export function isVariable(term: Term): boolean {
  return term.head.kind === "variable";
}

export function isThreshold(term: Term): boolean {
  return term.head.sort === "threshold";
}

export function isAtom({ head }: Term): boolean {
  return head.sort === "value" && head.kind !== "constant";
}

/** In the order of their first occurrence. */
export function variablesOf(root: Term): Term[] {
  const visited = new Set<Term>();
  const visit = (term: Term): void => {
    visited.add(term);
    for (const arg of term.args) if (!visited.has(arg)) visit(arg);
  };
  visit(root);
  return [...visited].filter(isVariable);
}
