const FIRST_MODE_CONFLICTS = 1000;
const STABLE_RESTART_UNIT = 512;
const RESTART_MARGIN = 1.1;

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
  private lubyIndex = 1;
  private lubyFactor = 1;
  private switches = 0;
  private modeTicks = 0;
  private modeEnd = Infinity;

  constructor(private readonly modes: SearchModes) {
    this.stable = modes === "stable";
  }

  noteConflict(glue: number): void {
    this.conflicts++;
    this.sinceRestart++;
    this.recentGlue += (glue - this.recentGlue) / Math.min(this.conflicts, 32);
    this.usualGlue += (glue - this.usualGlue) / Math.min(this.conflicts, 8192);
  }

  get isDue(): boolean {
    if (this.stable) return this.sinceRestart >= STABLE_RESTART_UNIT * this.lubyFactor;
    return this.sinceRestart >= 2 && this.recentGlue > RESTART_MARGIN * this.usualGlue;
  }

  noteRestart(): void {
    this.sinceRestart = 0;
    if (!this.stable) return;
    if ((this.lubyIndex & -this.lubyIndex) !== this.lubyFactor) this.lubyFactor *= 2;
    else [this.lubyIndex, this.lubyFactor] = [this.lubyIndex + 1, 1];
  }

  /** Changes the mode if its time is up, and says whether it did. */
  switchMode(ticks: number): boolean {
    if (this.modes !== "both") return false;
    if (this.switches === 0 ? this.conflicts < FIRST_MODE_CONFLICTS : ticks < this.modeEnd) return false;
    if (this.switches === 0) this.modeTicks = ticks;
    this.modeEnd = ticks + this.modeTicks * (1 + (++this.switches >> 1)) ** 2;
    this.stable = !this.stable;
    this.sinceRestart = 0;
    this.lubyIndex = this.lubyFactor = 1;
    return true;
  }
}
