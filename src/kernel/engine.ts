import type { Budget } from "../base/budget.js";
import type { Commons } from "../base/commons.js";
import type { Task } from "../base/task.js";
import type { Logic } from "../formula/logic.js";
import type { Problem } from "../formula/problem.js";
import type { Evidence } from "./certificate/checker.js";
import type { Exhibit } from "./exhibit.js";
import type { Model } from "./model.js";

/** A way to decide problems. It does no I/O and keeps no state between searches. */
export interface Engine<L extends Logic = Logic, Settings = unknown> {
  /** Why the problem is outside this engine's fragment, or undefined if it is inside. */
  refusal(problem: Problem<L>): string | undefined;
  search(problem: Problem<L>, context: Context<Settings>): Task<Outcome>;
}

export interface Context<Settings = unknown> {
  readonly budget: Budget;
  readonly seed: number;
  /** Other engines share the thread and the memory. Otherwise the user asked for this one, which should do its best alone. */
  readonly isRacing?: boolean;
  /** What the plan chose for this entrant. Without them the engine uses its defaults. */
  readonly settings?: Settings;
  readonly wants: Wants;
  /** Absent when the engine has only the calling thread. */
  readonly workers?: Workers;
  /** In a race on several threads: the memory in which copies of a search meet, if the host has it. */
  readonly commons?: () => Commons | undefined;
  /** Counters for the result's `stats` and for progress reports. Keep them current. */
  readonly stats: Record<string, number>;
  /** In a race: takes an estimate of the share of the search that is done, from an engine that has one. */
  readonly onProgress?: (share: number) => void;
}

/** Evidence costs time, so an engine gathers only what is asked for. */
export interface Wants {
  /** `refutation` and `premises`. */
  readonly certificate?: boolean;
  /** `tstp`. */
  readonly tstp?: boolean;
  /** `exhibit`. */
  readonly exhibit?: boolean;
}

/** Worker threads for the rounds of a forward engine. They start at the first call, which costs about 50 ms. */
export interface Workers {
  /**
   * How many jobs run at once beside the calling thread, which should take a share of each round itself. In a race it
   * changes over time, and is often 0.
   */
  readonly count: number;
  /** Runs the `job` export of the engine's round module on a worker. Input and output are cloned, shared buffers are not. */
  run<Input, Output>(round: string, input: Input): Promise<Output>;
}

/** What a round module exports as `job`. The budget carries the request's limits. */
export type RoundJob<Input, Output> = (input: Input, budget: Budget) => Output;

/** The body of a theorem's certificate. */
export type Refutation = Evidence;

/** Plain data, since it crosses threads. It names no formula by its index. */
export type Outcome = Proved | Refuted | Saturated | GaveUp;

/** No countermodel exists. */
export interface Proved {
  verdict: "proved";
  /** If it is wanted and missing, the portfolio has another engine supply it. */
  refutation?: Refutation;
  /** Positions of the premises that the proof uses, ascending. */
  premises?: number[];
  /** TSTP steps, for between the SZS output lines. */
  tstp?: string;
  exhibit?: Exhibit;
}

/** The portfolio evaluates the model before it leaves. */
export interface Refuted {
  verdict: "model";
  model: Model;
  exhibit?: Exhibit;
}

/** A complete first-order calculus ran dry on all of the problem's clauses. */
export interface Saturated {
  verdict: "saturated";
  /** The body of its certificate, if one is wanted and can be written. */
  evidence?: Evidence;
  tstp?: string;
}

export interface GaveUp {
  verdict: "gaveUp";
  reason: string;
}

export interface Answer {
  engine: string;
  outcome: Outcome;
  /** The value of the goal in the outcome's model. */
  goalValue?: string;
}
