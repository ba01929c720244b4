import type { Place } from "../../base/errors.js";
import { Input } from "../../syntax/input.js";
import { INVISIBLE } from "../../syntax/tokens.js";

/** A keyword, a connective or a value in a file of truth tables. */
export interface TableCell {
  text: string;
  place: Place;
}

export interface TableLine {
  head: TableCell;
  rest: TableCell[];
  /** Whether `:` or `=` follows the head. */
  hasColon: boolean;
}

const COMMENT = /%|#|\/\//;
/** Beside blanks, the marks that people and spreadsheets put between values only separate them. */
const CELL = /[^\s,;:{}"“”\x1a]+/g; // eslint-disable-line no-control-regex
const ANY_INVISIBLE = new RegExp([...INVISIBLE].join("|"), "g");

/** The lines of a file that hold more than a comment, cut into cells. The file may be in any encoding that a problem may. */
export function* tableLines(source: string | Uint8Array, file: string | undefined): Iterable<TableLine> {
  const lines = new TextDecoder().decode(new Input(source, file).bytes).split(/\r\n?|\n/);
  for (const [index, whole] of lines.entries()) {
    const line = whole.split(COMMENT, 1)[0];
    const cells: TableCell[] = [];
    let [passed, column, headEnd] = [0, 1, 0];
    for (const match of line.matchAll(CELL)) {
      // Columns count characters, and not UTF-16 units.
      column += [...line.slice(passed, match.index)].length;
      passed = match.index;
      const text = match[0].replace(ANY_INVISIBLE, "").normalize();
      if (text === "" || (text === "=" && cells.length === 1)) continue;
      if (cells.length === 0) headEnd = match.index + match[0].length;
      cells.push({ text, place: { ...(file !== undefined && { file }), line: index + 1, column } });
    }
    if (cells.length > 0)
      yield { head: cells[0], rest: cells.slice(1), hasColon: /^\s*[:=]/.test(line.slice(headEnd)) };
  }
}
