import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Rational } from "../../../../formula/rational.js";
import type { Context, Proved } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { solveParities } from "../../../../solvers/sat/inprocessing/parity.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { lookAhead } from "../../../../solvers/sat/lookahead/search.js";
import { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { buildFromRanks, buildFromValues } from "../../semantics/model-building.js";
import { Comparisons, type Justification } from "../propositional/comparisons.js";
import { JunctionLeaves } from "../propositional/junction-leaves.js";
import { writeRefutation } from "../propositional/refutation.js";
import { solverSettingsFor, type LayersSettings, type SearchStyle } from "../propositional/settings.js";
import { GoalParts } from "./goal-parts.js";
import { LayerEncoding } from "./layer-encoding.js";
import type { LayerScale } from "./layer-scales.js";
import { leadingAtoms } from "./symmetry.js";

/** The short search spends at least this many ticks for each word of the clauses. */
const EASY_EFFORT = 3;

/** The search for a countermodel on one scale, with a solver of its own. Its methods are called in their order here. */
export class ScaleSearch {
  private readonly style: SearchStyle | undefined;
  private readonly solver: Solver;
  private readonly comparisons: Comparisons;
  private readonly values: Rational[];
  private readonly encoding: LayerEncoding;

  constructor(
    private readonly problem: GoedelProblem,
    scale: LayerScale,
    polarities: Uint8Array,
    private readonly context: Context<LayersSettings>,
  ) {
    const { budget, seed, stats, wants, settings } = context;
    const log = wants.certificate && scale.isLast && scale.isEven ? new ProofLog() : undefined;
    this.style = settings?.style;
    this.solver = new Solver(budget, { ...solverSettingsFor(this.style, seed), stats, log });
    this.comparisons = new Comparisons(this.solver, log);
    this.values = scale.values();
    this.encoding = new LayerEncoding(problem.formulas, this.comparisons, this.values, polarities);
  }

  /** Adds the clauses that say that the premises and antecedents have the value 1, and the conclusion has not. */
  *encode(): Task<void> {
    const { problem, comparisons, encoding } = this;
    const { budget } = this.context;
    const { conclusion } = withAntecedentsAssumed(problem);
    comparisons.give(encoding.at(conclusion, encoding.top) ^ 1, conclusion, "goal");
    for (const [position, formula] of assumptionsOf(problem).entries()) {
      const why: Justification = position < problem.premises.length ? { premise: position } : "antecedent";
      comparisons.give(encoding.at(formula, encoding.top), formula, why);
      encoding.holdsBelow(formula);
      if (budget.due(16 * encoding.top)) yield;
    }
    // Breaking a symmetry removes models, and local search does better with all of them.
    const leading = this.style === "models" || encoding.top === 1 ? [] : leadingAtoms(problem, encoding.top);
    leading.forEach((atom, level) => {
      const why = { rule: "symmetry", formulas: [atom], numbers: [level] };
      comparisons.give(encoding.at(atom, level + 1) ^ 1, atom, why);
    });
    yield* encoding.encode(budget);
  }

  /** Whether there is a model, if a few conflicts tell. Lookahead leaves easy problems to the others in its race. */
  searchShort(): Task<boolean | undefined> {
    const { solver } = this;
    return solver.solveWithin([], this.style === "lookahead" ? 0 : solver.easyConflicts, EASY_EFFORT);
  }

  /** Simplifies the clauses and then finds out whether there is a model. Undefined if lookahead gives up. */
  *searchLong(): Task<boolean | undefined> {
    const { problem, solver, comparisons, context, style } = this;
    const { formulas } = problem;
    // Only the default style splits the goal. Local search cannot work under an assumption, and a race needs both ways.
    const goals = style === undefined ? [withAntecedentsAssumed(problem).conclusion] : [];
    const parts = new GoalParts(
      formulas,
      this.encoding,
      new JunctionLeaves(formulas, goals, Kind.And, context.budget).leaves,
    );
    const isAtom = (variable: number): boolean => formulas.kind(comparisons.large(2 * variable)) === Kind.Atom;
    // Parities and counting need the clauses over atoms, which nested connectives hide and full elimination destroys.
    yield* eliminate(solver, (variable) => isAtom(variable) || parts.needs(variable));
    yield* solveParities(solver);
    if (!refuteByCounting(solver)) yield* eliminate(solver, (variable) => parts.needs(variable));
    return yield* style === "lookahead" ? lookAhead(solver, context) : parts.solve(solver);
  }

  /** The countermodel, after a search has found one. */
  model(): Task<Model> {
    const { problem, encoding, values } = this;
    const { budget } = this.context;
    return featuresOf(problem) & (Feature.Constant | Feature.Inv)
      ? buildFromValues(problem, (atom) => values[encoding.levelOf(atom)], budget)
      : buildFromRanks(problem, (atom) => encoding.levelOf(atom), encoding.top, budget);
  }

  /** The proof, after a search on the last scale has found no model. */
  *proof(): Task<Proved> {
    const { problem, comparisons, values } = this;
    if (!comparisons.log) return { verdict: "proved" };
    const { lines, premises } = yield* writeRefutation(problem.formulas, comparisons, this.context.budget);
    const narrowing = values.length === problem.logic.values ? "" : `["values",${values.length}]\n`;
    return { verdict: "proved", refutation: { kind: "order", lines: narrowing + lines }, premises };
  }
}
