import { Stopped, type StopStatus } from "../base/errors.js";

/** Competitions send SIGXCPU and SIGALRM at their limits. */
const STATUSES: Record<string, StopStatus> = {
  SIGINT: "User",
  SIGTERM: "User",
  SIGXCPU: "Timeout",
  SIGALRM: "Timeout",
};

export const STOP_SIGNALS = Object.keys(STATUSES) as NodeJS.Signals[];

/** Aborts when the process is told to stop, so that it can still print a status. */
export function signalOfProcess(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(STATUSES))
    process.on(name, () => controller.abort(new Stopped(status, name)));
  return controller.signal;
}
