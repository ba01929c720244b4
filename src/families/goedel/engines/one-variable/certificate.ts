import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { Refutation } from "../../../../kernel/engine.js";
import type { GoedelProblem } from "../../problem.js";
import { FormulaDeclarations } from "../formula-table.js";
import type { ModalReading } from "./modal-reading.js";

/** States the reading, which the checker compares with the problem, and then gives its modal refutation. */
export function* certificateOf(
  reading: ModalReading,
  translation: GoedelProblem,
  modal: Refutation,
  budget: Budget,
): Task<Refutation> {
  const { formulas, x, equality, names, laws } = reading;
  const premises = translation.premises.slice(0, laws.length > 0 ? -1 : undefined);
  const lists = [[formulas.atom(equality, [x, x])], names, premises, laws, [conclusionOf(translation)]];
  const table = new FormulaDeclarations(formulas, budget);
  for (const formula of lists.flat()) yield* table.declareAll(formula, budget);
  const statement = JSON.stringify(["reading", ...lists.map((list) => list.map((formula) => table.numberOf(formula)))]);
  return { kind: "one-variable", lines: `${table.lines.join("")}${statement}\n${modal.lines}` };
}

/** The modal refutation in such a certificate. */
export function modalPartOf({ lines }: Refutation): Refutation {
  return { kind: "modal", lines: lines.slice(lines.indexOf("\n{") + 1) };
}
