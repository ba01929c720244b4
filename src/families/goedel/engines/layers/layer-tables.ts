import { Feature, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf, featuresOf } from "../../../../formula/problem.js";
import type { Outcome } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import { modelFromRanks } from "../../semantics/propositional-model.js";

const MAX_ATOMS = 5;
const MAX_NODES = 100;
const MAX_LAYERS = MAX_ATOMS + 1;
const EVALUATED_KINDS = [Kind.And, Kind.Or, Kind.Implies, Kind.Delta, Kind.Less, Kind.AtMost];

/**
 * Every way to put some atoms on the levels 0 to `layers`, such that each level in between has an atom. The others
 * order the atoms as a valuation with fewer layers does. A block is 32 valuations, one for each bit of a word.
 */
interface Valuations {
  levels: number[][];
  /** By block, atom and layer: the valuations in which the atom holds there. */
  words: Int32Array;
}

const valuationsBySize: Valuations[] = [];
/** By formula and layer: the valuations of the current block in which it holds. Layer 0 is the last world. */
const holds = new Int32Array(MAX_NODES * MAX_LAYERS);

/**
 * Decides a tiny problem by evaluating it on all valuations, 32 at once, which costs less than setting a solver up.
 * Undefined if the problem is not tiny, or has constants, `inv` or terms.
 */
export function decideByTables(problem: GoedelProblem): Outcome | undefined {
  const { formulas } = problem;
  if (formulas.count > MAX_NODES || featuresOf(problem) & ~(Feature.Delta | Feature.Comparison)) return undefined;
  const atoms: Formula[] = [];
  const compounds: Formula[] = [];
  for (let node = TRUE + 1; node < formulas.count; node++) {
    const kind = formulas.kind(node);
    if (kind === Kind.Atom) atoms.push(node);
    else if (EVALUATED_KINDS.includes(kind)) compounds.push(node);
  }
  if (atoms.length > MAX_ATOMS) return undefined;
  holds.fill(0, 0, MAX_LAYERS).fill(-1, MAX_LAYERS, 2 * MAX_LAYERS);
  for (let layers = 1; layers <= Math.min(atoms.length + 1, problem.logic.values - 1); layers++) {
    const { levels, words } = (valuationsBySize[atoms.length * MAX_LAYERS + layers - 1] ??= valuations(
      atoms.length,
      layers,
    ));
    for (let first = 0, word = 0; first < levels.length; first += 32) {
      for (const atom of atoms)
        for (let layer = 0; layer < layers; layer++) holds[atom * MAX_LAYERS + layer] = words[word++];
      for (const node of compounds) evaluate(formulas, node, layers);
      let refuting = ~holds[conclusionOf(problem) * MAX_LAYERS + layers - 1];
      for (const premise of problem.premises) refuting &= holds[premise * MAX_LAYERS + layers - 1];
      const found = refuting === 0 ? undefined : levels[first + 31 - Math.clz32(refuting & -refuting)];
      if (found)
        return { verdict: "model", model: modelFromRanks(problem, (atom) => found[atoms.indexOf(atom)], layers) };
    }
  }
  return { verdict: "proved" };
}

/**
 * Fills `holds` for a formula from its arguments. A → B holds at a layer if B holds wherever A does, there and below.
 */
function evaluate(formulas: Formulas, node: Formula, layers: number): void {
  const kind = formulas.kind(node);
  const own = node * MAX_LAYERS;
  const first = formulas.arg(node, 0) * MAX_LAYERS;
  if (kind === Kind.And || kind === Kind.Or) {
    for (let layer = 0; layer < layers; layer++) holds[own + layer] = holds[first + layer];
    for (let i = formulas.arity(node) - 1; i > 0; i--) {
      const part = formulas.arg(node, i) * MAX_LAYERS;
      if (kind === Kind.And) for (let layer = 0; layer < layers; layer++) holds[own + layer] &= holds[part + layer];
      else for (let layer = 0; layer < layers; layer++) holds[own + layer] |= holds[part + layer];
    }
    return;
  }
  let bits = holds[first + layers - 1];
  if (kind === Kind.Implies || kind === Kind.Less || kind === Kind.AtMost) {
    const second = formulas.arg(node, 1) * MAX_LAYERS;
    const [small, large] = kind === Kind.Less ? [second, first] : [first, second];
    bits = -1;
    for (let layer = 0; layer < layers; layer++)
      holds[own + layer] = bits &= ~holds[small + layer] | holds[large + layer];
  } else if (kind !== Kind.Delta) throw unexpectedKind(kind);
  if (kind !== Kind.Implies) holds.fill(kind === Kind.Less ? ~bits : bits, own, own + layers);
}

function valuations(atoms: number, layers: number): Valuations {
  const levels: number[][] = [];
  const inner = (1 << layers) - 2;
  const extend = (chosen: number[], used: number): void => {
    let missing = 0;
    for (let bits = inner & ~used; bits !== 0; bits &= bits - 1) missing++;
    if (missing > atoms - chosen.length) return;
    if (chosen.length < atoms)
      for (let level = 0; level <= layers; level++) extend([...chosen, level], used | (1 << level));
    else levels.push(chosen);
  };
  extend([], 0);
  const words = new Int32Array(Math.ceil(levels.length / 32) * atoms * layers);
  levels.forEach((valuation, row) => {
    valuation.forEach((level, atom) => {
      for (let layer = 0; layer < level; layer++) words[((row >> 5) * atoms + atom) * layers + layer] |= 1 << row;
    });
  });
  return { levels, words };
}
