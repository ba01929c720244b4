import * as signed from "./engines/signed.js";
import { loaded } from "../../base/lazy.js";
import type { Family } from "../../kernel/family.js";
import type { TableLogic } from "./logics.js";
import { refusal } from "./problem.js";
import { evaluate } from "./semantics/evaluate.js";
import { describeModel, modelLines } from "./view/model-text.js";

const ON_DEMAND = {
  evidence: () => import("./view/evidence.js"),
  export: () => import("./export.js"),
};

export const family: Family<TableLogic> = {
  refusal,
  evaluate,
  checkers: { signed: () => import("./check/signed-refutation.js") },
  engines: { signed },
  // eslint-disable-next-line require-yield -- A plan is a task, and this one has nothing to work out.
  *plan(problem) {
    return { kind: "race", problem, lanes: [[{ engine: "signed", weight: 1 }]] };
  },

  view: {
    designated: "a designated value",
    describeModel,
    largeModelLines: modelLines,
    *sections(problem, findings, _form, { budget }) {
      return yield* (yield* loaded(ON_DEMAND.evidence)).evidenceSections(problem, findings, budget);
    },
  },

  *exportLines(problem, target, budget) {
    const { dimacsLines, nativeLines } = yield* loaded(ON_DEMAND.export);
    return target === "dimacs" ? yield* dimacsLines(problem, budget) : nativeLines(problem, budget);
  },
};
