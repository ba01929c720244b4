import type { SolverSettings } from "../../../../solvers/sat/solver.js";

/**
 * How an entrant of a race departs from the default search, which balances proofs and models.
 *
 * - `models` spends most of its effort on local search, and rarely restarts.
 * - `recency` restarts often and decides the variables of the latest conflicts first, which finds other proofs.
 * - `lookahead` searches by lookahead in place of clause learning. It may give up.
 */
export type SearchStyle = "models" | "recency" | "lookahead";

export interface CdclSettings {
  readonly style?: Exclude<SearchStyle, "recency">;
}

export interface LayersSettings {
  readonly style?: SearchStyle;
  /** Starts at the last scale, the only one that can prove, and leaves the smaller ones to other entrants. */
  readonly lastScaleOnly?: boolean;
}

export function solverSettingsFor(style: SearchStyle | undefined, seed: number): SolverSettings {
  if (style === "models") return { seed: seed + 1, modes: "stable", walkShare: 3 };
  return style === "recency" ? { seed, modes: "focused", focusesByRecency: true } : { seed };
}
