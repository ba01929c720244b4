import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import type { Rational } from "./rational.js";

export const MODAL_LOGICS = ["gk", "gkc", "gw", "gwc", "k", "s5g"] as const;
export type ModalLogic = (typeof MODAL_LOGICS)[number];

export interface Logic {
  /** As the user wrote it. */
  readonly name: string;
  /** The number of truth values, which are evenly spaced; Infinity for all of [0,1]. */
  readonly values: number;
  readonly modal?: ModalLogic;
}

export const GD: Logic = { name: "gd", values: Infinity };
export const LOGIC_NAMES: readonly string[] = ["gd", "gN", "gdK", "cpl", "ht", ...MODAL_LOGICS];
export const MAX_TRUTH_VALUES = 1_000_000_000;

export function finiteLogic(values: number): Logic {
  return { name: `g${values}`, values };
}

export function parseLogic(name: string): Logic {
  if (name === "gd") return GD;
  if (name === "cpl" || name === "ht") return { name, values: name === "cpl" ? 2 : 3 };
  const modal = MODAL_LOGICS.find((known) => known === name);
  if (modal) return { name, values: modal === "k" ? 2 : Infinity, modal };
  const match = /^g(d?)(\d+)$/.exec(name);
  if (!match) {
    const hint = suggestion(name, ["gd", "g3", "gd1", "cpl", "ht", ...MODAL_LOGICS]);
    throw new InputFault("UsageError", `unknown logic \`${name}\`: ${hint}`);
  }
  const values = Number(match[2]) + (match[1] ? 2 : 0);
  if (values < 2 || values > MAX_TRUTH_VALUES) {
    throw new InputFault("UsageError", `logic \`${name}\`: a finite logic has 2 to ${MAX_TRUTH_VALUES} truth values`);
  }
  return { name, values };
}

export function isTruthValue(logic: Logic, { numerator, denominator }: Rational): boolean {
  if (numerator < 0n || numerator > denominator) return false;
  return logic.values === Infinity || BigInt(logic.values - 1) % denominator === 0n;
}

/** The position of a truth value among those of a finite logic, from 0 to `values` − 1. */
export function levelOf(logic: Logic, { numerator, denominator }: Rational): number {
  return Number((numerator * BigInt(logic.values - 1)) / denominator);
}
