import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Formulas } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { Exhibit } from "../../../../kernel/exhibit.js";
import type { GoedelProblem } from "../../problem.js";
import { plainRefusal } from "./fragment.js";
import { treeLegend } from "./legends.js";
import { SignedFormulas, signedFalse, signedTrue } from "./signed-formulas.js";
import { Tableau, stepsOf } from "./tableau.js";

const MAX_NODES = 2000;
const MAX_RULES = 2000;
const MAX_LINES = 40;
/** No formula in such a line has been cut. */
const MAX_LINE_LENGTH = 120;

/** The decomposition tree of a theorem, if the calculus applies, finds it quickly, and it can be read at a glance. */
export function* shortProof(original: GoedelProblem, budget: Budget): Task<Exhibit | undefined> {
  if (original.formulas.count > MAX_NODES || plainRefusal("decompose", original)) return undefined;
  // The rules make many formulas, which must not stay in the store of an open theory.
  const problem = { ...original, formulas: new Formulas(original.formulas.data()) };
  const calculus = new SignedFormulas(problem.formulas);
  const root = [...problem.premises.map(signedFalse), signedTrue(conclusionOf(problem))];
  const verdict = yield* new Tableau(calculus, problem, true, budget).decide(root, MAX_RULES);
  if (verdict?.isClosed === false) throw new Error("two engines disagree");
  if (!verdict?.tree || verdict.tree.nodeCount > MAX_LINES) return undefined;
  const steps = stepsOf(verdict.tree, calculus);
  if (steps.some((step) => step.conclusion.length > MAX_LINE_LENGTH)) return undefined;
  const title = `Proof by decomposition in ${problem.logic.name}`;
  return { kind: "several", parts: [{ kind: "derivation", layout: "tableau", title, steps }, treeLegend(steps)] };
}
