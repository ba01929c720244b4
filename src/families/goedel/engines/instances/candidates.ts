import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Formulas, Kind, type Term } from "../../../../formula/formulas.js";
import type { MatchTables } from "./match-tables.js";
import type { TermOrigin, TermOrigins } from "./origins.js";
import type { QuantifierRecord } from "./quantifiers.js";
import type { MatchSchema } from "./triggers.js";
import type { GroundValuation } from "./valuation.js";

/** A body with more parts than this gets fewer matches, in proportion. */
const USUAL_BODY = 200;
const NEW_TERM_COST = 0.5;
const UNKNOWN_LEAF_COST = 0.25;
/** For an instance that no pattern suggested, or that seems to hold. */
const UNGUIDED_COST = 3;
const OFF_GOAL_COST = 4;

/** A round takes only candidates that cost at most this much more than the cheapest. */
export const COST_WINDOW = 2;

export interface CandidateInstance {
  quantifier: QuantifierRecord;
  terms: Term[];
  origin: TermOrigin;
  /** The ground model falsifies the instance, so adding it forces a new model. */
  isConflict: boolean;
  cost: number;
}

/**
 * One round's search for instances that the ground model may violate. Terms come from matching the triggers, and a few
 * from plain enumeration. An instance costs its generation, and more if it does not stem from the goal, makes new
 * terms, or has leaves of which the model says nothing.
 */
export class CandidateFinder {
  readonly found: CandidateInstance[] = [];
  /** False once a tuple of terms has been left untried. */
  isExhaustive = true;
  /** A set of the tuples that have been instantiated or considered, up to equal terms. Hash-consing does the lookup. */
  private readonly tuples = new Formulas();
  private readonly universe: Term[];
  private leastCost = Infinity;
  /** How many were found, counting those too costly to keep. */
  private count = 0;

  /**
   * `isFuzzy` says that some needed equation has a value below 1. Terms of one class may then behave differently, so
   * every term is tried, and an instance is kept even if it is estimated to hold.
   */
  constructor(
    private readonly valuation: GroundValuation,
    private readonly tables: MatchTables,
    private readonly isFuzzy: boolean,
    private readonly origins: TermOrigins,
    private readonly budget: Budget,
  ) {
    const { terms } = tables.closure;
    this.universe = isFuzzy ? origins.oldestFirst(terms) : tables.universe();
  }

  /** `steps` bounds the rows tried for each trigger. A large body gets fewer, since each match evaluates it. */
  *gather(quantifier: QuantifierRecord, schema: MatchSchema, steps: number): Task<void> {
    const effort = steps / Math.max(1, schema.parts.length / USUAL_BODY);
    for (const { terms } of quantifier.instances) this.isNew(quantifier, terms);
    for (const trigger of schema.triggers) {
      yield* this.tables.match(schema, trigger, effort, (terms, origin) =>
        this.consider(quantifier, schema, terms, origin, 0),
      );
      if (this.budget.due(64)) yield;
    }
    yield* this.enumerate(quantifier, schema, effort + quantifier.instances.length);
  }

  /**
   * Tries the tuples over the oldest term, then those over the two oldest, and so on, until two are candidates. Thus
   * every instance comes up in the end, even if no trigger matches it.
   */
  private *enumerate(quantifier: QuantifierRecord, schema: MatchSchema, steps: number): Task<void> {
    const { universe } = this;
    const enough = this.count + 2;
    const digits = schema.variables.map(() => 0);
    for (let newest = 0; newest < universe.length; newest++) {
      // `first` is the first place that holds the newest term.
      for (let first = 0; first < (newest === 0 ? 1 : digits.length); first++) {
        digits.fill(0)[first] = newest;
        for (let place = 0; place >= 0;) {
          if (steps-- <= 0 || this.count >= enough) {
            this.isExhaustive = false;
            return;
          }
          const terms = digits.map((digit) => universe[digit]);
          this.consider(quantifier, schema, terms, this.origins.of(universe[newest]), UNGUIDED_COST);
          if (this.budget.due(8 * digits.length)) yield;
          for (place = digits.length - 1; place >= 0; place--) {
            if (place === first) continue;
            if (++digits[place] < newest + Number(place > first)) break;
            digits[place] = 0;
          }
        }
      }
    }
  }

  private consider(
    quantifier: QuantifierRecord,
    schema: MatchSchema,
    terms: Term[],
    matched: TermOrigin,
    penalty: number,
  ): void {
    if (!this.isNew(quantifier, terms)) return;
    const rank = this.valuation.ranks[quantifier.node];
    const { least, most, unknownLeaves, newTerms } = this.tables.estimate(schema, terms);
    const holds = quantifier.isUniversal ? least >= rank : most <= rank;
    if (holds && !this.isFuzzy) return;
    const isConflict = quantifier.isUniversal ? most < rank : least > rank;
    const generation = 1 + Math.max(matched.generation, this.origins.generationOf(quantifier.node));
    const fromGoal = matched.fromGoal || this.origins.isFromGoal(quantifier.node);
    const unknown = NEW_TERM_COST * Math.min(newTerms, 4) + UNKNOWN_LEAF_COST * Math.min(unknownLeaves, 4);
    const cost =
      generation + (fromGoal ? 0 : OFF_GOAL_COST) + (isConflict ? 0 : unknown + (holds ? UNGUIDED_COST : penalty));
    this.count++;
    if (!isConflict && cost > (this.leastCost = Math.min(this.leastCost, cost)) + COST_WINDOW) return;
    this.found.push({ quantifier, terms, origin: { generation, fromGoal }, isConflict, cost });
  }

  private isNew({ node }: QuantifierRecord, terms: Term[]): boolean {
    const { closure } = this.tables;
    const before = this.tuples.count;
    this.tuples.make(
      Kind.Atom,
      node,
      this.isFuzzy ? terms : terms.map((term) => (closure.has(term) ? closure.find(term) : term)),
    );
    return this.tuples.count > before;
  }
}
