import type { Table } from "../kernel/exhibit.js";

/** One long cell must not widen every row: that would make the text quadratic. */
const MAX_PADDING = 84;

/** Lines with the columns aligned. */
export function tableLines({ head, rows }: Pick<Table, "head" | "rows">): string[] {
  const lines = rows.map(({ cells, depth = 0, note }) => {
    const line = cells.map((cell, column) => (column === 0 ? "  ".repeat(depth) + cell : cell));
    return note ? [...line, note] : line;
  });
  if (head.length > 0) lines.unshift(head);
  const widths: number[] = [];
  for (const line of lines) {
    line.forEach(
      (cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length > MAX_PADDING ? 0 : cell.length)),
    );
  }
  return lines.map((line) => `  ${line.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd());
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
