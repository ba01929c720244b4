import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { between, complement, ONE, showRational, ZERO, type Rational } from "../../../../../formula/rational.js";
import type { Evidence } from "../../../../../kernel/certificate/checker.js";
import { clausify, GOAL, type OrderClause, type UnfoldingStep } from "../../../clauses/clausify.js";
import { LESS, MIRROR, OperatorForm, Sort, type ClauseLiteral, type ClauseTerm } from "../../../clauses/terms.js";
import type { StrategyRun } from "../loop/strategy-run.js";
import { thresholdOrderOf, type ThresholdOrder } from "../loop/threshold-order.js";
import { symbolAt } from "../terms/cells.js";
import type { ClauseEncoding } from "../terms/encoding.js";
import { FirstOrderCertificateWriter, type CertificateLine } from "./certificate.js";

/** How a premise, the goal or a definition was unfolded: the literal that came next, and a tree for each of its clauses. */
interface CaseTree {
  step?: UnfoldingStep;
  children: CaseTree[];
}

/** A saturation that shows a model, in the form of docs/internals/saturation-certificates.md. */
export function* saturationCertificateOf({ loop, encoding, strategy }: StrategyRun, budget: Budget): Task<Evidence> {
  const { active } = loop;
  const { translation, operators } = encoding;
  const { problem, terms, dense, reading } = translation;
  const writer = new FirstOrderCertificateWriter(translation);
  if (!dense) writer.lines[0] = JSON.stringify(["reading", "levels", reading.values]);

  const needless: OrderClause[] = [];
  const input = yield* clausify(translation, problem.premises.keys(), budget, strategy.slack, needless);
  for (const [subject, tree] of treesOf([...input, ...needless])) {
    const steps = stepsOf(tree, writer);
    const [kind, number] = subject.split(" ");
    const detail = kind === "goal" ? [] : [kind === "premise" ? Number(number) : writer.term(Number(number))];
    writer.add(["cases", [kind, ...detail], steps]);
    if (budget.due(200 * steps.length)) yield;
  }

  const used = new Set<number>();
  for (const clause of active.clauses.filter(({ retired }) => !retired)) {
    const { cells, literals, eligible, selects } = clause;
    const decoded = encoding.decodeClause(clause, (index, sort) => terms.variable(index, sort));
    const inOrder = literals.toSorted((a, b) => a - b);
    const selected = literals.filter((_, i) => selects && eligible[i] !== 0).map((at) => inOrder.indexOf(at));
    writer.add(["kept", decoded.map((literal) => writer.term(literal)), selected]);
    cells.forEach((cell, at) => cell >= 0 && used.add(symbolAt(cells, at)));
    if (budget.due(40 * cells.length)) yield;
  }
  const { precedence, tiers } = active.signature;
  const ranked = [...used].filter((symbol) => operators[symbol] !== LESS).sort((a, b) => precedence[a] - precedence[b]);
  for (const symbol of ranked) writer.add(["rank", writer.operator(operators[symbol]), tiers[symbol]]);

  const order = dense ? thresholdOrderOf(active, budget) : undefined;
  if (order) {
    for (const [point, place] of placesOf(order, encoding))
      writer.add(["point", writer.term(point), showRational(place)]);
    for (const symbol of order.rising) writer.add(["rising", writer.operator(operators[symbol])]);
  }
  return { kind: "saturation", lines: writer.lines.join("\n") };
}

/** By subject: `goal`, `premise` and a position, or `definition` and a literal. */
function treesOf(clauses: OrderClause[]): Map<string, CaseTree> {
  const trees = new Map<string, CaseTree>();
  for (const { source, statedAt, steps } of clauses) {
    const path = pathTo(steps);
    if (!path) continue;
    const subject =
      statedAt === undefined ? `definition ${path[0].literal}` : source === GOAL ? "goal" : `premise ${source}`;
    let tree = trees.get(subject) ?? { children: [] };
    trees.set(subject, tree);
    for (const step of path) {
      tree.step = step;
      tree = tree.children[step.choice] ??= { children: [] };
    }
  }
  return trees;
}

/**
 * The steps from the first on. A literal that comes twice gets the same variable twice, which the checker would take
 * for a new one. So the second step is left out if it repeats the first choice, and otherwise the path is not needed.
 */
function pathTo(last: UnfoldingStep | undefined): UnfoldingStep[] | undefined {
  const all: UnfoldingStep[] = [];
  for (let step = last; step; step = step.before) all.push(step);
  const path: UnfoldingStep[] = [];
  const firsts = new Map<ClauseLiteral, UnfoldingStep>();
  for (const step of all.reverse()) {
    const first = firsts.get(step.literal);
    if (first && first.any === step.any) {
      if (first.choice !== step.choice) return undefined;
      continue;
    }
    firsts.set(step.literal, step);
    path.push(step);
  }
  return path;
}

/** The tree in preorder. */
function stepsOf(root: CaseTree, writer: FirstOrderCertificateWriter): CertificateLine[] {
  const steps: CertificateLine[] = [];
  for (const open = [root]; open.length > 0;) {
    const { step, children } = open.pop() as CaseTree;
    const named = step ? [step.literal, ...(step.any === undefined ? [] : [step.any])] : [];
    steps.push(named.map((term) => writer.term(term)));
    for (const child of children.toReversed()) open.push(child);
  }
  return steps;
}

/** Numbers for the points that keep their order, lie right among the constants, and make mirrors add up to 1. */
function placesOf({ points, mirrors, ascending }: ThresholdOrder, encoding: ClauseEncoding): [ClauseTerm, Rational][] {
  const { terms } = encoding.translation;
  const decoded = points.map((cells) => encoding.decode(cells, 0, Sort.Threshold, () => terms.root));
  const constants = ascending.map((point) => terms.operatorOf(decoded[point])?.value);
  const spread = points.map((_, point) => {
    const rank = ascending.indexOf(point);
    const [low = ZERO, high = ONE] = [constants.slice(0, rank).findLast(Boolean), constants.slice(rank).find(Boolean)];
    return between(low, high, rank + 1, points.length + 1);
  });
  return decoded.flatMap((term, i): [ClauseTerm, Rational][] => {
    if (terms.head(term) === MIRROR || terms.operatorOf(term)?.form === OperatorForm.Constant) return [];
    return [[term, mirrors.length > 0 ? between(spread[i], complement(spread[mirrors[i]]), 1, 2) : spread[i]]];
  });
}
