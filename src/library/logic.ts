import { InputFault } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import { DEFAULT_LOGIC, LOGIC_FILES, parseLogic } from "../families/index.js";
import type { Logic } from "../formula/logic.js";
import { readNamedFile } from "../syntax/includes.js";
import { Input } from "../syntax/input.js";
import { LOGIC_OPTIONS, type Options } from "./options.js";

/** Whether the options choose a logic, by its name or by a file. */
export function choosesLogic(options: Options): boolean {
  return LOGIC_OPTIONS.some((name) => options[name] !== undefined);
}

/** The logic's name, as far as the options tell it. That of a logic from a file is known only once the file is read. */
export function logicNameIn(options: Options): string | undefined {
  return choosesLogic(options) ? options.logic : DEFAULT_LOGIC;
}

/** Where the file of an option such as `tables` comes from. */
export interface LogicAccess {
  /** Only files under these folders may be read. By default any may. */
  includeRoots?: readonly string[];
  /** What `logicTextOf` gave earlier. The file is then not read again, so a change to it cannot change the logic. */
  logicText?: string;
}

/**
 * The logic that the options choose. An option such as `tables` holds a path, or the file's text if it has a line break.
 * Throws `InputFault`.
 */
export function* logicOf(options: Options, { includeRoots, logicText }: LogicAccess = {}): Task<Logic> {
  const [chosen, other] = LOGIC_OPTIONS.filter((name) => options[name] !== undefined);
  if (other) throw new InputFault("UsageError", `\`${chosen}\` and \`${other}\` each choose a logic: give one`);
  const logicFile = LOGIC_FILES.find(({ option }) => option === chosen);
  if (!logicFile) return parseLogic(options.logic ?? DEFAULT_LOGIC);
  const path = logicPathIn(options);
  const text = path === undefined ? (options[chosen] as string) : (logicText ?? readNamedFile(path, includeRoots));
  return yield* awaited(logicFile.read(text, path));
}

/** The path of the file that defines the logic, if the options name one. */
export function logicPathIn(options: Options): string | undefined {
  const value = LOGIC_FILES.map(({ option }) => options[option as keyof Options]).find((each) => each !== undefined);
  return typeof value === "string" && !/[\r\n]/.test(value) ? value : undefined;
}

/** The text of that file, for a caller that serves many requests in one logic. Throws `InputFault`. */
export function logicTextOf(options: Options, includeRoots?: readonly string[]): string | undefined {
  const path = logicPathIn(options);
  if (path === undefined) return undefined;
  return new TextDecoder().decode(new Input(readNamedFile(path, includeRoots), path).bytes);
}
