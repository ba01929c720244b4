import { Random } from "../src/base/random.js";
import {
  atoms,
  links,
  matrix,
  pairs,
  sample,
  times,
  transposed,
  type Family,
  type Instance,
  type KnownStatus,
} from "./family.js";
import { NOTATIONS, type Format, type Notation } from "./notation.js";
import { STRUCTURED_FAMILIES } from "./structured-families.js";

export interface Generated {
  /** Such as `cycle-1000-1`: family, size and seed. */
  name: string;
  text: string;
  logic: string;
  status: KnownStatus;
}

export const MIN_SIZE = 3;

function twoAreEqual(size: number, write: Notation): string {
  return write.or(pairs(atoms(size)).map(([a, b]) => write.iff(a, b)));
}

/** The comparators of Batcher's merge exchange (Knuth's Algorithm 5.2.2M), which sorts any number of wires. */
function comparators(wires: number): [number, number][] {
  const gates: [number, number][] = [];
  const top = 2 ** (Math.ceil(Math.log2(wires)) - 1);
  for (let bit = top; bit > 0; bit >>= 1) {
    for (let span = top, side = 0, gap = bit; gap > 0; gap = span - bit, span >>= 1, side = bit) {
      for (let i = 0; i + gap < wires; i++) if ((i & bit) === side) gates.push([i, i + gap]);
    }
  }
  return gates;
}

function network(size: number, gates: [number, number][], write: Notation): Omit<Instance, "status"> {
  const wires = atoms(size);
  const premises = gates.flatMap(([i, j], gate) => {
    const inputs = [wires[i], wires[j]];
    [wires[i], wires[j]] = [`min${gate}`, `max${gate}`];
    return [write.iff(wires[i], write.and(inputs)), write.iff(wires[j], write.or(inputs))];
  });
  return { premises, goal: write.and(links(wires).map(([a, b]) => write.implies(a, b))) };
}

/** Constraints on values that all lie below 1, which is what the goal's failure says. */
function constraints(size: number, perAtom: number, write: Notation, make: (names: string[]) => string): Instance {
  const names = atoms(size);
  return { premises: times(Math.round(perAtom * size), () => make(names)), goal: write.or(names), status: "Unknown" };
}

export const FAMILIES: Record<string, Family> = {
  cycle: {
    about: "values in a ring cannot fall at every step",
    sizes: [100, 1000, 10_000],
    build(size, write, random) {
      const steps = links([...atoms(size), "p0"]).map(([a, b]) => write.implies(a, b));
      return { goal: write.or(random.shuffle(steps)), status: "Theorem" };
    },
  },
  ladder: {
    about: "values in a row can, if there are as many truth values as atoms",
    sizes: [100, 1000, 10_000],
    build(size, write, random) {
      const steps = links(atoms(size)).map(([a, b]) => write.implies(a, b));
      return { goal: write.or(random.shuffle(steps)), status: "CounterSatisfiable" };
    },
  },
  depth: {
    about: "the bounded-depth axiom, nested as deep as its size",
    sizes: [30, 300, 3000],
    build: (size, write) => ({
      goal: atoms(size).reduce((inner, p) => `(${p} | ${write.implies(p, inner)})`, write.falsum),
      status: "CounterSatisfiable",
    }),
  },
  distinct: {
    about: "two of the atoms are equivalent: false with infinitely many values",
    sizes: [10, 40, 150],
    build: (size, write) => ({ goal: twoAreEqual(size, write), status: "CounterSatisfiable" }),
  },
  crowded: {
    about: "the same formula with one truth value too few",
    sizes: [7, 11, 15],
    build: (size, write) => ({ goal: twoAreEqual(size, write), logic: `g${size - 1}`, status: "Theorem" }),
  },
  pigeons: {
    about: "one pigeon more than there are holes",
    sizes: [7, 11, 18],
    build(size, write) {
      const sits = matrix(size + 1, size);
      const clashes = transposed(sits).flatMap((hole) => pairs(hole).map(write.and));
      return { premises: sits.map(write.or), goal: write.or(clashes), status: "Theorem" };
    },
  },
  diamond: {
    about: "each of exponentially many routes climbs from the first value to the last",
    sizes: [15, 100, 1000],
    build(size, write) {
      const premises = links(atoms(size + 1)).map(([from, to], i) => {
        const route = (via: string): string => write.and([write.implies(from, via), write.implies(via, to)]);
        return write.or([route(`left${i}`), route(`right${i}`)]);
      });
      return { premises, goal: write.implies("p0", `p${size}`), status: "Theorem" };
    },
  },
  least: {
    about: "one of the values is the least",
    sizes: [12, 25, 50],
    build(size, write) {
      const names = atoms(size);
      const isLeast = (a: string): string => write.and(names.filter((b) => b !== a).map((b) => write.implies(a, b)));
      return { goal: write.or(names.map(isLeast)), status: "Theorem" };
    },
  },
  sorter: {
    about: "a sorting network of min and max gates sorts",
    sizes: [12, 24, 48],
    build: (size, write) => ({ ...network(size, comparators(size), write), status: "Theorem" }),
  },
  missorter: {
    about: "the network without one of its gates",
    sizes: [24, 48, 96],
    build(size, write, random) {
      const gates = comparators(size);
      gates.splice(random.below(gates.length), 1);
      return { ...network(size, gates, write), status: "Unknown" };
    },
  },
  between: {
    about: "random betweenness constraints near their threshold",
    sizes: [60, 120, 160],
    build: (size, write, random) =>
      constraints(size, 1.62, write, (names) => {
        const row = sample(random, names, 3);
        const rises = (order: string[]): string => write.and(links(order).map(([a, b]) => write.below(a, b)));
        return write.or([rises(row), rises(row.toReversed())]);
      }),
  },
  ordercnf: {
    about: "random clauses of two strict inequalities near their threshold",
    sizes: [30, 50, 70],
    build: (size, write, random) =>
      constraints(size, 5.2, write, (names) =>
        write.or(times(2, () => sample(random, names, 2)).map(([a, b]) => write.below(a, b))),
      ),
  },
  nested: {
    about: "random inequalities between minima, maxima and nested implications",
    sizes: [20, 30, 45],
    build: (size, write, random) =>
      constraints(size, 5.5, write, (names) => {
        const [a, b, c] = sample(random, names, 3);
        const bound = (): string => random.pick([write.and, write.or])(sample(random, names, 2));
        const deep = write.implies(write.implies(bound(), b), write.or([b, write.implies(c, a)]));
        return write.or([write.below(a, bound()), random.below(5) === 0 ? deep : write.below(bound(), c)]);
      }),
  },
  boolean: {
    about: "random 3-SAT at its threshold, with no goal",
    sizes: [120, 180, 230],
    build(size, write, random) {
      const literal = (atom: string): string => (random.below(2) ? atom : write.not(atom));
      const { premises } = constraints(size, 4.26, write, (names) => write.or(sample(random, names, 3).map(literal)));
      return { premises, status: "Unknown" };
    },
  },
  minimax: {
    about: "no row's minimum exceeds a column's maximum",
    sizes: [10, 40, 150],
    build(size, write) {
      const rows = matrix(size, size);
      const goal = write.implies(write.or(rows.map(write.and)), write.and(transposed(rows).map(write.or)));
      return { goal, status: "Theorem" };
    },
  },
  parity: {
    about: "two shuffled chains of equivalences agree, under a double negation",
    sizes: [20, 40, 200],
    build(size, write, random) {
      const chain = (): string => random.shuffle(atoms(size)).reduce((inner, p) => write.iff(inner, p));
      return { goal: write.not(write.not(write.iff(chain(), chain()))), status: "Theorem" };
    },
  },
  colouring: {
    about: "a random graph with a planted colouring by the four values of g4",
    sizes: [60, 150, 300],
    build(size, write, random) {
      const colours = random.shuffle(times(size, (i) => i % 4));
      const vertices = times(size, (i) => i);
      const edges: string[] = [];
      while (edges.length < 4.4 * size) {
        const [a, b] = sample(random, vertices, 2);
        if (colours[a] !== colours[b]) edges.push(write.iff(`p${a}`, `p${b}`));
      }
      return { goal: write.or(edges), logic: "g4", status: "CounterSatisfiable" };
    },
  },
  chromatic: {
    about: "a random graph with a few edges too many for the five values of g5",
    sizes: [50, 90, 120],
    build(size, write, random) {
      const edges = times(7 * size, () => sample(random, atoms(size), 2)).map(([a, b]) => write.iff(a, b));
      return { goal: write.or(edges), logic: "g5", status: "Unknown" };
    },
  },
  ranking: {
    about: "random clauses of three strict inequalities that a hidden ranking satisfies",
    sizes: [30, 60, 100],
    build(size, write, random) {
      const ranks = new Map(random.shuffle(atoms(size)).map((name, rank) => [name, rank]));
      const holds = ([a, b]: string[]): boolean => Number(ranks.get(a)) < Number(ranks.get(b));
      const instance = constraints(size, 16, write, (names) => {
        for (;;) {
          const clause = times(3, () => sample(random, names, 2));
          if (clause.some(holds)) return write.or(clause.map(([a, b]) => write.below(a, b)));
        }
      });
      return { ...instance, status: "CounterSatisfiable" };
    },
  },
  descent: {
    about: "every cell of a torus has a smaller neighbour, so one of them is true",
    sizes: [4, 8, 20],
    build(size, write, random) {
      const cells = matrix(size, size);
      const premises = cells.flatMap((row, i) =>
        row.map((cell, j) => {
          const neighbours = [row[(j + 1) % size], cells[(i + 1) % size][j]];
          return write.or(neighbours.map((neighbour) => write.below(neighbour, cell)));
        }),
      );
      return { premises: random.shuffle(premises), goal: write.or(cells.flat()), status: "Theorem" };
    },
  },
  queues: {
    about: "several falling rows of four values, which may interleave in exponentially many ways",
    sizes: [4, 8, 1000],
    build(size, write, random) {
      const steps = matrix(size, 4).flatMap((row) => links(row).map(([a, b]) => write.implies(a, b)));
      return { goal: write.or(random.shuffle(steps)), status: "CounterSatisfiable" };
    },
  },
  ...STRUCTURED_FAMILIES,
};

/** The same arguments always give the same problem, in either format. */
export function generate(family: string, size: number, seed = 1, format: Format = "native"): Generated {
  if (!Object.hasOwn(FAMILIES, family)) {
    throw new RangeError(`unknown family \`${family}\`: choose from ${Object.keys(FAMILIES).join(", ")}`);
  }
  if (!Number.isInteger(size) || size < MIN_SIZE) throw new RangeError(`a size is a whole number from ${MIN_SIZE} up`);
  const write = NOTATIONS[format];
  const { premises = [], goal, logic = "gd", status } = FAMILIES[family].build(size, write, new Random(seed));
  return { name: `${family}-${size}-${seed}`, text: write.problem(premises, goal), logic, status };
}
