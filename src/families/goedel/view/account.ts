import type { Model } from "../../../kernel/model.js";
import { counted, tableLines } from "../../../render/table.js";
import type { GoedelProblem } from "../problem.js";
import { describeModalModel } from "./modal.js";
import { structureTables } from "./structure-tables.js";

const LINE_WIDTH = 100;

/** The plain account of a model that follows the status line. It leaves nothing out, and has no final line break. */
export function describeModel(problem: GoedelProblem, model: Model, goalValue: string | undefined): string {
  if (model.frame) return [describeModalModel(problem, model), ...verdictLines(problem, goalValue)].join("\n");
  const body = model.domain ? structureLines(problem, model) : chainLines(model);
  return [headline(problem, model), ...body, ...verdictLines(problem, goalValue)].join("\n");
}

/** The same account line by line, for a model too large to lay out in tables. */
export function* largeModelLines(
  problem: GoedelProblem,
  model: Model,
  goalValue: string | undefined,
): Iterable<string> {
  if (model.frame) return yield describeModel(problem, model, goalValue);
  yield headline(problem, model);
  if (!model.domain) yield* chainLines(model);
  else {
    yield* entryLines(`Functions, which are ${model.domain[0]} elsewhere:`, model.functions ?? {});
    yield* entryLines("Atoms, which are 0 elsewhere, except that each element equals itself:", model.values);
  }
  yield* verdictLines(problem, goalValue);
}

export function headline(problem: GoedelProblem, { domain, worlds, least }: Model): string {
  const noun = problem.goal === undefined ? "Model" : "Countermodel";
  if (domain) {
    const elements = domain.length > 4 ? `${domain[0]}, …, ${domain[domain.length - 1]}` : domain.join(", ");
    return `${noun} over ${counted(domain.length, "element")}: ${elements}.`;
  }
  if (!worlds) return `${noun}${least ? " with the fewest truth values" : ""}.`;
  return `${noun} with ${counted(worlds.length, "world")}${least ? ", the fewest possible" : ""}.`;
}

function verdictLines({ premises, goal }: GoedelProblem, goalValue: string | undefined): string[] {
  const lines = premises.length === 0 ? [] : [`${premises.length === 1 ? "The" : "Every"} premise has the value 1.`];
  return goal === undefined || goalValue === undefined ? lines : [...lines, `The goal has the value ${goalValue}.`];
}

function* chainLines({ worlds, values }: Model): Iterable<string> {
  if (worlds) {
    yield "Worlds, root first, with the atoms that become true there:";
    const width = `w${worlds.length - 1}:`.length;
    for (const [world, atoms] of worlds.entries()) yield* filled(`  ${`w${world}:`.padEnd(width)} `, atoms);
  }
  yield* entryLines("Values:", values);
}

function* entryLines(heading: string, table: Record<string, string>): Iterable<string> {
  const keys = Object.keys(table);
  if (keys.length > 0) yield heading;
  for (const key of keys) yield `  ${key} = ${table[key]}`;
}

/** The names, as many to a line as fit. */
function* filled(lead: string, names: string[]): Iterable<string> {
  let line = lead + (names[0] ?? "(none)");
  for (let i = 1; i < names.length; i++) {
    if (line.length + names[i].length + 3 <= LINE_WIDTH) line += `, ${names[i]}`;
    else {
      yield `${line},`;
      line = " ".repeat(lead.length) + names[i];
    }
  }
  yield line;
}

function structureLines(problem: GoedelProblem, model: Model): string[] {
  return structureTables(problem, model).flatMap((table) => [`${table.title}:`, ...tableLines(table)]);
}
