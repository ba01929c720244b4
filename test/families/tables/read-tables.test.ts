import { expect, it } from "vitest";
import { mccarthy } from "../../../src/families/tables/logics.js";
import { readTables } from "../../../src/families/tables/read-tables.js";
import { faultOf } from "../../syntax/support.js";
import { MCCARTHY } from "./support.js";

it.each<[string, string | Uint8Array]>([
  ["plain", MCCARTHY],
  [
    "with CRLF, tabs and a byte-order mark",
    Buffer.from(`\ufeff${MCCARTHY.replace(/\n/g, "\r\n").replace(/ +/g, "\t")}`),
  ],
  ["in UTF-16", Buffer.from(`\ufeff${MCCARTHY.replace("~", "¬")}`, "utf16le")],
  ["from a spreadsheet", MCCARTHY.replace(/\S+/g, '"$&"').replace(/ +/g, ";")],
  [
    "as in a paper",
    `% McCarthy\nValues = {t, f, e}\n∨:\n t t t # first\n\n t f e\n e e e\n/\\ t f e\n f f f e e e // rest\n¬\u00a0f t e\nDesignated: t`,
  ],
])("reads McCarthy's tables %s", (_, text) => {
  expect(readTables(text).key).toBe(mccarthy().key);
});

it("takes a word's arity from the length of its row", () => {
  const { connectives } = readTables("values t f\ndesignated t\nt: t\nsame t f\nite t t f f\n t f t f").language;
  expect(connectives?.map(({ name, arity }) => `${name}/${arity}`)).toEqual(["t/0", "same/1", "ite/3"]);
});

it("tells different tables apart by name and by key", () => {
  const texts = [MCCARTHY, MCCARTHY.replace("f t e", "f t t"), MCCARTHY.replace("ted t", "ted t e"), `${MCCARTHY}u e`];
  const logics = texts.map((text) => readTables(text, "some/my logic.tables"));
  expect(logics[0].name).toMatch(/^my_logic#[0-9a-f]{8}$/);
  expect(new Set(logics.flatMap(({ name, key }) => [name, key])).size).toBe(8);
});

const HEAD = "values t f\ndesignated t\n";

it.each([
  ["p -> q", "SyntaxError 1:1 truth tables start with"],
  ["values t", "SemanticError 1:1 a logic needs two or more values"],
  ["values t f t", "SemanticError 1:12 the value `t` is listed twice"],
  [`values ${[...Array(33).keys()].join(" ")}`, "InputError 1:94 there are more than 32 values"],
  ["values t f\n~ f t", "SemanticError 1:1 no value is designated"],
  [HEAD, "SemanticError 2:1 no connective has a table"],
  [`${HEAD}values a b`, "SemanticError 3:1 the values are listed twice"],
  [`${HEAD}designated f`, "SemanticError 3:1 the designated values are listed twice"],
  [`${HEAD}f f\n~ f t`, "SyntaxError 3:1 this line continues no table"],
  [`${HEAD}¬ f T`, "SemanticError 3:5 `T` after `¬` is no value"],
  [`${HEAD}~ f t\n¬ f t`, "SemanticError 4:1 `~` has a second table"],
  [`${HEAD}& t f`, "SemanticError 3:1 the table of `&` has 2 entries, but needs 4"],
  [`${HEAD}nand t f t`, "SemanticError 3:1 the table of `nand` has 3 entries, but needs 1, 2, 4 or"],
  [`${HEAD}nand`, "SemanticError 3:1 the table of `nand` has 0 entries"],
  [`${HEAD}* t f f f`, "SyntaxError 3:1 `*` is no value, and cannot name a connective"],
  [`${HEAD}forall t f`, "SyntaxError 3:1 `forall` is no value"],
  [`${HEAD}big${" t".repeat(2 ** 17)}`, "the tables have more than 100000 entries"],
])("refuses bad tables (%#)", (text, fault) => {
  expect(faultOf(() => readTables(text))).toContain(fault);
});
