import { Feature, Polarity, unexpectedKind } from "../../../formula/connectives.js";
import { Kind, TRUE, type Formula } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import { showRational, type Rational } from "../../../formula/rational.js";
import { levelOf } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../semantics/deduction.js";
import { polaritiesOf } from "../semantics/world-bound.js";
import { fixedValuesOf, nodesOfKind } from "./problem-parts.js";

/** In a countermodel the assumptions have the value 1, and the conclusion has not. */
export interface ProblemPolarities {
  assumptions: Formula[];
  conclusion: Formula;
  /**
   * By subformula: its `Polarity`, or 0 if it does not occur. An encoding must be able to show that a positive
   * subformula is high, and that a negative one is low.
   */
  occurrences: Uint8Array;
}

export function problemPolarities(problem: GoedelProblem): ProblemPolarities {
  const { conclusion } = withAntecedentsAssumed(problem);
  const assumptions = assumptionsOf(problem);
  return { assumptions, conclusion, occurrences: polaritiesOf(problem, assumptions, conclusion) };
}

/** Finitely many truth values that suffice for a countermodel, if the logic has one. They are numbered 0 … `top`. */
export interface LevelChain {
  top: number;
  levelOf(constant: Rational): number;
}

export function levelsOf(problem: GoedelProblem, polarities: ProblemPolarities): LevelChain {
  const { logic } = problem;
  if (!(featuresOf(problem) & Feature.NotPlain)) {
    const top = Math.min(logic.values - 1, enoughWorlds(problem, polarities));
    return { top, levelOf: ({ numerator }) => Number(numerator) * top };
  }
  // Between two constants, the atoms can take at most one value each.
  const atoms = nodesOfKind(problem, Kind.Atom).length;
  const fixedValues = fixedValuesOf(problem);
  const isFinite = logic.values !== Infinity;
  // With `inv` and no value 1/2, the middle gap holds the atoms' mirror images too.
  const middle = featuresOf(problem) & Feature.Inv ? fixedValues.length / 2 : -1;
  const levels = new Map([["0", 0]]);
  let top = 0;
  for (let i = 1; i < fixedValues.length; i++) {
    const room = isFinite ? levelOf(logic, fixedValues[i]) - levelOf(logic, fixedValues[i - 1]) - 1 : Infinity;
    top += 1 + Math.min(room, i === middle ? 2 * atoms + (room % 2) : atoms);
    levels.set(showRational(fixedValues[i]), top);
  }
  return { top, levelOf: (constant) => levels.get(showRational(constant)) as number };
}

/**
 * How many worlds a Kripke countermodel of a plain problem can need; n worlds are n + 1 truth values. Beside the root,
 * it needs no more than any of these three counts:
 *
 *   the implications that must fail together, where of a failing conjunction only one member has to fail;
 *   the implications that occur negatively;
 *   the atoms that occur with both polarities.
 *
 * For the first, `toHold` and `toFail` count the worlds that it takes to make each subformula hold or fail.
 */
function enoughWorlds(
  { formulas }: GoedelProblem,
  { assumptions, conclusion, occurrences }: ProblemPolarities,
): number {
  const [toHold, toFail] = [new Float64Array(occurrences.length), new Float64Array(occurrences.length)];
  let [failing, mixed] = [0, 0];
  for (let node = TRUE + 1; node < occurrences.length; node++) {
    const kind = formulas.kind(node);
    if (occurrences[node] === 0) continue;
    if (kind === Kind.Atom) {
      if (occurrences[node] === Polarity.Both) mixed++;
    } else if (kind === Kind.Implies) {
      const [a, b] = formulas.args(node);
      toHold[node] = toFail[a] + toHold[b];
      toFail[node] = 1 + toHold[a] + toFail[b];
      if (occurrences[node] & Polarity.Negative) failing++;
    } else if (kind === Kind.And || kind === Kind.Or) {
      for (const part of formulas.args(node)) {
        toHold[node] += toHold[part];
        toFail[node] = kind === Kind.And ? Math.max(toFail[node], toFail[part]) : toFail[node] + toFail[part];
      }
    } else {
      throw unexpectedKind(kind);
    }
  }
  return (
    1 +
    Math.min(
      assumptions.reduce((sum, each) => sum + toHold[each], toFail[conclusion]),
      failing,
      mixed,
    )
  );
}
