import { Stopped } from "../../../base/errors.js";
import { awaited, type Task } from "../../../base/task.js";
import { Feature, featuresOf, premiseLabel } from "../../../formula/problem.js";
import type { Outcome, Proved } from "../../../kernel/engine.js";
import type { Exhibit, Form } from "../../../kernel/exhibit.js";
import type { Model } from "../../../kernel/model.js";
import type { Run } from "../../../kernel/run.js";
import type { Result } from "../../../library/result.js";
import { decideWithin } from "../../../portfolio/side-questions.js";
import { capacityOf, sectionsOf, showsArgument } from "../../../render/sections.js";
import { show } from "../../../render/show.js";
import { shortProof } from "../engines/readable/short-proof.js";
import type { GoedelProblem } from "../problem.js";
import { provedIn, refutingEngine } from "../questions/second-proof.js";

/** With no time limit, the second search for a first-order proof gets this long, since it might never end. */
const PATIENCE_MS = 60_000;

/** The countermodel or a proof, for people. */
export function* shown(
  problem: GoedelProblem,
  outcome: Outcome,
  { model, premisePlaces }: Result,
  form: Form,
  run: Run,
): Task<string> {
  const exhibit =
    outcome.verdict === "proved"
      ? yield* proofOf(...fromListed(problem, outcome, premisePlaces), form, run)
      : ownExhibit(outcome, model);
  return yield* show(form, problem, { model, exhibit }, run.budget);
}

/** An engine's exhibit argues for its own model, which a least one may have replaced. */
function ownExhibit(outcome: Outcome, model: Model | undefined): Exhibit | undefined {
  if (outcome.verdict !== "model") return undefined;
  return outcome.model.worlds?.length === model?.worlds?.length ? outcome.exhibit : undefined;
}

/** The engine's own argument if it fits the form, or else a short decomposition, or else the steps of a refutation. */
function* proofOf(problem: GoedelProblem, proved: Proved, form: Form, run: Run): Task<Exhibit | undefined> {
  const { exhibit: own } = proved;
  const capacity = capacityOf(form);
  if (own && showsArgument(own, capacity)) return own;
  let proof = yield* shortProof(withPremises(problem, proved.premises), run.budget);
  if (!proof) {
    const { refutation, exhibit } = proved.refutation ? proved : yield* provedAgain(problem, run);
    if (!refutation || refutation.kind === "first-order") return exhibit;
    const { refutationExhibit } = yield* awaited(import("./refutation/exhibit.js"));
    proof = yield* refutationExhibit(problem, refutation, capacity, run.budget);
  }
  const remarks = own ? sectionsOf(own).filter((section) => section.kind !== "legend") : [];
  return { kind: "several", parts: [...remarks, proof] };
}

/** The proof should use no premise but those that the result lists, which may be fewer than the engine used. */
function fromListed(problem: GoedelProblem, proved: Proved, places: Result["premisePlaces"]): [GoedelProblem, Proved] {
  if (!places || places.length >= (proved.premises?.length ?? 0)) return [problem, proved];
  const positions = places.map(({ position }) => position - 1);
  return [withPremises(problem, positions), { verdict: "proved" }];
}

function withPremises(problem: GoedelProblem, used: number[] | undefined): GoedelProblem {
  if (!used) return problem;
  const premises = used.map((position) => problem.premises[position]);
  return { ...problem, premises, premiseLabels: used.map((position) => premiseLabel(problem, position)), focus: [] };
}

/** The first search logs nothing, so that asking for a proof cannot cost the verdict. */
function* provedAgain(problem: GoedelProblem, run: Run): Task<Proved> {
  const mayNotEnd = featuresOf(problem) & Feature.Quantifier && run.budget.limits.deadline === Infinity;
  const engine = run.engine === "instances" || run.engine === "modal" ? run.engine : refutingEngine(problem);
  const again = { ...run, engine, wants: { certificate: true, exhibit: true } };
  const answer = yield* decideWithin(problem, again, mayNotEnd ? PATIENCE_MS : Infinity);
  if (!answer)
    throw new Stopped(
      "ResourceOut",
      `no steps were found in ${PATIENCE_MS / 1000} s; a timeout allows a longer search`,
    );
  return provedIn(answer);
}
