import type { ModalCluster, ModalFrame, ModalWorld } from "../logic/modal-model.js";
import type { Model } from "../logic/model.js";
import type { Problem } from "../logic/problem.js";
import { nativeName } from "../syntax/spelling.js";
import { dotString, latexMath, latexText, shortened } from "./escape.js";
import { counted } from "./table.js";

/** Layout takes time that grows much faster than the graph, and nobody can read a larger one. */
const MAX_DRAWN_WORLDS = 120;
const MAX_DRAWN_EDGES = 400;
const MAX_DRAWN_ATOMS = 16;
const MAX_DRAWN_LINE = 60;
const AGENT_COLOURS = ["#0b5fa5", "#b3450e", "#1b7a43", "#7b3fa0", "#8a6d00", "#b0246b"];

const F_MODEL = [
  "This is an F-model, a finite description of an infinite model. Where it has a set T, box is rounded",
  "down to a member of T and dia is rounded up. In the infinite model, each world seen from there has",
  "endlessly many copies, whose values keep their order and come ever closer to the neighbouring",
  "members of T without reaching them. The rounded values are the infima and suprema over those copies.",
];

/** The whole model in words, without a final line break. */
export function describeModalModel(problem: Problem, model: Model): string {
  const frame = frameOf(model);
  const lines = [headline(problem, frame)];
  frame.worlds.forEach((world, index) => {
    const lead = `  ${`w${index}:`.padEnd(`w${frame.worlds.length - 1}:`.length)} `;
    const seen = (world.successors ?? []).map(
      ({ world, degree }) => `w${world}${degree === "1" ? "" : ` to degree ${degree}`}`,
    );
    const facts = [atomsOf(world).join(", ") || "every atom is 0"];
    if (problem.logic.modal !== "s5g") facts.push(`sees ${seen.join(", ") || "no world"}`);
    if (world.T) facts.push(setText(world.T));
    lines.push(lead + facts.join("; "));
  });
  for (const { agent, worlds, T } of frame.clusters ?? []) {
    lines.push(
      `  ${agentText(agent)} cannot tell apart ${worlds.map((world) => `w${world}`).join(", ")}${T ? `; ${setText(T)}` : ""}`,
    );
  }
  return [...lines, ...remarks(problem, frame)].join("\n");
}

/** Paragraphs for the body of `latexDocument`. */
export function modalLatex(problem: Problem, model: Model): string {
  const frame = frameOf(model);
  const name = (world: number): string => `w_{${world}}`;
  const set = (T?: string[]): string[] => (T ? [`$T = \\{${T.join(",\\allowbreak ")}\\}$`] : []);
  const items = frame.worlds.map((world, index) => {
    const seen = (world.successors ?? []).map(
      ({ world, degree }) => `$${name(world)}$${degree === "1" ? "" : ` to degree $${degree}$`}`,
    );
    const facts = [
      atomsOf(world)
        .map((atom) => `$${latexMath(atom)}$`)
        .join(",\n  ") || "every atom is $0$",
    ];
    if (problem.logic.modal !== "s5g") facts.push(`sees ${seen.join(",\n  ") || "no world"}`);
    return `\\item[$${name(index)}$:] ${[...facts, ...set(world.T)].join("; ")}`;
  });
  for (const { agent, worlds, T } of frame.clusters ?? []) {
    const members = worlds.map((world) => `$${name(world)}$`).join(",\n  ");
    items.push(`\\item[] ${[`${latexText(agentText(agent))} cannot tell apart ${members}`, ...set(T)].join("; ")}`);
  }
  return [
    `\\noindent ${latexText(headline(problem, frame)).replace("w0", () => `$${name(0)}$`)}`,
    "\\begin{description}\\setlength{\\itemsep}{0pt}",
    ...items,
    "\\end{description}",
    ...remarks(problem, frame).map(latexText),
  ].join("\n");
}

/** A Graphviz graph. Arrows are accessibility; in s5g, lines in an agent's colour join the worlds of a cluster. */
export function modalDot(problem: Problem, model: Model): string {
  const frame = frameOf(model);
  const drawn = frame.worlds.slice(0, MAX_DRAWN_WORLDS);
  const nodes = drawn.map((world, index) => {
    const atoms = atomsOf(world);
    if (atoms.length > MAX_DRAWN_ATOMS)
      atoms.splice(MAX_DRAWN_ATOMS - 1, Infinity, `and ${atoms.length - MAX_DRAWN_ATOMS + 1} more`);
    const label = dotLabel(`w${index}`, ...atoms, ...(world.T ? [setText(world.T)] : []));
    return `w${index} [label=${label}${index === 0 ? ", peripheries=2" : ""}];`;
  });
  const isFuzzy = problem.logic.modal === "gk" || problem.logic.modal === "gw";
  const arrows = drawn.flatMap(({ successors = [] }, from) =>
    successors
      .filter(({ world }) => world < drawn.length)
      .map(({ world, degree }) => `w${from} -> w${world}${isFuzzy ? ` [label=${dotLabel(` ${degree} `)}]` : ""};`),
  );
  const caption = [headline(problem, frame), "An atom that is not listed has the value 0."];
  if (isRounded(frame)) caption.push("An F-model: box rounds down into T, and dia rounds up.");
  if (drawn.length < frame.worlds.length) caption.push(`Only the first ${drawn.length} worlds are drawn.`);
  if (arrows.length > MAX_DRAWN_EDGES) caption.push(`Only the first ${MAX_DRAWN_EDGES} arrows are drawn.`);
  // The caption's first line is a space: Graphviz can crash on an empty one.
  const statements = [
    `graph [rankdir=LR, fontname=Helvetica, fontsize=11, pad=0.2, label=${dotString(" ", ...caption)}];`,
    'node [shape=box, margin="0.25,0.08", style="rounded,filled", fillcolor="#f4f6f8", fontname=Helvetica, fontsize=12];',
    "edge [fontname=Helvetica, fontsize=11];",
    ...nodes,
    ...arrows.slice(0, MAX_DRAWN_EDGES),
    ...clusterStatements(frame.clusters ?? [], drawn.length),
  ];
  return `digraph model {\n${statements.map((statement) => `  ${statement}\n`).join("")}}`;
}

/** Two worlds get a line; more get a hub, which needs n lines instead of n². */
function clusterStatements(clusters: ModalCluster[], drawn: number): string[] {
  const colours = new Map<string, string>();
  return clusters.flatMap(({ agent, worlds, T }, index) => {
    const members = worlds.filter((world) => world < drawn);
    if (members.length < Math.min(2, worlds.length)) return [];
    const colour = colours.get(agent) ?? AGENT_COLOURS[colours.size % AGENT_COLOURS.length];
    colours.set(agent, colour);
    const ink = `color="${colour}", fontcolor="${colour}"`;
    const label = dotLabel(...(agent ? [nativeName(agent)] : []), ...(T ? [setText(T)] : []));
    if (worlds.length === 2) return [`w${members[0]} -> w${members[1]} [dir=none, label=${label}, ${ink}];`];
    const spokes = members.map((world, at) => (at === 0 ? `w${world} -> c${index}` : `c${index} -> w${world}`));
    return [
      `c${index} [shape=ellipse, style=dashed, width=0.3, height=0.3, label=${label}, ${ink}];`,
      ...spokes.map((spoke) => `${spoke} [dir=none, ${ink}];`),
    ];
  });
}

function dotLabel(...lines: string[]): string {
  return dotString(...lines.map((line) => shortened(line, MAX_DRAWN_LINE)));
}

function frameOf({ frame, values }: Model): ModalFrame {
  return frame ?? { worlds: [{ values }] };
}

function headline({ goal }: Problem, { worlds }: ModalFrame): string {
  return `${goal === undefined ? "Model" : "Countermodel"} with ${counted(worlds.length, "world")}. The root is w0.`;
}

function remarks({ logic }: Problem, frame: ModalFrame): string[] {
  const lines = frame.worlds.some((world) => atomsOf(world).length > 0)
    ? ["An atom that is not listed has the value 0."]
    : [];
  if (logic.modal === "s5g")
    lines.push(`Each agent can tell all ${frame.clusters?.length ? "other " : ""}worlds apart.`);
  return isRounded(frame) ? [...lines, ...F_MODEL] : lines;
}

function isRounded({ worlds, clusters = [] }: ModalFrame): boolean {
  return worlds.some(({ T }) => T) || clusters.some(({ T }) => T);
}

function atomsOf({ values }: ModalWorld): string[] {
  return Object.entries(values).map(([atom, value]) => `${atom} = ${value}`);
}

function agentText(agent: string): string {
  return agent ? `Agent ${nativeName(agent)}` : "The agent";
}

function setText(T: string[]): string {
  return `T = {${T.join(", ")}}`;
}
