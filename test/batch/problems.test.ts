import { symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectedStatuses } from "../../src/batch/expected.js";
import { dealt, findProblems, listOf, parseShard } from "../../src/batch/problems.js";
import { scratchFolder } from "../support/command.js";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));

test("a folder gives its problems once each, in order, through cycles of links", () => {
  const folder = scratchFolder(
    empty("b.p", "a b;c", "in/c.gd", "Axioms/x.ax", "status.tsv", "README.md", ".git/d", "out"),
  );
  symlinkSync(folder, join(folder, "in/up"));
  const found = findProblems([folder, `${folder}/./b.p`, `${folder}/missing.p`], [join(folder, "out")]);
  expect(found.map((path) => relative(folder, path))).toEqual(["a b;c", "b.p", "in/c.gd", "missing.p"]);
  expect(() => findProblems([join(folder, "Axioms")])).toThrow("there is no problem in");
});

test("a list file may have comments, CRLF, folders, paths beside it, and itself", () => {
  const list = "\ufeff# all\r\nin\r\n\r\na.p\r\nset.list\r\n";
  const folder = scratchFolder({ ...empty("a.p", "in/b.p"), "set.list": list, "set.txt": "a.p" });
  expect(findProblems([join(folder, "set.list")])).toEqual([join(folder, "in/b.p"), join(folder, "a.p")]);
  expect(findProblems([`@${folder}/set.txt`])).toEqual([join(folder, "a.p")]);
  expect(() => findProblems([`@${folder}/none`])).toThrow("no such file");
});

test("a written list names exactly its paths", () => {
  const file = join(scratchFolder(), "odd.list");
  const paths = ["# no comment", " blank ", 'line\nbreak"', "=1+1", "<script>"];
  writeFileSync(file, listOf(paths));
  expect(findProblems([file])).toEqual(paths);
});

test("shards part the problems evenly, whatever their order", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.string()), fc.integer({ min: 1, max: 7 }), (problems, count) => {
      const shards = dealt(problems, count);
      expect(shards.flat().sort()).toEqual(problems.toSorted());
      expect(shards[0].length - shards[count - 1].length).toBeLessThanOrEqual(1);
      expect(dealt(problems.toReversed(), count)).toEqual(shards);
    }),
  );
});

test.each(["0/2", "3/2", "1", "1/0", "a/b", "1/2/3", "-1/2", "1/1000000"])("%s is no shard", (text) => {
  expect(() => parseShard(text)).toThrow("--shard must be I/N");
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
  ["a.p\tTheorem\na.p\tCounterSatisfiable", "Theorem on line 1"],
])("a fault in the table %j is placed", (text, message) => {
  const table = join(scratchFolder({ table: text }), "table");
  const fault = { message: expect.stringContaining(message), place: { file: table, line: 2 } };
  expect(() => expectedStatuses(table, ["a.p"])).toThrow(expect.objectContaining(fault));
});
