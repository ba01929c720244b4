import type { Task } from "../base/task.js";
import type { Logic } from "../formula/logic.js";
import type { Problem } from "../formula/problem.js";
import type { Answer } from "./engine.js";

/** What `auto` does with a problem: a family's shortcut has settled it, or its engines race. */
export type Plan<L extends Logic = Logic> = { kind: "settled"; answer: Answer } | Race<L>;

export interface Race<L extends Logic = Logic> {
  kind: "race";
  /** The user's problem, or an easier one with the same verdict. */
  problem: Problem<L>;
  lanes: Lanes;
  /**
   * Lanes that the race can do without, the most useful first. Each runs only on a thread of its own, once the problem
   * has proved hard, and while memory is plentiful.
   */
  furtherLanes?: Lanes;
  /** Turns the winner's answer into one to the user's problem. A model that it returns is evaluated again. */
  conclude?(answer: Answer): Task<Answer>;
}

/** An engine in a race. It is plain data, since it crosses threads. */
export interface Entrant<Settings = unknown> {
  engine: string;
  settings?: Settings;
  /** Its share of its lane's time, relative to the others there. */
  weight: number;
  /** Added to the seed of the run, so that copies of one engine search differently. */
  seed?: number;
  /**
   * The team is the entrants that divide one search among themselves, and report the progress of all. A reserve starts
   * only when that progress promises an answer soon.
   */
  team?: "member" | "reserve";
  /** With a forecast, it gets its plain weight when the race has run for this fraction of the time that it still needs. */
  patience?: number;
  /**
   * For an entrant that wins early or hardly ever. Once this counter of its `stats` has passed this count, it is losing, and
   * keeps only a small part of its weight.
   */
  losesAfter?: { counter: string; count: number };
  /** For the first entrant. While this counter of its `stats` is 0, one linear pass may yet do, and it stays alone longer. */
  searchCounter?: string;
  /** It starts only when the race is so many milliseconds old, or its thread has nobody else. Easy problems never load it. */
  startsAfter?: number;
  /** It starts only when another entrant on its thread is losing. */
  isSubstitute?: boolean;
  /** Where lanes are merged: the one that it came from. */
  lane?: number;
}

/**
 * Lists of entrants, the most promising first. Each lane gets a thread, where its entrants take turns; with fewer threads
 * than lanes, lanes are merged. The first lane runs on the calling thread and starts alone.
 */
export type Lanes = Entrant[][];
