import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { checkRefutation as checkFirstOrder } from "../../families/goedel/check/first-order/refutation.js";
import { checkRefutation as checkInstances } from "../../families/goedel/check/instances.js";
import { checkRefutation as checkModal } from "../../families/goedel/check/modal.js";
import { checkOrderRefutation } from "../../families/goedel/check/order-refutation.js";
import { checkRefutation as checkRestated } from "../../families/goedel/check/restated.js";
import { evaluateModel } from "../../families/goedel/semantics/evaluate.js";
import type { Problem } from "../../formula/problem.js";
import type { Model } from "../model.js";
import { FORMAT_NAME, FORMAT_VERSION, LAST_LINE } from "./format.js";
import { Rejection, demand, parseLine } from "./rejection.js";

export type Verdict =
  | { accepted: true; status: "Theorem" | "Unsatisfiable" | "CounterSatisfiable" | "Satisfiable" }
  | { accepted: false; reason: string };

const REFUTATION_CHECKERS = new Map<unknown, (problem: Problem, lines: string, budget: Budget) => Task<void>>([
  ["order", checkOrderRefutation],
  ["restated", checkRestated],
  ["first-order", checkFirstOrder],
  ["instances", checkInstances],
  ["modal", checkModal],
]);

/** Verifies a certificate against a problem. The header only chooses the rules: the problem and its logic decide. */
export function* verify(problem: Problem, certificate: string, budget: Budget): Task<Verdict> {
  const hasGoal = problem.goal !== undefined;
  let hint = "";
  try {
    const { header, body } = unwrap(certificate);
    for (const [name, used] of [
      ["logic", problem.logic.name],
      ["equality", problem.equality],
    ]) {
      const made = header[name];
      if (typeof made === "string" && made !== used) hint += ` (it was made with --${name} ${made.slice(0, 20)})`;
    }
    if (header.kind === "model") {
      const { fault } = yield* evaluateModel(problem, parseLine(body) as Model, budget);
      demand(fault === undefined, `not a countermodel: ${fault}`);
      return { accepted: true, status: hasGoal ? "CounterSatisfiable" : "Satisfiable" };
    }
    const checkRefutation = REFUTATION_CHECKERS.get(header.kind);
    demand(checkRefutation, "the certificate is of an unknown kind");
    yield* checkRefutation(problem, body, budget);
    return { accepted: true, status: hasGoal ? "Theorem" : "Unsatisfiable" };
  } catch (error) {
    if (error instanceof Rejection) return { accepted: false, reason: error.message + hint };
    throw error;
  }
}

function unwrap(certificate: string): { header: Record<string, unknown>; body: string } {
  const text = certificate.trim();
  const headerEnd = text.includes("\n") ? text.indexOf("\n") : text.length;
  demand(text.slice(0, headerEnd).includes(FORMAT_NAME), "this is not a gdprove certificate");
  const header = parseLine(text.slice(0, headerEnd)) as Record<string, unknown>;
  demand(header?.format === FORMAT_NAME && Number.isInteger(header.version), "this is not a gdprove certificate");
  demand(
    header.version === FORMAT_VERSION,
    `the certificate has format version ${header.version}, and this gdprove reads version ${FORMAT_VERSION}: upgrade it`,
  );
  demand(text.endsWith(`\n${LAST_LINE}`), "the certificate is truncated: its last line is missing");
  return { header, body: text.slice(headerEnd + 1, -LAST_LINE.length) };
}
