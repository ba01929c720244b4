import { awaited, type Task } from "../base/task.js";
import type { Problem } from "../formula/problem.js";
import type { Evidence } from "../kernel/certificate/checker.js";
import type { Proved } from "../kernel/engine.js";
import type { Run } from "../kernel/family.js";
import { listedPremises } from "./listed-premises.js";
import type { Options } from "./options.js";
import { addReason, type Result } from "./result.js";
import { usedPremises } from "./used-premises.js";

/**
 * Lists the premises of a proof in the result. A limit that is reached while they shrink leaves a list that suffices.
 * For a minimal set it returns the evidence, if that is wanted and there is some.
 */
export function* addPremises(
  problem: Problem,
  proved: Proved,
  options: Options,
  result: Result,
  run: Run,
): Task<Evidence | undefined> {
  const used = usedPremises(problem, proved);
  Object.assign(result, listedPremises(problem, used));
  if (options.premises !== "minimal") return undefined;
  const { minimalPremises } = yield* awaited(import("./minimal-premises.js"));
  const { PremisesCertificate } = yield* awaited(import("./premises-certificate.js"));
  const certificate = options.certificate ? new PremisesCertificate(problem.formulas.count) : undefined;
  certificate?.addProof([...problem.premises.keys()], proved.refutation);
  const { premises, minimal } = yield* minimalPremises(problem, used, run, certificate);
  Object.assign(result, listedPremises(problem, premises), { premisesMinimal: minimal });
  const written = certificate?.written(premises);
  if (certificate && !written) addReason(result, "the certificate does not cover the list of premises");
  if (written && minimal && !written.minimal)
    addReason(result, "the certificate shows that the premises suffice, but not that each is needed");
  return written?.evidence;
}
