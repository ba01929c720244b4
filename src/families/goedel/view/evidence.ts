import type { Budget } from "../../../base/budget.js";
import { Stopped } from "../../../base/errors.js";
import { awaited, type Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { featuresOf, withPremises } from "../../../formula/problem.js";
import type { Outcome, Proved } from "../../../kernel/engine.js";
import type { Section, Exhibit, Form } from "../../../kernel/exhibit.js";
import type { Findings, Run } from "../../../kernel/family.js";
import type { Model } from "../../../kernel/model.js";
import { decideWithin, provedIn } from "../../../portfolio/side-questions.js";
import { note, capacityOf, sectionsOf, showsArgument } from "../../../render/sections.js";
import { shortProof } from "../engines/readable/short-proof.js";
import type { GoedelProblem } from "../problem.js";
import { refutingEngine } from "../questions/second-proof.js";
import { frameDiagram, worldTables } from "./modal-sections.js";
import { modelSections, subformulaSections } from "./model-sections.js";
import { describeIntervals } from "./intervals/text.js";
import { describeModelWithin } from "./model-text.js";

/** With no time limit, the second search for a first-order proof gets this long, since it might never end. */
const PATIENCE_MS = 60_000;

const NOTHING_TO_SHOW = "There is no proof to show, and no model was found: a complete search ended without a proof.";

/** The countermodel or a proof, for people. */
export function* evidenceSections(
  problem: GoedelProblem,
  { outcome, model, listed }: Findings,
  form: Form,
  run: Run,
): Task<Section[]> {
  const exhibit =
    outcome.verdict === "proved"
      ? yield* proofOf(...fromListed(problem, outcome, listed), form, run)
      : ownExhibit(outcome, model);
  const sections = [
    ...(model ? yield* sectionsOfModel(form, problem, model, run.budget) : []),
    ...(exhibit ? sectionsOf(exhibit) : []),
  ];
  return sections.length > 0 ? sections : [note(NOTHING_TO_SHOW)];
}

function* sectionsOfModel(form: Form, problem: GoedelProblem, model: Model, budget: Budget): Task<Section[]> {
  const capacity = capacityOf(form);
  if (form !== "text" && !model.frame) return yield* modelSections(problem, model, capacity.rows, budget);
  const account =
    form === "text"
      ? note(
          yield* model.intervals
            ? describeIntervals(problem, model, undefined, budget)
            : describeModelWithin(problem, model, budget),
        )
      : yield* frameDiagram(problem, model, capacity, budget);
  const tables = model.frame
    ? yield* worldTables(problem, model, capacity, budget)
    : yield* subformulaSections(problem, model, capacity.rows, budget);
  return [account, ...tables];
}

/**
 * The engine's own argument for its countermodel. It is dropped if `least` has replaced that model by a smaller one.
 */
function ownExhibit(outcome: Outcome, model: Model | undefined): Exhibit | undefined {
  if (outcome.verdict !== "model") return undefined;
  return outcome.model.worlds?.length === model?.worlds?.length ? outcome.exhibit : undefined;
}

/** The engine's own argument if it fits the form, or else a short decomposition, or else the steps of a refutation. */
function* proofOf(problem: GoedelProblem, proved: Proved, form: Form, run: Run): Task<Exhibit | undefined> {
  const { exhibit: own } = proved;
  const capacity = capacityOf(form);
  if (own && showsArgument(own, capacity)) return own;
  const used = proved.premises ? withPremises(problem, proved.premises) : problem;
  // Whoever names `rgd` wants to see its closed set.
  let proof = run.engine === "rgd" ? undefined : yield* shortProof(used, run.budget);
  if (!proof) {
    const { refutation, exhibit } = proved.refutation ? proved : yield* provedAgain(problem, run);
    if (!refutation || refutation.kind === "first-order") return exhibit;
    if (refutation.kind === "closed-set") {
      const { closedSetExhibit } = yield* awaited(import("./closed-set.js"));
      return yield* closedSetExhibit(problem, refutation.lines, capacity, run.budget);
    }
    const exhibitOf =
      refutation.kind === "one-variable"
        ? (yield* awaited(import("./one-variable-proof.js"))).oneVariableExhibit
        : (yield* awaited(import("./refutation/exhibit.js"))).refutationExhibit;
    proof = yield* exhibitOf(problem, refutation, capacity, run.budget);
  }
  const remarks = own ? sectionsOf(own).filter((section) => section.kind !== "legend") : [];
  return { kind: "several", parts: [...remarks, proof] };
}

/** The proof should use no premise but those that the result lists, which may be fewer than the engine used. */
function fromListed(problem: GoedelProblem, proved: Proved, listed: number[] | undefined): [GoedelProblem, Proved] {
  if (!listed || listed.length >= (proved.premises?.length ?? 0)) return [problem, proved];
  return [{ ...withPremises(problem, listed), focus: [] }, { verdict: "proved" }];
}

/**
 * Proves the theorem a second time, now recording the steps. The first search records none, so that asking for a proof
 * cannot cost the verdict.
 */
function* provedAgain(problem: GoedelProblem, run: Run): Task<Proved> {
  const mayNotEnd = featuresOf(problem) & Feature.Quantifier && run.budget.limits.deadline === Infinity;
  const engine = ["instances", "modal", "one-variable", "rgd"].includes(run.engine)
    ? run.engine
    : refutingEngine(problem);
  const again = { ...run, engine, wants: { certificate: true, exhibit: true } };
  const answer = yield* decideWithin(problem, again, mayNotEnd ? PATIENCE_MS : Infinity);
  if (!answer)
    throw new Stopped(
      "ResourceOut",
      `no steps were found in ${PATIENCE_MS / 1000} s; a timeout allows a longer search`,
    );
  return provedIn(answer);
}
