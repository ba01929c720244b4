import { Kind } from "../../../formula/formulas.js";
import type { Engine } from "../../../kernel/engine.js";
import { setEntry } from "../../../kernel/model.js";
import { ProofLog, ProofRule } from "../../../solvers/sat/proof/proof-log.js";
import { Solver } from "../../../solvers/sat/solver.js";
import type { TableLogic } from "../logics.js";
import { atomName } from "../semantics/evaluate.js";
import { SignedEncoding } from "./encoding.js";
import { writeRefutation } from "./refutation.js";

/** Decides a problem by giving its `SignedEncoding` to the SAT solver. */
export const engine: Engine<TableLogic> = {
  refusal: () => undefined,

  *search(problem, { budget, seed, wants, stats }) {
    const log = wants.certificate || wants.exhibit ? new ProofLog() : undefined;
    const solver = new Solver(budget, { seed, log, stats });
    const encoding = new SignedEncoding(problem);
    stats.variables = encoding.variableCount;
    for (let variable = 0; variable < encoding.variableCount; variable++) {
      solver.newVariable();
      if (budget.due(4)) yield;
    }
    yield* encoding.addClauses((literals, origin, subject) => {
      const step = log?.add(ProofRule.Given, literals);
      log?.detail(origin);
      log?.detail(subject);
      solver.addClause(literals, literals.length, step);
    }, budget);

    if (!(yield* solver.solve())) {
      if (!log) return { verdict: "proved" };
      const { lines, premises } = yield* writeRefutation(encoding, log, solver.database.lastStep, budget);
      return { verdict: "proved", refutation: { kind: "signed", lines }, premises };
    }
    const values: Record<string, string> = {};
    for (const node of encoding.nodes.toReversed()) {
      if (problem.formulas.kind(node) !== Kind.Atom) continue;
      const name = problem.logic.values.find((_, value) => solver.isTrue(encoding.literal(node, value)));
      setEntry(values, atomName(problem, node), name as string);
      if (budget.due(8)) yield;
    }
    return { verdict: "model", model: { values } };
  },
};
