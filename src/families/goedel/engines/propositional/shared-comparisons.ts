import type { Budget } from "../../../../base/budget.js";
import type { Commons } from "../../../../base/commons.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formulas } from "../../../../formula/formulas.js";
import type { Context } from "../../../../kernel/engine.js";
import { citesSteps } from "../../../../solvers/sat/proof/proof-log.js";
import { ClauseSharing } from "../../../../solvers/sat/sharing/clause-sharing.js";
import { Copy } from "../../../../solvers/sat/sharing/copy.js";
import type { SharedEncoding } from "../../../../solvers/sat/sharing/encoding.js";
import type { Comparisons } from "./comparisons.js";
import type { LayersSettings } from "./settings.js";

interface Encoded extends Pick<SharedEncoding, "variables" | "steps" | "units"> {
  readonly label: string;
  readonly formulas: Formulas;
  readonly comparisons: Comparisons;
}

export function* join(encoded: Encoded, commons: Commons, context: Context): Task<Copy | undefined> {
  const { solver } = encoded.comparisons;
  const encoding = new SharedComparisons(encoded);
  yield* encoding.survey(context.budget);
  const copy = Copy.join(solver, commons, encoding);
  const sharing = (solver.exchange = copy && ClauseSharing.open(solver, copy, context.stats));
  // Local search reads only the given clauses, so those of others would just slow its solver down.
  if ((context.settings as LayersSettings | undefined)?.style === "models") sharing?.stopTaking();
  return copy;
}

/**
 * The variables of an encoding, as its copies see them. A formula that an engine has built may have another index on
 * another thread, so it is known by its place: where it first stands among the sides of the encoding's variables.
 */
class SharedComparisons implements SharedEncoding {
  name = "";
  readonly variables: number;
  readonly steps: number;
  readonly units: number;
  /** By formula: one more than its place, or 0. */
  private readonly places: Int32Array;
  /** By the places of their sides: the later variables below `indexed`. */
  private readonly later = new Map<number, number>();
  private indexed: number;

  constructor(private readonly encoded: Encoded) {
    this.indexed = this.variables = encoded.variables;
    this.steps = encoded.steps;
    this.units = encoded.units;
    this.places = new Int32Array(encoded.formulas.count);
  }

  /** Finds the places, and a name that tells this encoding from those of other scales and other parts of the problem. */
  *survey(budget: Budget): Task<void> {
    const { places } = this;
    const { label, formulas, comparisons } = this.encoded;
    let [first, second] = [0, 0];
    const mix = (word: number): void => {
      first = Math.imul(first ^ (first >>> 15) ^ word, 0x2c1b3c6d) + 1;
      second = Math.imul((second ^ (second >>> 13)) + word, 0x9e3779b1) + first;
    };
    for (let side = 0; side < 2 * this.variables; side++) {
      const formula = comparisons.small(side);
      if (places[formula] === 0) {
        places[formula] = side + 1;
        const kind = formulas.kind(formula);
        mix(kind === Kind.Atom ? ~formula : kind);
        if (kind === Kind.Constant) {
          const { numerator, denominator } = formulas.value(formula);
          for (const part of [numerator, denominator]) mix(Number(BigInt.asIntN(32, part)));
        }
      }
      mix(places[formula]);
      if (budget.due()) yield;
    }
    // A search inside the encoding would show here, if it went another way in each copy.
    for (let step = 0, { log } = comparisons; log && step < this.steps; step++) {
      const end = citesSteps(log.rule(step)) ? log.end(step) : log.detailsStart(step);
      for (let at = log.literalsStart(step); at < end; at++) mix(log.items[at]);
      mix(log.rule(step));
      if (budget.due(4)) yield;
    }
    this.name = [label, this.variables, this.steps, this.units, first | 0, second | 0].join(" ");
  }

  describe(variable: number): [number, number] | undefined {
    const { comparisons } = this.encoded;
    const [small, large] = [comparisons.small(2 * variable), comparisons.large(2 * variable)];
    return this.places[small] && this.places[large] ? [this.places[small] - 1, this.places[large] - 1] : undefined;
  }

  variableFor(small: number, large: number, forProof: boolean): number {
    const { comparisons } = this.encoded;
    const keyOf = (first: number, second: number): number => first * 2 * this.variables + second;
    for (; this.indexed < comparisons.solver.core.variables; this.indexed++) {
      const meaning = this.describe(this.indexed);
      if (meaning) this.later.set(keyOf(...meaning), this.indexed);
    }
    const known = this.later.get(keyOf(small, large));
    if (known !== undefined || !forProof) return known ?? -1;
    return comparisons.literal(comparisons.small(small), comparisons.small(large), 0) >> 1;
  }
}
