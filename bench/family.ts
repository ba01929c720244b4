import type { Random } from "../src/base/random.js";
import type { Notation } from "./notation.js";

/** What the construction guarantees. Random problems near a threshold are `Unknown`. */
export type KnownStatus = "Theorem" | "CounterSatisfiable" | "Unknown";

export interface Instance {
  premises?: string[];
  goal?: string;
  logic?: string;
  status: KnownStatus;
}

export interface Family {
  readonly about: string;
  /** Sizes from easy to hard, for the default set. Every size from `MIN_SIZE` up is allowed. */
  readonly sizes: readonly number[];
  build(size: number, write: Notation, random: Random): Instance;
}

export const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));
export const atoms = (count: number, stem = "p"): string[] => times(count, (i) => `${stem}${i}`);
export const pairs = <T>(items: T[]): [T, T][] =>
  items.flatMap((a, i) => items.slice(i + 1).map((b): [T, T] => [a, b]));
export const links = <T>(items: T[]): [T, T][] => items.slice(1).map((next, i) => [items[i], next]);
export const matrix = (rows: number, columns: number): string[][] => times(rows, (row) => atoms(columns, `p${row}_`));
export const transposed = <T>(rows: T[][]): T[][] => times(rows[0].length, (j) => rows.map((row) => row[j]));

export function sample<T>(random: Random, items: T[], count: number): T[] {
  const chosen = new Set<T>();
  while (chosen.size < count) chosen.add(random.pick(items));
  return [...chosen];
}
