import type { Warning } from "../base/errors.js";
import type { Result } from "./result.js";

/** The result with the warnings of its input, whether the search then succeeded or not. */
export function withWarnings(result: Result, warnings: readonly Warning[] | undefined): Result {
  return warnings?.length ? { ...result, warnings: [...warnings] } : result;
}
