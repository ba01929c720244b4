import { expect } from "vitest";
import { parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { family } from "../../src/families/goedel/family.js";
import { verify } from "../../src/kernel/certificate/verify.js";
import { certificateOf } from "../../src/kernel/certificate/write.js";
import { MAX_LEVELS } from "../../src/solvers/sat/lookahead/search.js";
import { finish, runEngine } from "./run-engine.js";

/** Every answer comes with its evidence: `runEngine` evaluates a model, and the checker takes a proof. */
export async function checked(engine, text, logic, settings?) {
  const stats = { conflicts: 0, branches: 0 };
  const problem = parseProblem(text, logic);
  const outcome = await runEngine(engine, problem, { wants: { certificate: true }, settings, stats });
  if (outcome.verdict === "gaveUp") {
    expect(stats.branches, "only lookahead gives up, and only deep in its tree").toBeGreaterThanOrEqual(MAX_LEVELS);
    return { verdict: outcome.verdict };
  }
  const certificate = certificateOf(problem, outcome.refutation ?? outcome.model);
  expect(await finish(verify(family, parseProblem(text, logic), certificate, new Budget()))).toMatchObject({
    accepted: true,
  });
  return { verdict: outcome.verdict, certificate, conflicts: stats.conflicts };
}
