import type { Budget } from "../base/budget.js";
import { awaited, type Task } from "../base/task.js";
import { describeModel } from "../families/goedel/view/account.js";
import { frameDiagram, worldTables } from "../families/goedel/view/modal-sections.js";
import { modelSections, subformulaSections } from "../families/goedel/view/model-sections.js";
import type { Problem } from "../formula/problem.js";
import type { Exhibit, Form, Section } from "../kernel/exhibit.js";
import type { Model } from "../kernel/model.js";
import { toDot, toDots } from "./dot.js";
import { toSvg } from "./graphviz.js";
import { toLatex } from "./latex.js";
import { capacityOf, fitted, note, sectionsOf } from "./sections.js";
import { toText } from "./text.js";

export interface Evidence {
  /** It must have passed evaluation. */
  model?: Model;
  exhibit?: Exhibit;
}

const NOTHING_TO_SHOW = "There is no proof to show, and no finite model: a complete search ended without a proof.";

/** A model, an argument, or both, as one text that ends in a line break. */
export function* show(form: Form, problem: Problem, { model, exhibit }: Evidence, budget: Budget): Task<string> {
  const all = [
    ...(model ? yield* sectionsOfModel(form, problem, model, budget) : []),
    ...(exhibit ? sectionsOf(exhibit) : []),
  ];
  const sections =
    all.length === 0 ? [note(NOTHING_TO_SHOW)] : all.flatMap((section) => fitted(section, capacityOf(form)));
  return `${(yield* rendered(form, sections)).trimEnd()}\n`;
}

function* sectionsOfModel(form: Form, problem: Problem, model: Model, budget: Budget): Task<Section[]> {
  const capacity = capacityOf(form);
  if (form !== "text" && !model.frame) return modelSections(problem, model, capacity.rows);
  const account =
    form === "text" ? note(describeModel(problem, model, undefined)) : frameDiagram(problem, model, capacity);
  const tables = model.frame
    ? yield* worldTables(problem, model, capacity, budget)
    : subformulaSections(problem, model, capacity.rows);
  return [account, ...tables];
}

function* rendered(form: Form, sections: Section[]): Task<string> {
  if (form === "text") return toText(sections);
  if (form === "dot") return toDot(sections);
  const layouts = new AbortController();
  const limits = { signal: layouts.signal };
  try {
    return yield* awaited(
      form === "svg" ? toSvg(toDots(sections), limits) : toLatex(sections, form === "latex-fragment", limits),
    );
  } finally {
    layouts.abort();
  }
}
