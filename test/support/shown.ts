import { family } from "../../src/families/goedel/family.js";
import type { GoedelProblem } from "../../src/families/goedel/problem.js";
import type { Outcome } from "../../src/kernel/engine.js";
import type { Exhibit, Form } from "../../src/kernel/exhibit.js";
import type { Model } from "../../src/kernel/model.js";
import { sectionsOf } from "../../src/render/sections.js";
import { show as showSections } from "../../src/render/show.js";
import { withRun } from "./with-run.js";

export function show(form: Form, problem: GoedelProblem, { model, exhibit }: { model?: Model; exhibit?: Exhibit }) {
  const outcome: Outcome = model ? { verdict: "model", model, exhibit } : { verdict: "saturated" };
  return withRun(function* (run) {
    const sections =
      exhibit && !model ? sectionsOf(exhibit) : yield* family.view.sections(problem, { outcome, model }, form, run);
    return yield* showSections(form, sections);
  });
}
