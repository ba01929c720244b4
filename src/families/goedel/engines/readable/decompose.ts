import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import { MAX_EXHIBIT_STEPS, type Exhibit } from "../../../../kernel/exhibit.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { buildFromRanks } from "../../semantics/model-building.js";
import { plainRefusal } from "./fragment.js";
import { Hypersequents } from "./hypersequents.js";
import { hypersequentLegend, treeLegend } from "./legends.js";
import { SignedFormulas, signedFalse, signedTrue } from "./signed-formulas.js";
import { Tableau, stepsOf, type TableauResult } from "./tableau.js";

/** GLC* copies a whole context at each step, so its proof is looked for only where it could be read. */
const MAX_HYPERSEQUENT_STEPS = 4 * MAX_EXHIBIT_STEPS;
const MAX_HYPERSEQUENT_SOURCE = 400;

/** Decides by a decomposition tree. For `--show`, a theorem is proved again in the hypersequent calculus GLC*. */
export const engine: GoedelEngine = {
  refusal: (problem) => plainRefusal("decompose", problem),

  *search(problem: GoedelProblem, { budget, wants, stats }: Context): Task<Outcome> {
    const calculus = new SignedFormulas(problem.formulas);
    const tableau = new Tableau(calculus, problem, wants.exhibit === true, budget);
    const root = [...problem.premises.map(signedFalse), signedTrue(conclusionOf(problem))];
    let verdict: TableauResult;
    try {
      verdict = (yield* tableau.decide(root)) as TableauResult;
    } finally {
      stats.rules = tableau.steps;
    }
    const { tree } = verdict;
    const steps = tree && stepsOf(tree, calculus);
    const shown: Exhibit = steps
      ? {
          kind: "several",
          parts: [{ kind: "derivation", layout: "tableau", title: "Decomposition tree", steps }, treeLegend(steps)],
        }
      : { kind: "omitted", summary: `The decomposition tree is too large to show: it took ${tableau.steps} rules.` };
    if (!verdict.isClosed) {
      const model = yield* buildFromRanks(problem, verdict.rankOf, verdict.topRank, budget);
      return { verdict: "model", model, exhibit: wants.exhibit ? shown : undefined };
    }
    const used = new Set(verdict.used);
    const premises = [...problem.premises.keys()].filter((position) => used.delete(root[position]));
    if (!wants.exhibit) return { verdict: "proved", premises };
    const context = premises.map((position) => problem.premises[position]);
    const isSmall =
      tree !== undefined && tree.nodeCount <= MAX_HYPERSEQUENT_SOURCE && tableau.steps <= MAX_HYPERSEQUENT_STEPS;
    const proof = isSmall ? yield* hypersequentProof(problem, context, budget) : undefined;
    const parts: Exhibit[] = [shown, proof ?? { kind: "omitted", summary: "The proof in GLC* is too large to show." }];
    return { verdict: "proved", premises, exhibit: { kind: "several", parts } };
  },
};

function* hypersequentProof(problem: GoedelProblem, premises: Formula[], budget: Budget): Task<Exhibit | undefined> {
  const calculus = new Hypersequents(problem.formulas);
  const root = calculus.component(premises, conclusionOf(problem));
  const verdict = yield* new Tableau(calculus, problem, true, budget).decide(root, MAX_HYPERSEQUENT_STEPS);
  if (verdict?.isClosed === false) throw new Error("GLC* refutes a formula whose decomposition tree is closed");
  if (!verdict?.tree) return undefined;
  const steps = stepsOf(verdict.tree, calculus);
  const proof: Exhibit = { kind: "derivation", layout: "tree", title: "Hypersequent proof in GLC*", steps };
  return { kind: "several", parts: [proof, hypersequentLegend(steps)] };
}
