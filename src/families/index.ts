import { InputFault } from "../base/errors.js";
import { loaded } from "../base/lazy.js";
import type { Task } from "../base/task.js";
import type { Logic } from "../formula/logic.js";
import type { FamilyEntry } from "../kernel/family-entry.js";
import type { Family } from "../kernel/family.js";
import { goedel } from "./goedel/entry.js";
import { tables } from "./tables/entry.js";

/** The one table of families. A new one adds its row here, and changes nothing else outside its folder. */
const ROWS = [goedel, tables] as const;

export const FAMILIES: readonly FamilyEntry[] = ROWS;

/** The options, such as `tables`, that define a logic by a file. */
export type LogicFileOption = Extract<(typeof ROWS)[number], { logicFile: object }>["logicFile"]["option"];

export const LOGIC_FILES = FAMILIES.flatMap(({ logicFile }) => logicFile ?? []);

export const DEFAULT_LOGIC = "gd";

export const LOGIC_SUMMARIES: Record<string, string> = Object.assign({}, ...FAMILIES.map(({ logics }) => logics));
export const LOGIC_NAMES: readonly string[] = Object.keys(LOGIC_SUMMARIES);

export const ENGINE_SUMMARIES: Record<string, string> = Object.assign(
  { auto: "races the engines that suit the problem (the default)" },
  ...FAMILIES.map(({ engines }) => engines),
);
export const ENGINE_NAMES: readonly string[] = Object.keys(ENGINE_SUMMARIES);

export const TARGETS: readonly string[] = [...new Set(FAMILIES.flatMap(({ targets = [] }) => targets))];

/** Throws UsageError. */
export function parseLogic(name: string): Logic {
  for (const entry of FAMILIES) {
    const logic = entry.logicNamed(name);
    if (logic) return logic;
  }
  const meant = guessedLogic(name);
  const known = `the logics are ${LOGIC_NAMES.join(", ")}, with a number for a capital; --help describes them`;
  throw new InputFault(
    "UsageError",
    `unknown logic \`${name}\`: ${meant ? `did you mean \`${meant}\`? All ` : ""}${known}`,
  );
}

/** A regular expression for the logics that one of `LOGIC_NAMES` stands for. */
export function patternOf(name: string): string {
  return name.replace(/[A-Z]/, "[0-9]+");
}

/** The names are too short for a guess by distance: `ipl` is one letter from `cpl`, and another logic. */
function guessedLogic(name: string): string | undefined {
  const folded = name
    .trim()
    .toLowerCase()
    .replace(/[_-](?=\d)/, "");
  if (LOGIC_NAMES.some((known) => new RegExp(`^${patternOf(known)}$`).test(folded))) return folded;
  return FAMILIES.flatMap(({ otherNames = [] }) => otherNames).find(([pattern]) => pattern.test(folded))?.[1];
}

export function entryOf(family: string): FamilyEntry {
  const entry = FAMILIES.find(({ name }) => name === family);
  if (!entry) throw new InputFault("Inappropriate", `there is no family of logics called \`${family}\``);
  return entry;
}

export function* familyOf({ family }: Pick<Logic, "family">): Task<Family> {
  return (yield* loaded(entryOf(family).load)).family;
}
