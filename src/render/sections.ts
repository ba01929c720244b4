import type { Derivation, Diagram, Exhibit, Omitted } from "../engines/exhibit.js";
import { counted, type Table } from "./table.js";

/** What `--show` prints is a list of these, which each form renders in its own way. */
export type Section = Derivation | Diagram | Table | Omitted;

/** The most that one form shows of one section. */
export interface Capacity {
  rows: number;
  steps: number;
  arrows: number;
  characters: number;
}

export const TEXT_CAPACITY: Capacity = { rows: 2000, steps: 5000, arrows: 20000, characters: 5_000_000 };
export const PICTURE_CAPACITY: Capacity = { rows: 80, steps: 300, arrows: 200, characters: 100_000 };

export function sectionsOf(exhibit: Exhibit): Section[] {
  return exhibit.kind === "several" ? exhibit.parts.flatMap(sectionsOf) : [exhibit];
}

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
      const { title, steps } = section;
      if (steps.length > capacity.steps) return refusal(title, counted(steps.length, "step"), capacity.steps);
      const length = steps.reduce((sum, step) => sum + step.conclusion.length + (step.note?.length ?? 0), 0);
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
    case "omitted":
      return [section];
  }
}

/** Whether each step but the last is used exactly once. */
export function isTree({ steps }: Derivation): boolean {
  const uses = steps.flatMap((step) => step.parents);
  return uses.length === steps.length - 1 && new Set(uses).size === uses.length;
}
