import { basename, dirname, parse, resolve } from "node:path";
import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import type { Status } from "../library/result.js";
import { parseLogic } from "../logic/logics.js";
import { fileFault, readTextLines } from "./files.js";
import { contradicts, isDecided } from "./result-line.js";
import { keyOf, readResults } from "./results-reader.js";

const VERDICTS: Record<string, Status | undefined> = {
  Theorem: "Theorem",
  ContradictoryAxioms: "Theorem",
  Unsatisfiable: "Unsatisfiable",
  CounterSatisfiable: "CounterSatisfiable",
  Satisfiable: "Satisfiable",
  Unknown: undefined,
  Open: undefined,
};

interface Row {
  problem: string;
  logic?: string;
  status?: Status;
  line?: number;
}

/** One name for all the names of a logic, such as `ht`, `g3` and `gd1`. */
export function logicKey(name = "gd"): string {
  try {
    const { modal, values } = parseLogic(name);
    return modal ?? String(values);
  } catch {
    return name;
  }
}

/** The verdicts that a table, or an earlier run's results, gives for these problems in this logic. */
export function expectedStatuses(file: string, problems: readonly string[], logic?: string): Map<string, Status> {
  const rows = (file.endsWith(".jsonl") ? rowsOfResults(file) : rowsOfTable(file)).filter(
    (row) => row.logic === undefined || logicKey(row.logic) === logicKey(logic),
  );
  const byName = new Map<string, Row>();
  const byPath = new Map<string, Row>();
  for (const row of rows) {
    const earlier = byName.get(row.problem);
    if (row.status && contradicts(row.status, earlier?.status)) {
      const message = `\`${row.problem}\` is ${row.status} here and ${earlier?.status} on line ${earlier?.line}`;
      throw new InputFault("InputError", message, { file, line: row.line });
    }
    if (earlier?.status) continue;
    byName.set(row.problem, row);
    byPath.set(keyOf(row.problem), row).set(resolve(dirname(file), row.problem), row);
  }

  // A row that names one problem by its path does not also speak of a namesake in another folder.
  const placed = new Set(problems.map((problem) => byPath.get(keyOf(problem))));
  const statuses = new Map<string, Status>();
  let matches = 0;
  for (const problem of problems) {
    const namesake = byName.get(basename(problem)) ?? byName.get(parse(problem).name);
    const row = byPath.get(keyOf(problem)) ?? (placed.has(namesake) ? undefined : namesake);
    if (row) matches++;
    if (row?.status) statuses.set(problem, row.status);
  }
  if (matches > 0) return statuses;
  throw fileFault(file, `it names none of these problems in the logic ${logic ?? "gd"}`, "UsageError");
}

function rowsOfResults(file: string): Row[] {
  return [...readResults(file).latest.values()].map(({ problem, settings, status }) => {
    return { problem, logic: settings.logic, status: isDecided(status) ? status : undefined };
  });
}

function rowsOfTable(file: string): Row[] {
  const lines = readTextLines(file)
    .map((text, index) => ({ cells: text.split("\t").map((cell) => cell.trim()), line: index + 1 }))
    .filter(({ cells }) => cells.some(Boolean) && !cells[0].startsWith("#"));
  const header = lines[0]?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const hasHeader = header.includes("problem") && header.includes("status");
  const columns = hasHeader ? header : header.length === 3 ? ["problem", "logic", "status"] : ["problem", "status"];
  return lines.slice(hasHeader ? 1 : 0).map(({ cells, line }) => {
    const [problem, logic, status] = ["problem", "logic", "status"].map((name) => cells[columns.indexOf(name)]);
    if (!problem || !status) {
      throw new InputFault("InputError", `expected ${columns.join(", ")}, separated by tabs`, { file, line });
    }
    if (!Object.hasOwn(VERDICTS, status)) {
      const message = `unknown status \`${status}\`: ${suggestion(status, Object.keys(VERDICTS))}`;
      throw new InputFault("InputError", message, { file, line });
    }
    return { problem, logic: logic || undefined, status: VERDICTS[status], line };
  });
}
