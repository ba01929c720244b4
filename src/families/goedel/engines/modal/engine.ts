import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { conclusionOf, featuresOf } from "../../../../formula/problem.js";
import type { Context, Outcome } from "../../../../kernel/engine.js";
import type { GoedelEngine, GoedelProblem } from "../../problem.js";
import { modalRefusal } from "../../semantics/modal-language.js";
import { certified } from "./certificate.js";
import { countermodel } from "./countermodel.js";
import { Lemmas } from "./lemmas.js";
import { Subformulas } from "./subformulas.js";
import type { Accessibility } from "./world-justification.js";
import { WorldSearch, type RootContradiction, type SolvedWorld } from "./world-search.js";

/** From this modal depth on, s5g first tries the two quick searches below. */
const DEEP_NESTING = 16;
/** The quick search for a proof may visit this many worlds for each atom and modality. */
const SHORTCUT_WORLDS_PER_LEAF = 2;

/** Decides the six modal logics, building worlds only as they are needed. See docs/internals/modal.md. */
export const engine: GoedelEngine = { refusal: modalRefusal, search };

function* search(problem: GoedelProblem, run: Context): Task<Outcome> {
  const subformulas = new Subformulas(problem, run.budget);
  yield* subformulas.measure();
  const { modal } = problem.logic;
  const lemmas = new Lemmas();
  const decide = (
    isWitnessed: boolean,
    access: Accessibility,
    maxWorlds?: number,
  ): Task<SolvedWorld | RootContradiction | undefined> =>
    new WorldSearch(subformulas, { isWitnessed, access }, lemmas, run).decide(maxWorlds);
  const access = modal === "s5g" ? "clustered" : "separate";
  let result: SolvedWorld | RootContradiction | undefined;

  // Reflexivity brings every deeper formula into every world, which makes a long chain quadratic. Two linear searches
  // often settle it first: for a countermodel with one world, and for a proof that holds in any frame.
  if (
    modal === "s5g" &&
    [conclusionOf(problem), ...problem.premises].some((root) => subformulas.depths[root] >= DEEP_NESTING)
  ) {
    const single = yield* decide(true, "single");
    if (single?.kind === "solution") result = single;
    else if (featuresOf(problem) & Feature.Agent) {
      const general = yield* decide(false, "separate", SHORTCUT_WORLDS_PER_LEAF * subformulas.leafCount);
      if (general?.kind === "contradiction") result = general;
    }
  }

  // In a witnessed model, each infimum and supremum is attained at some successor. Such a countermodel is finite and
  // needs no rounding, so all logics look for one first. Those that admit other models search again, for an F-model,
  // only if the contradiction may rest on that assumption.
  result ??= yield* decide(true, access);
  const isRounded =
    result?.kind === "contradiction" && result.assumesWitness && (modal === "s5g" || modal === "gk" || modal === "gkc");
  if (isRounded) {
    lemmas.stopAssumingWitnesses();
    result = yield* decide(false, access);
  }

  if (!result) throw new Error("a search without a limit gave no answer");
  if (result.kind === "solution")
    return { verdict: "model", model: yield* countermodel(subformulas, result, isRounded, run.budget) };
  return run.wants.certificate ? yield* certified(subformulas, result.laws, lemmas, run) : { verdict: "proved" };
}
