import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { polaritiesOf } from "../../semantics/world-bound.js";
import { ALWAYS, CircuitBuilder, NEVER, type Circuit, type Signal } from "./circuit.js";

/** Fixing one atom's value can leave others with a single polarity. Each pass takes linear time, so there are few. */
const MAX_PASSES = 4;

export interface CompiledProblem {
  circuit: Circuit;
  /** The formula of each of the circuit's atoms. */
  atoms: Formula[];
  /** For a literal circuit, by gate: the formula that is forced just where this atom or latch holds. */
  names: Formula[];
  /** Atoms that are fixed to hold at every world. Those that are neither here nor in the circuit hold at none. */
  alwaysTrue: Set<Formula>;
}

/**
 * Turns a problem into a circuit. An atom with a single polarity gets no gate: if it is positive it may as well hold at
 * every world, and if it is negative at none.
 *
 * In a literal circuit each latch stands for one formula, and only constants are folded. Its sequents can be read as sets
 * of formulas, and a checker can follow its pruning, which it could not if `p -> p` never failed between two worlds.
 */
export function* compile(problem: GoedelProblem, budget: Budget, isLiteral = false): Task<CompiledProblem> {
  const { formulas } = problem;
  const polarities = polaritiesOf(problem, problem.premises, conclusionOf(problem));
  for (let pass = 1; ; pass++) {
    const { circuit, names } = yield* circuitOf(problem, polarities, isLiteral, budget);
    const atoms = names.slice(1, circuit.atoms + 1);
    if (!isLiteral && pass < MAX_PASSES && atoms.some((_, i) => circuit.polarities[i + 1] !== Polarity.Both)) {
      atoms.forEach((atom, i) => (polarities[atom] = circuit.polarities[i + 1]));
      continue;
    }
    const alwaysTrue = new Set<Formula>();
    polarities.forEach(
      (polarity, node) => polarity === Polarity.Positive && formulas.kind(node) === Kind.Atom && alwaysTrue.add(node),
    );
    return { circuit, atoms, names, alwaysTrue };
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
  isLiteral: boolean,
  budget: Budget,
): Task<{ circuit: Circuit; names: Formula[] }> {
  const { formulas } = problem;
  const builder = new CircuitBuilder(!isLiteral);
  const plain = new Int32Array(polarities.length).fill(ALWAYS);
  const guarded = new Int32Array(polarities.length).fill(ALWAYS);
  // For a literal circuit: the conjunction of the implications that make up the guarded signal.
  const guards = new Int32Array(polarities.length).fill(TRUE);
  const both = (a: Signal, b: Signal): Signal => (a === ALWAYS ? b : b === ALWAYS ? a : builder.and([a, b]));
  const forced = (node: Formula): Signal =>
    both(
      plain[node],
      guards[node] === TRUE ? builder.latch(guarded[node]) : builder.namedLatch(guarded[node], guards[node]),
    );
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
        if (isLiteral) guards[node] = formulas.and(parts.map((part) => guards[part]).filter((guard) => guard !== TRUE));
        break;
      case Kind.Or:
        plain[node] = builder.or(parts.map(forced));
        break;
      case Kind.Implies: {
        const [antecedent, consequent] = parts;
        const same = plain[antecedent] === plain[consequent] && guarded[antecedent] === guarded[consequent];
        if (isLiteral) guards[node] = node;
        if (isLiteral || !same) guarded[node] = builder.or([forced(antecedent) ^ 1, here(consequent)]);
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
