// Some engines can tell what share of their search is done. docs/internals/race.md has an example of what follows.

/** By default, an engine gets its plain weight when the race has run for this fraction of the time that it still needs. */
const PATIENCE = 0.1;
const [MIN_BOOST, MAX_BOOST] = [0.05, 30];
/** How far an estimate may be too high. */
const MARGIN = 1.5;
/** About this much of the time spent went into code that was not compiled yet. */
const WARM_UP_MS = 300;
/** Before so much time is spent, a forecast is far too hopeful. */
const FIRST_FORECAST_MS = 100;

export interface Forecast {
  /** The share of the search that is done, and the milliseconds that this took on all threads together. */
  share: number;
  spent: number;
  /** How many threads could work on it. */
  threads: number;
  raceAge: number;
  timeLeft: number;
}

/**
 * The factor on the weight of an engine with this forecast. The others in its lane cannot tell when they will finish, so
 * they get a short try first, and then it gets nearly all the time.
 */
export function boostFor({ share, spent, threads, raceAge, timeLeft }: Forecast, patience = PATIENCE): number {
  const warmTime = (spent * spent) / (spent + WARM_UP_MS);
  const needed = (warmTime * (1 - share)) / share;
  if (needed <= 0) return MAX_BOOST;
  // The other threads join late, so each counts half.
  if (needed > (MARGIN * timeLeft * (1 + threads)) / 2) return MIN_BOOST;
  return Math.min(MAX_BOOST, Math.max(MIN_BOOST, (raceAge / (patience * needed)) ** 3));
}

/** A reserve must first translate the problem and compile its code, so an early forecast is not enough. */
export function callsForReserves(forecast: Forecast): boolean {
  return forecast.spent > FIRST_FORECAST_MS && boostFor(forecast) >= 1;
}
