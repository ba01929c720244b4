import { Random } from "../../../../../base/random.js";
import { LiteralSelection } from "../strategy/settings.js";
import { UNFOLDING, type StrategyOptions } from "../strategy/strategies.js";

/** A strategy of a guide. */
export interface GuideOptions extends StrategyOptions {
  /** Takes only the premises that have no symbols but those of the goal and of the premises in focus. */
  readonly isConfined?: boolean;
  /** Clauses are split unless this is false. */
  readonly splits?: boolean;
}

const USUAL: GuideOptions = {
  selection: LiteralSelection.Sparing,
  defersGuards: true,
  selectsBound: true,
  weighsDistance: true,
};
const EAGER: GuideOptions = { selection: LiteralSelection.Specific, ratio: [1, 1, 1] };
const FROM_GOAL: GuideOptions = { ...EAGER, usesSetOfSupport: true, defersGuards: false };
const TIERED = { by: "rarity", names: "mixed", tiered: true } as const;

// Each proves problems at once that the others do not prove at all, so many short runs beat one long run.
const CLASSICAL: GuideOptions[] = [
  {},
  { precedence: UNFOLDING, filter: { tolerance: 1.2, depth: 2 }, selectsBound: false },
  { ...EAGER, precedence: TIERED, weighsDistance: false },
  { ...FROM_GOAL, filtersFully: true },
  { ...EAGER, filter: { tolerance: 3, depth: 6 } },
  { precedence: TIERED, filter: { tolerance: 1.5, depth: 4 }, ratio: [1, 0, 3], filtersFully: true, splits: false },
  { ...FROM_GOAL, ratio: [1, 0, 10], weighsDistance: false, splits: false },
  { selection: LiteralSelection.Specific, defersGuards: false, selectsBound: false },
];

/** These follow a classical proof, whose premises are in focus. */
const THREE_VALUED: GuideOptions[] = [
  { isConfined: true, selectsBound: false },
  { filtersFully: true, selectsBound: false },
  { filter: { tolerance: 1, depth: 0 } },
  { isConfined: true, precedence: UNFOLDING, filtersFully: true },
  { ...EAGER, isConfined: true },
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
  const usesSetOfSupport = random.below(4) === 0;
  return {
    usesSetOfSupport,
    splits: oneOf(true, true, false),
    selectsBound: oneOf(true, true, false),
    selection: usesSetOfSupport ? LiteralSelection.Specific : random.pick(DRAWN_SELECTIONS),
    defersGuards: oneOf(true, true, false),
    weighsDistance: oneOf(true, false),
    filtersFully: oneOf(true, false),
    ratio: oneOf([1, 2, 4], [1, 0, 10], [1, 1, 1], [1, 0, 2]),
    precedence: {
      by: oneOf("rarity", "arity"),
      names: oneOf("lowest", "mixed", "highest"),
      tiered: oneOf(true, false),
    },
    filter: filters ? { tolerance: oneOf(1, 1.2, 1.5, 2, 3), depth: oneOf(2, 3, 4, 6) } : undefined,
    isConfined,
  };
}
