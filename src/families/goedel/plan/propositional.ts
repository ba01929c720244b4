import { Feature } from "../../../formula/connectives.js";
import { featuresOf } from "../../../formula/problem.js";
import type { Entrant, Race } from "../../../kernel/plan.js";
import type { CdclSettings, LayersSettings } from "../engines/propositional/settings.js";
import type { GoedelProblem } from "../problem.js";
import { worldBound } from "../semantics/world-bound.js";
import { reseeded } from "./further-lanes.js";

/** If this many worlds are enough for a countermodel, the problem is close to plain SAT. */
const FEW_WORLDS = 2;
/** Up to this many worlds, `layers` still propagates better than `cdcl`. */
const SOME_WORLDS = 6;
/** Up to this many worlds and this many variables, the last scale of `layers` is worth a try from the start. */
const MANY_WORLDS = 32;
const LAST_SCALE_VARIABLES = 300_000;
/** The same limit where the last scale has all values of a finite logic. */
const CRAMPED_VARIABLES = 1_000_000;
/** Up to this many subformulas, computing the bound on the worlds costs more than it saves. */
const SMALL_PROBLEM = 100;
/** Above this many subformulas, lookahead has no hope of finishing. */
const LOOKAHEAD_NODES = 12_000;
/** When lookahead joins the favourite. It is slow to take that one's time, which is likelier to be well spent. */
const SCOUT_MS = 120;
const SCOUT_PATIENCE = 0.3;
/** An outsider that has met this many conflicts is unlikely to win. */
const OUTSIDER_CONFLICTS = 2500;
/** With this many threads, the outsiders keep their time however long they search. */
const AMPLE_THREADS = 4;
/** No further lane has this seed. */
const SUBSTITUTE_SEED = 1000;

/** The entrants for a propositional problem. */
interface Field {
  /** The likeliest winner. */
  favourite: Entrant;
  /** Other styles and scales that may win at any time. */
  rivals: Entrant[];
  /** Encodings that suit the problem less. Where one wins, it mostly has a short proof or an easy model. */
  outsiders: Entrant[];
  lookahead?: Entrant;
}

/**
 * The favourite gets the first lane, and the others share the second, where a copy of the favourite takes over from an
 * outsider that is losing. Each further lane has a copy of the favourite or of a rival. Copies differ in their seeds and
 * share clauses.
 */
export function propositionalLanes(problem: GoedelProblem, threads: number): Pick<Race, "lanes" | "furtherLanes"> {
  const { favourite, rivals, outsiders, lookahead } = fieldFor(problem);
  const { count } = problem.formulas;
  const fits = count > SMALL_PROBLEM && count <= LOOKAHEAD_NODES;
  const [first, later] = lookahead && fits ? lookaheadTeam(lookahead, threads) : [[], []];
  const losesAfter = threads < AMPLE_THREADS ? { counter: "conflicts", count: OUTSIDER_CONFLICTS } : undefined;
  const substitute = { ...favourite, weight: rivals[0].weight / 2, seed: SUBSTITUTE_SEED, isSubstitute: true };
  const copies = reseeded(
    rivals.flatMap((rival) => [favourite, rival]),
    threads - 2,
  );
  return {
    lanes: [
      [{ ...favourite, searchCounter: "conflicts" }, ...first],
      [...outsiders.map((outsider) => ({ ...outsider, losesAfter })), ...rivals, ...later, substitute],
    ],
    furtherLanes: copies.map((lane) => [...lane, ...later.map((entrant) => ({ ...entrant, weight: 1 }))]),
  };
}

/**
 * Lookahead's entrants for the first lane, and for each later one. It first tries the problem on the calling thread, where
 * the code that translates it is warm, and the other threads join in if its forecast is good.
 */
function lookaheadTeam(lookahead: Entrant, threads: number): [Entrant[], Entrant[]] {
  if (threads === 1) return [[], [lookahead]];
  const scout = { ...lookahead, weight: 1, startsAfter: SCOUT_MS, patience: SCOUT_PATIENCE };
  return [[{ ...scout, team: "member" }], [{ ...lookahead, team: "reserve" }]];
}

/** `cdcl` wins where countermodels need many truth values, and `layers` where a few worlds are enough. */
function fieldFor(problem: GoedelProblem): Field {
  const { count } = problem.formulas;
  const isBounded = count > SMALL_PROBLEM && !(featuresOf(problem) & (Feature.Constant | Feature.Inv));
  const worlds = Math.min(problem.logic.values - 1, isBounded ? worldBound(problem) : Infinity);
  if (worlds <= FEW_WORLDS) {
    // With one world the problem is plain SAT, so `cdcl` gets a smaller share.
    const unit = worlds === 1 ? 3 : 1;
    return {
      favourite: layers(),
      rivals: [layers({ style: "models" }, 2 * unit), layers({ style: "recency", lastScaleOnly: true }, unit)],
      outsiders: [cdcl()],
      lookahead: layers({ style: "lookahead", lastScaleOnly: true }, 2 * unit),
    };
  }
  const isLastAffordable = isBounded && worlds <= MANY_WORLDS && worlds * count <= LAST_SCALE_VARIABLES;
  if (worlds <= SOME_WORLDS && count > SMALL_PROBLEM) {
    if (!isLastAffordable) return { favourite: layers(), rivals: [cdcl()], outsiders: [cdcl({ style: "models" })] };
    return {
      favourite: layers({ lastScaleOnly: true }),
      rivals: [layers({ style: "models" })],
      outsiders: [cdcl(), cdcl({ style: "models" })],
      lookahead: layers({ style: "lookahead", lastScaleOnly: true }),
    };
  }
  // Where the logic's values may be too few, `layers` propagates bounds on them, which `cdcl` only checks.
  const isCramped = count > SMALL_PROBLEM && worlds === problem.logic.values - 1 && worlds * count <= CRAMPED_VARIABLES;
  if (isCramped && worlds <= MANY_WORLDS) {
    return {
      favourite: layers({ lastScaleOnly: true }),
      rivals: [cdcl({ style: "models" }), cdcl()],
      outsiders: isBounded ? [layers()] : [],
    };
  }
  const lastWeight = problem.logic.values === Infinity ? 2 : 6;
  const last = isLastAffordable || isCramped ? [layers({ lastScaleOnly: true }, lastWeight)] : [];
  return {
    favourite: cdcl(),
    rivals: [cdcl({ style: "models" }), ...last],
    outsiders: [layers()],
    lookahead: cdcl({ style: "lookahead" }),
  };
}

function layers(settings?: LayersSettings, weight = 1): Entrant<LayersSettings> {
  return { engine: "layers", settings, weight };
}

function cdcl(settings?: CdclSettings): Entrant<CdclSettings> {
  return { engine: "cdcl", settings, weight: 1 };
}
