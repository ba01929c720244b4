import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { dealt, findProblems, listOf, parseShard } from "../../src/batch/problems.js";
import type { ResultLine } from "../../src/batch/result-line.js";
import { pathOf, systemPath } from "../../src/host/node/paths.js";
import { GDPROVE, jsonLinesOf, scratchFolder, start } from "../support/command.js";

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

test("a folder gives gzipped problems and DIMACS, but no archive", () => {
  const problems = ["a.cnf", "a.cnf.gz", "b.dimacs", "c.gd.gz", "d.p.gz"];
  const folder = scratchFolder(empty(...problems, "all.tar.gz", "all.tgz", "x.ax.gz", "out.jsonl.gz"));
  expect(findProblems([folder]).map((path) => relative(folder, path))).toEqual(problems);
});

test("any bytes come back from their path", () => {
  const byte = fc.constantFrom(0x41, 0x80, 0x9f, 0xa0, 0xb2, 0xc3, 0xe9, 0xed, 0xf0, 0xff);
  fc.assert(
    fc.property(fc.array(byte), (bytes) => {
      expect([...Buffer.from(systemPath(pathOf(Buffer.from(bytes))))]).toEqual(bytes);
    }),
  );
});

test.runIf(process.platform === "linux")("files whose names are not UTF-8 get one line each", async () => {
  const cwd = scratchFolder();
  const statuses = { "in/\udce8.gd": "CounterSatisfiable", "in/\udce9.gd": "Theorem", "in/\udcff/é.gd": "Theorem" };
  mkdirSync(systemPath(join(cwd, "in/\udcff")), { recursive: true });
  for (const [name, status] of Object.entries(statuses)) {
    writeFileSync(systemPath(join(cwd, name)), status === "Theorem" ? "p -> p" : "p");
  }
  const batch = (paths: string) => `"$0" "$1" batch ${paths} --out out.jsonl --certificate certificates`;
  const script = [batch("in/*.gd"), "find in -type f > all.list", batch("all.list"), batch("in")].join(" && ");
  expect((await start("sh", ["-c", script, process.execPath, GDPROVE], { cwd }).ending).code).toBe(0);
  const lines = jsonLinesOf<ResultLine>(cwd, "out.jsonl");
  expect(lines.map(({ problem, status }) => [problem, status]).sort()).toEqual(Object.entries(statuses));
  expect(new Set(lines.map(({ certificateFile }) => certificateFile)).size).toBe(3);
});

test.runIf(process.platform === "linux")("folders and outputs keep names that are not UTF-8", async () => {
  const cwd = scratchFolder();
  const script = `
    odd=$(printf '\\351'); mkdir "in$odd"; cd "in$odd"; echo 'p -> p' > a.gd
    "$0" "$1" batch a.gd --out "$odd/out.jsonl" --certificate "c$odd" &&
    "$0" "$1" report "$odd/out.jsonl" --csv "$odd.csv" &&
    ls "$odd/out.jsonl" "$odd.csv" "c$odd"/*.cert && test ! -e "$odd/out.jsonl.lock" &&
    "$0" "$1" slurm submit a.gd --dir run --shards 1
    cd ..; rm -r "in$odd"`;
  const { stdout, stderr } = await start("sh", ["-c", script, process.execPath, GDPROVE], { cwd }).ending;
  expect(stdout).toContain(".cert");
  expect(stderr).toContain("in\\udce9 is not UTF-8");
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
