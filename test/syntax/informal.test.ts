import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { goedelLogic } from "../../bench/parse.js";
import { faultOf, read, shown } from "./support.js";

const S5G = { logic: goedelLogic("s5g") };

describe("informal spellings", () => {
  it.each([
    ["∃xP(x) → ∀xP(x)", "|- (exists x. P(x)) -> (forall x. P(x))"],
    ["∀x∃yR(x,y) → ∀xyR(x,y)", "|- (forall x. exists y. R(x, y)) -> (forall x y. R(x, y))"],
    ["∀xp(f(x)) & forall xQ(a)", "|- (forall x. p(f(x))) & (forall x. Q(a))"],
    ["∀x∀yx=y", "|- forall x y. x = y"],
    ["∀x'P(x') → ∀x₁P(x₁)", "|- (forall xʹ. P(xʹ)) -> (forall x₁. P(x₁))"],
    ["∀𝑥𝑃(𝑥) → 𝑃(𝑎)", "|- (forall x. P(x)) -> P(a)"],
    ["∀ x, P(x) → P(x)", "|- forall x. P(x) -> P(x)"],
    ["∀ x y, R x y → R y x", "|- forall x y. R(x, y) -> R(y, x)"],
    ["∀ x, P x → Q x, P a ⊢ Q a", "forall x. P(x) -> Q(x); P(a) |- Q(a)"],
    ["∀ x, f x = x ∧ likes a x", "|- forall x. f(x) = x & likes(a, x)"],
    ["∀ x, P (f x) → Q a", "|- forall x. P(f(x)) -> Q(a)"],
    ["∀ v w, P (f v w) → Q v", "|- forall v w. P(f(v, w)) -> Q(v)"],
    ["∀ x, f (g x) = x", "|- forall x. f(g(x)) = x"],
    ["∀ x y, R (f (g x)) y → R x (f a)", "|- forall x y. R(f(g(x)), y) -> R(x, f(a))"],
    [String.raw`\vdash_G {\neg} p \to_{G} (q) \land_G \neg_{\mathrm{G}}(r)`, "|- ~p -> q & ~r"],
    ["p <- q, q <- r\np <- q, q |- p", "q -> p; r -> q; q -> p; q |- p"],
    ["∀x,y R(x,y) → R(a,b)", "|- (forall x y. R(x, y)) -> R(a, b)"],
    ["(∀x)(∃y)R(x,y) → q", "|- (forall x. exists y. R(x, y)) -> q"],
    ["forall X Y (q(X,Y) -> q(Y,X)) -> r", "|- (forall X Y. q(X, Y) -> q(Y, X)) -> r"],
    ["forall X (p(X) and not q(X) <- #true).", "|- forall X. true -> p(X) & ~q(X)"],
    ["for all x, there exists y such that R(x,y)", "|- forall x. exists y. R(x, y)"],
    ["all x (P(x) -> Q(x)).\nP(a).\n|- Q(a).", "forall x. P(x) -> Q(x); P(a) |- Q(a)"],
    [String.raw`(p \to q) \lor (q \rightarrow p)`, "|- (p -> q) | (q -> p)"],
    [
      String.raw`$\forall xP(x) \vdash \neg\varphi_{1} \wedge \exists y\,\mathrm{P}(y)$`,
      "forall x. P(x) |- ~φ_1 & (exists y. P(y))",
    ],
    [String.raw`\[ \overline{0.5} \to \frac{1}{3} \land \Delta \left( p' \right) \]`, "|- 1/2 -> 1/3 & delta pʹ"],
    [String.raw`\{p, p \to q\} \models q \ge 70\%`, "p; p -> q |- 7/10 <= q"],
    [String.raw`\begin{align*} p &\to q \\ r \\ & \vdash q \end{align*}`, "p -> q; r |- q"],
    ["𝑝 −→ p ⇐⇒ ﬂood", "|- (p -> p) <-> flood"],
    ["a ̸= b → a 6= b | 0̄", "|- a != b -> a != b | false"],
    ["[p → q] ∨ {q → p}.", "|- (p -> q) | (q -> p)"],
    ["p && q || !r ==> (s --> .7)", "|- (p & q) | ~r -> (s -> 7/10)"],
    ["p and q implies p v not r", "|- p & q -> p | ~r"],
    ["IF rain AND NOT cold THEN wet\nrain |- wet?", "rain & ~cold -> wet; rain |- wet"],
    ["not(p) -> (p -> q)", "|- ~p -> (p -> q)"],
    ["And(p -> q, Or(q, r, ~p))", "|- (p -> q) & (q | r | ~p)"],
    ["# a note\np -> p // more\n/* and\nmore */ -- done", "|- p -> p"],
    ['"p -> p"', "|- p -> p"],
    ["and, or, not |- and && or", "and; or; not |- and & or"],
    ["on(box, table) && p(not, True)", "|- on('box', table) & p(not, True)"],
    ["forall x y. max(x, y) = x && p", "|- forall x y. max(x, y) = x & p"],
  ])("reads %j without a warning", (text, expected) => {
    const problem = read(text);
    expect([shown(problem), problem.warnings]).toEqual([expected, []]);
  });

  it.each([
    ["[](p -> q) -> <>p", "|- box (p -> q) -> dia p"],
    [
      String.raw`□_a p & [b]p & <c>p & K_d p & \Diamond_{e} p & □₁p`,
      "|- box[a] p & box[b] p & dia[c] p & box[d] p & dia[e] p & box[1] p",
    ],
    [String.raw`[p] or [q] or □[r] and \Box[s] \to p`, "|- p | q | (box r & box s) -> p"],
    ["# a note\nbox[a] [p | q] # more", "|- box[a] (p | q)"],
  ])("reads the modal %j", (text, expected) => {
    expect(shown(read(text, S5G))).toBe(expected);
  });

  it.each([
    ["70% -> rain |- rain", "7/10 -> rain |- rain", "percentage"],
    ["rain = 0.7 |- rain", "rain == 7/10 |- rain", "`==`"],
    ["rain >= 1 %\n|- rain && wet", "1/100 <= rain |- rain & wet", "percentage"],
    ["p <- q, r.\n|- p", "q -> p; r |- p", "this comma ends the premise"],
    ["p && True", "|- p & true", "read as `true`"],
    ["min(p, q) -> p", "|- p & q -> p", "connective `&`"],
    ["∀xyRxy ⊢ Rab", "forall x y. R(x, y) |- R(a, b)", "`R(x, y)`"],
    ["∀xPx → Pa", "|- (forall x. P(x)) -> P(a)", "`P(x)`"],
    ["∀ (x y : α), R x y", "|- forall x y. R(x, y)", "the one domain"],
    ["-p | p", "|- ~p | p", "`inv A`"],
    [String.raw`\forall x.~P(x) \to \neg q`, "|- forall x. P(x) -> ~q", "a space"],
  ])("reads %j with a warning", (text, expected, warning) => {
    const problem = read(text);
    expect(shown(problem)).toBe(expected);
    expect(problem.warnings!.map(({ message }) => message)).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ["p −→ q &&", "SyntaxError 1:10 expected a formula"],
    ["[p → q)", "SyntaxError 1:1"],
    ["p q", "arguments go in brackets"],
    ["rain [0.7] |- rain", "`0.7 -> A`"],
    ["temp is high", "`high(x)`"],
    ["∃!x P(x)", "there is no `∃!`"],
    ["∀x ∈ A, P(x)", "there are no sets"],
    ["forall x in D, p(x)", "1:10 there are no sets"],
    ["∀x. P (x) Q (x)", "a connective or a comma is missing"],
    ["if p, q", "1:1 this `if` has no `then`"],
    ["h : p |- p", "a premise takes no label"],
    [String.raw`p \to_L (q)`, "an index other than `G`"],
    ["∀ p : Prop, p → p", "Inappropriate"],
    ["∀ x : A, ∃ y : B, R x y", "two types"],
    ["p\n" + String.raw` \land q \otimes r`, "2:10 the LaTeX command `\\otimes` is not known: the conjunction"],
    ["0,7 -> p && q", "1:2 a comma between digits is ambiguous"],
    ['#include "a.gd"\np', "stray character `#`"],
    ["p <- q -> r", "reversed arrows do not chain"],
    ["- p\n- q\n|- p", "stray character `-`"],
  ])("refuses %j", (text, fault) => {
    expect(faultOf(() => read(text))).toContain(fault);
  });

  it("does not take JTabWb's modalities for a comment or a negation", () => {
    for (const text of ["p |\n#q\n|- p", "# p &\nq", "!p -> p"])
      expect(faultOf(() => read(text, S5G))).toContain("jtabwb");
  });

  it("places premises where they were typed", () => {
    const { premiseLabels, premiseColumns } = read("/* a\nb */ p && q, 𝑟 −→ s, t\n|- t");
    expect([premiseLabels, premiseColumns]).toEqual([
      [2, 2, 2],
      [6, 14, 22],
    ]);
  });

  it("reads a formula alike in every notation", () => {
    const signs = {
      "~": ["~", "¬", "not ", "\\neg ", "!"],
      "&": [" & ", "&&", " and ", "\\land ", "∧"],
      "|": [" | ", "||", " or ", "\\vee ", " v "],
      "->": [" -> ", "-->", " implies ", "\\to ", "−→"],
      "<->": [" <-> ", "<==>", " iff ", "\\leftrightarrow ", "←→"],
    };
    const { formula } = fc.letrec<{ formula: [string, string] }>((tie) => ({
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("p", "q", "0.5", "r(a, b)").map((atom): [string, string] => [atom, atom]),
        fc
          .tuple(fc.integer({ min: 1, max: 4 }), tie("formula"))
          .map(([i, [a, b]]): [string, string] => [`~${a}`, signs["~"][i] + b]),
        fc
          .tuple(
            fc.constantFrom("&", "|", "->", "<->"),
            fc.nat(4),
            fc.constantFrom("()", "[]"),
            tie("formula"),
            tie("formula"),
          )
          .map(([sign, i, [open, close], left, right]): [string, string] => [
            `(${left[0]} ${sign} ${right[0]})`,
            open + left[1] + signs[sign][i] + right[1] + close,
          ]),
      ),
    }));
    fc.assert(
      fc.property(formula, ([plain, informal]) => {
        expect(shown(read(`${informal} // end`))).toBe(shown(read(plain)));
      }),
      { numRuns: 500 },
    );
  });

  it("answers any soup of informal pieces with a problem or a placed fault", () => {
    const words = String.raw`p x y P R xP( ( ) [ ] { } , . : ∀ ∃ \forall \to \\ \mathrm{ _{ ' $ and not if then min( v = 0.5 % # <> □ _ for all |- ~`;
    const soup = fc.array(fc.constantFrom(...words.split(" "), " ", " ", "\n")).map((parts) => parts.join(""));
    fc.assert(
      fc.property(soup, fc.boolean(), (text, isModal) => {
        expect(faultOf(() => read(text, isModal ? S5G : {}))).toMatch(/^no fault|^\w+ \d+:\d+ /);
      }),
      { numRuns: 5000 },
    );
  });
});
