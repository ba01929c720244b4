import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAGE, trustedBase, updatedPage } from "../../scripts/trusted-base.js";

const base = trustedBase();

/** The numbers in each row of the page's measured tables. */
function figuresIn(page: string): Map<string, number[]> {
  const rows = [...page.matchAll(/^\| (.*?) +((?:\| +[\d,]+ )+)\|$/gm)];
  return new Map(rows.map(([, name, cells]) => [name, cells.replaceAll(",", "").match(/\d+/g)!.map(Number)]));
}

/** A figure may be off by a tenth, or by two files or 60 lines. */
function staleRows(page: string): string[] {
  const [stated, measured] = [figuresIn(page), figuresIn(updatedPage(page, base))];
  const isNear = (name: string): boolean =>
    measured.get(name)?.every((figure, column) => {
      const slack = Math.max(figure / 10, column % 3 === 0 ? 2 : 60);
      return Math.abs(figure - (stated.get(name)?.[column] ?? Infinity)) <= slack;
    }) === true;
  return [...new Set([...stated.keys(), ...measured.keys()])].filter((name) => !isNear(name));
}

test("the guide states the size of the trusted code; if not, run `make trusted-base`", () => {
  expect(staleRows(readFileSync(PAGE, "utf8"))).toEqual([]);
});

test("a missing kind or a figure that is far off is noticed, and a small change is not", () => {
  const page = updatedPage(readFileSync(PAGE, "utf8"), base);
  const { files, lines } = base.kinds.find(({ name }) => name === "`order`")!;
  const stating = (other: number): string =>
    page.replace(/(?<=^\| `order` \| ).*?\|.*?(?= \|)/m, `${files.length} | ${other}`);
  expect(staleRows(stating(lines + 20))).toEqual([]);
  expect(staleRows(stating(2 * lines))).toEqual(["`order`"]);
  expect(staleRows(page.replace(/^\| `modal` .*\n/m, ""))).toEqual(["`modal`"]);
});

test("no check runs an engine, a solver or the translation to clauses, and no proof is checked by the semantics", () => {
  const matching = (rows: typeof base.kinds, pattern: RegExp): string[] =>
    rows.flatMap(({ files }) => files.filter((file) => pattern.test(file)));
  expect(matching([...base.common, ...base.kinds], /\/(engines|solvers|clauses|plan)\//)).toEqual([]);
  expect(matching(base.kinds, /goedel\/semantics\//)).toEqual(
    matching(
      base.kinds.filter(({ name }) => name === "`model`"),
      /goedel\/semantics\//,
    ),
  );
  expect(matching(base.kinds, /first-order\/unfolding/)).not.toEqual([]);
});
