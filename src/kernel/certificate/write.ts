import type { Problem } from "../../formula/problem.js";
import type { Model } from "../model.js";
import type { Evidence } from "./checker.js";
import { FORMAT_NAME, FORMAT_VERSION, LAST_LINE } from "./format.js";

/** The text of a certificate: a header, the evidence, and a last line that shows that nothing was cut off. */
export function certificateOf(problem: Problem, evidence: Model | Evidence | undefined): string | undefined {
  if (!evidence) return undefined;
  const { kind, lines } = "lines" in evidence ? evidence : modelEvidence(evidence);
  const header = {
    format: FORMAT_NAME,
    version: FORMAT_VERSION,
    kind,
    logic: problem.logic.name,
    equality: problem.equality,
  };
  return `${JSON.stringify(header)}\n${ended(lines)}${LAST_LINE}\n`;
}

export function modelEvidence(model: Model): Evidence {
  return { kind: "model", lines: JSON.stringify(model) };
}

/** Evidence about a variant of the problem, which `head` names. */
export interface WrittenPart {
  head: object;
  evidence: Evidence;
}

/** A claim, and the parts that it follows from. */
export function claimWithParts(kind: string, claim: object, parts: readonly WrittenPart[]): Evidence {
  const texts = parts.map(({ head, evidence }) => {
    const lines = ended(evidence.lines);
    let count = 0;
    for (let end = lines.indexOf("\n"); end >= 0; end = lines.indexOf("\n", end + 1)) count++;
    return `${JSON.stringify({ ...head, kind: evidence.kind, lines: count })}\n${lines}`;
  });
  return { kind, lines: `${JSON.stringify(claim)}\n${texts.join("")}` };
}

function ended(lines: string): string {
  return lines === "" || lines.endsWith("\n") ? lines : `${lines}\n`;
}
