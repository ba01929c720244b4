// First-order theorems that rest on one long chain of comparisons, among comparisons that lead nowhere.
import type { Random } from "../src/base/random.js";
import { times } from "./family.js";

/** How far a comparison may reach ahead, and how many there are for each predicate beside the one to its neighbour. */
const [REACH, CHORDS] = [40, 2];

interface Shape {
  readonly about: string;
  /** The atom of a predicate, with its arguments in one of two orders. */
  atom(name: string, turned: boolean): string;
  premise(comparison: string): string;
  readonly signs: readonly string[];
  ends(first: string, last: string): { facts: string[]; goal: string };
}

const ranking = {
  atom: (name: string): string => `${name}(x)`,
  premise: (comparison: string): string => `forall x. ${comparison}`,
  signs: ["<", "<="],
  ends: (first: string, last: string) => ({ facts: [], goal: `forall x. ${first} <= ${last}` }),
};

export const CHAIN_SHAPES: Record<string, Shape> = {
  ranking: { ...ranking, about: "p(x) < q(x) and p(x) <= q(x)" },
  turning: {
    ...ranking,
    about: "binary predicates, whose arguments change places",
    atom: (name, turned) => `${name}(${turned ? "y, x" : "x, y"})`,
    premise: (comparison) => `forall x y. ${comparison}`,
    ends: (first, last) => ({ facts: [], goal: `forall x y. ${first} <= ${last}` }),
  },
  guarded: {
    ...ranking,
    about: "each comparison has the same condition",
    premise: (comparison) => `forall x. open(x) -> ${comparison}`,
    ends: (first, last) => ({ facts: [], goal: `forall x. open(x) -> ${first} <= ${last}` }),
  },
  bounded: {
    ...ranking,
    about: "a chain from one truth constant to a smaller one",
    signs: ["<", "<=", "->"],
    ends: (first, last) => ({ facts: [`forall x. 0.7 <= ${first}`], goal: `exists x. 0.3 < ${last}` }),
  },
};

/** A theorem of `gd` on `size` predicates. Its premises come in random order, and the names tell nothing of the chain. */
export function comparisonChain({ atom, premise, signs, ends }: Shape, size: number, random: Random): string {
  const atoms = random.shuffle(times(size, (i) => `p${i}`)).map((name) => atom(name, random.below(2) === 0));
  const premises = atoms.slice(0, -1).flatMap((low, i) => {
    const highs = [i + 1, ...times(CHORDS, () => Math.min(size - 1, i + 1 + random.below(REACH)))];
    return highs.map((j) => premise(`${low} ${random.pick(signs)} ${atoms[j]}`));
  });
  const { facts, goal } = ends(atoms[0], atoms[size - 1]);
  return `${random.shuffle([...premises, ...facts]).join(",\n")}\n|- ${goal}\n`;
}
