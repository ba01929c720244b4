import { randomBytes, randomInt } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { now } from "../base/budget.js";
import { codeOf } from "../host/node/file-faults.js";
import { systemPath } from "../host/node/paths.js";
import { fileFault, onFile } from "./files.js";
import { statusOfProcess } from "./processes.js";
import { sha256Of } from "./result-line.js";

const HEARTBEAT_MS = 1000;
/** A claim from another machine is dead after this long without a heartbeat. */
const SILENCE_MS = 15_000;
const ATTEMPTS = 4;

/**
 * Keeps a second writer off a file, also on a shared file system, and does not outlive `kill -9`.
 *
 * A writer puts an empty claim into the folder FILE.lock and then looks at the other claims. It goes on only if all
 * are dead. Of two writers at least one sees the other, and nobody ever removes a live claim, so there is no race.
 */
export class Lock {
  private lastBeat = Date.now();
  private readonly heart = setInterval(() => this.beat(), HEARTBEAT_MS).unref();

  private constructor(
    private readonly file: string,
    private readonly claim: string,
  ) {}

  static async take(file: string, silenceMs = SILENCE_MS): Promise<Lock> {
    const folder = `${file}.lock`;
    const name = [machineName(), process.pid, startOf(process.pid), randomBytes(4).toString("hex")].join("-");
    for (let attempt = 1; ; attempt++) {
      onFile(file, "lock", () => makeClaim(folder, name));
      const lock = new Lock(file, join(folder, name));
      const rival = await liveRival(folder, name, silenceMs);
      if (!rival) return lock;
      lock.release();
      // Two writers that start together both step back; after a random pause one of them gets through.
      if (attempt === ATTEMPTS) throw fileFault(file, `${rival} is already writing to it`, "UsageError");
      await sleep(randomInt(10, 80));
    }
  }

  /** Call before a write: while this process was suspended, another machine may have taken its claim for dead. */
  confirm(): void {
    // The date counts here, since the monotonic clock stands still while the machine sleeps.
    if (Math.abs(Date.now() - this.lastBeat) > 2 * HEARTBEAT_MS && !this.beat()) {
      throw fileFault(this.file, "another writer has taken over its lock", "UsageError");
    }
  }

  release(): void {
    clearInterval(this.heart);
    attempted(() => fs.rmSync(systemPath(this.claim)));
    attempted(() => fs.rmdirSync(systemPath(`${this.file}.lock`)));
  }

  private beat(): boolean {
    const time = new Date();
    try {
      fs.utimesSync(systemPath(this.claim), time, time);
      this.lastBeat = time.getTime();
      return true;
    } catch {
      return false;
    }
  }
}

function makeClaim(folder: string, name: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      fs.mkdirSync(systemPath(folder), { recursive: true });
      return fs.writeFileSync(systemPath(join(folder, name)), "");
    } catch (error) {
      // A writer that leaves removes the folder, perhaps between our two steps.
      if (codeOf(error) !== "ENOENT" || attempt === ATTEMPTS) throw error;
    }
  }
}

async function liveRival(folder: string, own: string, silenceMs: number): Promise<string | undefined> {
  for (const name of fs.readdirSync(systemPath(folder))) {
    const [, machine, pid, start] = /^(\w+)-(\d+)-(\d+)-\w+$/.exec(name) ?? [];
    if (name === own || !machine) continue;
    if (machine === machineName()) {
      if (isRunning(Number(pid), start)) return `process ${pid}`;
    } else if (await beats(join(folder, name), silenceMs)) return `process ${pid} on another machine`;
    attempted(() => fs.rmSync(systemPath(join(folder, name))));
  }
  return undefined;
}

/** Watches for a change, since the clocks of two machines need not agree. */
async function beats(claim: string, silenceMs: number): Promise<boolean> {
  const first = touchedAt(claim);
  for (const end = now() + silenceMs; now() < end;) {
    await sleep(100);
    const latest = touchedAt(claim);
    if (latest === undefined) return false;
    if (latest !== first) return true;
  }
  return false;
}

function touchedAt(claim: string): number | undefined {
  return attempted(() => {
    // Opening a file makes NFS refresh its cached times.
    fs.closeSync(fs.openSync(systemPath(claim), "r"));
    return fs.statSync(systemPath(claim)).mtimeMs;
  });
}

/** Names the space in which a process id means something: containers share a host but not their ids. */
function machineName(): string {
  return sha256Of(`${hostname()} ${attempted(() => fs.readlinkSync("/proc/self/ns/pid"))}`).slice(0, 12);
}

/** When a process started, which tells it from a later one with its id; "0" where the system does not say. */
function startOf(pid: number): string {
  const status = statusOfProcess(pid);
  if (!status) return "0";
  return status.state === "Z" ? "ended" : status.start;
}

function isRunning(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) !== "EPERM") return false;
  }
  return [start, "0"].includes(startOf(pid));
}

function attempted<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}
