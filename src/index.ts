import { InputFault } from "./base/errors.js";
import type { LogicFileOption } from "./families/index.js";
import { checkCertificate, type CheckResult } from "./library/check.js";
import type { Options } from "./library/options.js";
import { failure } from "./library/request.js";
import type { Result } from "./library/result.js";
import { solve } from "./library/solve.js";

export type { Result, Status } from "./library/result.js";
export type { Model } from "./kernel/model.js";
export type { CheckResult };

/** The flags of `gdprove prove` by name, and what only a program can give. */
export interface ProveOptions extends Options {
  /** An abort ends the search with the status `User`. */
  signal?: AbortSignal;
  /** The path that the problem came from: errors name it, and TPTP includes are looked for beside it. */
  file?: string;
}

export type CheckOptions = Pick<
  ProveOptions,
  "logic" | LogicFileOption | "equality" | "format" | "timeout" | "memory" | "signal" | "file"
>;

/** Decides a problem, given as text or as the bytes of a file. It never rejects: bad input is a result with an error status. */
export async function prove(problem: string | Uint8Array, options: ProveOptions = {}): Promise<Result> {
  if (!isText(problem)) return failure(new InputFault("UsageError", "the problem must be a string or a Uint8Array"));
  const { signal, file, ...rest } = options ?? {};
  return solve({ text: problem, file }, rest, { signal });
}

/** Checks a certificate against a problem, without any search. It never rejects. */
export async function check(
  problem: string | Uint8Array,
  certificate: string,
  options: CheckOptions = {},
): Promise<CheckResult> {
  if (!isText(problem) || typeof certificate !== "string") {
    return { accepted: false, status: "UsageError", reason: "the problem and the certificate must be text" };
  }
  const { signal, file, ...rest } = options ?? {};
  return checkCertificate({ text: problem, file }, certificate, rest, { signal });
}

function isText(value: unknown): boolean {
  return typeof value === "string" || value instanceof Uint8Array;
}
