import { Budget } from "../../../base/budget.js";
import { runNow, type Task } from "../../../base/task.js";
import type { Model } from "../../../kernel/model.js";
import { counted, tableLines } from "../../../render/table.js";
import type { GoedelProblem } from "../problem.js";
import { modalModelLines } from "./modal.js";
import { structureTables } from "./structure-tables.js";

const LINE_WIDTH = 100;
/** A first-order model with more entries is listed entry by entry, since aligning tables cannot be paused. */
const MAX_TABULATED_ENTRIES = 50_000;
const LINES_PER_JOIN = 512;
/** The text is copied once when the sections are joined, and once for the output. */
const COPIES = 2;

/** The plain account of a finite model that follows the status line. It leaves nothing out, and has no final line break. */
export function describeModel(problem: GoedelProblem, model: Model, goalValue: string | undefined): string {
  if (model.frame) return [...largeModelLines(problem, model, goalValue)].join("\n");
  const body = model.domain ? structureLines(problem, model) : chainLines(model);
  return [headline(problem, model), ...body, ...verdictLines(problem, goalValue)].join("\n");
}

/** The account of a model line by line, without aligned tables, so that the caller can pause or stop between lines. */
export function* largeModelLines(
  problem: GoedelProblem,
  model: Model,
  goalValue: string | undefined,
): Iterable<string> {
  if (model.frame) yield* modalModelLines(problem, model);
  else {
    yield headline(problem, model);
    yield* model.domain ? structureEntryLines(model, model.domain) : chainLines(model);
  }
  yield* verdictLines(problem, goalValue);
}

/** The account for `--show text`, made under the run's limits. */
export function* describeModelWithin(problem: GoedelProblem, model: Model, budget: Budget): Task<string> {
  if (model.domain && isTabulated(problem, model, model.domain)) return describeModel(problem, model, undefined);
  const passages: string[] = [];
  const waiting: string[] = [];
  let length = 0;
  for (const line of largeModelLines(problem, model, undefined)) {
    if (waiting.length === LINES_PER_JOIN) passages.push(waiting.splice(0).join("\n"));
    waiting.push(line);
    length += line.length + 1;
    if (budget.due(8 + line.length)) yield;
  }
  budget.reserve((1 + COPIES) * length);
  return [...passages, ...waiting].join("\n");
}

function isTabulated({ formulas }: GoedelProblem, { values, functions = {} }: Model, domain: string[]): boolean {
  if (Math.max(formulas.count, domain.length) > MAX_TABULATED_ENTRIES) return false;
  return Object.keys(values).length + Object.keys(functions).length <= MAX_TABULATED_ENTRIES;
}

function* structureEntryLines({ values, functions = {} }: Model, domain: string[]): Iterable<string> {
  yield* entryLines(`Functions, which are ${domain[0]} elsewhere:`, functions);
  yield* entryLines("Atoms, which are 0 elsewhere, except that each element equals itself:", values);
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

export function verdictLines({ premises, goal }: GoedelProblem, goalValue: string | undefined): string[] {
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
  return runNow(structureTables(problem, model, new Budget())).flatMap((table) => [
    `${table.title}:`,
    ...tableLines(table),
  ]);
}
