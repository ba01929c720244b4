import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { ALWAYS, CircuitBuilder, NEVER, Use, useOfOperand, type Circuit, type Signal } from "./circuit.js";

/** Fixing an atom can leave others on one side only. Each pass is linear, so their number is bounded. */
const MAX_PASSES = 4;

export interface Compiled {
  circuit: Circuit;
  /** The formula of each of the circuit's atoms. */
  atoms: Formula[];
  /** Atoms that are in Γ throughout. Those that are neither here nor in the circuit are in Δ throughout. */
  alwaysTrue: Set<Formula>;
}

/** For each formula, `Use.Holds` if it is in SL(G) and `Use.Fails` if it is in SR(G). */
export function* sidesOf(
  formulas: Formulas,
  left: readonly Formula[],
  right: Formula,
  budget: Budget,
): Task<Uint8Array> {
  const sides = new Uint8Array(formulas.count);
  for (const premise of left) sides[premise] = Use.Holds;
  sides[right] |= Use.Fails;
  for (let node = sides.length - 1; node > TRUE; node--) {
    if (budget.due()) yield;
    const kind = formulas.kind(node);
    if (sides[node] === 0 || kind === Kind.Atom) continue;
    for (let i = 0; i < formulas.arity(node); i++) {
      sides[formulas.arg(node, i)] |= useOfOperand(sides[node], Number(kind === Kind.Implies && i === 0));
    }
  }
  return sides;
}

/** Specialises the calculus to a problem. Ax puts an atom that occurs on one side only on that side, for good. */
export function* compile(problem: GoedelProblem, budget: Budget): Task<Compiled> {
  const { formulas } = problem;
  const sides = yield* sidesOf(formulas, problem.premises, conclusionOf(problem), budget);
  for (let pass = 1; ; pass++) {
    const { circuit, names: atoms } = yield* circuitOf(problem, sides, budget);
    if (pass < MAX_PASSES && atoms.some((_, i) => circuit.uses[i + 1] !== Use.Both)) {
      atoms.forEach((atom, i) => (sides[atom] = circuit.uses[i + 1]));
      continue;
    }
    const alwaysTrue = new Set<Formula>();
    sides.forEach((side, node) => side === Use.Holds && formulas.kind(node) === Kind.Atom && alwaysTrue.add(node));
    return { circuit, atoms, alwaysTrue };
  }
}

/**
 * A formula is forced where its `plain` part holds and its `guarded` part holds at every world from there up.
 * So the implications of one conjunction share a latch, and a sequent need not say which of them failed. No latch is
 * needed for a consequent, a premise or the goal, as the latch or the search around it already visits every world.
 * Each latch saved makes more sequents subsume each other.
 */
function* circuitOf(
  problem: GoedelProblem,
  sides: Uint8Array,
  budget: Budget,
): Task<{ circuit: Circuit; names: Formula[] }> {
  const { formulas } = problem;
  const builder = new CircuitBuilder();
  const plain = new Int32Array(sides.length).fill(ALWAYS);
  const guarded = new Int32Array(sides.length).fill(ALWAYS);
  const both = (a: Signal, b: Signal): Signal => (a === ALWAYS ? b : b === ALWAYS ? a : builder.and([a, b]));
  const forced = (node: Formula): Signal => both(plain[node], builder.latch(guarded[node]));
  const here = (node: Formula): Signal => both(plain[node], guarded[node]);

  for (let node = 0; node < sides.length; node++) {
    if (budget.due(sides[node] ? 8 * (1 + formulas.arity(node)) : 1)) yield;
    if (sides[node] === 0) continue;
    const parts = formulas.args(node);
    switch (formulas.kind(node)) {
      case Kind.Atom:
        plain[node] = sides[node] === Use.Both ? builder.atom(node) : sides[node] === Use.Holds ? ALWAYS : NEVER;
        break;
      case Kind.And:
        plain[node] = builder.and(parts.map((part) => plain[part]));
        guarded[node] = builder.and(parts.map((part) => guarded[part]));
        break;
      case Kind.Or:
        plain[node] = builder.or(parts.map(forced));
        break;
      case Kind.Implies: {
        const [antecedent, consequent] = parts;
        const same = plain[antecedent] === plain[consequent] && guarded[antecedent] === guarded[consequent];
        if (!same) guarded[node] = builder.or([forced(antecedent) ^ 1, here(consequent)]);
        break;
      }
      default:
        plain[node] = node === TRUE ? ALWAYS : NEVER;
    }
  }
  return yield* builder.finish(builder.and(problem.premises.map(here)), here(conclusionOf(problem)) ^ 1, budget);
}
