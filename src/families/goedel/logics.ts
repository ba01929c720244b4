import { InputFault } from "../../base/errors.js";
import type { Logic } from "../../formula/logic.js";
import type { Rational } from "../../formula/rational.js";

export const MODAL_LOGICS = ["gk", "gkc", "gw", "gwc", "k", "s5g"] as const;
export type ModalLogic = (typeof MODAL_LOGICS)[number];

export interface GoedelLogic extends Logic {
  readonly family: "goedel";
  /** The number of truth values, which are evenly spaced; Infinity for all of [0,1]. */
  readonly values: number;
  readonly modal?: ModalLogic;
}

export const MAX_TRUTH_VALUES = 1_000_000_000;

export const GD = logicWith("gd", Infinity);

export function finiteLogic(values: number): GoedelLogic {
  return logicWith(`g${values}`, values);
}

export function logicNamed(name: string): GoedelLogic | undefined {
  if (name === "gd") return GD;
  if (name === "cpl" || name === "ht") return logicWith(name, name === "cpl" ? 2 : 3);
  const modal = MODAL_LOGICS.find((known) => known === name);
  if (modal) return logicWith(name, modal === "k" ? 2 : Infinity, modal);
  const match = /^g(d?)(\d+)$/.exec(name);
  if (!match) return undefined;
  const values = Number(match[2]) + (match[1] ? 2 : 0);
  if (values < 2 || values > MAX_TRUTH_VALUES) {
    throw new InputFault("UsageError", `logic \`${name}\`: a finite logic has 2 to ${MAX_TRUTH_VALUES} truth values`);
  }
  return logicWith(name, values);
}

function logicWith(name: string, values: number, modal?: ModalLogic): GoedelLogic {
  const language = {
    constants: values,
    lacksModalities: modal
      ? undefined
      : `${name} has none; choose a modal logic with --logic: ${MODAL_LOGICS.join(", ")}`,
    lacksAgents: modal === "s5g" ? undefined : `${name} has no agents: only s5g has \`box[a]\` and \`dia[a]\``,
  };
  return { family: "goedel", name, key: modal ?? (values === Infinity ? "gd" : `g${values}`), language, values, modal };
}

/** The position of a truth value among those of a finite logic, from 0 to `values` − 1. */
export function levelOf(logic: GoedelLogic, { numerator, denominator }: Rational): number {
  return Number((numerator * BigInt(logic.values - 1)) / denominator);
}
