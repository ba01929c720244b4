import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { Context, Proved } from "../../../../kernel/engine.js";
import type { Model } from "../../../../kernel/model.js";
import { eliminate } from "../../../../solvers/sat/inprocessing/eliminate.js";
import { mergeEquivalents } from "../../../../solvers/sat/inprocessing/equivalent-literals.js";
import { solveParities } from "../../../../solvers/sat/inprocessing/parity.js";
import { refuteByCounting } from "../../../../solvers/sat/inprocessing/pigeonholes.js";
import { lookAhead } from "../../../../solvers/sat/lookahead/search.js";
import { ProofLog } from "../../../../solvers/sat/proof/proof-log.js";
import { Solver } from "../../../../solvers/sat/solver.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../../semantics/deduction.js";
import { buildFromRanks, buildFromValues } from "../../semantics/model-building.js";
import { Comparisons } from "../propositional/comparisons.js";
import { EncodingEnd } from "../propositional/copies.js";
import { JunctionLeaves } from "../propositional/junction-leaves.js";
import { writeRefutation } from "../propositional/refutation.js";
import { solverSettingsFor, type LayersSettings, type SearchStyle } from "../propositional/settings.js";
import { GoalParts } from "./goal-parts.js";
import { LayerEncoding } from "./layer-encoding.js";
import { LayerRules } from "./layer-rules.js";
import type { LayerScale } from "./layer-scales.js";
import { Naming } from "./naming.js";
import { sweep } from "./sweeping.js";
import { leadingAtoms } from "./symmetry.js";
import { findTwins, type Twins } from "./twins.js";

/** The short search spends at least this many ticks for each word of the clauses. */
const EASY_EFFORT = 3;

/** The search for a countermodel on one scale, with a solver of its own. Its methods are called in their order here. */
export class ScaleSearch {
  private readonly style: SearchStyle | undefined;
  private readonly solver: Solver;
  private readonly comparisons: Comparisons;
  private readonly rules: LayerRules;
  private readonly encoding: LayerEncoding;
  private encodingEnd: EncodingEnd | undefined;
  private readonly assumptions: Formula[];
  private readonly conclusion: Formula;
  /** The conjuncts of the conclusion, if it has several. */
  private readonly conjuncts: Formula[];

  constructor(
    private readonly problem: GoedelProblem,
    scale: LayerScale,
    private readonly polarities: Uint8Array,
    private readonly context: Context<LayersSettings>,
    private readonly twins: readonly Twins[] = [],
  ) {
    const { formulas } = problem;
    const { budget, seed, stats, wants, settings } = context;
    const log = wants.certificate && scale.isLast && scale.isEven ? new ProofLog() : undefined;
    this.style = settings?.style;
    this.solver = new Solver(budget, { ...solverSettingsFor(this.style, seed), stats, log });
    this.comparisons = new Comparisons(this.solver, log);
    this.rules = new LayerRules(formulas, scale.values());
    this.assumptions = assumptionsOf(problem);
    this.conclusion = withAntecedentsAssumed(problem).conclusion;
    const { leaves } = new JunctionLeaves(formulas, [this.conclusion], Kind.And, budget);
    this.conjuncts = leaves.length > 1 ? leaves : [];
    const roots = [this.conclusion, ...this.assumptions];
    const naming = new Naming(formulas, scale.layers, polarities, roots, this.conjuncts, twins.flat());
    this.encoding = new LayerEncoding(formulas, this.comparisons, this.rules, naming, polarities, budget);
  }

  /** Adds the clauses that say that the premises and antecedents have the value 1, and the conclusion has not. */
  *encode(): Task<void> {
    const { problem, encoding, assumptions, twins } = this;
    const { budget } = this.context;
    const { top } = encoding;
    if (twins.length > 0) yield* sweep(problem.formulas, encoding, this.solver, twins);
    encoding.give(this.conclusion, 2 * top + 1, "goal");
    while (!encoding.drain()) yield;
    for (let position = 0; position < assumptions.length; position++) {
      encoding.give(
        assumptions[position],
        2 * top,
        position < problem.premises.length ? { premise: position } : "antecedent",
      );
      while (!encoding.drain()) yield;
      if (budget.due(16 + top)) yield;
    }
    // Breaking a symmetry removes models, and local search does better with all of them.
    const leading = this.style === "models" || top === 1 ? [] : leadingAtoms(problem, top);
    leading.forEach((atom, level) =>
      encoding.give(atom, 2 * level + 3, { rule: "symmetry", formulas: [atom], numbers: [level] }),
    );
    yield* encoding.define();
    this.encodingEnd = new EncodingEnd(`layers ${leading.join()}`, problem.formulas, this.comparisons);
  }

  /** Whether there is a model, if a few conflicts tell. Lookahead leaves easy problems to the others in its race. */
  searchShort(): Task<boolean | undefined> {
    const { solver } = this;
    return solver.solveWithin([], this.style === "lookahead" ? 0 : solver.easyConflicts, EASY_EFFORT);
  }

  /** The twins that are worth sweeping in a new search. One entrant of a race is enough for that. */
  *findTwins(): Task<Twins[]> {
    const { problem, rules, polarities, context } = this;
    return this.style === undefined ? yield* findTwins(problem.formulas, rules, polarities, context.budget) : [];
  }

  /** Goes on with the short search. */
  searchFor(conflicts: number): Task<boolean | undefined> {
    return this.solver.solveWithin([], conflicts);
  }

  /** Simplifies the clauses and then finds out whether there is a model. Undefined if lookahead gives up. */
  *searchLong(): Task<boolean | undefined> {
    const { problem, solver, comparisons, context, style } = this;
    const { formulas } = problem;
    // Only the default style splits the goal. Local search cannot work under an assumption, and a race needs both ways.
    const parts = new GoalParts(formulas, this.encoding, style === undefined ? this.conjuncts : []);
    const isAtom = (variable: number): boolean => formulas.kind(comparisons.large(2 * variable)) === Kind.Atom;
    // Parities and counting need the clauses over atoms, which nested connectives hide and full elimination destroys.
    yield* eliminate(solver, (variable) => isAtom(variable) || parts.needs(variable));
    yield* solveParities(solver);
    mergeEquivalents(solver);
    if (!refuteByCounting(solver)) yield* eliminate(solver, (variable) => parts.needs(variable));
    const copy = this.encodingEnd && (yield* this.encodingEnd.joinCopies(context));
    return yield* style === "lookahead" ? lookAhead(solver, context, copy) : parts.solve(solver);
  }

  /** The countermodel, after a search has found one. */
  model(): Task<Model> {
    const { problem, encoding } = this;
    const { values } = this.rules;
    const { budget } = this.context;
    return featuresOf(problem) & (Feature.Constant | Feature.Inv)
      ? buildFromValues(problem, (atom) => values[encoding.levelOf(atom)], budget)
      : buildFromRanks(problem, (atom) => encoding.levelOf(atom), encoding.top, budget);
  }

  /** The proof, after a search on the last scale has found no model. */
  *proof(): Task<Proved> {
    const { problem, comparisons } = this;
    const { values } = this.rules;
    if (!comparisons.log) return { verdict: "proved" };
    const { lines, premises } = yield* writeRefutation(problem.formulas, comparisons, this.context.budget);
    const narrowing = values.length === problem.logic.values ? "" : `["values",${values.length}]\n`;
    return { verdict: "proved", refutation: { kind: "order", lines: narrowing + lines }, premises };
  }
}
