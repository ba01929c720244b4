// Some engines can tell what share of their search is done. docs/internals/race.md has an example of what follows.

/** An engine gets its plain weight when the race has run for this fraction of the time that it still needs. */
const PATIENCE = 0.1;
const [MIN_BOOST, MAX_BOOST] = [0.05, 30];
/** How far an estimate may be too high. */
const MARGIN = 1.5;
/** About this much of the time spent went into code that was not compiled yet. */
const WARM_UP_MS = 300;

/**
 * The factor on the weight of an engine that has done a share of its work in `spent` milliseconds. The others in its lane
 * cannot tell when they will finish, so they get a short try first, and then it gets nearly all the time.
 */
export function boostFor(share: number, spent: number, raceAge: number, timeLeft: number): number {
  const warmTime = (spent * spent) / (spent + WARM_UP_MS);
  const needed = (warmTime * (1 - share)) / share;
  if (needed <= 0) return MAX_BOOST;
  if (needed > MARGIN * timeLeft) return MIN_BOOST;
  return Math.min(MAX_BOOST, Math.max(MIN_BOOST, (raceAge / (PATIENCE * needed)) ** 3));
}
