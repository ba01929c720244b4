import type { Int } from "../../compiled/int.js";

const FIRST_MODE_CONFLICTS = 1000;
const STABLE_RESTART_UNIT = 512;
const RESTART_MARGIN = 1.1;

/** @script */
export type SearchModes = "both" | "focused" | "stable";

/**
 * Says when to restart, and alternates two modes with equal effort. The focused mode restarts whenever recent learned
 * clauses have more glue than usual, which finds short proofs. The stable mode restarts rarely, at intervals that
 * follow the Luby sequence 1, 1, 2, 1, 1, 2, 4, …, which finds models.
 */
export class Restarts {
  stable: boolean;
  private conflicts = 0;
  private sinceRestart = 0;
  private recentGlue = 0;
  private usualGlue = 0;
  private lubyIndex: Int = 1;
  private lubyFactor: Int = 1;
  private switches: Int = 0;
  private modeTicks = 0;
  private modeEnd = Infinity;
  private readonly alternates: boolean;

  constructor(modes: SearchModes) {
    this.alternates = modes === "both";
    this.stable = modes === "stable";
  }

  noteConflict(glue: Int): void {
    this.conflicts++;
    this.sinceRestart++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, 32);
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, 8192);
  }

  isDue(minConflicts: number): boolean {
    if (this.sinceRestart < minConflicts) return false;
    if (this.stable) return this.sinceRestart >= STABLE_RESTART_UNIT * this.lubyFactor;
    return this.sinceRestart >= 2 && this.recentGlue > RESTART_MARGIN * this.usualGlue;
  }

  noteRestart(): void {
    this.sinceRestart = 0;
    if (!this.stable) return;
    if ((this.lubyIndex & -this.lubyIndex) !== this.lubyFactor) this.lubyFactor *= 2;
    else {
      this.lubyIndex++;
      this.lubyFactor = 1;
    }
  }

  /** Changes the mode if its time is up, and says whether it did. */
  switchMode(ticks: number): boolean {
    if (!this.alternates) return false;
    if (this.switches === 0 ? this.conflicts < FIRST_MODE_CONFLICTS : ticks < this.modeEnd) return false;
    if (this.switches === 0) this.modeTicks = ticks;
    const round = 1 + (++this.switches >> 1);
    this.modeEnd = ticks + this.modeTicks * round * round;
    this.stable = !this.stable;
    this.sinceRestart = 0;
    this.lubyIndex = this.lubyFactor = 1;
    return true;
  }
}
