import { awaited, type Task } from "../base/task.js";
import type { CertificateVerdict } from "../kernel/certificate/verify.js";
import type { Run } from "../kernel/family.js";
import { readProblem, type Source } from "../syntax/read.js";
import type { Options } from "./options.js";
import { failure, readSettings, serveRequest, type Control } from "./request.js";
import type { Result } from "./result.js";

/** The answer of the checker. */
export interface CheckResult {
  accepted: boolean;
  /** What an accepted certificate shows; or, if the check could not be made, why not. Absent for a rejection. */
  status?: Result["status"];
  /** Why the certificate was not accepted. */
  reason?: string;
  error?: Result["error"];
}

/** Checks a certificate against a problem, in the logic of the options. It never throws. */
export async function checkCertificate(
  source: Source,
  certificate: string,
  options: Options = {},
  control: Control = {},
): Promise<CheckResult> {
  try {
    return await serveRequest(options, control, function* ({ budget, familyOf }: Run): Task<CertificateVerdict> {
      const problem = yield* readProblem(source, yield* readSettings(options, control), budget);
      const { verify } = yield* awaited(import("../kernel/certificate/verify.js"));
      return yield* verify(yield* familyOf(problem.logic), problem, certificate, budget);
    });
  } catch (thrown) {
    const { status, error } = failure(thrown);
    return {
      accepted: false,
      status,
      reason: error?.message ?? `the check was stopped: ${status}`,
      ...(error && { error }),
    };
  }
}
