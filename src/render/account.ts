import type { Model } from "../logic/model.js";
import type { Problem } from "../logic/problem.js";
import { describeModalModel } from "./modal.js";
import { structureTables } from "./structure-tables.js";
import { counted, tableLines } from "./table.js";

const LINE_WIDTH = 100;

/** The plain account of a model that follows the status line. It leaves nothing out, and has no final line break. */
export function describeModel(problem: Problem, model: Model, goalValue: string | undefined): string {
  if (model.frame) return [describeModalModel(problem, model), ...verdictLines(problem, goalValue)].join("\n");
  const body = model.domain ? structureLines(problem, model) : chainLines(model);
  return [headline(problem, model), ...body, ...verdictLines(problem, goalValue)].join("\n");
}

export function headline(problem: Problem, { domain, worlds, least }: Model): string {
  const noun = problem.goal === undefined ? "Model" : "Countermodel";
  if (domain) {
    const elements = domain.length > 4 ? `${domain[0]}, …, ${domain[domain.length - 1]}` : domain.join(", ");
    return `${noun} over ${counted(domain.length, "element")}: ${elements}.`;
  }
  if (!worlds) return `${noun}${least ? " with the fewest truth values" : ""}.`;
  return `${noun} with ${counted(worlds.length, "world")}${least ? ", the fewest possible" : ""}.`;
}

function verdictLines({ premises, goal }: Problem, goalValue: string | undefined): string[] {
  const lines = premises.length === 0 ? [] : [`${premises.length === 1 ? "The" : "Every"} premise has the value 1.`];
  return goal === undefined || goalValue === undefined ? lines : [...lines, `The goal has the value ${goalValue}.`];
}

function chainLines({ worlds, values }: Model): string[] {
  const lines: string[] = [];
  if (worlds) {
    lines.push("Worlds, root first, with the atoms that become true there:");
    const width = `w${worlds.length - 1}:`.length;
    worlds.forEach((atoms, world) => fill(lines, `  ${`w${world}:`.padEnd(width)} `, atoms));
  }
  const atoms = Object.keys(values);
  if (atoms.length > 0) lines.push("Values:");
  for (const atom of atoms) lines.push(`  ${atom} = ${values[atom]}`);
  return lines;
}

/** Appends the names, as many to a line as fit. */
function fill(lines: string[], lead: string, names: string[]): void {
  let line = lead + (names[0] ?? "(none)");
  for (let i = 1; i < names.length; i++) {
    if (line.length + names[i].length + 3 <= LINE_WIDTH) line += `, ${names[i]}`;
    else {
      lines.push(`${line},`);
      line = " ".repeat(lead.length) + names[i];
    }
  }
  lines.push(line);
}

function structureLines(problem: Problem, model: Model): string[] {
  return structureTables(problem, model).flatMap((table) => [`${table.title}:`, ...tableLines(table)]);
}
