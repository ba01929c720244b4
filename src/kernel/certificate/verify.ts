import type { Budget } from "../../base/budget.js";
import { loaded, type Lazy } from "../../base/lazy.js";
import type { Task } from "../../base/task.js";
import { Formulas } from "../../formula/formulas.js";
import type { Problem } from "../../formula/problem.js";
import type { Family } from "../family.js";
import type { Model } from "../model.js";
import type { Certified, Checker, Part } from "./checker.js";
import { FORMAT_NAME, FORMAT_VERSION, LAST_LINE } from "./format.js";
import { PartReader } from "./parts.js";
import { Rejection, demand, parseLine } from "./rejection.js";

export type CertificateVerdict = ({ accepted: true } & Certified) | { accepted: false; reason: string };

/** The kinds that every family has, beside `model`. */
const COMMON_CHECKERS = { premises: () => import("./premises.js") };
/** A degree may rest on a set of premises, and that on a proof. */
const MAX_NESTING = 2;

/** Verifies a certificate against a problem. The header only chooses among the checkers of the problem's family. */
export function* verify(
  family: Family,
  problem: Problem,
  certificate: string,
  budget: Budget,
): Task<CertificateVerdict> {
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
    return { accepted: true, ...(yield* new Verifier(family, budget).verify(problem, header.kind, body, 0)) };
  } catch (error) {
    if (error instanceof Rejection) return { accepted: false, reason: error.message + hint };
    throw error;
  }
}

class Verifier {
  constructor(
    private readonly family: Family,
    private readonly budget: Budget,
  ) {}

  *verify(problem: Problem, kind: unknown, body: string, nesting: number): Task<Certified> {
    const { family, budget } = this;
    const refusal = family.refusal(problem);
    demand(refusal === undefined, `${refusal}`);
    if (kind === "model") {
      const evaluation = yield* family.evaluate(problem, parseLine(body) as Model, budget);
      demand(evaluation.fault === undefined, `not a countermodel: ${evaluation.fault}`);
      return { isTheorem: false, goalValue: evaluation.goalValue };
    }
    const checkers: Record<string, Lazy<Checker>> = { ...COMMON_CHECKERS, ...family.checkers };
    const isKnown = typeof kind === "string" && Object.hasOwn(checkers, kind);
    demand(isKnown, `the certificate is of an unknown kind for ${problem.logic.name}`);
    const checker = yield* loaded(checkers[kind]);
    if ("checkClaim" in checker) {
      demand(nesting < MAX_NESTING, "parts are nested too deeply");
      const reader = new PartReader(body);
      return yield* checker.checkClaim(problem, reader.claim(), this.partsIn(reader, nesting + 1));
    }
    const isTheorem = "checkRefutation" in checker;
    yield* isTheorem
      ? checker.checkRefutation(problem, body, budget)
      : checker.checkCountermodel(problem, body, budget);
    return { isTheorem };
  }

  private *partsIn(reader: PartReader, nesting: number): Iterable<Part> {
    for (let number = 1; !reader.isAtEnd; number++) {
      const { head, lines } = reader.part(number);
      yield { head, verify: (variant) => this.verifyPart(number, variant, head.kind, lines, nesting) };
    }
  }

  private *verifyPart(
    number: number,
    variant: Problem,
    kind: unknown,
    lines: string,
    nesting: number,
  ): Task<Certified> {
    // A checker adds the symbols that it reads to the store, and no other part may see them.
    const formulas = new Formulas(variant.formulas.data());
    if (this.budget.due(formulas.count)) yield;
    try {
      return yield* this.verify({ ...variant, formulas }, kind, lines, nesting);
    } catch (error) {
      throw error instanceof Rejection ? new Rejection(`part ${number}: ${error.message}`) : error;
    }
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
