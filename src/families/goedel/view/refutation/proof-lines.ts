import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { compare } from "../../../../formula/rational.js";
import type { Fact } from "../../check/order-facts.js";
import { MAX_LINES_WITH_PREMISES_FIRST, inOrderOfUse } from "../../engines/readable/order-of-use.js";
import type { Reason } from "./legend.js";

/** One line of a proof by contradiction. */
export interface ProofLine {
  /** At least one of these holds. With none, the line is a contradiction. */
  facts: Fact[];
  reasons: Reason[];
  parents: ProofLine[];
  /** How many blocks of suppositions are open. */
  depth: number;
  /** The place of a premise among the premises. The goal comes after them all. */
  position?: number;
  /** The name or the line number of a premise. */
  label?: string | number;
  /** The impossible chain behind an `order` step. */
  chain?: Fact[];
  /** Variables with their terms. */
  images?: [Formula, Formula][];
}

export function holds(formula: Formula): Fact {
  return { small: TRUE, large: formula, strict: 0 };
}

export function fails(formula: Formula): Fact {
  return { small: formula, large: TRUE, strict: 1 };
}

/** The lines of a proof, in the order in which they are written. */
export class ProofLines {
  readonly all: ProofLine[] = [];
  depth = 0;

  constructor(readonly formulas: Formulas) {}

  /** Writes a line and returns it. If it would only repeat its one parent, that parent is returned instead. */
  add(facts: Fact[], reasons: Reason[], parents: ProofLine[] = [], details?: Partial<ProofLine>): ProofLine {
    const line = {
      facts: facts.map((fact) => this.plain(fact)),
      reasons,
      parents: [...new Set(parents)],
      depth: this.depth,
      ...details,
    };
    const isRepetition = line.parents.length === 1 && reasons[0] !== "successor" && isSameClause(line, parents[0]);
    if (isRepetition) return parents[0];
    this.all.push(line);
    return line;
  }

  /** Whether a fact is false whatever the atoms' values. */
  isAbsurd({ small, large, strict }: Fact): boolean {
    const { formulas } = this;
    if (formulas.kind(small) === Kind.Constant && formulas.kind(large) === Kind.Constant)
      return compare(formulas.value(small), formulas.value(large)) + strict > 0;
    return strict === 1 && (small === large || small === TRUE || large === FALSE);
  }

  /** The lines that the last one rests on, in the order in which they are shown. */
  trimmed(last: ProofLine): ProofLine[] {
    const used = new Set([last]);
    for (const line of used) for (const parent of line.parents) used.add(parent);
    const lines = this.all.filter((line) => used.has(line));
    if (lines.length > MAX_LINES_WITH_PREMISES_FIRST) return withPremisesLate(lines);
    const inputs = lines.filter((line) => line.position !== undefined);
    inputs.sort((a, b) => (a.position as number) - (b.position as number));
    return inputs.concat(lines.filter((line) => line.position === undefined));
  }

  /** Simplifies a fact about a comparison: `1 ≤ (p < q)` becomes `p < q`, and `(p < q) < 1` becomes `q ≤ p`. */
  private plain(fact: Fact): Fact {
    const { formulas } = this;
    for (let { small, large, strict } = fact; ;) {
      const inner = strict ? small : large;
      const kind = formulas.kind(inner);
      if ((strict ? large : small) !== TRUE || (kind !== Kind.Less && kind !== Kind.AtMost))
        return { small, large, strict };
      [small, large] = [formulas.arg(inner, strict), formulas.arg(inner, 1 - strict)];
      strict ^= +(kind === Kind.Less);
    }
  }
}

/**
 * Reorders a long proof so that the goal comes first and each premise stands where it is first needed. A block of
 * suppositions moves as one passage, together with the line that closes it.
 */
function withPremisesLate(lines: ProofLine[]): ProofLine[] {
  const passages: ProofLine[][] = [];
  const passageOf = new Map<ProofLine, number>();
  lines.forEach((line, at) => {
    if (at === 0 || lines[at - 1].depth === 0) passages.push([]);
    passages[passages.length - 1].push(line);
    passageOf.set(line, passages.length - 1);
  });
  const placesOf = (some: ProofLine[]): number[] => some.map((line) => passageOf.get(line) as number);
  const goal = lines.filter(({ reasons }) => reasons[0] === "goal");
  const cited = passages.map((passage, at) =>
    placesOf(passage.flatMap((line) => line.parents)).filter((place) => place !== at),
  );
  return inOrderOfUse(cited, placesOf(goal)).flatMap((passage) => passages[passage]);
}

export function isSameFact(a: Fact, b: Fact): boolean {
  return a.small === b.small && a.large === b.large && a.strict === b.strict;
}

export function keyOf({ small, large, strict }: Fact): string {
  return `${small} ${large} ${strict}`;
}

function isSameClause(a: ProofLine, b: ProofLine): boolean {
  if (a.facts.length !== b.facts.length) return false;
  const keys = new Set(a.facts.map(keyOf));
  return b.facts.every((fact) => keys.has(keyOf(fact)));
}
