import type { Problem } from "../formula/problem.js";
import { printFormula } from "../syntax/print.js";
import { oneLine } from "./status-line.js";

const MAX_PREMISES = 12;
const MAX_FORMULA_LENGTH = 200;
const LINE_LENGTH = 100;

/** A short problem as it was read, so that its writer can see a misreading. A long one gives no lines. */
export function echoLines({ formulas, premises, goal }: Problem): string[] {
  if (premises.length > MAX_PREMISES) return [];
  const texts = [...premises, ...(goal === undefined ? [] : [goal])].map((formula) =>
    oneLine(printFormula(formulas, formula, "bracketed", MAX_FORMULA_LENGTH)),
  );
  if (texts.some((text) => text.endsWith("…"))) return [];
  const question = goal === undefined ? "|-" : `${premises.length > 0 ? "|- " : ""}${texts.pop()}`;
  const line = `Read as: ${[texts.join(", "), question].filter(Boolean).join(" ")}`;
  if (line.length <= LINE_LENGTH || premises.length === 0) return [line];
  return ["Read as:", ...[...texts, question].map((text) => `  ${text}`)];
}
