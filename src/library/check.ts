import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Certified } from "../kernel/certificate/checker.js";
import type { Run } from "../kernel/family.js";
import { readProblem, type Source } from "../syntax/read.js";
import type { Options } from "./options.js";
import { listedPremises } from "./listed-premises.js";
import { failure, readSettings, serveRequest, type Control } from "./request.js";
import { verdictStatus, type Result } from "./result.js";

/** What a certificate may show beyond the verdict, in the fields of a `Result`. */
export type CertifiedClaims = Pick<
  Result,
  "degree" | "degreeAttained" | "degreeBounds" | "premises" | "premisePlaces" | "premisesMinimal"
>;

/** The answer of the checker. */
export interface CheckResult extends CertifiedClaims {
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
    return await serveRequest(options, control, function* ({ budget, familyOf }: Run): Task<CheckResult> {
      const problem = yield* readProblem(source, yield* readSettings(options, control), budget);
      const { verify } = yield* awaited(import("../kernel/certificate/verify.js"));
      const family = yield* familyOf(problem.logic);
      control.onRead?.({ problem, view: family.view });
      const verdict = yield* verify(family, problem, certificate, budget);
      if (!verdict.accepted) return verdict;
      return { accepted: true, status: verdictStatus(problem, verdict.isTheorem), ...claimsOf(problem, verdict) };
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

function claimsOf(problem: Problem, { degree, premises }: Certified): CertifiedClaims {
  const claims: CertifiedClaims = {};
  if (degree && degree.lower === degree.upper) claims.degree = degree.lower;
  else if (degree) claims.degreeBounds = { lower: degree.lower, upper: degree.upper };
  if (degree?.attained !== undefined) claims.degreeAttained = degree.attained;
  if (!premises) return claims;
  return { ...claims, ...listedPremises(problem, premises.positions), premisesMinimal: premises.minimal };
}
