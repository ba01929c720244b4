import { basename, dirname, parse, resolve } from "node:path";
import { InputFault } from "../base/errors.js";
import { parseLogic } from "../families/index.js";
import { bytesOfPath, hasStrayBytes } from "../host/node/paths.js";
import type { Status } from "../library/result.js";
import { fileFault } from "./files.js";
import { contradicts, isDecided } from "./result-line.js";
import { keyOf, readResults } from "./results-reader.js";
import { counted, rangesOf } from "./summary.js";
import { readTable, type ExpectationRow } from "./table.js";

/** One name for all the names of a logic, such as `ht`, `g3` and `gd1`. */
export function logicKey(name = "gd"): string {
  return knownLogicKey(name) ?? name;
}

function knownLogicKey(name: string): string | undefined {
  // The key or the name of a logic from a file ends in a fingerprint.
  if (/#[0-9a-f]+$/.test(name)) return name;
  try {
    return parseLogic(name.toLowerCase()).key;
  } catch {
    return undefined;
  }
}

/**
 * The verdicts that a table, or an earlier run's results, gives for these problems in this logic.
 * `tell` hears of every row that is not used. Where `logic` is the key of a logic from a file, rows may give its `name`.
 */
export function expectedStatuses(
  file: string,
  problems: readonly string[],
  logic = "gd",
  tell: (message: string) => void = () => {},
  name = logic,
): Map<string, Status> {
  const unused = ({ line }: ExpectationRow, cause: string): void =>
    tell(`${file}${line ? `:${line}` : ""}: unused row: ${cause}`);
  const rows: ExpectationRow[] = [];
  const elsewhere: ExpectationRow[] = [];
  for (const row of file.endsWith(".jsonl") ? rowsOfResults(file) : readTable(file)) {
    const key = [logic, name].includes(row.logic ?? logic) ? logicKey(logic) : knownLogicKey(row.logic as string);
    if (key === undefined) unused(row, `\`${row.problem}\` has the unknown logic \`${row.logic}\``);
    else (key === logicKey(logic) ? rows : elsewhere).push(row);
  }
  if (elsewhere.length > 0) tell(`${file}: ${otherLogicsText(elsewhere, logic)}`);

  const matches = matchesOf(problems, distinct(rows, file), dirname(file));
  const used = new Set([...matches.values()].map(({ problem }) => problem));
  for (const row of rows) {
    if (!used.has(row.problem)) unused(row, `\`${row.problem}\` is no problem of this batch, or another row names it`);
  }
  if (used.size === 0) throw fileFault(file, `it names none of these problems in the logic ${logic}`, "UsageError");
  return new Map([...matches].flatMap(([problem, { status }]) => (status ? [[problem, status]] : [])));
}

function otherLogicsText(rows: readonly ExpectationRow[], logic: string): string {
  const logics = [...new Set(rows.map((row) => row.logic))].join(", ");
  const lines = rows.flatMap(({ line }) => line ?? []);
  const place = lines.length > 0 ? ` (${lines.length === 1 ? "line" : "lines"} ${rangesOf(lines)})` : "";
  return `${counted(rows.length, "unused row")}${place}: for ${logics}, and this batch is in ${logic}`;
}

/** One row for each name. Throws InputError if two contradict each other. */
function distinct(rows: readonly ExpectationRow[], file: string): ExpectationRow[] {
  const byName = new Map<string, ExpectationRow>();
  for (const row of rows) {
    const earlier = byName.get(row.problem);
    if (row.status && contradicts(row.status, earlier?.status)) {
      const message = `\`${row.problem}\` is ${row.status} here and ${earlier?.status} on line ${earlier?.line}`;
      throw new InputFault("InputError", message, { file, line: row.line });
    }
    if (!earlier?.status) byName.set(row.problem, row);
  }
  return [...byName.values()];
}

/** The row of each problem that has one. A row's own spelling goes before its other readings. */
function matchesOf(
  problems: readonly string[],
  rows: readonly ExpectationRow[],
  folder: string,
): Map<string, ExpectationRow> {
  const byName = new Map<string, ExpectationRow>();
  const byPath = new Map<string, ExpectationRow>();
  for (const spelling of [likelyName, (name: string): string => name]) {
    for (const row of rows) {
      const name = spelling(row.problem);
      byName.set(name, row);
      byPath.set(keyOf(name), row).set(resolve(folder, name), row);
    }
  }
  const rowAt = (problem: string): ExpectationRow | undefined =>
    byPath.get(keyOf(problem)) ?? byPath.get(keyOf(problem.normalize("NFKC")));
  // A row that names one problem by its path does not also speak of a namesake in another folder.
  const placed = new Set(problems.map(rowAt));
  const matches = new Map<string, ExpectationRow>();
  for (const problem of problems) {
    const unpacked = basename(problem).replace(/\.gz$/, "");
    const names = [basename(problem), unpacked, parse(unpacked).name];
    const namesake = names.map((name) => byName.get(name) ?? byName.get(name.normalize("NFKC"))).find(Boolean);
    const row = rowAt(problem) ?? (placed.has(namesake) ? undefined : namesake);
    if (row) matches.set(problem, row);
  }
  return matches;
}

/** A name from another system, which may have Windows's separators and code page, loose accents or no-break spaces. */
function likelyName(name: string): string {
  const text = hasStrayBytes(name) ? new TextDecoder("windows-1252").decode(bytesOfPath(name)) : name;
  return text.replaceAll("\\", "/").normalize("NFKC");
}

function rowsOfResults(file: string): ExpectationRow[] {
  return [...readResults(file).latest.values()].map(({ problem, settings, status }) => {
    return { problem, logic: settings.logic, status: isDecided(status) ? status : undefined };
  });
}
