import type { Form, Section, Derivation, Exhibit, Omitted, Plot, Step, Table } from "../kernel/exhibit.js";
import { counted } from "./table.js";

/** The most that one form shows of one section. */
export interface Capacity {
  rows: number;
  steps: number;
  arrows: number;
  worlds: number;
  characters: number;
}

const MAX_CITED = 100;

const TEXT_CAPACITY: Capacity = { rows: 2000, steps: 5000, arrows: 20000, worlds: 240, characters: 5_000_000 };
const PICTURE_CAPACITY: Capacity = { rows: 80, steps: 300, arrows: 200, worlds: 48, characters: 100_000 };

export function capacityOf(form: Form): Capacity {
  return form === "text" ? TEXT_CAPACITY : PICTURE_CAPACITY;
}

/**
 * Whether some proof in the exhibit is still there after it is cut to the capacity. Numbered lines can be cut short,
 * but a tree or graph is shown whole or not at all.
 */
export function showsArgument(exhibit: Exhibit, capacity: Capacity): boolean {
  const sections = sectionsOf(exhibit).flatMap((section) => fitted(section, capacity));
  return sections.some(({ kind }) => kind === "derivation" || kind === "diagram");
}

export function sectionsOf(exhibit: Exhibit): Exclude<Section, Table | Plot>[] {
  return exhibit.kind === "several" ? exhibit.parts.flatMap(sectionsOf) : [exhibit];
}

export function withoutPlots(sections: Section[]): Exclude<Section, Plot>[] {
  return sections.filter((section) => section.kind !== "plot");
}

/** A section that is just some text. */
export function note(summary: string): Omitted {
  return { kind: "omitted", summary };
}

/** The section itself if it fits. Otherwise what is left of it, and a note that says so. */
export function fitted(section: Section, capacity: Capacity): Section[] {
  const hint = capacity === TEXT_CAPACITY ? "" : " Try --show text.";
  const refusal = (title: string, size: string, limit: number): Section[] => [
    note(`${title}: too large to show in this form (${size}; the limit is ${limit}).${hint}`),
  ];
  switch (section.kind) {
    case "table": {
      const { rows } = section;
      if (rows.length <= capacity.rows) return [section];
      const summary = `${section.title}: only the first ${capacity.rows} of ${rows.length} rows are shown.${hint}`;
      return [{ ...section, rows: rows.slice(0, capacity.rows) }, note(summary)];
    }
    case "derivation": {
      const { title, steps, layout = "lines" } = section;
      if (layout === "lines") return firstLines(section, capacity, hint);
      if (steps.length > capacity.steps) return refusal(title, counted(steps.length, "step"), capacity.steps);
      const length = steps.reduce((sum, step) => sum + lengthOf(step), 0);
      return length > capacity.characters
        ? refusal(title, counted(length, "character"), capacity.characters)
        : [section];
    }
    case "diagram": {
      const { title, arrows, legend } = section;
      if (arrows.length > capacity.arrows) return refusal(title, counted(arrows.length, "arrow"), capacity.arrows);
      const length = legend.reduce((sum, [words, formula]) => sum + words.length + formula.length, 0);
      return length > capacity.characters
        ? refusal(title, counted(length, "character"), capacity.characters)
        : [section];
    }
    case "legend":
    case "plot":
    case "omitted":
      return [section];
  }
}

/** Lines cite only earlier ones, so the first few can be read alone. */
function firstLines(derivation: Derivation, capacity: Capacity, hint: string): Section[] {
  const { steps, omittedSteps = 0 } = derivation;
  let count = 0;
  for (let length = 0; count < Math.min(steps.length, capacity.steps) && length < capacity.characters; count++)
    length += lengthOf(steps[count]);
  const total = steps.length + omittedSteps;
  if (count === total) return [derivation];
  const summary = `Only the first ${count} of ${total} lines are shown.${hint}`;
  return [{ ...derivation, steps: steps.slice(0, count) }, note(summary)];
}

function lengthOf({ conclusion, note = "" }: Step): number {
  return conclusion.length + note.length;
}

/** The numbers of the lines that a step cites, in brackets. A very long list is cut. */
export function citation({ parents }: Step): string {
  const numbers = parents.slice(0, MAX_CITED).map((parent) => `${parent + 1}`);
  if (parents.length > MAX_CITED) numbers.push(`and ${parents.length - MAX_CITED} more`);
  return parents.length > 0 ? ` (${numbers.join(", ")})` : "";
}

/** Whether each step but the last is used exactly once. */
export function isTree({ steps }: Derivation): boolean {
  const uses = steps.flatMap((step) => step.parents);
  return uses.length === steps.length - 1 && new Set(uses).size === uses.length;
}
