import { premiseLabel, type Problem } from "../formula/problem.js";
import type { CertifiedClaims } from "../library/check.js";
import type { PremisePlace } from "../library/result.js";
import { oneLine } from "./status-line.js";

/** The line that lists the premises of a proof. Where premises share a line or a name, it tells them apart. */
export function premisesLines(problem: Problem, { premisePlaces, premisesMinimal }: CertifiedClaims): string[] {
  if (!premisePlaces) return [];
  const sharers = new Map<string | number, number>();
  for (const position of problem.premises.keys()) {
    const label = premiseLabel(problem, position);
    sharers.set(label, (sharers.get(label) ?? 0) + 1);
  }
  const described = ({ position, name, line, column }: PremisePlace): string => {
    const label = name === undefined ? `line ${line}` : oneLine(name);
    if (sharers.get(premiseLabel(problem, position - 1)) === 1) return label;
    return column === undefined ? `${label} (premise ${position})` : `${label} column ${column}`;
  };
  const heading = premisesMinimal ? "A minimal set of premises" : "Premises used";
  return [`${heading}: ${premisePlaces.map(described).join(", ") || "none"}.`];
}
