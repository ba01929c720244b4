import type { Rational } from "./rational.js";

/** A logic, as plain data that crosses threads. Each family extends it with what its own code needs. */
export interface Logic {
  /** The family that gives it its meaning. */
  readonly family: string;
  /** As the user wrote it. */
  readonly name: string;
  /** The same for all names of one logic, such as `ht`, `g3` and `gd1`. */
  readonly key: string;
  readonly language: Language;
}

/** What the readers must know of a logic. */
export interface Language {
  /** The constants are this many evenly spaced values from 0 to 1. Infinity admits every fraction. */
  readonly constants: number;
  /** Why `box` and `dia` are refused, if they are. */
  readonly lacksModalities?: string;
  /** Why `box[a]` and `dia[a]` are refused, if they are. */
  readonly lacksAgents?: string;
  /**
   * If this is present, formulas consist of atoms without arguments and of these connectives alone. Each becomes a
   * `Kind.Declared` node, and none abbreviates another: `~A` is not `A -> false`.
   */
  readonly connectives?: readonly DeclaredConnective[];
}

export interface DeclaredConnective {
  /** A native sign in its ASCII spelling, such as `&` or `delta`; or a word, which is written as in `nand(A, B)`. */
  readonly name: string;
  readonly arity: number;
}

export function isModal({ language }: Logic): boolean {
  return language.lacksModalities === undefined;
}

export function isTruthValue({ language: { constants } }: Logic, { numerator, denominator }: Rational): boolean {
  if (numerator < 0n || numerator > denominator) return false;
  return constants === Infinity || BigInt(constants - 1) % denominator === 0n;
}
