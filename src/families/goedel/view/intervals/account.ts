import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { isQuantifier } from "../../../../formula/connectives.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { compare, showRational, type Rational } from "../../../../formula/rational.js";
import type { Model } from "../../../../kernel/model.js";
import { tableLines } from "../../../../render/table.js";
import { printFormula } from "../../../../syntax/print.js";
import { briefly } from "../../engines/short-budget.js";
import type { GoedelProblem } from "../../problem.js";
import { IntervalEvaluator, type Graph } from "../../semantics/intervals/evaluator.js";
import { readIntervals } from "../../semantics/intervals/format.js";
import type { IntervalStructure } from "../../semantics/intervals/interval-structure.js";
import { extremum } from "../../semantics/intervals/sweep.js";
import { nodesWhere } from "../../semantics/model-building.js";
import { queriesOf } from "../../semantics/query.js";
import { signatureOf, type UsedSymbol } from "../../semantics/signature.js";
import { definitionRows, individualsText } from "./definitions.js";

const MAX_REMARKS = 6;
const MAX_REMARK_LENGTH = 100;
/** Evaluating a quantified formula can take long, so explanations and tables get only this much work. */
const WORK = 20_000_000;

/** A closed formula whose infimum or supremum no individual attains. Such formulas are why a model must be infinite. */
export interface Unattained {
  node: Formula;
  value: Rational;
  /** Of its body. */
  graph: Graph;
}

/** An interval model that has passed the evaluator, ready to be put to people. */
export class IntervalAccount {
  /** Innermost first. */
  readonly unattained: Unattained[] = [];

  private constructor(
    readonly problem: GoedelProblem,
    readonly signature: readonly UsedSymbol[],
    readonly structure: IntervalStructure,
  ) {}

  /** If `forRemarks` runs out, the account only has fewer remarks. */
  static *of(problem: GoedelProblem, model: Model, budget: Budget, forRemarks = budget): Task<IntervalAccount> {
    const signature = yield* signatureOf(problem, budget);
    const account = new IntervalAccount(problem, signature, yield* readIntervals(model, signature, budget));
    yield* briefly(WORK, forRemarks, (short) => account.findUnattained(short));
    return account;
  }

  get headline(): string {
    const noun = this.problem.goal === undefined ? "Model" : "Countermodel";
    return `${noun} whose individuals are ${individualsText(this.structure.individuals)}.`;
  }

  /** The headline, the definitions and the remarks. */
  lines(): string[] {
    return [
      this.headline,
      ...tableLines({ head: [], rows: definitionRows(this.structure, this.signature) }),
      ...this.remarks("native"),
    ];
  }

  remarks(notation: "native" | "unicode"): string[] {
    return this.unattained.map(({ node, value }, at) => {
      const formula = printFormula(this.problem.formulas, node, notation, MAX_REMARK_LENGTH);
      const shown = notation === "native" ? `\`${formula}\`` : formula;
      return `${at === 0 ? "So" : "And"} ${shown} is ${showRational(value)}, which no individual attains.`;
    });
  }

  /** The values of closed formulas. The list ends early if they take too long. */
  *valuesOf(nodes: readonly Formula[], budget: Budget): Task<Rational[]> {
    const { problem, structure } = this;
    const values: Rational[] = [];
    yield* briefly(WORK, budget, function* (short) {
      const evaluator = new IntervalEvaluator(problem.formulas, structure, short);
      for (const query of yield* queriesOf(problem.formulas, nodes, short))
        values.push((yield* evaluator.valueOf(query)).plus);
    });
    return values;
  }

  private *findUnattained(budget: Budget): Task<void> {
    const { formulas } = this.problem;
    const nodes = yield* nodesWhere(this.problem, isQuantifier, budget);
    const bodies = yield* queriesOf(
      formulas,
      nodes.map((node) => formulas.arg(node, 0)),
      budget,
    );
    const evaluator = new IntervalEvaluator(formulas, this.structure, budget);
    for (const [at, node] of nodes.entries()) {
      const { free } = bodies[at];
      if (free?.length !== 1 || free[0] !== formulas.label(node)) continue;
      const isInfimum = formulas.kind(node) === Kind.Forall;
      const graph = yield* evaluator.graphOf(bodies[at], free[0]);
      const bounds = graph.map(({ place, value }) => extremum(value, place, isInfimum).plus);
      const value = bounds.reduce((best, bound) => (compare(bound, best) < 0 === isInfimum ? bound : best));
      if (graph.some((step) => !step.value.variable && compare(step.value.plus, value) === 0)) continue;
      if (this.unattained.push({ node, value, graph }) === MAX_REMARKS) return;
    }
  }
}
