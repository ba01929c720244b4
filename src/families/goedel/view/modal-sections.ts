import type { Budget } from "../../../base/budget.js";
import { shortened } from "../../../base/shortened.js";
import type { Task } from "../../../base/task.js";
import type { Arrow, Diagram, DiagramNode, Section } from "../../../kernel/exhibit.js";
import type { Model } from "../../../kernel/model.js";
import { note, type Capacity } from "../../../render/sections.js";
import { printFormula } from "../../../syntax/print.js";
import { nativeName } from "../../../syntax/spelling.js";
import type { GoedelProblem } from "../problem.js";
import { valuesInWorlds } from "../semantics/modal-model.js";
import { atomsOf, frameOf, headline, remarks, setText } from "./modal.js";
import { MAX_FORMULA_LENGTH, MAX_INDENT, MAX_WORLD_COLUMNS, outline, worldName } from "./model-sections.js";

const MAX_LABEL_LENGTH = 56;
const MAX_AGENT_LENGTH = 20;

/** The graph of worlds. Arrows are accessibility; in s5g, lines join the worlds that an agent cannot tell apart. */
export function* frameDiagram(problem: GoedelProblem, model: Model, capacity: Capacity, budget: Budget): Task<Diagram> {
  const frame = frameOf(model);
  const drawn = frame.worlds.slice(0, capacity.worlds);
  const nodes: DiagramNode[] = drawn.map((world, index) => {
    const atoms = atomsOf(world).join(", ");
    budget.poll(atoms.length + (world.successors?.length ?? 0));
    return { label: shortened(worldName(index) + (atoms && `: ${atoms}`), MAX_LABEL_LENGTH) };
  });
  const isFuzzy = problem.logic.modal === "gk" || problem.logic.modal === "gw";
  const arrows: Arrow[] = drawn.flatMap(({ successors = [] }, from) =>
    successors
      .filter(({ world }) => world < drawn.length)
      .map(({ world, degree }) => ({ from, to: world, label: isFuzzy ? degree : undefined })),
  );
  const sets = drawn.flatMap(({ T }, index): Diagram["legend"] => (T ? [[`At ${worldName(index)}:`, setText(T)]] : []));
  for (const { agent, worlds, T } of frame.clusters ?? []) {
    if (budget.due(8 + worlds.length)) yield;
    const members = worlds.filter((world) => world < drawn.length);
    if (members.length === 0 || arrows.length > capacity.arrows) continue;
    const label = agent ? shortened(nativeName(agent), MAX_AGENT_LENGTH) : undefined;
    // A path through a cluster needs n lines where all pairs would need n².
    members.slice(1).forEach((to, at) => arrows.push({ from: members[at], to, label, isUndirected: true }));
    if (T) sets.push([`${label ? `For ${label} at` : "At"} ${members.map(worldName).join(", ")}:`, setText(T)]);
  }
  const sentences = [
    ...(arrows.length === 0 ? [] : [arrowsRemark(problem, isFuzzy)]),
    ...(drawn.length < frame.worlds.length ? [`Only the first ${drawn.length} worlds are drawn.`] : []),
    ...(arrows.length > capacity.arrows ? [`Only the first ${capacity.arrows} arrows are drawn.`] : []),
    remarks(problem, frame).join(" "),
  ];
  return {
    kind: "diagram",
    title: headline(problem, frame).replace("w0.", worldName(0)),
    nodes,
    arrows: arrows.slice(0, capacity.arrows),
    legend: [...sets, ...sentences.filter(Boolean).map((sentence): [string, string] => [sentence, ""])],
  };
}

function arrowsRemark({ logic }: GoedelProblem, isFuzzy: boolean): string {
  if (logic.modal === "s5g") return "An agent cannot tell apart worlds that a path of its lines joins.";
  return `An arrow leads to a world that is seen${isFuzzy ? ", to the degree beside it" : ""}.`;
}

/** The value of each subformula in each world, in tables of a few worlds each. */
export function* worldTables(
  problem: GoedelProblem,
  model: Model,
  capacity: Capacity,
  budget: Budget,
): Task<Section[]> {
  const { entries, hasMore: hasMoreRows } = outline(problem, capacity.rows);
  const { length: worldCount } = frameOf(model).worlds;
  const worlds = Array.from({ length: Math.min(worldCount, capacity.worlds) }, (_, world) => world);
  const nodes = entries.map(({ node }) => node);
  if (nodes.length === 0) return [];
  const values = yield* valuesInWorlds(problem, model, nodes, worlds, budget);
  const texts = nodes.map((node) => printFormula(problem.formulas, node, "unicode", MAX_FORMULA_LENGTH));
  const sections: Section[] = [];
  for (let from = 0; from < worlds.length; from += MAX_WORLD_COLUMNS) {
    const to = from + MAX_WORLD_COLUMNS;
    sections.push({
      kind: "table",
      title: `Subformulas, with their values in each world${from > 0 ? " (continued)" : ""}`,
      head: ["formula", ...worlds.slice(from, to).map(worldName)],
      rows: entries.map(({ depth, role }, row) => ({
        cells: [texts[row], ...values[row].slice(from, to)],
        depth: Math.min(depth, MAX_INDENT),
        note: role,
        isMarked: role === "goal",
      })),
    });
  }
  if (worlds.length < worldCount) sections.push(note(`Only the first ${worlds.length} worlds have a column.`));
  if (hasMoreRows)
    sections.push(note(`The problem is too large to show more than ${nodes.length} of its subformulas.`));
  return sections;
}
