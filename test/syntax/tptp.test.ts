import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { labelsOf } from "../support/labels.js";
import { faultOf, read, shown } from "./support.js";

describe("TPTP", () => {
  it.each([
    ["fof(1,axiom,(a <= b) & (a <~> b) & (a ~| b) & (a ~& b)).", "(b -> a) & ~(a <-> b) & ~(a | b) & ~(a & b) |-"],
    ["fof(a,conjecture,![X,Y]: ?[Z]: r(X,Y,Z) => ~ a = b).", "|- (forall X Y. exists Z. r(X, Y, Z)) -> a != b"],
    [
      "cnf(a,negated_conjecture,(p(X) | ~q(Y,X))). cnf(b,negated_conjecture,~p(X)).",
      "forall X Y. p(X) | ~q(Y, X); forall X. ~p(X) |-",
    ],
    ["/* % */ fof('a b',lemma,'cat' & cat & 'X' & '/*%').", "cat & cat & X & '/*%' |-"],
    ["fof(a,axiom,p(\"cat\",'1',-3,1.5E-1,3/20)).", "p(\"cat\", '1', -3, 3/20, 3/20) |-"],
    ["fof(fof,axiom-local(x,y),fof & include(cnf) & 'true').", "fof & include(cnf) & 'true' |-"],
    ["fof(a,axiom,p,inference(r,[status(thm),a:$fof(![X]:q(X))],[1]),[x]).", "p |-"],
    ["fof(a,conjecture,p). fof(b,conjecture,$true).", "|- p & true"],
    ["fof(a,axiom,p(a)). fof(q,question,?[X]: p(X)).", "p(a) |- exists X. p(X)"],
    ["fof(a,axiom,$distinct(a,f(b),c) & $distinct([d])).", "(a != f(b) & a != c & f(b) != c) & true |-"],
    ["fof(`A,conjecture,`P(`C) => 'P'('C')).", "|- P(C) -> P(C)"],
    ["fof(a,axiom,([p,q => r] --> [s,t])). fof(b,axiom,[] --> [p]).", "p & (q -> r) -> s | t; p |-"],
    ["fof(a,conjecture,[p] --> []).", "|- ~p"],
    ["# E\n#cnf(x,plain,r).\nfof(a,axiom,p & # why\n q). #end", "p & q |-"],
    ["fof(a,axiom,p,[# 1]).", "p |-"],
    ["fof(a,conjecture,a & b & c => d | e).", "|- a & b & c -> d | e"],
    ["fof(a,conjecture,~a | b <=> ![X]: p(X) & c).", "|- ~a | b <-> (forall X. p(X)) & c"],
    [
      "fof(a,conjecture,false => true). fof(t,axiom,true). fof(f,axiom,~false).",
      "'true'; ~'false' |- 'false' -> 'true'",
    ],
    ["fof(a,conjecture,a <= b & c).", "|- b & c -> a"],
    ["fof(a,conjecture,(¬a ∧ b) -> c).", "|- ~a & b -> c"],
  ])("reads %j", (text, expected) => {
    const problem = read(text);
    expect(shown(problem)).toBe(expected);
    expect(problem.warnings).toEqual([]);
  });

  it.each([
    ["a | b & c | d", "a | (b & c) | d", "read as `A | (B & C)`"],
    ["a => b & c => d", "a => ((b & c) => d)", "read as `A => (B => C)`, not `(A => B) => C`"],
    ["a => b <=> c", "(a => b) <=> c", "read as `(A => B) <=> C`"],
    ["false => p", "'false' => p", "the truth constant is `$false`"],
  ])("reads %j with a warning", (text, meant, warning) => {
    const [problem, plain] = [text, meant].map((formula) => read(`fof(a,axiom,${formula}).`));
    expect(shown(problem)).toBe(shown(plain));
    expect(problem.warnings?.[0].message).toContain(warning);
    expect(plain.warnings).toEqual([]);
  });

  it("keeps names and the formulas to focus on", () => {
    const problem = read("fof(a,axiom,p). fof('b c',hypothesis,q). cnf(3,negated_conjecture,r). fof(g,conjecture,s).");
    expect(labelsOf(problem)).toEqual(["a", "b c", "3"]);
    expect(problem).toMatchObject({ focus: [1, 2], goalLabel: "g" });
  });

  it.each([
    ["fof(a,axiom,a <=> b <=> c).", "SyntaxError 1:21 this `<=>` needs brackets"],
    ["fof(a,axiom,a => b & c <= d).", "SyntaxError 1:24 this `<=` needs brackets"],
    ["fof(a,axiom,a <= b <= c).", "SyntaxError 1:20 this `<=` needs brackets"],
    ["fof(a,axiom,a & b ~& c).", "SyntaxError 1:19 this `~&` needs brackets"],
    ["fof(a,axiom,[p] --> [q] & r).", "a sequent is a whole formula"],
    ["fof(a,axiom,[p & q] => r).", "only round brackets group"],
    ["fof(a,axiom,p &\n#box : q &\nr).", "Inappropriate 2:1 QMLTP"],
    ["tpi(1,set_logic,modal([k],[s4])).\nqmf(a,axiom,p).", "Inappropriate 1:1 QMLTP"],
    [`fof(a,axiom,$distinct(${"a,".repeat(2000)}a)).`, "InputError 1:13 `$distinct` has more than 2000 terms"],
    ["fof(a,axiom,![X]: p(X) & q(X)).", "SemanticError 1:28 the variable `X` is free"],
    [
      "fof(a,axiom,p(a)).\nfof(b,axiom,q(p(a))).",
      "SemanticError 2:15 `p` is a function of 1 argument here, but a predicate",
    ],
    ["fof(a,axiom,p)", "SyntaxError 1:15 expected `.` after `)`"],
    ["fof(a,axiom,(p.", "SyntaxError 1:13 this `(` is never closed"],
    ["fof(a,axiom,p,file(x).\nfof(b,axiom,q)).", "SyntaxError 1:4 this `(` is never closed"],
    ["fof(a,axoim,p).", "SemanticError 1:7 unknown role `axoim`: did you mean `axiom`?"],
    ["fof(a,unknown,p).", "SemanticError 1:7"],
    ["cnf(a,axiom,p & q).", "SyntaxError 1:15 a cnf clause cannot hold `&`"],
    ["fof(a,axiom,p). /* x", "SyntaxError 1:17 this `/*` is never closed"],
    ["fof(a,axiom,$less(1,2)).", "Inappropriate 1:13 `$less` belongs to arithmetic"],
    ["% c\nthf(a,type,p: $i > $o).", "Inappropriate 2:1 THF input is not supported"],
  ])("refuses %j", (text, fault) => {
    expect(faultOf(() => read(text))).toContain(fault);
  });
});

describe("includes", () => {
  const folder = mkdtempSync(join(tmpdir(), "gdprove-includes-"));
  const inner = join(folder, "inner");
  const main = join(inner, "main.p");
  mkdirSync(inner);
  writeFileSync(join(folder, "outer.ax"), "fof(o,axiom,o).");
  writeFileSync(join(inner, "a.ax"), "include('b.ax'). fof(a1,axiom,p). fof(a2,axiom,q(c)).");
  writeFileSync(join(inner, "b.ax"), Buffer.from("\ufefffof(b1,axiom,r).", "utf16le"));
  writeFileSync(join(inner, "loop.ax"), "\ninclude('../inner/loop.ax').");
  symlinkSync(join(folder, "outer.ax"), join(inner, "link.ax"));
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => rmSync(folder, { recursive: true }));

  it("are found beside the problem, then under $TPTP, and are read once", () => {
    vi.stubEnv("TPTP", folder);
    const text = "include('a.ax',*). include('b.ax'). include('outer.ax').";
    expect(labelsOf(read(text, {}, main))).toEqual(["b1", "a1", "a2", "o"]);
  });

  it("may be named by a word, and may name a space", () => {
    writeFileSync(join(inner, "word"), "fof(w,axiom,w).");
    expect(shown(read("include(word). include('a.ax',[a1],space).", {}, main))).toBe("w; p |-");
    expect(read("include(word,*,one). include('b.ax',*,two).", {}, main).warnings).toHaveLength(1);
  });

  it("select formulas through nested files, and ignore the symbols of the others", () => {
    expect(shown(read("include('a.ax',[b1,a1]). fof(g,conjecture,q).", {}, main))).toBe("r; p |- q");
  });

  it.each([
    ["include('none.ax').", "InputError 1:9 cannot find the included file `none.ax`"],
    ["include('loop.ax').", "InputError 2:9 circular include"],
    ["include('a.ax',[zz]).", "has no formula named `zz`"],
    ["include('.').", "not a regular file"],
  ])("refuse %j", (text, fault) => {
    expect(faultOf(() => read(text, {}, main))).toContain(fault);
  });

  it("stay inside the allowed folders", () => {
    const includeRoots = [inner];
    expect(shown(read("include('b.ax').", { includeRoots }))).toBe("r |-");
    for (const name of ["../outer.ax", "link.ax", join(folder, "outer.ax")]) {
      expect(faultOf(() => read(`include('${name}').`, { includeRoots }, main))).toContain("cannot find");
    }
    expect(faultOf(() => read("include('b.ax').", { includeRoots: [] }, main))).toContain("no folder is open");
  });
});
