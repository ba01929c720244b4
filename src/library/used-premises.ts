import { dependsOnObjects, withPremisesNaming } from "../formula/objects.js";
import type { Problem } from "../formula/problem.js";
import type { Proved } from "../kernel/engine.js";

/** The ascending positions of premises that prove the goal when they are run alone. */
export function usedPremises(problem: Problem, { premises, refutation }: Proved): number[] {
  if (!premises) return [...problem.premises.keys()];
  if (!dependsOnObjects(problem)) return premises;
  // A refutation declares each symbol that it uses, with its name as a JSON string.
  const strings = refutation && new Set(refutation.lines.match(/"[^"\\]*(?:\\.[^"\\]*)*"/g));
  return withPremisesNaming(problem, premises, (name) => !strings || strings.has(JSON.stringify(name)));
}
