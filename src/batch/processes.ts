// What Linux tells of processes. Other systems have no /proc, and tell nothing.
import { readdirSync, readFileSync } from "node:fs";

/** The unit of times in /proc, on every architecture that Node runs on. */
const TICKS_PER_SECOND = 100;

export interface ProcessStatus {
  pid: number;
  /** One letter. */
  state: string;
  /** When it started. */
  start: string;
  session: number;
  /** Its own, and that of its children that have ended. */
  cpuSeconds: number;
  endedChildrenSeconds: number;
}

export function statusOfProcess(pid: number | undefined): ProcessStatus | undefined {
  const fields = procText(pid, "stat")
    ?.replace(/^.*\) /s, "")
    .split(" ");
  if (!fields || pid === undefined) return undefined;
  const secondsAt = (user: number): number => (Number(fields[user]) + Number(fields[user + 1])) / TICKS_PER_SECOND;
  return {
    pid,
    state: fields[0],
    start: fields[19],
    session: Number(fields[3]),
    cpuSeconds: secondsAt(11) + secondsAt(13),
    endedChildrenSeconds: secondsAt(13),
  };
}

/** The CPU time of this process's children that have ended, or NaN. */
export function endedChildrenSeconds(): number {
  return statusOfProcess(process.pid)?.endedChildrenSeconds ?? NaN;
}

export function residentBytes(pid: number): number {
  return 1024 * Number(/^VmRSS:\s*(\d+)/m.exec(procText(pid, "status") ?? "")?.[1] ?? 0);
}

/** The processes of the session that `leader` began, without the leader. */
export function sessionOf(leader: number): ProcessStatus[] {
  const ids = statusOfProcess(process.pid) ? readdirSync("/proc").map(Number).filter(Number.isInteger) : [];
  return ids
    .flatMap((pid) => statusOfProcess(pid) ?? [])
    .filter(({ pid, session }) => session === leader && pid !== leader);
}

/** Kills those processes, and any that they start meanwhile. */
export function killSession(leader: number): void {
  const killed = new Set<number>();
  for (let known = -1; known < killed.size;) {
    known = killed.size;
    for (const { pid } of sessionOf(leader)) {
      if (!killed.has(pid)) killQuietly(pid);
      killed.add(pid);
    }
  }
}

/** A negative id names a group of processes. */
export function killQuietly(pid: number): void {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

function procText(pid: number | undefined, file: string): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return undefined;
  }
}
