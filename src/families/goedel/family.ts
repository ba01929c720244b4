import * as cdcl from "./engines/cdcl/engine.js";
import { Budget } from "../../base/budget.js";
import { loaded } from "../../base/lazy.js";
import { Feature } from "../../formula/connectives.js";
import { featuresOf } from "../../formula/problem.js";
import type { Family } from "../../kernel/family.js";
import type { GoedelLogic } from "./logics.js";
import { plan } from "./plan/plan.js";
import { firstOrderTstp } from "./plan/readable-model.js";
import { refutingEngine } from "./questions/second-proof.js";
import { evaluateModel } from "./semantics/evaluate.js";
import { modalRefusal } from "./semantics/modal-language.js";
import { describeModel, largeModelLines } from "./view/model-text.js";

const ON_DEMAND = {
  least: () => import("./questions/least.js"),
  degree: () => import("./questions/degree.js"),
  rotation: () => import("./questions/rotation.js"),
  theory: () => import("./questions/open-premises.js"),
  tstp: () => import("./engines/instances/propositional-tstp.js"),
  evidence: () => import("./view/evidence.js"),
  intervalText: () => import("./view/intervals/text.js"),
  export: () => import("./export/export.js"),
};

export const family: Family<GoedelLogic> = {
  refusal: (problem) => (problem.logic.modal ? modalRefusal(problem) : undefined),
  evaluate: evaluateModel,
  checkers: {
    order: () =>
      import("./check/order-refutation.js").then((order) => ({ checkRefutation: order.checkOrderRefutation })),
    restated: () => import("./check/restated.js"),
    "first-order": () => import("./check/first-order/refutation.js"),
    saturation: () => import("./check/saturation/countermodel.js"),
    "closed-set": () => import("./check/closed-set/refutation.js"),
    instances: () => import("./check/instances.js"),
    modal: () => import("./check/modal.js"),
    "one-variable": () => import("./check/one-variable.js"),
    degree: () => import("./check/degree.js"),
  },
  engines: {
    rgd: () => import("./engines/rgd/engine.js"),
    // Most runs start with this one.
    cdcl,
    layers: () => import("./engines/layers/engine.js"),
    chaining: () => import("./engines/saturation/chaining.js"),
    hyperres: () => import("./engines/saturation/hyperres.js"),
    finite: () => import("./engines/finite/engine.js"),
    intervals: () => import("./engines/intervals/engine.js"),
    "one-variable": () => import("./engines/one-variable/engine.js"),
    instances: () => import("./engines/instances/engine.js"),
    modal: () => import("./engines/modal/engine.js"),
    decompose: () => import("./engines/readable/decompose.js"),
    graph: () => import("./engines/readable/graph.js"),
  },
  rounds: {
    rgd: () => import("./engines/rgd/round.js"),
    saturation: () => import("./engines/saturation/loop/round.js"),
  },
  plan,
  refutingEngine,

  view: {
    designated: "the value 1",
    describeModel,
    largeModelLines,
    *describeIntervals(problem, model, goalValue, forRemarks) {
      const { describeIntervals } = yield* loaded(ON_DEMAND.intervalText);
      return yield* describeIntervals(problem, model, goalValue, new Budget(), forRemarks);
    },
    *sections(problem, findings, form, run) {
      return yield* (yield* loaded(ON_DEMAND.evidence)).evidenceSections(problem, findings, form, run);
    },
    easierQuestions(problem) {
      const { values, modal, name } = problem.logic;
      const holdsChains = values === Infinity && !modal && !(featuresOf(problem) & Feature.Constant);
      return holdsChains ? [`--logic g3, whose countermodels also count in ${name}`] : [];
    },
  },

  *least(problem, known, run) {
    if (!known.worlds)
      return { reason: "only propositional problems without truth constants have a least countermodel" };
    return yield* (yield* loaded(ON_DEMAND.least)).leastModel(problem, known, run);
  },
  *degree(problem, run) {
    return yield* (yield* loaded(ON_DEMAND.degree)).findDegree(problem, run);
  },
  *tstp(problem, run, isProved) {
    if (problem.logic.modal) return { reason: "a modal proof has no TSTP derivation, but `show` presents it" };
    if (featuresOf(problem) & Feature.Quantifier) return yield* firstOrderTstp(problem, run, isProved);
    return yield* (yield* loaded(ON_DEMAND.tstp)).propositionalTstpOf(problem, run.budget, run.seed);
  },
  *exportLines(problem, target, budget) {
    return (yield* loaded(ON_DEMAND.export)).exportLines(problem, target, budget);
  },
  *openPremises(premises, budget) {
    return yield* (yield* loaded(ON_DEMAND.theory)).openPremises(premises, budget);
  },
  *findNeeded(problem, model, failing, needed, budget) {
    if (featuresOf(problem) & Feature.NotGround || model.frame) return;
    yield* (yield* loaded(ON_DEMAND.rotation)).rotateModel(problem, model, failing, needed.has, needed.add, budget);
  },
};
