import type { Exhibit } from "../engines/exhibit.js";
import type { Model } from "../logic/model.js";
import type { Problem } from "../logic/problem.js";
import { describeModel } from "./account.js";
import { toDot, toDots } from "./dot.js";
import { toSvg } from "./graphviz.js";
import { latexDocument, toLatex } from "./latex.js";
import { describeModalModel, modalDot, modalLatex } from "./modal.js";
import { modelSections, subformulaSections } from "./model-sections.js";
import { PICTURE_CAPACITY, TEXT_CAPACITY, fitted, note, sectionsOf, type Section } from "./sections.js";
import { toText } from "./text.js";

export type Form = "text" | "dot" | "svg" | "latex";

export interface Evidence {
  /** It must have passed evaluation. */
  model?: Model;
  exhibit?: Exhibit;
}

const NOTHING_TO_SHOW =
  "The engine that found this answer has no proof to show. The engines decompose and graph have one for propositional " +
  "problems, and --certificate writes one for a program to check.";

/** A model, an engine's argument, or both, as one whole document that ends in a line break. */
export async function show(form: Form, problem: Problem, evidence: Evidence): Promise<string> {
  const { model } = evidence;
  const text = model?.frame
    ? await showModal(form, problem, model)
    : await render(form, sectionsFor(form, problem, evidence));
  return `${text.trimEnd()}\n`;
}

async function showModal(form: Form, problem: Problem, model: Model): Promise<string> {
  if (form === "text") return describeModalModel(problem, model);
  if (form === "latex") return latexDocument(modalLatex(problem, model));
  return form === "dot" ? modalDot(problem, model) : toSvg([modalDot(problem, model)]);
}

async function render(form: Form, sections: Section[]): Promise<string> {
  if (form === "text") return toText(sections);
  if (form === "latex") return toLatex(sections);
  return form === "dot" ? toDot(sections) : toSvg(toDots(sections));
}

function sectionsFor(form: Form, problem: Problem, { model, exhibit }: Evidence): Section[] {
  const capacity = form === "text" ? TEXT_CAPACITY : PICTURE_CAPACITY;
  const sections: Section[] = [];
  if (model && form === "text") {
    sections.push(note(describeModel(problem, model, undefined)), ...subformulaSections(problem, model, capacity.rows));
  } else if (model) sections.push(...modelSections(problem, model, capacity.rows));
  if (exhibit) sections.push(...sectionsOf(exhibit));
  return sections.length === 0 ? [note(NOTHING_TO_SHOW)] : sections.flatMap((section) => fitted(section, capacity));
}
