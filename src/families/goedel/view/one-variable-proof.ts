import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import type { Refutation } from "../../../kernel/engine.js";
import type { Exhibit } from "../../../kernel/exhibit.js";
import { note, type Capacity } from "../../../render/sections.js";
import { modalPartOf } from "../engines/one-variable/certificate.js";
import { loneVariablesOf } from "../engines/one-variable/fragment.js";
import { ModalReading } from "../engines/one-variable/modal-reading.js";
import type { GoedelProblem } from "../problem.js";
import { refutationExhibit } from "./refutation/exhibit.js";

const HOW_TO_READ =
  "With one variable, individuals are worlds of s5g: read □ as ∀x, and ◇ as ∃x. " +
  "A closed atom stands under □, and each named individual adds its own instance to a quantifier.";

/** The modal proof of a one-variable problem's reading. */
export function* oneVariableExhibit(
  problem: GoedelProblem,
  refutation: Refutation,
  capacity: Capacity,
  budget: Budget,
): Task<Exhibit> {
  const translation = yield* new ModalReading(problem, loneVariablesOf(problem) as Int32Array, budget).problem();
  const proof = yield* refutationExhibit(translation, modalPartOf(refutation), capacity, budget);
  return { kind: "several", parts: [note(HOW_TO_READ), proof] };
}
