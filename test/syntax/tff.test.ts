import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkCertificate } from "../../src/library/check.js";
import { solve } from "../../src/library/solve.js";
import { openTheory, type Theory } from "../../src/library/theory.js";
import { faultOf, read, shown } from "./support.js";

const TYPES = `tff(s,type,s: $tType). tff(t,type,t: $tType). tff(a,type,a: s). tff(b,type,b: s). tff(c,type,c: t).
  tff(d,type,d: t). tff(f,type,f: s > t). tff(p,type,p: s > $o). tff(q,type,(q: (t > $o))). tff(r,type,r: (s * t) > $o).\n`;
const ONE_S = "tff(one,axiom,![X:s,Y:s]: X = Y).";
const OPTIONS = { threads: 1, timeout: 20 };

describe("TFF", () => {
  it("leaves the formulas alone where the sorts bound nothing", () => {
    expect(shown(read(`${TYPES}tff(g,conjecture,![X:s]: ?[Y:t]: (r(X,Y) | f(X) = c)).`))).toBe(
      "|- forall X. exists Y. r(X, Y) | f(X) = c",
    );
    expect(shown(read(`${TYPES}${ONE_S} tcf(c,axiom,![X:s]: (p(X) | ~p(a))).`))).toBe(
      "forall X Y. X = Y; forall X. p(X) | ~p(a) |-",
    );
  });

  it.each([
    [`${ONE_S} tff(g,conjecture,f(a) = f(b)).`, "Theorem"],
    [`${ONE_S} tff(g,conjecture,c = d).`, "CounterSatisfiable"],
    [`${ONE_S} tff(g,conjecture,![X:t,Y:t]: X = Y).`, "CounterSatisfiable"],
    [`${ONE_S} tff(g,conjecture,![X,Y]: X = Y).`, "CounterSatisfiable"],
    [`${ONE_S} tff(g,conjecture,(?[X:s]: p(X) & q(c)) => p(b)).`, "Theorem"],
    [`${ONE_S} tff(g,conjecture,(![X:s]: p(X) & q(c)) => ?[X:s]: p(X)).`, "Theorem"],
    [`${ONE_S} tff(two,axiom,$distinct(c,d)).`, "Satisfiable"],
    [`${ONE_S} tff(onto,axiom,![Y:t]: ?[X:s]: f(X) = Y). tff(two,axiom,c != d).`, "Unsatisfiable"],
    ["tff(g,conjecture,![X:s]: (X = a => ![X:t]: (q(X) | ~q(X)))).", "CounterSatisfiable"],
    ["fof(all,axiom,![X,Y]: X = Y). tff(two,axiom,a != b).", "Satisfiable"],
    ['tff(all,axiom,![X]: X = e). tff(x,axiom,p(a) & u("v") & u("w")).', "Unsatisfiable"],
    ['tff(x,axiom,p(a) & ![X]: (X = e | u(X))). tff(g,conjecture,u("v") | u("w")).', "Theorem"],
    ['tff(x,axiom,p(a) & ![X]: (X = e | u(X))). tff(g,conjecture,u("v")).', "CounterSatisfiable"],
  ])("decides %j, with a certificate", async (statements, status) => {
    const source = { text: TYPES + statements };
    const result = await solve(source, { ...OPTIONS, certificate: true });
    expect(result.status).toBe(status);
    expect(result.warnings).toBeUndefined();
    expect(await checkCertificate(source, result.certificate ?? "")).toEqual({ accepted: true, status });
  });

  it("gives formulas before the first type the default types", async () => {
    const text = `fof(all,axiom,![X,Y]: X = Y). ${TYPES} tff(g,conjecture,a = b).`;
    expect((await solve({ text }, OPTIONS)).status).toBe("CounterSatisfiable");
  });

  it("lists only the user's premises", async () => {
    const text = `${TYPES}${ONE_S} tff(idle,axiom,q(d)). tff(h,axiom,q(f(a))). tff(g,conjecture,q(f(b))).`;
    expect((await solve({ text }, { ...OPTIONS, premises: "minimal" })).premises).toEqual(["one", "h"]);
  });

  it("agrees with sorts written as crisp predicates", async () => {
    const GUARDS = "s(a) & s(b) & t(c) & t(d) & ![X]: (~~s(X) => t(f(X)))";
    const [s, t] = [fc.constantFrom("X", "a", "b"), fc.constantFrom("Y", "c", "d", "f(X)", "f(a)")];
    const atom = fc.oneof(
      fc.tuple(s, s).map((sides) => sides.join(" = ")),
      fc.tuple(t, t).map((sides) => sides.join(" = ")),
      s.map((term) => `p(${term})`),
      t.map((term) => `q(${term})`),
    );
    const literal = fc.tuple(fc.constantFrom("", "", "~"), atom).map((parts) => parts.join(""));
    const body = fc.tuple(literal, fc.constantFrom("|", "&", "=>"), literal).map((parts) => `(${parts.join(" ")})`);
    const sentence = fc.tuple(fc.constantFrom("!", "!", "?"), fc.constantFrom("!", "!", "?"), body);
    const guard = (sign: string, variable: string, sort: string, scope: string): string =>
      `${sign}[${variable}]: (~~${sort}(${variable}) ${sign === "!" ? "=>" : "&"} ${scope})`;
    const seen = new Set<string>();
    await fc.assert(
      fc.asyncProperty(sentence, sentence, fc.constantFrom("cpl", "ht"), async (premise, goal, logic) => {
        const sorted = [premise, goal].map(([x, y, matrix]) => `${x}[X:s]: ${y}[Y:t]: ${matrix}`);
        const guarded = [premise, goal].map(([x, y, matrix]) => guard(x, "X", "s", guard(y, "Y", "t", matrix)));
        const [ours, theirs] = await Promise.all(
          [
            `${TYPES}tff(h,axiom,${sorted[0]}). tff(g,conjecture,${sorted[1]}).`,
            `fof(t,axiom,${GUARDS}). fof(h,axiom,${guarded[0]}). fof(g,conjecture,${guarded[1]}).`,
          ].map(async (text) => (await solve({ text }, { threads: 1, timeout: 1, logic })).status),
        );
        fc.pre(![ours, theirs].some((status) => status === "Timeout" || status === "GaveUp"));
        expect(ours).toBe(theirs);
        seen.add(ours);
      }),
      { numRuns: 40 },
    );
    expect([...seen].sort()).toEqual(["CounterSatisfiable", "Theorem"]);
  });

  it.each([
    ["tff(x,axiom,p(c)).", "SemanticError 3:13 `p` has the type `s > $o`, but its argument 1 is `c` of the sort `t`"],
    ["tff(x,axiom,![X]: p(X)).", "`X` of the sort `$i`"],
    ["tff(x,axiom,u(a)).", "for want of a declaration"],
    ["tff(x,axiom,![X:s]: f(X) != X).", "SemanticError 3:21 the sides of an equation need one sort"],
    ["tff(x,axiom,$distinct(a,c)).", "need one sort"],
    ["tff(x,axiom,r(a)).", "the number of its arguments here is 1"],
    ["tff(x,axiom,f(a)).", "stands here as a formula"],
    ["tff(x,type,a: t).", "`a` cannot have two types"],
    ["tff(x,axiom,u(e)). tff(y,type,e: s).", "used before this declaration"],
    ["tff(x,type,g: s * t).", "expected `>`"],
    ["tff(x,type,n: $int).", "Inappropriate 3:15 `$int` belongs to arithmetic"],
    ["tff(x,axiom,u(2)).", "Inappropriate 3:13 in TFF the number `2` belongs to arithmetic"],
    ["tff(x,axiom,u($sum(e,e))).", "Inappropriate 3:15 `$sum` belongs to arithmetic"],
    ["tff(x,type,list: $tType > $tType).", "polymorphism"],
    ["tff(x,type,nil: !>[A: $tType]: A).", "polymorphism"],
    ["tff(x,axiom,![A: $tType]: $true).", "polymorphism"],
    ["tff(x,axiom,![P: $o]: P).", "TXF"],
    ["tff(x,axiom,p(a) = p(b)).", "TXF"],
    ["tff(x,axiom,$ite(u,v,w)).", "TXF"],
    ["tff(x,type,g: s > s > s).", "THF"],
    ["tff(x,logic,$modal == []).", "NXF"],
    ["tff(x,axiom,{$box} @ (u)).", "NXF"],
    ["tff(x,axiom,[.] u).", "NXF"],
  ])("refuses %j", (statement, fault) => {
    expect(faultOf(() => read(TYPES + statement))).toContain(fault);
  });

  it("warns of a sort that is not declared", () => {
    expect(read("tff(g,conjecture,![X:int]: X = X).").warnings?.[0].message).toContain("`int` is not declared");
  });

  it("keeps a theory and its goals to one sort", async () => {
    const theory = (await openTheory({ text: TYPES + ONE_S }, {})) as Theory;
    expect((await theory.ask("tff(g,conjecture,![X:s,Y:s]: (p(X) => p(Y)) & a = b).", OPTIONS)).status).toBe("Theorem");
    expect((await theory.ask("tff(g,conjecture,c = d).", OPTIONS)).status).toBe("Inappropriate");
    expect(await openTheory({ text: `${TYPES}tff(x,axiom,r(a,c)).` }, {})).toMatchObject({ status: "Inappropriate" });
  });
});
