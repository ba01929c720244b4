import { subscript } from "../../../../base/subscript.js";
import { rational, showRational } from "../../../../formula/rational.js";
import { MAX_EXHIBIT_STEPS, type Arrow, type DiagramNode, type Exhibit } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { GoedelProblem } from "../../problem.js";
import { isAtomic } from "./calculus.js";
import { NodeSign, clauseOf, type ColouredGraph } from "./coloured-graph.js";
import { FIXED, TOP, pathText, type ConstraintEdge } from "./constraint-graph.js";

const MAX_LABEL_LENGTH = 48;

/** An instance without a cycle through a red arrow, and a chain with the most red arrows in it. */
export interface GraphInstance {
  arrows: ConstraintEdge[];
  heights: Int32Array;
  chain: ConstraintEdge[];
}

/** The whole graph, with the paths that leave no instance. `paths` is undefined if there were too many to keep. */
export function proofExhibit(
  problem: GoedelProblem,
  graph: ColouredGraph,
  paths: ConstraintEdge[][] | undefined,
  found: number,
): Exhibit {
  const nodeCount = graph.nodes.length;
  if (!paths || nodeCount > MAX_EXHIBIT_STEPS) {
    return {
      kind: "omitted",
      summary: `The proof is too large to show: ${found} paths in a graph of ${nodeCount} nodes.`,
    };
  }
  const nodes = nodesOf(problem, graph);
  const legend: [string, string][] = [
    ["A node with ⁺ is at most the value of its formula, and one with ⁻ at least. Green is ≤, and red is strict.", ""],
    ["An arrow with a selector counts only if that is true. Each choice of the selectors is an instance.", ""],
    ["Every instance has one of these paths, since their clauses contradict each other.", ""],
  ];
  const literals = new Set(paths.flatMap(clauseOf));
  paths.forEach((path, i) => {
    const kind = path[0].from === path[path.length - 1].to ? "Cycle" : `Chain of ${problem.logic.values} red arrows`;
    legend.push(
      [`(${i + 1}) ${kind}:`, pathText(path, (node) => nodes[node].label)],
      ["Its clause:", clauseText(clauseOf(path))],
    );
  });
  for (const choice of graph.choices) {
    if (choice.some((literal) => literals.has(literal ^ 1))) legend.push(["Every instance has", clauseText(choice)]);
  }
  return { kind: "diagram", title: "Bi-coloured graph", nodes, arrows: arrowsOf(graph.arrows, paths, true), legend };
}

/** One instance in rows by height, with its longest chain marked. */
export function countermodelExhibit(
  problem: GoedelProblem,
  graph: ColouredGraph,
  instance: GraphInstance,
  isLeast: boolean,
): Exhibit {
  const { heights, chain } = instance;
  const n = heights[TOP];
  const conclusion = isLeast
    ? `The least n with a countermodel is ${n}: the goal fails with ${n + 1} truth values${n > 1 ? ` and holds with ${n}` : ""}.`
    : `There is a countermodel for n = ${n}; the search for a lower n was given up.`;
  if (graph.nodes.length > MAX_EXHIBIT_STEPS) {
    return { kind: "omitted", summary: `The graph has ${graph.nodes.length} nodes, too many to show. ${conclusion}` };
  }
  const nodes = nodesOf(problem, graph).map((node, number) => ({ ...node, row: heights[number] }));
  const steps = problem.logic.values === Infinity ? n : problem.logic.values - 1;
  const rows = Array.from({ length: n + 1 }, (_, height) =>
    height === n ? "1" : showRational(rational(height, steps)),
  );
  const legend: [string, string][] = [
    ["A chain with the most red arrows:", pathText(chain, (node) => nodes[node].label)],
    [conclusion, ""],
  ];
  const arrows = arrowsOf(instance.arrows, [chain], false);
  return {
    kind: "diagram",
    title: "An instance of the bi-coloured graph, in rows by truth value",
    nodes,
    arrows,
    rows,
    legend,
  };
}

function nodesOf({ formulas }: GoedelProblem, graph: ColouredGraph): DiagramNode[] {
  return graph.nodes.map(({ formula, sign }) => {
    const text = printFormula(formulas, formula, "unicode", MAX_LABEL_LENGTH);
    if (sign === NodeSign.Variable) return { label: text, isVariable: true };
    return { label: `${isAtomic(formulas, formula) ? text : `(${text})`}${sign === NodeSign.Plus ? "⁺" : "⁻"}` };
  });
}

/** Fixed edges appear only where a path uses them. */
function arrowsOf(edges: ConstraintEdge[], paths: ConstraintEdge[][], numbersPaths: boolean): Arrow[] {
  const keyOf = ({ from, to, isStrict, tag }: ConstraintEdge): string => [from, to, isStrict, tag].join();
  const marks = new Map<string, number[]>();
  const fixed: ConstraintEdge[] = [];
  paths.forEach((path, i) => {
    for (const edge of path) {
      if (!marks.has(keyOf(edge)) && edge.tag === FIXED) fixed.push(edge);
      marks.set(keyOf(edge), [...(marks.get(keyOf(edge))?.slice(0, 8) ?? []), i + 1]);
    }
  });
  return [...edges, ...fixed].map((edge) => {
    const numbers = marks.get(keyOf(edge));
    const mark = numbers && numbersPaths ? `(${numbers.map((number, i) => (i < 8 ? number : "…")).join()})` : "";
    const label = `${edge.tag > 0 ? literalText(edge.tag - 1) : ""} ${mark}`.trim();
    return {
      from: edge.from,
      to: edge.to,
      colour: edge.isStrict ? "red" : "green",
      label,
      isMarked: numbers !== undefined,
    };
  });
}

function literalText(literal: number): string {
  const index = subscript((literal >> 1) + 1);
  return `${literal & 1 ? "¬" : ""}x${index}`;
}

function clauseText(clause: number[]): string {
  return clause.map(literalText).join(" ∨ ") || "⊥";
}
