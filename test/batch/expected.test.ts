import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectedStatuses } from "../../src/batch/expected.js";
import { scratchFolder } from "../support/command.js";

function read(content: string | Buffer, problems: string[]) {
  const table = join(scratchFolder(), "table");
  writeFileSync(table, content);
  const told: string[] = [];
  const statuses = expectedStatuses(table, problems, "gd", (message) => told.push(message.slice(table.length)));
  return { statuses: Object.fromEntries(statuses), told };
}

test.each([
  ["commas", 'problem,logic,status\na.p,gd,Theorem\n"é, b.p",gd,Satisfiable\n'],
  ["semicolons, a mark and CRLF", "\ufeffsep=;\r\nProblem;Status\r\na.p;Theorem\r\n;\r\né, b.p;Satisfiable\r\n"],
  ["quotes between tabs", '"problem"\t"logic"\t"status"\n"a.p"\t"GD"\t"theorem"\n"é, b.p"\t""\t"Satisfiable"'],
  ["a title and more columns", 'Results, 2nd run\n\nNote,Expected status,File\n"x\ny",Theorem,a\n,Satisfiable,"é, b"'],
  ["Markdown's bars and rule", "| problem | status |\n|---|:--|\n| a.p | Theorem |\n| é, b.p | Satisfiable |"],
  ["no header", '# it\'s a "comment\na.p , Theorem\n "é, b.p" , Satisfiable'],
  ["Latin-1", Buffer.from("a.p\tTheorem\né, b.p\tSatisfiable", "latin1")],
  ["UTF-16", Buffer.from("\ufeffa.p\tTheorem\né, b.p\tSatisfiable", "utf16le").swap16()],
  ["Windows's paths and loose accents", "x\\a.p.gz\tTheorem\ne\u0301, b.p\tSatisfiable"],
])("a table with %s is read", (_, content) => {
  const statuses = { "x/a.p.gz": "Theorem", "x/é, b.p": "Satisfiable" };
  expect(read(content, Object.keys(statuses))).toEqual({ statuses, told: [] });
});

test("a lone quote between tabs is part of a name", () => {
  expect(read('"a.p\tTheorem', ['"a.p']).statuses).toEqual({ '"a.p': "Theorem" });
});

test("each unused row is reported", () => {
  const rows = ["a.p,gd,Theorem", "b.p,gd,Theorem", "a.p,godel,Theorem", "a.p,g3,Open", "a.p,k,Open", "a,gd,Open"];
  expect(read(rows.join("\n"), ["a.p"]).told).toEqual([
    ":3: unused row: `a.p` has the unknown logic `godel`",
    ": 2 unused rows (lines 4-5): for g3, k, and this batch is in gd",
    expect.stringContaining(":2: unused row: `b.p` is no problem of this batch"),
    expect.stringContaining(":6: unused row: `a` "),
  ]);
});

test("expected statuses are matched by path or name, in the run's logic only", () => {
  const rows = [
    "problem\tlogic\tstatus",
    "a.p\tht\tTheorem",
    "a.p\tgd\tCounterSatisfiable",
    "b\tg3\tSatisfiable",
    "c.p\tg3\tUnknown",
  ];
  const folder = scratchFolder({ "status.tsv": rows.join("\n") });
  const [table, a] = [join(folder, "status.tsv"), join(folder, "a.p")];
  const statuses = expectedStatuses(table, [a, "other/a.p", "x/b.gd", "c.p"], "g3");
  expect(Object.fromEntries(statuses)).toEqual({ [a]: "Theorem", "x/b.gd": "Satisfiable" });
  expect(() => expectedStatuses(table, [a], "cpl")).toThrow("names none of these problems");
});

test.each([
  ["a.p\tTheorem\nb.p\tTheorm", "did you mean `Theorem`"],
  ["a.p\tTheorem\nb.p Theorem", "separated by tabs"],
  ['a.p,Theorem\n"b.p,Theorem', "is not closed"],
  ["a.p;Theorem\nb.p;", "`b.p` has no status"],
  ["a.p\tTheorem\na.p\tCounterSatisfiable", "Theorem on line 1"],
])("a fault in the table %j is placed", (text, message) => {
  const table = join(scratchFolder({ table: text }), "table");
  const fault = { message: expect.stringContaining(message), place: { file: table, line: 2 } };
  expect(() => expectedStatuses(table, ["a.p"])).toThrow(expect.objectContaining(fault));
});
