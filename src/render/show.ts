import { awaited, type Task } from "../base/task.js";
import type { Form, Section } from "../kernel/exhibit.js";
import { toDot, toDots } from "./dot.js";
import { toSvg } from "./graphviz.js";
import { toLatex } from "./latex.js";
import { capacityOf, fitted } from "./sections.js";
import { toText } from "./text.js";

/** The sections as one text that ends in a line break. Each is cut to what the form can hold. */
export function* show(form: Form, sections: readonly Section[]): Task<string> {
  const shown = sections.flatMap((section) => fitted(section, capacityOf(form)));
  return `${(yield* rendered(form, shown)).trimEnd()}\n`;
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
