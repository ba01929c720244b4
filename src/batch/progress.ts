import { SingleBar } from "cli-progress";
import { printable } from "./files.js";
import { isDecided, objectionTo, type LineSummary } from "./result-line.js";
import type { Observer } from "./run.js";
import { counted } from "./summary.js";

/** Tells of a run on stderr: with a bar on a terminal, and otherwise only what is out of the ordinary. */
export class Progress implements Observer {
  private bar?: SingleBar;
  private pass = { number: 1, total: 0, skipped: 0, ended: 0, decided: 0, started: 0 };

  constructor(private readonly stream: NodeJS.WriteStream) {
    // A run goes on when its terminal or the reader of its log has gone.
    stream.on("error", () => {});
  }

  passStarts(number: 1 | 2, total: number, skipped: number): void {
    this.stop();
    if (skipped > 0) this.say(`Resuming: ${skipped} of ${counted(total, "problem")} already done`);
    if (number === 2) this.say(`Second pass over ${counted(total, "undecided problem")}`);
    this.pass = { number, total, skipped, ended: 0, decided: 0, started: performance.now() };
    if (!this.stream.isTTY || skipped === total) return;
    const format = (): string => this.barText();
    // `linewrap` leaves the terminal's modes alone, so that even `kill -9` leaves it usable.
    this.bar = new SingleBar({ stream: this.stream, format, clearOnComplete: true, linewrap: true, fps: 5 });
    this.bar.start(total, skipped);
  }

  changed(problem: string): void {
    this.say(`${problem} has changed since its result was made: solving it again`);
  }

  ended(outcome: LineSummary): void {
    this.pass.ended++;
    if (isDecided(outcome.status)) this.pass.decided++;
    const objection = objectionTo(outcome);
    if (objection) this.say(`CONTRADICTION: ${outcome.problem}: ${objection}`);
    this.bar?.increment();
  }

  say(message: string): void {
    this.stream.write(`${this.bar ? "\r\x1b[K" : ""}${printable(message)}\n`);
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private barText(): string {
    const { total, skipped, ended, decided, started } = this.pass;
    const elapsed = (performance.now() - started) / 1000;
    // The mean of the whole pass: times are so uneven that the last few say little.
    const left = ended > 0 ? `about ${duration((elapsed / ended) * (total - skipped - ended))} left` : "estimating";
    const filled = Math.floor((20 * (skipped + ended)) / total);
    const bar = "█".repeat(filled).padEnd(20, "░");
    return `${bar} ${skipped + ended}/${total}, ${decided} decided, ${duration(elapsed)}, ${left}`;
  }
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
