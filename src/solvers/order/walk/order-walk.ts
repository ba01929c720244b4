import type { Random } from "../../../base/random.js";
import type { Int } from "../../compiled/int.js";
import type { Literal } from "../../sat/core/arena.js";
import type { Core } from "../../sat/core/core.js";
import { Dice } from "../../sat/local-search/dice.js";
import { OpenClauses } from "../../sat/local-search/open-clauses.js";
import { WeightedClauses } from "../../sat/local-search/weighted-clauses.js";
import type { OrderTheory } from "../order-theory.js";
import { Placement } from "./placement.js";
import { Push } from "./push.js";
import { Slide } from "./slide.js";

const PUSH_SHARE = 0.4;
const WORK_PER_TICK = 4;
/** By point: the work after which the positions are spread again. */
const WORK_BETWEEN_SPREADS = 4000;

/**
 * Local search over orders. Each step takes a literal of a false clause, and tries to make it true by a `Push` or a
 * `Slide`. A clause that stays false gains weight. Like `ProbSat`, this is a `LocalSearch`, which only improves the saved
 * phases.
 */
export class OrderWalk {
  private readonly literals: Int32Array;
  private readonly starts: Int32Array;
  private readonly dice: Dice;
  private readonly clauses: WeightedClauses;
  private readonly placement: Placement;
  private readonly slide: Slide;
  private readonly push: Push;
  private readonly isTotal: boolean;
  /** @script */
  private readonly isDense: boolean;
  /** @script */
  private readonly core: Core;
  /** @script */
  private readonly saved: Uint8Array;
  /** All edges, also those that no clause has. @script */
  private readonly edges: Int32Array;
  /** @script */
  private fewestBroken = 0x7fffffff;
  /** @script */
  private workSinceSpread = 0;
  private readonly compiled: OrderWalk | undefined = undefined;

  constructor(core: Core, theory: OrderTheory, saved: Uint8Array, random: Random) {
    const { graph } = theory;
    const edges = graph.edges.view();
    [this.core, this.saved, this.edges] = [core, saved, edges];
    const settled = Array.from(edges, (edge) => edge ^ +(core.values[edge] < 0));
    const open = new OpenClauses(
      core,
      settled.filter((edge) => core.values[edge] > 0 && graph.needed[edge]),
    );
    const { occurrenceStarts } = open;
    const used = edges.filter((edge) => occurrenceStarts[(edge | 1) + 1] > occurrenceStarts[edge & ~1]);
    const dice = (this.dice = new Dice(random.below(2 ** 31)));
    const placement = (this.placement = new Placement(theory, used, dice));
    const phases = saved.slice(0, core.variables);
    for (const edge of used) phases[edge >> 1] = placement.holding(edge) & 1;
    [this.literals, this.starts] = [open.literals, open.starts];
    [this.isTotal, this.isDense] = [theory.isTotal, !theory.isFinite];
    this.clauses = new WeightedClauses(open, phases, random);
    this.slide = new Slide(placement, this.clauses, dice, !theory.isTotal);
    this.push = new Push(placement, this.clauses, dice);
    core.memory?.moveIn(this, "OrderWalk");
  }

  /** @script */
  run(ticks: number): boolean {
    const { placement, saved, edges } = this;
    for (let left = WORK_PER_TICK * ticks; left > 0 && this.fewestBroken > 0;) {
      // To save the phases takes a pass over all variables, so that much work comes in between.
      const work = this.advance(16 * this.clauses.phases.length, left, this.fewestBroken);
      left -= work;
      if (this.brokenCount() < this.fewestBroken) {
        this.fewestBroken = this.brokenCount();
        saved.set(this.clauses.phases);
        for (let i = 0; i < edges.length; i++) saved[edges[i] >> 1] = placement.holding(edges[i]) & 1;
      }
      this.workSinceSpread += work;
      if (this.workSinceSpread < WORK_BETWEEN_SPREADS * placement.positions.length || !this.isDense) continue;
      this.workSinceSpread = 0;
      placement.spread();
    }
    return this.fewestBroken === 0;
  }

  /** @script */
  end(): void {
    this.core.memory?.release(this);
  }

  private brokenCount(): Int {
    if (this.compiled) return this.compiled.brokenCount();
    return this.clauses.broken.size;
  }

  /** Walks until no clause is false, or after `least` work fewer than `record` are, or for `most`. Returns the work. */
  private advance(least: Int, most: Int, record: Int): Int {
    if (this.compiled) return this.compiled.advance(least, most, record);
    const { clauses, dice, literals, starts } = this;
    const { broken } = clauses;
    let work = 1;
    while (broken.size > 0 && work < most && (work < least || broken.size >= record)) {
      const clause = broken.members[dice.below(broken.size)];
      work += 8 + this.mend(literals[starts[clause] + dice.below(starts[clause + 1] - starts[clause])]);
      clauses.noteAttempt(clause);
    }
    return work;
  }

  /** Returns the work. */
  private mend(literal: Literal): Int {
    const { clauses, dice, placement, push } = this;
    if (placement.sources[literal] < 0) {
      if (dice.below(clauses.oddsOf(0)) < clauses.oddsOf(Math.max(0, clauses.costOf(literal)))) clauses.flip(literal);
      return 2 * clauses.degree(literal);
    }
    push.work = 0;
    if (this.isTotal && dice.next() < PUSH_SHARE && push.attempt(literal)) return push.work;
    const point = placement.sources[literal ^ dice.below(2)];
    return push.work + (placement.isFixed[point] === 1 ? 0 : this.slide.move(point));
  }
}
