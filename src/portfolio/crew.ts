import { host } from "#host";
import { Commons } from "../base/commons.js";
import type { Workers } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { Board, Column } from "./board.js";
import { MEGABYTE } from "./memory.js";
import { poolWorkers } from "./pool.js";

/** The most that the commons may hold: a few regions, and for a certificate the derivations of what is shared. */
const COMMONS_BYTES = 64 * MEGABYTE;
const CERTIFYING_COMMONS_BYTES = 1024 * MEGABYTE;
/** Nor may they take more than this share of the memory limit, or of what is left of the address space. */
const COMMONS_SHARE = 1 / 4;

/** What a thread has in common with the others of its race. */
export interface Crew {
  readonly board: Board;
  commons(): Commons | undefined;
}

/** The crew of a new race. Most races end before anyone asks for the commons. */
export function newCrew({ threads, budget, wants }: Run): Crew {
  let made: { commons: Commons | undefined } | undefined;
  const size = (): number =>
    Math.min(
      wants.certificate ? CERTIFYING_COMMONS_BYTES : COMMONS_BYTES,
      COMMONS_SHARE * Math.min(budget.limits.memory, host.memory.reservable()),
    );
  return {
    board: Board.of(threads),
    commons: () => (made ??= { commons: Commons.upTo(size()) }).commons,
  };
}

/** The threads that the race can spare for the rounds of one lane's engines. Their number changes as it goes on. */
export function spareWorkers(board: Board, family: string, { budget }: Run): Workers {
  const pool = poolWorkers(board.threads - 1, family, budget);
  return {
    get count() {
      return Math.max(0, Math.min(pool.count, board.roomForJobs));
    },
    run<Input, Output>(round: string, input: Input): Promise<Output> {
      const output = pool.run<Input, Output>(round, input);
      const end = (): void => board.add(Column.RunningJobs, -1);
      board.add(Column.RunningJobs, 1);
      board.add(Column.SentJobs, 1);
      output.then(end, end);
      return output;
    },
  };
}
