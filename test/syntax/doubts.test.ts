import { readFileSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { goedelLogic } from "../../bench/parse.js";
import { prove } from "../../src/index.js";
import { openTheory, type Theory } from "../../src/library/theory.js";
import { read, shown } from "./support.js";

const S5G = { logic: goedelLogic("s5g") };
const warningsOf = (text: string, settings = S5G) =>
  read(text, settings).warnings!.map(({ line, column, message }) => `${line}:${column} ${message}`);

describe("warnings", () => {
  it.each(["p # the goal", "p -- see page 3", "# q\np", "p # 1", "p // q", "∀ x y, loves x y", "∀ x, R a x"])(
    "are not given for the comment or the arguments in %j",
    (text) => expect(warningsOf(text)).toEqual([]),
  );

  it.each([
    ["p & q >= 0.7 |- p", "p & 7/10 <= q |- p", "1:7 `>=` binds more tightly than `&`"],
    ["p -> q >= 0.7", "|- p -> 7/10 <= q", "`(p -> q) >= 7/10`"],
    ["p <= p | q", "|- p <= p | q", "`p <= (p | q)`"],
    ["p & q == q & p", "|- p & q == q & p", "1:7 `==` binds"],
    ["rain >= 1%\n|- rain", "true <= rain |- rain", "1:10 `%` starts a comment"],
    ["rain = 0.7 |- wet", "rain = 7/10 |- wet", "`rain == 7/10`"],
    ["p & q = q & p", "|- p & q = q & p", "equality of individuals"],
    ["man(X) -> mortal(X) |- mortal(s)", "man(X) -> mortal(X) |- mortal(s)", "1:5 `X` is read as a constant"],
    ["man(x) -> mortal(x) |- mortal(s)", "man(x) -> mortal(x) |- mortal(s)", "`forall x.`"],
    ["∀x P(x) -> Q(x)", "|- (forall x. P(x)) -> Q(x)", "1:14 `x` is a constant here"],
    ["forall x. p(x), q(x) |- q(a)", "forall x. p(x); q(x) |- q(a)", "1:19 `x` is read as a constant"],
    ["∀x(Px → Qx)", "|- forall x. Px -> Qx", "write `P(x)`"],
    ["∀xy(R(x,y) → q)", "|- forall xy. R(x, y) -> q", "`forall x y. …`"],
    ["forall x: person, P(a) |- q", "forall x. person; P(a) |- q", "Variables have no types"],
    ["exists x in D: p(x)", "|- exists x in D. p(x)", "1:10 `in` is read as one more variable"],
    ["p # q", "|- p", "1:3 `#` starts a comment, so `q` is not read"],
    ["p -- q", "|- p", "1:3 `--` starts a comment"],
    ["p -- > q and not r", "|- p", "`> q and not r` is not read"],
    [String.raw`p \land q # r \lor s`, "|- p & q", "`#` starts a comment"],
    ["∀x. john loves x", "|- forall x. john(loves, x)", "1:5 `john loves …` is read as `john(loves, …)`"],
    ["∀xyRxa ⊢ Rab", "forall x. yRxa |- Rab", "`yRxa` is read as one name"],
    ["∀x. a R x", "|- forall x. a(R, x)", "write `R(a, …)`"],
    ["p -> True", "|- p -> True", "write `true`"],
    ["_|_ -> p", "|- _ | _ -> p", "write `false`"],
    ["not(p) -> q", "|- not(p) -> q", "`~A`"],
    ["Implies(And(p,q),p)", "|- Implies(And(p, q), p)", "`A -> B`"],
    ["'p -> p'", "|- 'p -> p'", "quotes make one name"],
    ["𝑝 → p", "|- 𝑝 -> p", "U+1D45D"],
    ["p₁ → p_1", "|- p₁ -> p_1", "two names"],
    ["р -> p", "|- р -> p", "U+0440"],
    ["𝚫p → p", "|- 𝚫p -> p", "`delta`"],
    ["□ₐp → p", "|- box ₐp -> p", "`box[a] p`"],
    ["p → q ⇒ r", "|- p -> (q -> r)", "double arrows"],
    ["∼p → ¬p", "|- ~p -> ~p", "`inv A`"],
  ])("keep the meaning of %j, and tell of it", (text, expected, warning) => {
    expect(shown(read(text, S5G))).toBe(expected);
    expect(warningsOf(text)).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    "p >= 0.7 & q >= 0.2 -> r",
    "p & (q >= 0.7) | (p -> q) | q < p",
    "p < q -> r",
    "p >= 1 % a comment",
    "forall x. f(x) = 0 -> x = 1",
    "likes(John, Mary), forall x. likes(x, Mary) -> happy(x) |- happy(John)",
    "forall x. p(x) |- p(x)",
    "(forall x. p) <-> p",
    "∀xS(p(xS)) & forall xs (q(xs))",
    "p('X') & 'True' & 'not'(a)",
    "forall x y z. max(x, y, z) -> max(y, x, z)",
    "S & T -> F",
    "p₁ & p₂ & p¹ & größe",
    "¬p <-> ~p, a -> b => c |-",
  ])("spare %j", (text) => {
    expect(warningsOf(text)).toEqual([]);
  });

  it("spare the examples", () => {
    const files = readdirSync("examples", { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".gd"));
    expect(files.length).toBeGreaterThan(5);
    for (const file of files) expect(warningsOf(readFileSync(`examples/${file}`, "utf8")), file).toEqual([]);
  });

  it("tell that JTabWb has no `true`", () => {
    expect(read("p => true", { ...S5G, format: "jtabwb" }).warnings).toMatchObject([{ line: 1, column: 6 }]);
  });

  it("are few, however many places there are", () => {
    const text = Array.from({ length: 1000 }, (_, i) => `p${i} & q >= 0.5`).join("\n");
    expect(warningsOf(`${text} |-`)).toHaveLength(20);
  });

  it("reach the result, and `strict` makes an error of the first", async () => {
    expect(await prove("p -> True")).toMatchObject({
      status: "CounterSatisfiable",
      warnings: [{ line: 1, column: 6 }],
    });
    expect(await prove("p -> True", { strict: true })).toMatchObject({ status: "SemanticError", error: { column: 6 } });
    expect(await prove("p --> p", { strict: true })).not.toHaveProperty("warnings");
  });

  it("of a theory stay apart from those of its goals", async () => {
    const theory = (await openTheory({ text: "ﬂood, True" }, {})) as Theory;
    expect(theory.warnings).toHaveLength(1);
    expect(await theory.ask("flood", {})).toMatchObject({
      warnings: [{ message: expect.stringContaining("two names") }],
    });
    expect(await theory.ask("q --> q", {})).not.toHaveProperty("warnings");
  });
});
