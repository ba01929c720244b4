import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Formulas, Kind, type Term } from "../../../../formula/formulas.js";
import type { Facts } from "./match-tables.js";
import type { Origin, Origins } from "./origins.js";
import type { Quantifier } from "./quantifiers.js";
import type { Schema } from "./triggers.js";
import type { Valuation } from "./valuation.js";

const USUAL_BODY = 200;
const NEW_TERM_COST = 0.5;
const OPEN_LEAF_COST = 0.25;
/** For an instance that no pattern suggested, or that seems to hold. */
const BLIND_COST = 3;
const OFF_GOAL_COST = 4;

/** A round takes the candidates that cost at most this much more than the best, as far as its room goes. */
export const COST_WINDOW = 2;

export interface Candidate {
  quantifier: Quantifier;
  terms: Term[];
  origin: Origin;
  /** The model cannot stay as it is once the instance is there. */
  isConflict: boolean;
  cost: number;
}

/** One round's search for instances that the ground model may violate. */
export class Candidates {
  readonly found: Candidate[] = [];
  /** False once a tuple of terms has been left untried. */
  isExhaustive = true;
  /** Numbers tuples of classes. Those numbered so far have been made or considered. */
  private readonly tuples = new Formulas();
  private readonly universe: Term[];
  private leastCost = Infinity;
  /** How many were found, counting those too costly to keep. */
  private count = 0;

  /** With `isFuzzy`, some terms of a class are not fully equal, so neither a class nor a forecast can be relied on. */
  constructor(
    private readonly valuation: Valuation,
    private readonly facts: Facts,
    private readonly isFuzzy: boolean,
    private readonly origins: Origins,
    private readonly budget: Budget,
  ) {
    const { terms } = facts.graph;
    this.universe = isFuzzy ? origins.oldestFirst(terms) : facts.universe();
  }

  /** `steps` bounds the rows tried for each trigger. A large body gets fewer, since each match evaluates it. */
  *gather(quantifier: Quantifier, schema: Schema, steps: number): Task<void> {
    const effort = steps / Math.max(1, schema.parts.length / USUAL_BODY);
    for (const { terms } of quantifier.instances) this.isNew(quantifier, terms);
    for (const trigger of schema.triggers) {
      yield* this.facts.match(schema, trigger, effort, (terms, origin) =>
        this.consider(quantifier, schema, terms, origin, 0),
      );
      if (this.budget.due(64)) yield;
    }
    yield* this.enumerate(quantifier, schema, effort + quantifier.instances.length);
  }

  /** Tries the tuples over the first term, then those over the first two, and so on. This is what makes the search fair. */
  private *enumerate(quantifier: Quantifier, schema: Schema, steps: number): Task<void> {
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
          this.consider(quantifier, schema, terms, this.origins.of(universe[newest]), BLIND_COST);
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

  private consider(quantifier: Quantifier, schema: Schema, terms: Term[], matched: Origin, penalty: number): void {
    if (!this.isNew(quantifier, terms)) return;
    const rank = this.valuation.ranks[quantifier.node];
    const { least, most, openLeaves, newTerms } = this.facts.forecast(schema, terms);
    const holds = quantifier.isUniversal ? least >= rank : most <= rank;
    if (holds && !this.isFuzzy) return;
    const isConflict = quantifier.isUniversal ? most < rank : least > rank;
    const generation = 1 + Math.max(matched.generation, this.origins.generationOf(quantifier.node));
    const fromGoal = matched.fromGoal || this.origins.isFromGoal(quantifier.node);
    const unknown = NEW_TERM_COST * Math.min(newTerms, 4) + OPEN_LEAF_COST * Math.min(openLeaves, 4);
    const cost =
      generation + (fromGoal ? 0 : OFF_GOAL_COST) + (isConflict ? 0 : unknown + (holds ? BLIND_COST : penalty));
    this.count++;
    if (!isConflict && cost > (this.leastCost = Math.min(this.leastCost, cost)) + COST_WINDOW) return;
    this.found.push({ quantifier, terms, origin: { generation, fromGoal }, isConflict, cost });
  }

  private isNew({ node }: Quantifier, terms: Term[]): boolean {
    const { graph } = this.facts;
    const before = this.tuples.count;
    this.tuples.make(
      Kind.Atom,
      node,
      this.isFuzzy ? terms : terms.map((term) => (graph.has(term) ? graph.find(term) : term)),
    );
    return this.tuples.count > before;
  }
}
