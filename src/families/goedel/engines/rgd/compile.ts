import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity, polarityOfArgument, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { ALWAYS, CircuitBuilder, NEVER, type Circuit, type Signal } from "./circuit.js";

/** Fixing one atom's value can leave others with a single polarity. Each pass takes linear time, so there are few. */
const MAX_PASSES = 4;

export interface CompiledProblem {
  circuit: Circuit;
  /** The formula of each of the circuit's atoms. */
  atoms: Formula[];
  /** Atoms that are fixed to hold at every world. Those that are neither here nor in the circuit hold at none. */
  alwaysTrue: Set<Formula>;
}

/**
 * The polarity of each formula in the sequent `left ⇒ right`, as a countermodel sees it, or 0 if it does not occur.
 * Positive formulas help a countermodel by holding: they are the paper's left subformulas, SL(G). Negative ones help by
 * failing: they are SR(G). In `p -> q ⇒ r`, q is positive, and p and r are negative.
 */
export function* polaritiesOf(
  formulas: Formulas,
  left: readonly Formula[],
  right: Formula,
  budget: Budget,
): Task<Uint8Array> {
  const polarities = new Uint8Array(formulas.count);
  for (const premise of left) polarities[premise] = Polarity.Positive;
  polarities[right] |= Polarity.Negative;
  for (let node = polarities.length - 1; node > TRUE; node--) {
    if (budget.due()) yield;
    const kind = formulas.kind(node);
    if (polarities[node] === 0 || kind === Kind.Atom) continue;
    for (let i = 0; i < formulas.arity(node); i++) {
      polarities[formulas.arg(node, i)] |= polarityOfArgument(kind, i, polarities[node]);
    }
  }
  return polarities;
}

/**
 * Turns a problem into a circuit. An atom with a single polarity gets no gate: if it is positive it may as well hold at
 * every world, and if it is negative at none.
 */
export function* compile(problem: GoedelProblem, budget: Budget): Task<CompiledProblem> {
  const { formulas } = problem;
  const polarities = yield* polaritiesOf(formulas, problem.premises, conclusionOf(problem), budget);
  for (let pass = 1; ; pass++) {
    const { circuit, names: atoms } = yield* circuitOf(problem, polarities, budget);
    if (pass < MAX_PASSES && atoms.some((_, i) => circuit.polarities[i + 1] !== Polarity.Both)) {
      atoms.forEach((atom, i) => (polarities[atom] = circuit.polarities[i + 1]));
      continue;
    }
    const alwaysTrue = new Set<Formula>();
    polarities.forEach(
      (polarity, node) => polarity === Polarity.Positive && formulas.kind(node) === Kind.Atom && alwaysTrue.add(node),
    );
    return { circuit, atoms, alwaysTrue };
  }
}

/**
 * Builds the circuit with as few latches as it can. A latch is a bit in every sequent, and with fewer bits more
 * sequents subsume each other.
 *
 * Each formula is split into two signals. It is forced where its `plain` signal is true, and its `guarded` signal is
 * true at every world from there up. In `p & (q -> r) & (r -> q)` the atom is plain and both implications are guarded,
 * so they share one latch, and a sequent need not say which of them failed.
 *
 * A consequent needs no latch of its own, since the latch of its implication already looks at every world. Nor do the
 * premises and the goal, since the search tests them at every world.
 */
function* circuitOf(
  problem: GoedelProblem,
  polarities: Uint8Array,
  budget: Budget,
): Task<{ circuit: Circuit; names: Formula[] }> {
  const { formulas } = problem;
  const builder = new CircuitBuilder();
  const plain = new Int32Array(polarities.length).fill(ALWAYS);
  const guarded = new Int32Array(polarities.length).fill(ALWAYS);
  const both = (a: Signal, b: Signal): Signal => (a === ALWAYS ? b : b === ALWAYS ? a : builder.and([a, b]));
  const forced = (node: Formula): Signal => both(plain[node], builder.latch(guarded[node]));
  const here = (node: Formula): Signal => both(plain[node], guarded[node]);

  for (let node = 0; node < polarities.length; node++) {
    if (budget.due(polarities[node] ? 8 * (1 + formulas.arity(node)) : 1)) yield;
    if (polarities[node] === 0) continue;
    const parts = formulas.args(node);
    const kind = formulas.kind(node);
    switch (kind) {
      case Kind.Atom:
        plain[node] =
          polarities[node] === Polarity.Both
            ? builder.atom(node)
            : polarities[node] === Polarity.Positive
              ? ALWAYS
              : NEVER;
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
      case Kind.Constant:
        plain[node] = node === TRUE ? ALWAYS : NEVER;
        break;
      default:
        throw unexpectedKind(kind);
    }
  }
  return yield* builder.finish(builder.and(problem.premises.map(here)), here(conclusionOf(problem)) ^ 1, budget);
}
