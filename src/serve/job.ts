import { logicNameIn } from "../library/logic.js";
import type { Options } from "../library/options.js";
import type { Result, Status } from "../library/result.js";
import type { CodecName, Encoded } from "./codec.js";

export const PROGRESS_MS = 100;

/** All that a worker needs to open a theory, so that any worker can answer any of its goals. */
export interface TheorySource {
  id: number;
  /** A large text is UTF-8 in shared memory, which costs nothing to send again. */
  premises: string | Uint8Array;
  options: Options;
  /** The logic's file as it was when the theory was opened. */
  logicText?: string;
}

export type Work =
  | { kind: "prove"; problem: string }
  | { kind: "check"; problem: string; certificate: string }
  | { kind: "open"; theory: TheorySource }
  | { kind: "ask"; theory: TheorySource; goal: string };

export interface Job {
  work: Work;
  options: Options;
  /** The text of the default logic's file, which need not lie under an include root. */
  logicText?: string;
  /** On the clock of `now()`: time spent waiting counts. */
  deadline: number;
  wantsProgress: boolean;
}

export interface WorkerSetup {
  codec: CodecName;
  includeRoots: readonly string[];
  /** Set by the daemon's thread to interrupt the running job. */
  stop: Int32Array;
  /** Set by the daemon's thread when others wait: the running job is to stop once it has had its trial. */
  hurry: Int32Array;
}

/** Small jobs travel in groups, which spreads the cost of a message between threads. */
export interface Shipment {
  jobs: Job[];
  /** Theories to drop first. */
  forget: number[];
  trialMs: number;
}

export interface Done {
  encoded: Encoded;
  /** Absent for a theory that was opened and for a rejected certificate. */
  status?: Status;
}

export interface Receipt {
  /** For the first few jobs. A worker hands back the rest once it has used its slice. */
  done: Done[];
  /** The job after those was interrupted, and what it had found is dropped. */
  interrupted: boolean;
  /** Theories that the worker now holds, and did not before. */
  opened: number[];
  /** What the worker's heap has grown to, if it worked long enough for that to matter. */
  bytes: number;
}

export interface ProgressNote {
  /** The job's position in its shipment. */
  position: number;
  stats: Record<string, number>;
}

/** What a request gets in place of its worker's answer, in the shape that its method returns. */
export function substituteFor({ work, options }: Job, result: Result, seconds: number): object {
  const { status, error } = result;
  if (work.kind === "check") {
    return { accepted: false, status, reason: error?.message ?? `the check was stopped: ${status}`, error };
  }
  const logic = logicNameIn("theory" in work ? work.theory.options : options);
  return error ? result : { ...result, ...(logic && { logic }), stats: { seconds } };
}
