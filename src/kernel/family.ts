import type { Budget } from "../base/budget.js";
import type { Stopped } from "../base/errors.js";
import type { Lazy } from "../base/lazy.js";
import type { Task } from "../base/task.js";
import type { Logic } from "../formula/logic.js";
import type { Problem } from "../formula/problem.js";
import type { Checker, Evidence } from "./certificate/checker.js";
import type { Answer, Engine, Outcome, RoundJob, Wants } from "./engine.js";
import type { Form, Section } from "./exhibit.js";
import type { Evaluation, Model } from "./model.js";
import type { Plan } from "./plan.js";

/** Logics that share their semantics, engines and checkers. Code outside a family's folder knows it only by this. */
export interface Family<L extends Logic = Logic> extends Questions<L> {
  /** Why the logic gives the problem no meaning, if it gives none. Nothing else is asked about such a problem. */
  refusal(problem: Problem<L>): string | undefined;
  /** Evaluates the problem exactly in a model, which may be any data from outside. */
  evaluate(problem: Problem<L>, model: Model, budget: Budget): Task<Evaluation>;
  /** By the kind that a certificate's header names. */
  readonly checkers: Readonly<Record<string, Lazy<Checker<L>>>>;
  readonly engines: Readonly<Record<string, Lazy<{ engine: Engine<L> }>>>;
  /** By the name that a forward engine gives to `Workers.run`. */
  readonly rounds?: Readonly<Record<string, Lazy<{ job: RoundJob<never, unknown> }>>>;
  plan(problem: Problem<L>, run: Run): Task<Plan<L>>;
  readonly view: View<L>;
}

/** How a family's evidence is put to people. */
export interface View<L extends Logic = Logic> {
  /** What a formula has when it holds, such as "the value 1". */
  readonly designated: string;
  /** The plain account of a model. It leaves nothing out, and has no final line break. */
  describeModel(problem: Problem<L>, model: Model, goalValue: string | undefined): string;
  /** The same line by line, for a model too large to lay out. */
  largeModelLines?(problem: Problem<L>, model: Model, goalValue: string | undefined): Iterable<string>;
  /** In place of both for a model with `intervals`. If the budget runs out, the account only has fewer remarks. */
  describeIntervals?(problem: Problem<L>, model: Model, goalValue: string | undefined, budget: Budget): Task<string>;
  /** What `--show` renders. */
  sections(problem: Problem<L>, findings: Findings, form: Form, run: Run): Task<Section[]>;
  /** What to try when the problem stays undecided. */
  easierQuestions?(problem: Problem<L>): string[];
}

export interface Findings {
  outcome: Outcome;
  /** The result's model, which may be a smaller one than the outcome's. */
  model?: Model;
  /** The positions of the premises that the result lists. */
  listed?: number[];
}

/** What can be asked beyond the verdict. Where a family leaves one out, asking for it is Inappropriate. */
export interface Questions<L extends Logic = Logic> {
  /** A smallest countermodel, given some countermodel; or why this problem has none. */
  least?(problem: Problem<L>, known: Model, run: Run): Task<{ model: Model; goalValue?: string } | { reason: string }>;
  /** It decides the problem too. At a limit it returns what has been proved so far. */
  degree?(problem: Problem<L>, run: Run): Task<Degree>;
  /** A TSTP derivation or saturation for a verdict whose engine wrote none, or why there is none. */
  tstp?(problem: Problem<L>, run: Run, isProved: boolean): Task<string | { reason: string }>;
  /** The problem in the language of one of the family's `targets`, line by line. */
  exportLines?(problem: Problem<L>, target: string, budget: Budget): Task<Iterable<string>>;

  // The rest only save time.
  /** The engine to prove a theorem again, if the winner wrote no refutation. The default is `auto`. */
  refutingEngine?(problem: Problem<L>): string;
  /** Prepares premises for many goals. Without this, each goal is decided afresh. */
  openPremises?(premises: Problem<L>, budget: Budget): Task<OpenPremises<L> | undefined>;
  /** Given a countermodel of all premises but one, finds further premises that every proof needs. */
  findNeeded?(problem: Problem<L>, model: Model, failing: number, needed: NeededPremises, budget: Budget): Task<void>;
}

export interface Degree {
  degree?: string;
  /** Absent when that stayed undecided. */
  degreeAttained?: boolean;
  /** Present exactly when `degree` is not. */
  degreeBounds?: { lower: string; upper: string };
  /** The countermodel with the least value of the goal that was found. */
  model?: Model;
  /** The verdict on the problem itself, with `model` if there is one. Absent if the search was stopped first. */
  answer?: Answer;
  /** The limit that ended the search, if one did. */
  stopped?: Stopped;
  /**
   * Evidence for the verdict and for as much of the rest as has some, given the proof if the problem is a theorem.
   * It `isComplete` if nothing had to be left out.
   */
  certify?(proof: Evidence | undefined): Task<{ evidence: Evidence; isComplete: boolean } | undefined>;
}

export interface OpenPremises<L extends Logic = Logic> {
  /** A checked answer for the premises with a goal. Undefined if the goal should go the usual way. */
  answer(problem: Problem<L>, run: Run): Task<Answer | undefined>;
}

/** A set of positions of premises. */
export interface NeededPremises {
  has(position: number): boolean;
  /** `model` builds a countermodel of the other premises. It may be called only during this call. */
  add(position: number, model?: () => Model): void;
}

/** How to decide a problem. */
export interface Run {
  readonly budget: Budget;
  /** `auto`, or the name of one engine. */
  readonly engine: string;
  readonly threads: number;
  readonly seed: number;
  readonly wants: Wants;
  /** Receives the counters of the engines on the calling thread, and in the end those of the winner. */
  readonly stats: Record<string, number>;
  /** Through this a family can have a problem decided in another family's logic, without importing that one. */
  familyOf(logic: Logic): Task<Family>;
}
