import { InputFault } from "../base/errors.js";
import { awaited, type Task } from "../base/task.js";
import { DEFAULT_LOGIC, LOGIC_FILES, parseLogic } from "../families/index.js";
import type { Logic } from "../formula/logic.js";
import { readNamedFile } from "../syntax/includes.js";
import { LOGIC_OPTIONS, type Options } from "./options.js";

/** Whether the options choose a logic, by its name or by a file. */
export function choosesLogic(options: Options): boolean {
  return LOGIC_OPTIONS.some((name) => options[name] !== undefined);
}

/**
 * The logic that the options choose. An option such as `tables` holds a path, or the file's text if it has a line break.
 * Throws `InputFault`.
 */
export function* logicOf(options: Options, includeRoots?: readonly string[]): Task<Logic> {
  const [chosen, other] = LOGIC_OPTIONS.filter((name) => options[name] !== undefined);
  if (other) throw new InputFault("UsageError", `\`${chosen}\` and \`${other}\` each choose a logic: give one`);
  const logicFile = LOGIC_FILES.find(({ option }) => option === chosen);
  if (!logicFile) return parseLogic(options.logic ?? DEFAULT_LOGIC);
  const value = options[chosen] as string;
  const path = /[\r\n]/.test(value) ? undefined : value;
  return yield* awaited(logicFile.read(path === undefined ? value : readNamedFile(path, includeRoots), path));
}
