import { Stopped } from "../../../base/errors.js";
import { Feature, featuresOf } from "../../../formula/problem.js";
import type { Proved } from "../../../kernel/engine.js";
import type { Answer } from "../../../kernel/run.js";
import type { GoedelProblem } from "../problem.js";

/** The engine to prove a theorem again when its steps are wanted. */
export function refutingEngine(problem: GoedelProblem): string {
  const features = featuresOf(problem);
  // `layers` writes none on the uneven scales that constants and `inv` need.
  return !(features & Feature.NotGround) && features & (Feature.Constant | Feature.Inv) ? "cdcl" : "auto";
}

/** The proof in the answer of that second search. */
export function provedIn({ outcome }: Answer): Proved {
  if (outcome.verdict === "gaveUp") throw new Stopped("ResourceOut", outcome.reason);
  if (outcome.verdict !== "proved") throw new Error("two engines disagree");
  return outcome;
}
