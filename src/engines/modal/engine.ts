import type { Task } from "../../base/task.js";
import { modalRefusal } from "../../logic/modal-language.js";
import { Feature, conclusionOf, featuresOf, type Problem } from "../../logic/problem.js";
import type { Context, Engine, Outcome } from "../engine.js";
import { certified } from "./certificate.js";
import { countermodel } from "./countermodel.js";
import { Lemmas } from "./lemmas.js";
import { Search, type Contradiction, type Solution } from "./search.js";
import { Subformulas } from "./subformulas.js";

/** From this modal depth on, s5g first looks for a proof that needs no reflexivity, among this many worlds per leaf. */
const DEEP_NESTING = 16;
const SHORTCUT_WORLDS_PER_LEAF = 2;

/** Decides the six modal logics, with worlds on demand: see search.ts. */
export const engine: Engine = { refusal: modalRefusal, search };

function* search(problem: Problem, run: Context): Task<Outcome> {
  const subformulas = new Subformulas(problem, run.budget);
  yield* subformulas.measure();
  const { modal } = problem.logic;
  const hasClusters = modal === "s5g";
  const lemmas = new Lemmas();
  const decide = (
    isWitnessed: boolean,
    hasClusters: boolean,
    maxWorlds?: number,
  ): Task<Solution | Contradiction | undefined> =>
    new Search(subformulas, { isWitnessed, hasClusters }, lemmas, run).decide(maxWorlds);

  // Reflexivity brings every deeper formula into every world, which makes a long chain of agents quadratic.
  const isDeep = [conclusionOf(problem), ...problem.premises].some((root) => subformulas.depths[root] >= DEEP_NESTING);
  const triesShortcut = hasClusters && isDeep && featuresOf(problem) & Feature.Agent;
  let result = triesShortcut
    ? yield* decide(false, false, SHORTCUT_WORLDS_PER_LEAF * subformulas.leafCount)
    : undefined;

  // A witnessed model is finite and needs no sets T, so it is the better answer in the other logics too.
  if (result?.kind !== "contradiction") result = yield* decide(true, hasClusters);
  const isRounded =
    result?.kind === "contradiction" && result.assumesWitness && (hasClusters || modal === "gk" || modal === "gkc");
  if (isRounded) {
    lemmas.stopAssumingWitnesses();
    result = yield* decide(false, hasClusters);
  }

  if (!result) throw new Error("a search without a limit gave no answer");
  if (result.kind === "solution")
    return { verdict: "model", model: yield* countermodel(subformulas, result, isRounded, run.budget) };
  return run.wants.certificate ? yield* certified(subformulas, result.laws, lemmas, run) : { verdict: "proved" };
}
