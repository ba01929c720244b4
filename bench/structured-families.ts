// Puzzles and identities that a few worlds decide. Most come in two spellings: with an atom for each statement, and
// with an atom for each quantity, whose truth value is that quantity.
import type { Random } from "../src/base/random.js";
import { atoms, links, matrix, pairs, sample, times, transposed, type Family, type Instance } from "./family.js";
import type { Notation } from "./notation.js";

/** With this share of its cells empty, a Latin square of order n is hardest to complete (Achlioptas and others). */
const hardestHoles = (order: number): number => Math.min(0.6, 1.7 * order ** -0.45);

/** A random Latin square. Each step swaps two rows along one cycle of their symbols, and then transposes. */
function latinSquare(order: number, random: Random): number[][] {
  let square = times(order, (row) => times(order, (column) => (row + column) % order));
  for (let step = 0; step < 10 * order * order; step++) {
    const [upper, lower] = sample(random, square, 2);
    const cycle = [random.below(order)];
    for (let next; (next = upper.indexOf(lower[cycle[cycle.length - 1]])) !== cycle[0];) cycle.push(next);
    for (const column of cycle) [upper[column], lower[column]] = [lower[column], upper[column]];
    // Exchanging the roles of columns and symbols, too, leaves the cycles of a square of prime order behind.
    square = transposed(square.map((row) => times(order, (symbol) => row.indexOf(symbol))));
  }
  return square;
}

/** A square with equally many holes (−1) in each line. If it is spoilt, one hole gets a wrong symbol that fits there. */
function partialSquare(order: number, random: Random, isSpoilt: boolean): number[][] {
  const [full, pattern] = times(2, () => latinSquare(order, random));
  const square = full.map((row, i) =>
    row.map((symbol, j) => (pattern[i][j] < hardestHoles(order) * order ? -1 : symbol)),
  );
  for (let left = isSpoilt ? order / 2 : 0; left > 0; left--) {
    const [i, j] = times(2, () => random.below(order));
    const fitting = times(order, (symbol) => symbol).filter(
      (symbol) => symbol !== full[i][j] && !square[i].includes(symbol) && square.every((row) => row[j] !== symbol),
    );
    if (square[i][j] < 0 && fitting.length > 0) square[i][j] = random.pick(fitting);
  }
  return square;
}

function exactlyOne(names: string[], write: Notation): string[] {
  return [names.length > 0 ? write.or(names) : write.falsum, ...pairs(names).map((pair) => write.not(write.and(pair)))];
}

/** An atom says that an empty cell gets a symbol that its row and column still lack. */
function completion(square: number[][], write: Notation): string[] {
  const columns = transposed(square);
  const choices = (isOpen: boolean, placeAt: (k: number) => number[]): string[] => {
    const fitting = times(square.length, placeAt).filter(
      ([i, j, symbol]) => square[i][j] < 0 && !square[i].includes(symbol) && !columns[j].includes(symbol),
    );
    return isOpen
      ? exactlyOne(
          fitting.map((place) => `p${place.join("_")}`),
          write,
        )
      : [];
  };
  return square.flatMap((row, i) =>
    row.flatMap((given, j) => [
      ...choices(given < 0, (k) => [i, j, k]),
      ...choices(!row.includes(j), (k) => [i, k, j]),
      ...choices(!columns[i].includes(j), (k) => [k, i, j]),
    ]),
  );
}

interface Operation {
  name: string;
  machine: number;
  duration: number;
}

/** Each job visits each machine once. The deadline is a little above the load of the busiest machine or job. */
function jobShop(
  size: number,
  longest: number,
  slack: number,
  random: Random,
): { jobs: Operation[][]; rivals: [Operation, Operation][]; deadline: number } {
  const jobs = times(size, (job) =>
    random
      .shuffle(times(size, (machine) => machine))
      .map((machine) => ({ name: `p${job}_${machine}`, machine, duration: 1 + random.below(longest) })),
  );
  const machines = times(size, (machine) => jobs.flat().filter((operation) => operation.machine === machine));
  const loads = [...jobs, ...machines].map((row) => row.reduce((sum, { duration }) => sum + duration, 0));
  return { jobs, rivals: machines.flatMap(pairs), deadline: Math.round(slack * Math.max(...loads)) };
}

/** For each cell of a board without two opposite corners, the dominoes that could cover it. */
function coverings(side: number): string[][] {
  const isCell = ([i, j]: number[]): boolean =>
    Math.min(i, j) >= 0 && Math.max(i, j) < side && i + j > 0 && i + j < 2 * side - 2;
  const cells = times(side * side, (at) => [Math.floor(at / side), at % side]).filter(isCell);
  return cells.map(([i, j]) =>
    [
      [i - 1, j],
      [i, j - 1],
      [i, j + 1],
      [i + 1, j],
    ]
      .filter(isCell)
      .map(([k, l]) => `${k === i ? "across" : "down"}${Math.min(i, k)}_${Math.min(j, l)}`),
  );
}

type LatticeTerm = string | { isMeet: boolean; parts: [LatticeTerm, LatticeTerm] };

function latticeTerm(leaves: number, names: string[], isMeet: boolean, random: Random): LatticeTerm {
  if (leaves === 1) return random.pick(names);
  const left = Math.max(1, Math.floor(leaves * (0.3 + 0.4 * random.next())));
  return {
    isMeet,
    parts: [latticeTerm(left, names, !isMeet, random), latticeTerm(leaves - left, names, !isMeet, random)],
  };
}

/** Rewrites a ∧ (b ∨ c) to (a ∧ b) ∨ (a ∧ c), and dually, at about half of the places from the top down. */
function distributed(term: LatticeTerm, random: Random): LatticeTerm {
  if (typeof term === "string") return term;
  const { isMeet } = term;
  const [a, other] = random.shuffle([...term.parts]);
  if (typeof other === "string" || other.isMeet === isMeet || random.below(2))
    return { isMeet, parts: [distributed(a, random), distributed(other, random)] };
  const joined = (part: LatticeTerm): LatticeTerm => ({
    isMeet,
    parts: [distributed(a, random), distributed(part, random)],
  });
  return { isMeet: !isMeet, parts: [joined(other.parts[0]), joined(other.parts[1])] };
}

function written(term: LatticeTerm, write: Notation): string {
  return typeof term === "string"
    ? term
    : (term.isMeet ? write.and : write.or)(term.parts.map((part) => written(part, write)));
}

export const STRUCTURED_FAMILIES: Record<string, Family> = {
  latin: {
    about: "a Latin square with holes can be completed",
    sizes: [15, 25, 33],
    build: (size, write, random) => ({
      premises: completion(partialSquare(size, random, false), write),
      status: "Unknown",
    }),
  },
  mislatin: {
    about: "the square with some wrong symbols",
    sizes: [15, 25, 33],
    build: (size, write, random) => ({
      premises: completion(partialSquare(size, random, true), write),
      status: "Unknown",
    }),
  },
  quasigroup: {
    about: "a Latin square with holes, whose symbols are the truth values",
    sizes: [10, 16, 22],
    build(size, write, random): Instance {
      const [cells, symbols] = [matrix(size, size), atoms(size, "symbol")];
      const premises = partialSquare(size, random, false).flatMap((row, i) =>
        row.flatMap((given, j) => (given < 0 ? [] : [write.iff(cells[i][j], symbols[given])])),
      );
      const clashes = [...cells, ...transposed(cells)].flatMap(pairs).map(([a, b]) => write.iff(a, b));
      const goal = write.or([...links(symbols).map(([a, b]) => write.implies(b, a)), ...clashes]);
      return { premises, goal, logic: `g${size}`, status: "CounterSatisfiable" };
    },
  },
  jobshop: {
    about:
      "as many jobs as machines meet a tight deadline, where an atom says that an operation has started by some time",
    sizes: [8, 11, 14],
    build(size, write, random) {
      const { jobs, rivals, deadline } = jobShop(size, 20, 1.2, random);
      const startedBy = ({ name }: Operation, time: number): string => (time < 0 ? write.falsum : `${name}_${time}`);
      const precedes = (first: Operation, second: Operation): string =>
        write.and(
          times(deadline, (time) => write.implies(startedBy(second, time), startedBy(first, time - first.duration))),
        );
      const premises = [
        ...jobs
          .flat()
          .flatMap((operation) => [
            startedBy(operation, deadline - operation.duration),
            ...times(deadline - 1, (time) => write.implies(startedBy(operation, time), startedBy(operation, time + 1))),
          ]),
        ...jobs.flatMap(links).map(([a, b]) => precedes(a, b)),
        ...rivals.map(([a, b]) => write.or([precedes(a, b), precedes(b, a)])),
      ];
      return { premises, status: "Unknown" };
    },
  },
  timetable: {
    about: "a job shop whose times are the truth values, with an atom for each unit of work",
    sizes: [8, 12, 16],
    build(size, write, random) {
      const { jobs, rivals, deadline } = jobShop(size, 4, 1.18, random);
      const units = ({ name, duration }: Operation): string[] => atoms(duration, `${name}_`);
      const precedes = (first: Operation, second: Operation): string =>
        write.below(units(first)[first.duration - 1], units(second)[0]);
      const premises = [
        ...jobs.flatMap((job) => links(job.flatMap(units))).map(([a, b]) => write.below(a, b)),
        ...rivals.map(([a, b]) => write.or([precedes(a, b), precedes(b, a)])),
      ];
      return { premises, goal: write.or(jobs.flat().flatMap(units)), logic: `g${deadline + 1}`, status: "Unknown" };
    },
  },
  chessboard: {
    about: "dominoes that cover a board without two opposite corners must overlap",
    sizes: [8, 12, 30],
    build(size, write, random) {
      const cells = random.shuffle(coverings(size));
      return { premises: cells.map(write.or), goal: write.or(cells.flatMap(pairs).map(write.and)), status: "Theorem" };
    },
  },
  distributive: {
    about: "a random lattice term equals its rewriting by distributivity",
    sizes: [100, 400, 1500],
    build(size, write, random) {
      const term = latticeTerm(size, atoms(Math.ceil(size / 4) + 2), true, random);
      return { goal: write.iff(written(term, write), written(distributed(term, random), write)), status: "Theorem" };
    },
  },
  expansion: {
    about: "a meet of joins of two atoms equals the join of all its exponentially many meets",
    sizes: [8, 11, 14],
    build(size, write) {
      const rows = matrix(size, 2);
      const meets = times(2 ** size, (choice) => write.and(rows.map((row, i) => row[(choice >> i) & 1])));
      return { goal: write.iff(write.and(rows.map(write.or)), write.or(meets)), status: "Theorem" };
    },
  },
};
