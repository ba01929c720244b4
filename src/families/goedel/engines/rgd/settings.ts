/** When a round is large enough to share among threads. Only `parents` can affect the result. */
export interface SharingThresholds {
  /** A rank of this many sequents, and every later one, may be shared. The dives then wait for the end of each round. */
  parents: number;
  /** The time in all scans, in ms, that makes starting the workers worth its cost. */
  startAfter: number;
  /** The time in one scan, in ms, after which the workers join it. */
  joinAfter: number;
  /** If a few parents have this many successors, their work is divided further, into cubes (see `FrontierScan`). */
  cubeAfter: number;
}

export interface RgdSettings {
  /** The first countermodel is the answer, whether or not it has the fewest worlds. */
  takesAnyModel?: boolean;
  /** Runs one of the two searches alone. */
  only?: "ranks" | "dives";
  sharing?: SharingThresholds;
}
