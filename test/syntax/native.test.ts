import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { goedelLogic, parseProblem } from "../../bench/parse.js";
import { Budget } from "../../src/base/budget.js";
import { runNow } from "../../src/base/task.js";
import { problemData, problemFrom } from "../../src/formula/problem.js";
import { readGoal, readPremises, readProblem } from "../../src/syntax/read.js";
import { DEFAULT_READING, faultOf, read, shown } from "./support.js";

describe("native syntax", () => {
  it.each([
    ["a | b & c -> d -> e <-> f", "|- (a | (b & c) -> (d -> e)) <-> f"],
    ["¬a ∧ Δb ∨ △c → d ⊃ e ⊢ ⊤ ≡ ⊥", "(~a & delta b) | delta c -> (d -> e) |- true <-> false"],
    ["a /\\ b \\/ $true => c <=> $false ⊨", "((a & b) | true -> c) <-> false |-"],
    ["~a < b & c ≥ d | e > f | g == h", "|- (~a < b & d <= c) | f < e | g == h"],
    ["0.30 -> 2/6 | 1e-1 | 1.0 | 0", "|- 3/10 -> 1/3 | 1/10 | true | false"],
    ["~s = f(t) & s ≠ t", "|- s != f(t) & s != t"],
    ["∀x ¬¬p(x) → q", "|- (forall x. ~~p(x)) -> q"],
    ["q & forall x, y. p(x) -> r(y), q |-", "q & (forall x y. p(x) -> r(y)); q |-"],
    ["∀x∃y r(x, y) & p(x)", "|- (forall x. exists y. r(x, y)) & p(x)"],
    ["forall x. r(x, 'x')", "|- forall x. r(x, 'x')"],
    ['on(box, 30) & 0.5 = 1/2 & "a" != b', "|- on('box', 30) & 1/2 = 1/2 & \"a\" != b"],
    ["'a b' & 'it\\'s' & 'p' & 'true' & größe & Rain", "|- 'a b' & 'it\\'s' & p & 'true' & größe & Rain"],
    ["a\n& b\n(c | d)\ne ->\nf % comment\n(g\n(x))\n|- h;", "a & b; c | d; e -> f; g(x) |- h"],
    ["a; b,\n|-", "a; b |-"],
    ["fof", "|- fof"],
    ["include(x) -> cnf", "|- include(x) -> cnf"],
    ["fof(a, axiom, p) -> q", "|- fof(a, axiom, p) -> q"],
    ["include('f'), p |- q", "include(f); p |- q"],
    ["a –> ‘b c’ |– a ⇒ d", "a -> 'b c' |- a -> d"],
  ])("reads %j", (text, expected) => {
    expect(shown(read(text))).toBe(expected);
  });

  it("makes one node of a chain, and keeps brackets", () => {
    const { formulas, premises } = read("a & b & c, (a & b) & c |-");
    expect(premises.map((premise) => formulas.arity(premise))).toEqual([3, 2]);
  });

  it("labels premises with their lines, whatever ends a line", () => {
    expect(read("% c\r\na,b\rc &\nd\n\ne\u2028f |-").premiseLabels).toEqual([2, 2, 3, 6, 7]);
  });

  it.each([
    ["", "SyntaxError 1:1 the input holds no formula"],
    ["% only\n", "SyntaxError 1:1 the input holds no formula"],
    ["p &", "SyntaxError 1:4 expected a formula after `&`"],
    ["p\n größe @ q", "SyntaxError 2:8 stray character `@`"],
    ["!x. p(x)", "SyntaxError 1:1 stray character `!`: negation is `~`"],
    ["p \0 q & r | s -> t", "SyntaxError 1:3 stray character U+0000"],
    ["p & (q | r", "SyntaxError 1:5 this `(` is never closed"],
    ["p(f (a", "SyntaxError 1:5 this `(` is never closed"],
    ["(p, q", "the `(` at line 1, column 1 is still open"],
    ["p)", "SyntaxError 1:2 this `)` closes no bracket"],
    ["p xor q", "SyntaxError 1:3 expected an operator after `p`, found `xor`: there is no exclusive or"],
    ["a < b < c", "SyntaxError 1:7 comparisons do not chain"],
    ["a <-> b <-> c", "SyntaxError 1:9 equivalence is not associative"],
    ["p\nq", "SyntaxError 2:1 several formulas but no `|-`"],
    ["|- p, q", "SyntaxError 1:7 a problem has at most one goal"],
    ["0,1 -> p |- p", "SyntaxError 1:2 a comma between digits is ambiguous"],
    ["'p", "SyntaxError 1:1 this quote is not closed"],
    ["''", "SyntaxError 1:1 a quoted name cannot be empty"],
    ["'a\\n'", "SyntaxError 1:3 the only escapes"],
    ["'a\x1b'", "SyntaxError 1:3 a quoted name cannot hold a control character"],
    ["p -> 1.5", "SemanticError 1:6 the constant `1.5` is above 1"],
    ["-0.5", "SemanticError 1:1 the constant `-0.5` is below 0"],
    ["1/0", "SemanticError 1:1 the fraction `1/0` divides by zero"],
    ["1e-999999999", "InputError 1:1 a number has more than 2000 digits"],
    ["p(a)\n& p", "SemanticError 2:3 `p` is an atom without arguments here, but a predicate of 1 argument on line 1"],
    ["p(p)", "SemanticError 1:1 `p` is a predicate of 1 argument here, but a constant term"],
    ["forall p. p", "SemanticError 1:11 the variable `p` stands for an individual"],
    ["forall f. p(f(a))", "SemanticError 1:13 the variable `f` takes no arguments"],
    [
      "p & □p",
      "Inappropriate 1:5 `□` is a modality, and gd has none; choose a modal logic with --logic: gk, gkc, gw, gwc, k, s5g",
    ],
  ])("refuses %j", (text, fault) => {
    expect(faultOf(() => read(text))).toContain(fault);
  });

  it("knows the logic's constants and agents", () => {
    expect(faultOf(() => parseProblem("1/3", "g3"))).toContain("is not a truth value of g3");
    expect(faultOf(() => parseProblem("box[a] p", "gk"))).toContain("Inappropriate 1:4 gk has no agents");
    expect(shown(parseProblem("□[a]◇[1] inv box p", "s5g"))).toBe("|- box[a] dia[1] inv box p");
  });

  it("refuses a name or a nesting past the limits", () => {
    expect(faultOf(() => read("p".repeat(100_001)))).toContain("a name is longer than");
    expect(faultOf(() => read("(".repeat(10_000_001)))).toContain("nested more than");
  });

  it.each([
    ["negations", `${"~".repeat(200_000)}p`, 200_000],
    ["brackets", `${"(".repeat(200_000)}p${")".repeat(200_000)}`, 1],
    ["terms", `p(${"f(".repeat(100_000)}c${")".repeat(100_001)}`, 100_000],
    ["implications", `${"p -> ".repeat(100_000)}p`, 100_000],
    ["quantifiers", `${"∀x ".repeat(100_000)}p(x)`, 100_000],
  ])("reads and prints deep %s", (_, text, nodes) => {
    const problem = read(text);
    expect(problem.formulas.count).toBeGreaterThan(nodes);
    expect(read(shown(problem)).formulas.count).toBe(problem.formulas.count);
  });

  const deep = `${"f(".repeat(30_000)}c${")".repeat(30_000)}`;
  const long = [`${"p | ".repeat(50_000)}p`, `p(a, ${deep}, b)`, `g(${deep}) != ${deep}`, `${"~".repeat(50_000)}p`];
  it.each(long.flatMap((text) => [[text], [`fof(a,axiom,${text}).`]]))(
    "pauses inside one long formula, and reads the same (%#)",
    (text) => {
      const budget = new Budget();
      budget.sliceEnd = 0;
      const task = readProblem({ text }, DEFAULT_READING, budget);
      let [step, pauses] = [task.next(), 0];
      for (; !step.done; step = task.next()) pauses++;
      expect(pauses).toBeGreaterThan(12);
      expect(shown(step.value)).toBe(shown(read(text)));
    },
  );

  it("answers any soup of tokens or bytes with a problem or a placed fault", () => {
    const words =
      "p q(x) f( ( ) [ ] , . : ~ ! ? # & | -> => <-> < = != |- 0.5 1/ - 2e ' \" \\ forall X box $ $true /* */ % \n fof( cnf( a, axiom, ). ∀ é ‘ ’";
    const soup = fc.array(fc.constantFrom(...words.split(" "), " ")).map((parts) => parts.join(""));
    const formats = fc.constantFrom(undefined, "native", "tptp", "jtabwb");
    fc.assert(
      fc.property(
        fc.oneof(
          soup,
          soup.map((text) => `fof(a,axiom,${text}).`),
          fc.uint8Array(),
        ),
        formats,
        (text, format) => {
          expect(faultOf(() => read(text, { format, logic: goedelLogic("s5g") }))).toMatch(/^no fault|^\w+ \d+:\d+ /);
        },
      ),
      { numRuns: 5000 },
    );
  });
});

describe("decoding", () => {
  const text = "größe -> 'œ €'\r\n|- größe";
  const utf16 = (content: string) => Buffer.from(content, "utf16le");
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["unmarked UTF-16LE", utf16(text)],
    ["unmarked UTF-16BE", utf16(text).swap16()],
    ["UTF-32", new Uint8Array(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)!).buffer)],
    ["Windows-1252", Buffer.from(text.replace("œ", "\x9c").replace("€", "\x80"), "latin1")],
    ["decomposed letters", text.normalize("NFD")],
    ["odd spaces", text.replace(" -> ", "\u00a0->\u2009\u200b").replace("grö", "gr\u00adö\u200b")],
  ])("reads %s", (_, encoded) => {
    expect(shown(read(encoded))).toBe("größe -> 'œ €' |- größe");
  });
});

describe("JTabWb", () => {
  const file = "%---\n% Problem : a\n% Status  : unprovable\n%---\n#(p => box) &\n ~!~true <=> false\n%---\n";
  it("is recognised by its header, and reads ! as diamond", () => {
    expect(shown(read(file, { logic: goedelLogic("gw") }))).toBe("|- box (p -> 'box') & ~dia ~'true' <-> false");
  });

  it("needs a logic", () => {
    expect(faultOf(() => read(file))).toMatch(/^UsageError.*--logic gw.*--logic gwc/);
  });
});

describe("theories", () => {
  const open = (text: string) => runNow(readPremises({ text }, DEFAULT_READING, new Budget()));
  const ask = (text: string, theory: ReturnType<typeof open>) => runNow(readGoal(text, theory, new Budget()));

  it("take a lone formula as a premise, and refuse a goal", () => {
    expect(shown(open("p"))).toBe("p |-");
    expect(faultOf(() => open("p |- q"))).toContain("premises only");
    expect(faultOf(() => open("fof(a,conjecture,p)."))).toContain("premises only");
    expect(faultOf(() => ask("p |- q", open("p")))).toContain("without premises");
  });

  it("share their symbols with goals, also after crossing threads", () => {
    const theory = open('forall x. p(x, "o") -> q');
    for (const each of [theory, problemFrom(problemData(theory))]) {
      expect(ask('forall x. p(x, "o") -> q', each).goal).toBe(each.premises[0]);
      expect(faultOf(() => ask("q(a)", each))).toContain("SemanticError");
    }
  });

  it("do not hold one goal, even a broken one, against the next", () => {
    const theory = open("p");
    expect(faultOf(() => ask("forall x. r(x) &", theory))).toContain("SyntaxError");
    expect(shown(ask("r & x", theory))).toBe("p |- r & x");
    expect(faultOf(() => ask("r & r(a)", theory))).toContain("SemanticError");
  });
});
