/** A countermodel, or a model of the premises. Truth values are exact fractions such as `"1/2"`. */
export interface Model {
  /** The value of each atom (at the root world, in a modal logic). A missing atom has the value 0. */
  values: Record<string, string>;
  /** The same model as a linear Kripke model, root first: the atoms that become true at each world. */
  worlds?: string[][];
  /** Set when no countermodel has fewer worlds. */
  least?: boolean;
  /** The individuals of a first-order model: `e0`, `e1`, … */
  domain?: string[];
  /** First-order function tables, as in `{"c": "e0", "f(e0)": "e1"}`. */
  functions?: Record<string, string>;
  /** The worlds and accessibility of a modal model. */
  frame?: ModalFrame;
  /** A first-order model with infinitely many individuals. `values` then holds only the atoms without arguments. */
  intervals?: IntervalModel;
}

/** A model whose individuals are rational numbers, and whose symbols are defined by cases. */
export interface IntervalModel {
  /** Ascending and disjoint: single numbers, and pairs that stand for all rationals strictly between them. */
  individuals: (string | [string, string])[];
  /** The first case that applies gives the value. If none does, it is 0. `=` is always 1 on the diagonal. */
  predicates: Record<string, IntervalCase[]>;
  /** Constants too. The last case of each has no condition. */
  functions: Record<string, IntervalCase[]>;
}

export interface IntervalCase {
  /** The case applies if all of these hold. */
  if?: [IntervalTerm, "<" | "=", IntervalTerm][];
  value: IntervalTerm;
}

/** A fraction, or `times` × an argument + `plus`. Arguments count from 0; `times` is 1 by default, and `plus` 0. */
export type IntervalTerm = string | { argument: number; times?: string; plus?: string };

/** The worlds and accessibility of a modal model. Worlds are named by their position in `worlds`. */
export interface ModalFrame {
  /** The root comes first. */
  worlds: ModalWorld[];
  /** In `s5g` only. A world that is in no cluster of an agent forms one by itself, without a set T. */
  clusters?: ModalCluster[];
}

export interface ModalWorld {
  /** The value of each atom here. A missing atom has the value 0. */
  values: Record<string, string>;
  /** Outside `s5g`: the worlds that are accessible from here. Every other world has the degree 0. */
  successors?: { world: number; degree: string }[];
  /** In `gk` and `gkc`: `box` rounds down into this set here, and `dia` up. Without it nothing is rounded. */
  T?: string[];
}

/** Worlds that an agent cannot tell apart. */
export interface ModalCluster {
  /** The name between the brackets of `box[a]`, without quotes; empty for a plain `box`. */
  agent: string;
  worlds: number[];
  /** The agent's `box` rounds down into this set in these worlds, and `dia` up. Without it nothing is rounded. */
  T?: string[];
}

/** Sets a key that a user chose: plain assignment would lose an atom named `__proto__`. */
export function setEntry<T>(table: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") table[key] = value;
  else Object.defineProperty(table, key, { value, enumerable: true, writable: true, configurable: true });
}

export function getEntry<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

/** What evaluating a problem in a model shows: why it is no countermodel, or else the value of the goal. */
export type Evaluation = { fault: string } | { fault?: undefined; goalValue: string };
