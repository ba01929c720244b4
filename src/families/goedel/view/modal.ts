import type { Model, ModalFrame, ModalWorld } from "../../../kernel/model.js";
import { counted } from "../../../render/table.js";
import { nativeName } from "../../../syntax/spelling.js";
import type { GoedelProblem } from "../problem.js";

const F_MODEL = [
  "This is an F-model, a finite description of an infinite model. Where it has a set T, box is rounded",
  "down to a member of T and dia is rounded up. In the infinite model, each world seen from there has",
  "endlessly many copies, whose values keep their order and come ever closer to the neighbouring",
  "members of T without reaching them. The rounded values are the infima and suprema over those copies.",
];

/** The whole model in words: a line for each world and each cluster, and then what the reader must know besides. */
export function* modalModelLines(problem: GoedelProblem, model: Model): Iterable<string> {
  const frame = frameOf(model);
  yield headline(problem, frame);
  const width = `w${frame.worlds.length - 1}:`.length;
  for (const [index, world] of frame.worlds.entries()) {
    const seen = (world.successors ?? []).map(
      ({ world, degree }) => `w${world}${degree === "1" ? "" : ` to degree ${degree}`}`,
    );
    const facts = [atomsOf(world).join(", ") || "every atom is 0"];
    if (problem.logic.modal !== "s5g") facts.push(`sees ${seen.join(", ") || "no world"}`);
    if (world.T) facts.push(setText(world.T));
    yield `  ${`w${index}:`.padEnd(width)} ${facts.join("; ")}`;
  }
  for (const { agent, worlds, T } of frame.clusters ?? []) {
    yield `  ${agentText(agent)} cannot tell apart ${worlds.map((world) => `w${world}`).join(", ")}${T ? `; ${setText(T)}` : ""}`;
  }
  yield* remarks(problem, frame);
}

export function frameOf({ frame, values }: Model): ModalFrame {
  return frame ?? { worlds: [{ values }] };
}

export function headline({ goal }: GoedelProblem, { worlds }: ModalFrame): string {
  return `${goal === undefined ? "Model" : "Countermodel"} with ${counted(worlds.length, "world")}. The root is w0.`;
}

export function remarks({ logic }: GoedelProblem, frame: ModalFrame): string[] {
  const lines = frame.worlds.some(({ values }) => Object.keys(values).length > 0)
    ? ["An atom that is not listed has the value 0."]
    : [];
  if (logic.modal === "s5g")
    lines.push(`Each agent can tell all ${frame.clusters?.length ? "other " : ""}worlds apart.`);
  return isRounded(frame) ? [...lines, ...F_MODEL] : lines;
}

function isRounded({ worlds, clusters = [] }: ModalFrame): boolean {
  return worlds.some(({ T }) => T) || clusters.some(({ T }) => T);
}

export function atomsOf({ values }: ModalWorld): string[] {
  return Object.entries(values).map(([atom, value]) => `${atom} = ${value}`);
}

function agentText(agent: string): string {
  return agent ? `Agent ${nativeName(agent)}` : "The agent";
}

export function setText(T: string[]): string {
  return `T = {${T.join(", ")}}`;
}
