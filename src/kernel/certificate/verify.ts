import type { Budget } from "../../base/budget.js";
import { loaded } from "../../base/lazy.js";
import type { Task } from "../../base/task.js";
import type { Problem } from "../../formula/problem.js";
import type { Family } from "../family.js";
import type { Model } from "../model.js";
import { FORMAT_NAME, FORMAT_VERSION, LAST_LINE } from "./format.js";
import { Rejection, demand, parseLine } from "./rejection.js";

export type CertificateVerdict =
  | { accepted: true; status: "Theorem" | "Unsatisfiable" | "CounterSatisfiable" | "Satisfiable" }
  | { accepted: false; reason: string };

/** Verifies a certificate against a problem. The header only chooses among the checkers of the problem's family. */
export function* verify(
  family: Family,
  problem: Problem,
  certificate: string,
  budget: Budget,
): Task<CertificateVerdict> {
  const hasGoal = problem.goal !== undefined;
  let hint = "";
  try {
    const { header, body } = unwrap(certificate);
    for (const [name, used] of [
      ["logic", problem.logic.name],
      ["equality", problem.equality],
    ]) {
      const made = header[name];
      if (typeof made === "string" && made !== used) hint += ` (it was made ${settingText(name, made)})`;
    }
    const refusal = family.refusal(problem);
    demand(refusal === undefined, `${refusal}`);
    if (header.kind === "model") {
      const { fault } = yield* family.evaluate(problem, parseLine(body) as Model, budget);
      demand(fault === undefined, `not a countermodel: ${fault}`);
      return { accepted: true, status: hasGoal ? "CounterSatisfiable" : "Satisfiable" };
    }
    const { kind } = header;
    const isKnown = typeof kind === "string" && Object.hasOwn(family.checkers, kind);
    demand(isKnown, `the certificate is of an unknown kind for ${problem.logic.name}`);
    yield* (yield* loaded(family.checkers[kind])).checkRefutation(problem, body, budget);
    return { accepted: true, status: hasGoal ? "Theorem" : "Unsatisfiable" };
  } catch (error) {
    if (error instanceof Rejection) return { accepted: false, reason: error.message + hint };
    throw error;
  }
}

/** The name of a logic from a file, such as `l3#0f821a84`, is no value for a flag. */
function settingText(name: string, value: string): string {
  return value.includes("#") ? `with the ${name} ${value.slice(0, 80)}` : `with --${name} ${value.slice(0, 20)}`;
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
