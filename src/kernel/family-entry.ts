import type { Logic } from "../formula/logic.js";
import type { Family } from "./family.js";

/** What is known of a family before it is loaded: enough for options, help, `info`, the schemas and messages. */
export interface FamilyEntry {
  /** The `family` of its logics. */
  readonly name: string;
  /** A line about each of its logics. A capital in a name stands for a number, as in `gN`. */
  readonly logics: Readonly<Record<string, string>>;
  /** A line about each of its engines. */
  readonly engines: Readonly<Record<string, string>>;
  /** The languages that `export --to` writes. */
  readonly targets?: readonly string[];
  /** What its logics are called elsewhere. An unknown name that matches gets a suggestion. */
  readonly otherNames?: readonly (readonly [pattern: RegExp, logic: string])[];
  /** Undefined if the name is not this family's. Throws UsageError for a number out of range. */
  logicNamed(name: string): Logic | undefined;
  /** An option, such as `--tables FILE`, by which users define a logic of their own. */
  readonly logicFile?: LogicFile;
  load(): Promise<{ family: Family }>;
}

export interface LogicFile {
  readonly option: string;
  readonly help: string;
  /** Throws `InputFault`. `file` is missing where a program gave the text itself. */
  read(text: string | Uint8Array, file: string | undefined): Promise<Logic>;
}
