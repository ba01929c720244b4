import { FALSE, Kind, type Formula } from "../../../formula/formulas.js";
import { occurring } from "../../../formula/problem.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsIn } from "./assumptions.js";
import { fragmentOf } from "./fragment.js";

/**
 * If an `ordinal` problem has a countermodel, it has one with at most this many truth values. Stored certificates rely
 * on the number, so a later release may lower it but never raise it.
 *
 * 0, 1 and one value for each atom are always enough. In a plain problem, take a countermodel of `assumptionsIn`. Keep
 * 1, the conclusion's value and some values below that, round each atom up to the next kept value, and let the least
 * serve as 0. Call a formula _high_ if its new value is at least its rounded old one, and _low_ if at most. The result
 * is a countermodel if the assumptions are high and the conclusion is low.
 */
export function enoughValues(problem: GoedelProblem): number {
  const { formulas } = problem;
  const marks = occurring(problem);
  if (!fragmentOf(problem).plain) return 2 + countOf(problem, Kind.Atom, (atom) => marks[atom]);
  const { antecedents, conclusion } = assumptionsIn(problem);
  if (conclusion === FALSE) return 2;
  const assumptions = [...problem.premises, ...antecedents];

  const [mustBeHigh, mustBeLow] = [new Uint8Array(marks.length), new Uint8Array(marks.length)];
  for (const assumption of assumptions) mustBeHigh[assumption] = 1;
  mustBeLow[conclusion] = 1;
  for (let node = marks.length - 1; node >= 0; node--) {
    for (let i = 0; i < formulas.arity(node); i++) {
      const isAntecedent = i === 0 && formulas.kind(node) === Kind.Implies;
      mustBeHigh[formulas.arg(node, i)] |= (isAntecedent ? mustBeLow : mustBeHigh)[node];
      mustBeLow[formulas.arg(node, i)] |= (isAntecedent ? mustBeHigh : mustBeLow)[node];
    }
  }
  // Rounding can only spoil an implication that must be low, by merging its sides. Keeping its value prevents that.
  const byImplications = countOf(problem, Kind.Implies, (node) => mustBeLow[node]);
  // Or round nothing: an atom that must only be high can be made 1, and one that must only be low 0.
  const byAtoms = countOf(problem, Kind.Atom, (atom) => mustBeHigh[atom] & mustBeLow[atom]);
  const cap = Math.min(byImplications, byAtoms);
  const { high, lowIfKept } = valuesToKeep(problem, marks, cap);
  const byParts = assumptions.reduce((sum, assumption) => sum + high[assumption], lowIfKept[conclusion]);
  return 2 + Math.min(byParts, cap);
}

/**
 * For each formula, how many values must be kept to make it high, to make it low, and to make it low if its own value
 * is kept already. Numbers above `cap` are cut down to it.
 *
 *   A & B    high: both are high.                 low: the lesser is low, and has the value of the whole.
 *   A | B    high: the greater is high.           low: both are low, and the greater has the value of the whole.
 *   A -> B   high: A is low, and B high.          low: it is 1; or it has B's value, that is kept, A is high and B low.
 */
function valuesToKeep({ formulas }: GoedelProblem, marks: Uint8Array, cap: number): Record<string, Float64Array> {
  const [high, low, lowIfKept] = Array.from({ length: 3 }, () => new Float64Array(marks.length));
  const sum = (parts: Formula[], of: Float64Array): number => parts.reduce((total, part) => total + of[part], 0);
  const most = (parts: Formula[], of: (part: Formula) => number): number =>
    parts.reduce((greatest, part) => Math.max(greatest, of(part)), 0);
  for (let node = 0; node < marks.length; node++) {
    if (!marks[node]) continue;
    const [kind, parts] = [formulas.kind(node), formulas.args(node)];
    if (kind === Kind.And) {
      high[node] = sum(parts, high);
      low[node] = most(parts, (part) => low[part]);
      lowIfKept[node] = most(parts, (part) => lowIfKept[part]);
    } else if (kind === Kind.Or) {
      high[node] = most(parts, (part) => high[part]);
      low[node] = sum(parts, low);
      lowIfKept[node] = most(parts, (part) => low[node] - low[part] + lowIfKept[part]);
    } else if (kind === Kind.Implies) {
      high[node] = low[parts[0]] + high[parts[1]];
      low[node] = 1 + high[parts[0]] + low[parts[1]];
      lowIfKept[node] = high[parts[0]] + lowIfKept[parts[1]];
    }
    for (const counts of [high, low, lowIfKept]) counts[node] = Math.min(counts[node], cap);
  }
  return { high, lowIfKept };
}

function countOf({ formulas }: GoedelProblem, kind: Kind, weightOf: (node: Formula) => number): number {
  let count = 0;
  for (let node = 0; node < formulas.count; node++) if (formulas.kind(node) === kind) count += weightOf(node);
  return count;
}
