import { Feature } from "./connectives.js";
import { Kind, type Formula } from "./formulas.js";
import { conclusionOf, featuresOf, type Problem } from "./problem.js";
import { Role } from "./symbols.js";

/**
 * Whether the problem says something by naming its distinct objects. Then a formula that is dropped or replaced may take
 * inequalities with it, though its value plays no part.
 */
export function dependsOnObjects(problem: Problem): boolean {
  const both = Feature.DistinctObjects | Feature.Equality;
  return (featuresOf(problem) & both) === both;
}

/**
 * These ascending positions of premises, and the first premise that names each wanted object which they and the goal do
 * not name.
 */
export function withPremisesNaming(
  problem: Problem,
  positions: readonly number[],
  isWanted: (name: string) => boolean,
): number[] {
  const { formulas, premises } = problem;
  const { symbols } = formulas;
  const [NAMED, ABSENT] = [-1, premises.length];
  const firstPremise = new Int32Array(formulas.count).fill(ABSENT);
  const noteIn = (node: Formula, position: number): number =>
    (firstPremise[node] = Math.min(firstPremise[node], position));
  premises.forEach(noteIn);
  for (const position of positions) noteIn(premises[position], NAMED);
  noteIn(conclusionOf(problem), NAMED);
  const all = new Set(positions);
  for (let node = formulas.count - 1; node >= 0; node--) {
    const position = firstPremise[node];
    if (position === ABSENT) continue;
    for (let i = formulas.arity(node) - 1; i >= 0; i--) noteIn(formulas.arg(node, i), position);
    const isObject = formulas.kind(node) === Kind.Function && symbols.role(formulas.label(node)) === Role.Distinct;
    if (isObject && position !== NAMED && isWanted(symbols.name(formulas.label(node)))) all.add(position);
  }
  return [...all].sort((a, b) => a - b);
}
