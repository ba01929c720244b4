import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind } from "../../../../formula/formulas.js";
import { occurring } from "../../../../formula/problem.js";
import { parseRational } from "../../../../formula/rational.js";
import { demand, parseLine, Rejection } from "../../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../../problem.js";
import { DefinedItems, indexBelow, listOf } from "../first-order/defined-items.js";
import { Reading } from "../first-order/reading.js";
import { EQUAL } from "../first-order/terms.js";
import { fragmentOf } from "../fragment.js";
import { CaseAnalysis } from "./cases.js";
import { ClauseSet, type KeptClause } from "./clause-set.js";
import { Inferences } from "./inferences.js";
import { atomOf } from "./literals.js";
import { Ordering } from "./ordering.js";
import { ThresholdOrder } from "./thresholds.js";

const MAX_TIER = 2 ** 31;

/**
 * Checks a certificate in the form of docs/internals/saturation-certificates.md. Throws `Rejection` unless its clauses
 * have a model, and that is a countermodel of the problem.
 */
export function* checkCountermodel(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  const texts = lines.trimEnd().split("\n");
  const checker = new SaturationChecker(readingOf(problem, listOf(parseLine(texts[0]))), budget);
  try {
    yield* checker.read(texts);
    yield* checker.checkModel();
    yield* checker.checkCases();
  } catch (error) {
    throw error instanceof Rejection && checker.line > 0
      ? new Rejection(`line ${checker.line}: ${error.message}`)
      : error;
  }
}

/** A model with crisp equality is a model, and so is one whose truth values are among the logic's. */
function readingOf(problem: GoedelProblem, [word, name, count]: unknown[]): Reading {
  const { formulas, logic } = problem;
  const values = name === "dense" ? Infinity : indexBelow(Infinity, count);
  demand(values >= 2 && values <= logic.values, `the logic ${logic.name} does not have so many truth values`);
  // Without `inv` and constants only the order of the values counts. With them, they are evenly spaced.
  if (values < Infinity && fragmentOf(problem).namesValues) {
    const isValue = (occurs: number, node: number): boolean =>
      !occurs || formulas.kind(node) !== Kind.Constant || BigInt(values - 1) % formulas.value(node).denominator === 0n;
    demand(
      logic.values === Infinity || (logic.values - 1) % (values - 1) === 0,
      "the truth values are not the logic's",
    );
    demand(occurring(problem).every(isValue), "a constant of the problem is none of the truth values");
  }
  return new Reading({ ...problem, equality: "crisp", logic: { ...logic, values } }, [word, name]);
}

class SaturationChecker {
  /** The line that is being read or checked, or 0. */
  line = 0;
  private readonly items: DefinedItems;
  private readonly ordering = new Ordering();
  private readonly set: ClauseSet;
  private readonly thresholds: ThresholdOrder;
  private readonly analysis: CaseAnalysis;
  private readonly kept: KeptClause[] = [];
  private readonly claims: { line: number; subject: unknown[]; steps: unknown[] }[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly budget: Budget,
  ) {
    this.items = new DefinedItems(reading);
    this.set = new ClauseSet(reading, this.ordering, budget);
    this.thresholds = new ThresholdOrder(reading, this.ordering, budget);
    this.analysis = new CaseAnalysis(this.set, this.items);
  }

  *read(texts: string[]): Task<void> {
    const { items } = this;
    for (this.line = 1; this.line < texts.length; this.line++) {
      const { line } = this;
      const fields = listOf(parseLine(texts[line]));
      const [kind, first, second] = fields;
      if (kind === "rank") this.ordering.add(items.symbol(first), indexBelow(MAX_TIER, second));
      else if (kind === "rising") this.thresholds.rising.add(items.symbol(first));
      else if (kind === "point") {
        const place = typeof second === "string" ? parseRational(second) : undefined;
        demand(place, "a point's place is no number");
        this.thresholds.addPoint(items.term(first, "threshold"), place);
      } else if (kind === "kept") {
        const literals = listOf(first).map((literal) => items.term(literal, "literal"));
        this.kept.push({ line, literals, selected: listOf(second).map((at) => indexBelow(literals.length, at)) });
      } else if (kind === "cases") {
        const subject = listOf(first);
        if (subject[0] === "definition") this.analysis.assumeDefinition(items.term(subject[1], "literal"));
        this.claims.push({ line, subject, steps: listOf(second) });
      } else items.define(line, fields);
      if (this.budget.due(4 * texts[line].length)) yield;
    }
  }

  /** The kept clauses have a model. */
  *checkModel(): Task<void> {
    const { set, budget } = this;
    for (const clause of this.kept) {
      this.line = clause.line;
      set.add(clause);
      if (budget.due(100 * clause.literals.length)) yield;
    }
    this.line = 0;
    this.thresholds.demandRoot();
    for (const clause of this.kept) {
      const { line, literals } = clause;
      this.line = line;
      new Inferences(set, clause).check();
      if (!literals.some(atomOf))
        demand(this.thresholds.satisfies(literals), "the order of the thresholds does not make the clause true");
      if (budget.due(100)) yield;
    }
  }

  /** In that model every premise holds at every threshold, the goal fails, and distinct objects are distinct. */
  *checkCases(): Task<void> {
    const { reading, analysis } = this;
    const { problem, terms, root, rooted } = reading;
    const shown = new Set<number | "goal">();
    for (const { line, subject, steps } of this.claims) {
      this.line = line;
      const [kind, detail] = subject;
      if (kind === "definition") yield* analysis.checkDefinition(this.items.term(detail, "literal"), steps);
      else if (kind === "goal") {
        yield* analysis.check(reading.goal(), steps);
        shown.add(kind);
      } else {
        demand(kind === "premise", "the cases are not those of the goal, a premise or a definition");
        const position = indexBelow(problem.premises.length, detail);
        yield* analysis.check(reading.premise(position, rooted ? root : terms.variable(0, "threshold")), steps);
        shown.add(position);
      }
    }
    this.line = 0;
    demand(shown.size === problem.premises.length + 1, "the goal or a premise has no cases");
    const objects =
      this.set.equations.length > 0 ? [...reading.objects].map((object) => terms.apply(reading.symbol(object))) : [];
    for (const [i, object] of objects.entries()) {
      for (const other of objects.slice(0, i)) {
        demand(this.set.implies([terms.less(terms.apply(EQUAL, [object, other]), root)]), "two objects may be equal");
        if (this.budget.due(100)) yield;
      }
    }
  }
}
