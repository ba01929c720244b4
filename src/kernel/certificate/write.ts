import type { Problem } from "../../formula/problem.js";
import type { Refutation } from "../engine.js";
import type { Model } from "../model.js";
import { FORMAT_NAME, FORMAT_VERSION, LAST_LINE } from "./format.js";

/** The text of a certificate: a header, the evidence, and a last line that shows that nothing was cut off. */
export function certificateOf(problem: Problem, evidence: Model | Refutation | undefined): string | undefined {
  if (!evidence) return undefined;
  const [kind, body] = "lines" in evidence ? [evidence.kind, evidence.lines] : ["model", JSON.stringify(evidence)];
  const header = {
    format: FORMAT_NAME,
    version: FORMAT_VERSION,
    kind,
    logic: problem.logic.name,
    equality: problem.equality,
  };
  return `${JSON.stringify(header)}\n${body}${body === "" || body.endsWith("\n") ? "" : "\n"}${LAST_LINE}\n`;
}
