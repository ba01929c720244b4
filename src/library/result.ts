import type { Warning } from "../base/errors.js";
import type { Problem } from "../formula/problem.js";
import type { Model } from "../kernel/model.js";

/** An SZS status. */
export type Status =
  | "Theorem"
  | "Unsatisfiable"
  | "CounterSatisfiable"
  | "Satisfiable"
  | "Timeout"
  | "MemoryOut"
  | "ResourceOut"
  | "GaveUp"
  | "User"
  | "SyntaxError"
  | "SemanticError"
  | "InputError"
  | "UsageError"
  | "Inappropriate"
  | "Error";

/** One premise of a problem. Positions, lines and columns count from 1. */
export interface PremisePlace {
  /** Its place among the problem's premises. */
  position: number;
  /** Its name, in TPTP. */
  name?: string;
  /** Where it starts, in native input. */
  line?: number;
  column?: number;
}

/** The answer to one problem: the same from the library, `--json`, the daemon and batch mode. */
export interface Result {
  status: Status;
  logic?: string;
  /** The engine that found the answer. */
  engine?: string;
  model?: Model;
  /**
   * A model with `intervals`, unless the option `infinite` has put it in `model`. A program that does not know that field
   * would take it for a finite model, so it stays apart, and `saturated` is set.
   */
  infiniteModel?: Model;
  /** The value of the goal in `model` or `infiniteModel`. */
  goalValue?: string;
  /** A first-order model exists, but `model` holds none: a complete calculus found no proof, or see `infiniteModel`. */
  saturated?: boolean;
  /** The infimum of the goal's value over the models of the premises. */
  degree?: string;
  /** Whether some model gives the goal exactly that degree. If so and the degree is below 1, `model` does. */
  degreeAttained?: boolean;
  /** What was proved about a degree that was not found exactly. */
  degreeBounds?: { lower: string; upper: string };
  /** The premises that a proof uses: TPTP names, or line numbers of native premises. */
  premises?: (string | number)[];
  /** The same premises one by one, also where several share a line or a name. */
  premisePlaces?: PremisePlace[];
  /** Set when no premise can be dropped from `premisePlaces`. */
  premisesMinimal?: boolean;
  /** A first-order refutation or saturation, as TSTP steps. */
  proof?: string;
  /** The text of the certificate, when one was asked for. */
  certificate?: string;
  /** What the `show` option asked for. */
  shown?: string;
  /** Why the problem is undecided, or why something that was asked for is missing. */
  reason?: string;
  /** Where the input may have meant something else than what was read. */
  warnings?: Warning[];
  error?: { message: string; file?: string; line?: number; column?: number };
  /** `seconds` of wall time, and counters of the engine. */
  stats?: { seconds: number } & Record<string, number>;
}

export function verdictStatus({ goal }: Problem, isTheorem: boolean): Status {
  if (isTheorem) return goal === undefined ? "Unsatisfiable" : "Theorem";
  return goal === undefined ? "Satisfiable" : "CounterSatisfiable";
}

export function addReason(result: Result, reason: string): void {
  result.reason = result.reason ? `${result.reason}; ${reason}` : reason;
}

export function isProved(status: Status): boolean {
  return status === "Theorem" || status === "Unsatisfiable";
}

export function isRefuted(status: Status): boolean {
  return status === "CounterSatisfiable" || status === "Satisfiable";
}

export function isUndecided(status: Status): boolean {
  return ["Timeout", "MemoryOut", "ResourceOut", "GaveUp", "User"].includes(status);
}

/** 0 decided, 1 undecided, 2 bad input or usage, 3 internal fault. */
export function exitCodeOf(status: Status): number {
  if (isProved(status) || isRefuted(status)) return 0;
  return isUndecided(status) ? 1 : status === "Error" ? 3 : 2;
}
