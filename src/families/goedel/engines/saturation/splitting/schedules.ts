import { Random } from "../../../../../base/random.js";
import { LiteralSelection } from "../strategy/settings.js";
import { UNFOLDING, type StrategyOptions } from "../strategy/strategies.js";

/** A strategy of a guide. */
export interface GuideOptions extends StrategyOptions {
  /** Takes only the premises that have no symbols but those of the goal and of the premises in focus. */
  readonly isConfined?: boolean;
}

const USUAL: GuideOptions = { selection: LiteralSelection.Sparing, defersGuards: true, weighsDistance: true };

const CLASSICAL: GuideOptions[] = [
  {},
  { precedence: UNFOLDING, filter: { tolerance: 1.2, depth: 2 } },
  { selection: LiteralSelection.Specific, defersGuards: false },
  { weighsDistance: false, filtersFully: true },
  { selection: LiteralSelection.Specific, precedence: UNFOLDING, filter: { tolerance: 2, depth: 3 } },
  { selection: LiteralSelection.Backward },
];

/** These follow a classical proof, whose premises are in focus. */
const THREE_VALUED: GuideOptions[] = [
  { isConfined: true },
  { filtersFully: true },
  { filter: { tolerance: 1, depth: 0 } },
  { isConfined: true, precedence: UNFOLDING, filtersFully: true },
];

const DRAWN_STRATEGIES = 6;
const DRAWN_SELECTIONS = [
  LiteralSelection.Sparing,
  LiteralSelection.Sparing,
  LiteralSelection.Sparing,
  LiteralSelection.Specific,
  LiteralSelection.Specific,
  LiteralSelection.Backward,
  LiteralSelection.None,
];

/** The strategies for a reading with so many values. Any seed but 0 draws them at random. */
export function guideSchedule(values: 2 | 3, seed: number): GuideOptions[] {
  if (seed === 0) return (values === 2 ? CLASSICAL : THREE_VALUED).map((options) => ({ ...USUAL, ...options }));
  const random = new Random(seed);
  return Array.from({ length: DRAWN_STRATEGIES }, (_, i) => drawn(random, i % 2 === 1, values === 3 && i % 3 === 0));
}

function drawn(random: Random, filters: boolean, isConfined: boolean): GuideOptions {
  const oneOf = <T>(...choices: T[]): T => random.pick(choices);
  return {
    selection: random.pick(DRAWN_SELECTIONS),
    defersGuards: oneOf(true, true, false),
    weighsDistance: oneOf(true, false),
    filtersFully: oneOf(true, false),
    ratio: oneOf([1, 2, 4], [1, 0, 10], [1, 5, 0], [1, 0, 2]),
    precedence: {
      by: oneOf("rarity", "arity"),
      names: oneOf("lowest", "mixed", "highest"),
      tiered: oneOf(true, false),
    },
    filter: filters ? { tolerance: oneOf(1, 1.2, 1.5, 2, 3), depth: oneOf(1, 2, 3, 4) } : undefined,
    isConfined,
  };
}
