import { Feature } from "../../../formula/connectives.js";
import { Kind, TRUE, type Formula } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import { showRational, type Rational } from "../../../formula/rational.js";
import { levelOf } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, peeled } from "../semantics/deduction.js";
import { landmarksOf, nodesOfKind } from "./problem-parts.js";

/** What an encoding must be able to show of a subformula: that its value is high, that it is low, or both. */
export const enum Need {
  High = 1,
  Low = 2,
}

/** The formulas that must have the value 1, the one that must not, and what that needs of each subformula. */
export interface Polarities {
  assumptions: Formula[];
  conclusion: Formula;
  needs: Uint8Array;
}

export function polaritiesOf(problem: GoedelProblem): Polarities {
  const { formulas } = problem;
  const { conclusion } = peeled(problem);
  const assumptions = assumptionsOf(problem);
  const needs = new Uint8Array(formulas.count);
  for (const assumption of assumptions) needs[assumption] |= Need.High;
  needs[conclusion] |= Need.Low;
  for (let node = needs.length - 1; node > TRUE; node--) {
    const kind = formulas.kind(node);
    if (kind === Kind.Atom) continue;
    const flipsFirst = kind === Kind.Implies || kind === Kind.Inv || kind === Kind.Less || kind === Kind.AtMost;
    const flipped = ((needs[node] & Need.High) << 1) | (needs[node] >> 1);
    for (let i = 0; i < formulas.arity(node); i++)
      needs[formulas.arg(node, i)] |= i === 0 && flipsFirst ? flipped : needs[node];
  }
  return { assumptions, conclusion, needs };
}

/** A finite chain 0 … `top` of truth values that holds a countermodel if the logic has one. */
export interface Levels {
  top: number;
  levelOf(constant: Rational): number;
}

export function levelsOf(problem: GoedelProblem, polarities: Polarities): Levels {
  const { logic } = problem;
  if (!(featuresOf(problem) & Feature.NotPlain)) {
    const top = Math.min(logic.values - 1, enoughWorlds(problem, polarities));
    return { top, levelOf: ({ numerator }) => Number(numerator) * top };
  }
  // Between two constants, the atoms can take at most one value each.
  const atoms = nodesOfKind(problem, Kind.Atom).length;
  const landmarks = landmarksOf(problem);
  const isFinite = logic.values !== Infinity;
  // With `inv` and no value 1/2, the middle gap holds the atoms' mirror images too.
  const middle = featuresOf(problem) & Feature.Inv ? landmarks.length / 2 : -1;
  const levels = new Map([["0", 0]]);
  let top = 0;
  for (let i = 1; i < landmarks.length; i++) {
    const room = isFinite ? levelOf(logic, landmarks[i]) - levelOf(logic, landmarks[i - 1]) - 1 : Infinity;
    top += 1 + Math.min(room, i === middle ? 2 * atoms + (room % 2) : atoms);
    levels.set(showRational(landmarks[i]), top);
  }
  return { top, levelOf: (constant) => levels.get(showRational(constant)) as number };
}

/**
 * Beside the root, a countermodel needs at most one world for each implication that must fail, and of a conjunction that
 * must fail only one member has to. It also needs at most one for each atom that occurs with both polarities.
 */
function enoughWorlds({ formulas }: GoedelProblem, { assumptions, conclusion, needs }: Polarities): number {
  const [toHold, toFail] = [new Float64Array(needs.length), new Float64Array(needs.length)];
  let [failing, mixed] = [0, 0];
  for (let node = TRUE + 1; node < needs.length; node++) {
    const kind = formulas.kind(node);
    if (needs[node] === 0) continue;
    if (kind === Kind.Atom) {
      if (needs[node] === (Need.High | Need.Low)) mixed++;
    } else if (kind === Kind.Implies) {
      const [a, b] = formulas.args(node);
      toHold[node] = toFail[a] + toHold[b];
      toFail[node] = 1 + toHold[a] + toFail[b];
      if (needs[node] & Need.Low) failing++;
    } else {
      for (const part of formulas.args(node)) {
        toHold[node] += toHold[part];
        toFail[node] = kind === Kind.And ? Math.max(toFail[node], toFail[part]) : toFail[node] + toFail[part];
      }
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
