import { InputFault, type InputStatus } from "../../base/errors.js";
import { shortened } from "../../base/shortened.js";
import { DECLARABLE_SIGNS, signSpelled } from "../../syntax/declared-signs.js";
import { cited } from "../../syntax/input.js";
import { isNativeWord } from "../../syntax/spelling.js";
import { MAX_VALUES, logicOf, type TableLogic, type TruthTable, type ValueIndex, type ValueSet } from "./logics.js";
import { tableLines, type TableCell, type TableLine } from "./table-lines.js";

const MAX_FILE_BYTES = 1 << 20;
const MAX_CONNECTIVES = 1000;
const MAX_ENTRIES = 100_000;
const MAX_NAME_LENGTH = 60;

/** A connective, or the keyword `designated`, with the values that follow it. */
interface TableRow {
  head: TableCell;
  entries: ValueIndex[];
}

/** Reads a logic from its truth tables, in the format of docs/guide/tables.md. Throws `InputFault`. */
export function readTables(source: string | Uint8Array, file?: string): TableLogic {
  const wholeFile: TableCell = { text: "", place: file === undefined ? {} : { file } };
  if (source.length > MAX_FILE_BYTES)
    throw fault("InputError", `the truth tables are larger than ${MAX_FILE_BYTES / 2 ** 20} MB`, wholeFile);
  const lines = [...tableLines(source, file)];
  const [valuesLine, second] = lines.filter(({ head }) => isKeyword(head, "values"));
  if (!valuesLine)
    throw fault("SyntaxError", "truth tables start with a line such as `values t f e`", lines[0]?.head ?? wholeFile);
  if (second) throw fault("SemanticError", "the values are listed twice", second.head);
  const values = readValues(valuesLine);
  const rows = readRows(lines, valuesLine, values);

  const [designation, repeated] = rows.filter(({ head }) => isKeyword(head, "designated"));
  if (repeated) throw fault("SemanticError", "the designated values are listed twice", repeated.head);
  if (!designation?.entries.length) {
    const message = `no value is designated: say which count as true, as in ${cited(`designated ${values[0]}`)}`;
    throw fault("SemanticError", message, (designation ?? valuesLine).head);
  }
  const tables = new Map<string, TruthTable>();
  for (const row of rows.filter((each) => each !== designation)) {
    const table = tableOf(row, values.length);
    if (tables.has(table.name)) throw fault("SemanticError", `${cited(table.name)} has a second table here`, row.head);
    if (tables.size === MAX_CONNECTIVES)
      throw fault("InputError", `there are more than ${MAX_CONNECTIVES} connectives`, row.head);
    tables.set(table.name, table);
  }
  if (tables.size === 0) throw fault("SemanticError", "no connective has a table", lines[lines.length - 1].head);
  const designated = designation.entries.reduce((set: ValueSet, value) => set | (1 << value), 0);
  return logicOf({ values, designated, tables: [...tables.values()] }, stemOf(file));
}

function fault(status: InputStatus, message: string, { place }: TableCell): InputFault {
  return new InputFault(status, message, place);
}

function isKeyword({ text }: TableCell, keyword: "values" | "designated"): boolean {
  return text.toLowerCase() === keyword;
}

function readValues({ head, rest }: TableLine): string[] {
  if (rest.length < 2) throw fault("SemanticError", "a logic needs two or more values, all on this line", head);
  if (rest.length > MAX_VALUES) throw fault("InputError", `there are more than ${MAX_VALUES} values`, rest[MAX_VALUES]);
  const values = rest.map(({ text }) => text);
  rest.forEach((cell, position) => {
    const { text } = cell;
    if (values.indexOf(text) < position) throw fault("SemanticError", `the value ${cited(text)} is listed twice`, cell);
    if (text.length > MAX_NAME_LENGTH)
      throw fault("InputError", `a value's name is longer than ${MAX_NAME_LENGTH} characters`, cell);
    if (/[\p{C}\ufffd]/u.test(text) || isKeyword(cell, "values") || isKeyword(cell, "designated"))
      throw fault("SyntaxError", `${cited(text)} cannot be the name of a value`, cell);
  });
  return values;
}

/** A line that starts with a value continues the row before it, unless a colon makes that value the name of a row. */
function readRows(lines: readonly TableLine[], valuesLine: TableLine, values: readonly string[]): TableRow[] {
  const rows: TableRow[] = [];
  let row: TableRow | undefined;
  let entryCount = 0;
  for (const line of lines) {
    const { head, rest, hasColon } = line;
    if (line === valuesLine) {
      row = undefined;
      continue;
    }
    const continues = values.includes(head.text) && !hasColon;
    if (!continues) rows.push((row = { head, entries: [] }));
    // Otherwise the table of a constant that is named like a value would pass for more designated values.
    if (!row || (continues && isKeyword(row.head, "designated") && row.entries.length > 0))
      throw fault("SyntaxError", `this line continues no table: ${colonHint(head.text)}`, head);
    for (const cell of continues ? [head, ...rest] : rest) {
      const value = values.indexOf(cell.text);
      if (value < 0) {
        const known = `the values are ${cited(values.join(" "), 200)}`;
        throw fault("SemanticError", `${cited(cell.text)} after ${cited(row.head.text)} is no value: ${known}`, cell);
      }
      if (++entryCount > MAX_ENTRIES)
        throw fault("InputError", `the tables have more than ${MAX_ENTRIES} entries`, cell);
      row.entries.push(value);
    }
  }
  return rows;
}

function colonHint(name: string): string {
  return `a connective that is named like a value needs a colon, as in ${cited(`${name}: ${name}`)}`;
}

/** With n values, a connective of k arguments has n to the power k entries. So the length of a row gives its arity. */
function tableOf({ head, entries }: TableRow, valueCount: number): TruthTable {
  const sign = signSpelled(head.text);
  if (!sign && (!isNativeWord(head.text) || head.text.length > MAX_NAME_LENGTH)) {
    const signs = [...DECLARABLE_SIGNS.values()].map(({ name }) => name).join(" ");
    const choices = `use a word of at most ${MAX_NAME_LENGTH} characters, or one of ${cited(signs, 200)}`;
    throw fault("SyntaxError", `${cited(head.text)} is no value, and cannot name a connective: ${choices}`, head);
  }
  const arity = sign?.arity ?? Math.max(0, Math.round(Math.log(entries.length) / Math.log(valueCount)));
  const wanted = valueCount ** arity;
  if (entries.length === wanted) return { name: sign?.name ?? head.text, arity, entries };
  const needs = sign ? `${wanted}` : `1, ${valueCount}, ${valueCount ** 2} or a higher power of ${valueCount}`;
  const hint = entries.length > wanted ? "; a line that starts with a value and no colon continues the table" : "";
  const found = `${entries.length} ${entries.length === 1 ? "entry" : "entries"}`;
  throw fault("SemanticError", `the table of ${cited(head.text)} has ${found}, but needs ${needs}${hint}`, head);
}

/** The file's name without its folder and its extension, and with no character that would need quoting. */
function stemOf(file = ""): string {
  const stem = file.replace(/^.*[/\\]/s, "").replace(/\.[^.]*$/, "");
  return shortened(stem.replace(/[^\p{L}\p{M}\p{N}._-]/gu, "_"), MAX_NAME_LENGTH) || "tables";
}
