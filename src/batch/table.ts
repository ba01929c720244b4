import { CsvError, parse } from "csv-parse/sync";
import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import type { Status } from "../library/result.js";
import { fileFault, readTextLines } from "./files.js";

/** What a table says of one problem. `status` is absent where the table does not know it. */
export interface ExpectationRow {
  problem: string;
  logic?: string;
  status?: Status;
  line?: number;
}

const VERDICTS: Record<string, Status | undefined> = {
  Theorem: "Theorem",
  ContradictoryAxioms: "Theorem",
  Unsatisfiable: "Unsatisfiable",
  CounterSatisfiable: "CounterSatisfiable",
  Satisfiable: "Satisfiable",
  Unknown: undefined,
  Open: undefined,
};
const VERDICT_NAMES = new Map(Object.keys(VERDICTS).map((name) => [name.toLowerCase(), name]));

/** The headings of each column, the preferred one first. */
const HEADINGS = {
  problem: ["problem", "problemname", "file", "filename", "path", "name"],
  logic: ["logic"],
  status: ["status", "expectedstatus", "szsstatus", "expected"],
};
type Column = keyof typeof HEADINGS;

const SEPARATORS: Record<string, string> = { "\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars" };
/** The separator and the header are looked for in this many records. */
const SAMPLE_RECORDS = 30;

interface TableRecord {
  cells: string[];
  line: number;
}

/** Reads a table of expected statuses, as people and spreadsheets write it. */
export function readTable(file: string): ExpectationRow[] {
  // Excel's `sep=;` and Markdown's fences and rules are no records, but their lines count.
  const text = readTextLines(file)
    .join("\n")
    .replace(/^(sep=.|```\w*|(?=.*--)[-:|+ \t]+)$/gim, "");
  const separator = separatorOf(text, file);
  const records = recordsOf(text, separator, file);
  if (records.length === 0) throw fileFault(file, "the table is empty");
  const headerAt = headerPosition(records);
  const header = headerAt < 0 ? undefined : records[headerAt];
  const places = header ? placesIn(header) : placesWithoutHeader(records[0]);
  const isHeaderAgain = ({ cells }: TableRecord): boolean => cells.join("\n") === header?.cells.join("\n");
  // What stands above the header is a title, unless it gives a status.
  const body = records.filter((record, at) => (at > headerAt ? !isHeaderAgain(record) : hasStatus(record)));
  return body.map(({ cells, line }) => {
    const [problem, logic, status] = [cells[places.problem], cells[places.logic], cells[places.status]];
    if (problem === "" || status === "") {
      const message = problem
        ? `\`${problem}\` has no status: write Unknown if none is known`
        : "the row names no problem";
      throw new InputFault("InputError", message, { file, line });
    }
    if (!problem || !status) {
      const columns = places.logic < 0 ? "problem, status" : "problem, logic, status";
      throw new InputFault("InputError", `expected ${columns}, separated by ${SEPARATORS[separator]}`, { file, line });
    }
    const name = VERDICT_NAMES.get(folded(status));
    if (!header && line === records[0].line && HEADINGS.status.includes(folded(status))) {
      throw new InputFault("InputError", "the header has no column `problem`", { file, line });
    }
    if (name === undefined) {
      const message = `unknown status \`${status}\`: ${suggestion(status, Object.keys(VERDICTS))}`;
      throw new InputFault("InputError", message, { file, line });
    }
    return { problem, logic: logic || undefined, status: VERDICTS[name], line };
  });
}

/** The separator that brings out the most: a header, and statuses in cells of their own. */
function separatorOf(text: string, file: string): string {
  const scores = Object.keys(SEPARATORS).map((separator) => {
    try {
      const sample = recordsOf(text, separator, file, SAMPLE_RECORDS);
      return Number(headerPosition(sample) >= 0) + sample.filter(hasStatus).length;
    } catch {
      // Then the first line must tell, and the fault is met again when the table is read.
      return text.split("\n", 1)[0].includes(separator) ? 0.5 : 0;
    }
  });
  return Object.keys(SEPARATORS)[scores.indexOf(Math.max(...scores))];
}

function recordsOf(text: string, delimiter: string, file: string, to?: number): TableRecord[] {
  // The parser needs Unicode, so the stray bytes of a path pass through it as characters for private use.
  const wellFormed = text.replace(/[\udc80-\udcff]/gu, "\udbff$&");
  const records: TableRecord[] = [];
  const read = (quote: string | false): void => {
    records.length = 0;
    parse(wellFormed, {
      delimiter,
      quote,
      record_delimiter: "\n",
      comment: "#",
      comment_no_infix: true,
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      to,
      on_record: (fields, { lines }) => {
        const cells = fields.map((field) => field.replace(/\udbff(?=[\udc80-\udcff])/g, "").trim());
        if (cells.some(Boolean)) records.push({ cells, line: lines });
        return null;
      },
    });
  };
  try {
    read('"');
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // Between tabs, a quote may be just a character of a name.
    if (delimiter === "\t") read(false);
    else {
      const line = (records.at(-1)?.line ?? 0) + 1;
      throw new InputFault("InputError", "a quote that opens here or below is not closed at the end of its cell", {
        file,
        line,
      });
    }
  }
  return records;
}

function headerPosition(records: readonly TableRecord[]): number {
  return records.slice(0, SAMPLE_RECORDS).findIndex((record) => {
    const { problem, status } = placesIn(record);
    return problem >= 0 && status >= 0;
  });
}

function placesIn({ cells }: TableRecord): Record<Column, number> {
  const words = cells.map(folded);
  const placeOf = (column: Column): number =>
    HEADINGS[column].map((heading) => words.indexOf(heading)).find((place) => place >= 0) ?? -1;
  return { problem: placeOf("problem"), logic: placeOf("logic"), status: placeOf("status") };
}

function placesWithoutHeader(first: TableRecord | undefined): Record<Column, number> {
  const hasLogic = first !== undefined && first.cells.length >= 3 && !VERDICT_NAMES.has(folded(first.cells[1]));
  return hasLogic ? { problem: 0, logic: 1, status: 2 } : { problem: 0, logic: -1, status: 1 };
}

function hasStatus({ cells }: TableRecord): boolean {
  return cells.length > 1 && cells.some((cell) => VERDICT_NAMES.has(folded(cell)));
}

/** A heading or a status, without its case, its accents and what joins its words. */
function folded(cell: string): string {
  return cell
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\s_\p{M}-]/gu, "");
}
