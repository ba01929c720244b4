import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { goedelLogic } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { checkCertificate } from "../../src/library/check.js";
import { solve } from "../../src/library/solve.js";
import { openTheory, type Theory } from "../../src/library/theory.js";
import { drive } from "../../src/portfolio/drive.js";
import { gunzipped } from "../../src/syntax/gzip.js";
import { faultOf, read, shown } from "./support.js";

describe("DIMACS", () => {
  it.each([
    ["c it's 50% (\np cnf 2 2\n1 -2 0\n2 0\n", "x1 | ~x2; x2 |-"],
    ["p  cnf 2  2 \r\n 1\r\nc between\r\n\t-2\r\n0 +2 0 c after", "x1 | ~x2; x2 |-"],
    ["p cnf 2 1\n1\u00a02 0\n%\n0\n\n", "x1 | x2 |-"],
    ["p cnf 2 2\n1 0\n-2", "x1; ~x2 |-"],
    ["p cnf 1 2\n1 0\n0\n", "x1; false |-"],
    ["p cnf 1 3\n1 0\n%\n0\n-1 0", "x1; false; ~x1 |-"],
    ["p cnf 2000000000 1\n2000000000 -2000000000 0", "x2000000000 | ~x2000000000 |-"],
    ["p cnf 0 0", "|-"],
  ])("reads %j", (text, expected) => {
    const problem = read(text);
    expect(shown(problem)).toBe(expected);
    expect(problem.warnings).toEqual([]);
  });

  it.each([
    ["p cnf 1 3\n1 0", "x1 |-", "counts 3 clauses, but the 1 in the file"],
    ["p cnf 1 1\n2 0", "x2 |-", "counts 1 variables"],
    ["p cnf 1 1\n1 0\n0", "x1 |-", "read as the end of the file"],
    ["1 -2 0\n2 0", "x1 | ~x2; x2 |-", "put a line `p cnf"],
  ])("reads %j with a warning", (text, expected, warning) => {
    const problem = read(text);
    expect(shown(problem)).toBe(expected);
    expect(problem.warnings?.map(({ message }) => message)).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ["p cnf 2 2\n1 2\n-1 2\n", "SyntaxError 2:1 this clause does not end with `0`"],
    ["p cnf 2 1\n1 2.5 0", "SyntaxError 2:3 expected a DIMACS literal"],
    ["p cnf 2 1\n1 - 2 0", "SyntaxError 2:3"],
    ["p cnf 2 1\n1 -0", "SyntaxError 2:3"],
    ["p cnf 2\n1 0", "SyntaxError 1:1 expected the header"],
    ["p cnf 1 1\n1 0\np cnf 1 1", "SyntaxError 3:1 a DIMACS file has one header"],
    ["p cnf 1 1\n99999999999 0", "InputError 2:1"],
    ["p wcnf 1 1 9\n9 1 0", "Inappropriate 1:1 weighted"],
    ["p cnf 1 1\na 1 0\n1 0", "Inappropriate 2:1 quantified"],
    ["p cnf 2 1\nx1 2 0", "Inappropriate 2:1 XOR"],
    ["p edge 2 1\ne 1 2", "Inappropriate 1:1"],
  ])("refuses %j", (text, fault) => {
    expect(faultOf(() => read(text))).toContain(fault);
  });

  it("names clauses by their number, and lends its atoms to goals", async () => {
    const text = "p cnf 3 4\n3 0 1 2 0 -1 0 -2 0";
    expect((await solve({ text }, { premises: "minimal" })).premises).toEqual(["c2", "c3", "c4"]);
    const theory = (await openTheory({ text: "p cnf 2 2\n1 2 0 -1 0" }, {})) as Theory;
    expect((await theory.ask("x2", {})).status).toBe("Theorem");
    expect((await solve({ text: "p cnf 0 0" }, {})).status).toBe("Satisfiable");
  });
});

describe("gzip", () => {
  const packed = gzipSync("fof(c,conjecture,p => p).");

  it("is unpacked for proving and checking, with all its members", async () => {
    const text = Buffer.concat([gzipSync("p, p -> q"), gzipSync(" |- q")]);
    const { certificate = "" } = await solve({ text: new Uint8Array(text) }, { certificate: true });
    expect(await checkCertificate({ text }, certificate)).toEqual({ accepted: true, status: "Theorem" });
  });

  it("is unpacked in includes, also under the name without .gz", async () => {
    const folder = mkdtempSync(join(tmpdir(), "gdprove-gzip-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "a.ax.gz"), packed);
    for (const name of ["a.ax", "a.ax.gz"]) {
      expect((await solve({ text: `include('${name}').`, file: join(folder, "main.p") }, {})).status).toBe("Theorem");
    }
  });

  it("is refused when it is cut short", async () => {
    const { status, error } = await solve({ text: packed.subarray(0, -9) }, {});
    expect([status, error?.message]).toEqual(["InputError", expect.stringContaining("damaged or cut short")]);
  });

  it("keeps the limits on size and memory", async () => {
    const blanks = gzipSync(Buffer.alloc(1 << 24, " "));
    const free = new Budget();
    await expect(drive(gunzipped(blanks, undefined, free, 1 << 20), free, {})).rejects.toThrow("once unpacked");
    const tight = new Budget({ deadline: Infinity, memory: 1 << 23 });
    await expect(drive(gunzipped(blanks, undefined, tight), tight, {})).rejects.toMatchObject({ status: "MemoryOut" });
  });
});

describe("a header like JTabWb's", () => {
  const logic = goedelLogic("gw");

  it("leaves a native problem native", () => {
    const header = "% Problem : mine\n% Status : provable\n";
    expect(shown(read(`${header}p, p -> q |- q`))).toBe("p; p -> q |- q");
    expect(shown(read(`${header}p -> true`))).toBe("|- p -> true");
    expect(shown(read(`${header}box p -> p`, { logic }))).toBe("|- box p -> p");
  });

  it("needs only a status before a modal formula", () => {
    const header = "% Formula : k\n% Status : provable\n";
    expect(shown(read(`${header}#p ->\n#!p`, { logic }))).toBe("|- box p -> box dia p");
    expect(shown(read(`${header}p -> true`, { logic }))).toBe("|- p -> true");
  });
});

describe("other formats", () => {
  it.each([
    ["qmf(con,conjecture,(#box : p) => p).", "Inappropriate 1:1 QMLTP"],
    ["; note\n(instance b (and C D) 0.6)\n(min-instance? b C)", "2:1 this looks like fuzzyDL"],
    ["f( ( (all X: p(X)) => p(a) ) ).", "leanCoP"],
    ["p.\nq :- p, not r.", "2:3 this looks like a Prolog or ASP program"],
    ["(set-logic QF_UF)\n(declare-const p Bool)\n(assert p)", "SMT-LIB"],
    ["formulas(goals).\np | -p.\nend_of_list.", "Prover9"],
    ["input_clause(a,axiom,[++p]).", "obsolete"],
    ["My problem\nfof(a,conjecture,p).", "2:1 this is TPTP"],
    ["#(p -> q) -> (#p -> #q)", "--format jtabwb"],
    [Buffer.from("\xfd7zXZ\0\0\x04\xe6", "latin1"), "InputError 1:1 this is compressed with xz"],
    ["%PDF-1.7\n1 0 obj", "PDF"],
  ])("are named when %j is refused", (text, fault) => {
    expect(faultOf(() => read(text))).toContain(fault);
  });

  it("are not seen in comments, or in what is read", () => {
    expect(faultOf(() => read("% q :- p.\np & & 'a :- b'"))).toContain("SyntaxError 2:5 expected a formula");
    expect(shown(read("qmf(a, axiom, p)"))).toBe("|- qmf(a, axiom, p)");
  });

  it("are named when --format names another", () => {
    expect(faultOf(() => read("p cnf 1 1\n1 0", { format: "tptp" }))).toContain("--format dimacs");
  });
});
