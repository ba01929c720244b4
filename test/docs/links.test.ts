import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

function filesUnder(folder: string, extension: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(extension)).map((name) => join(folder, name));
}

/** A page without its blocks of code, where `#` starts no heading and `[a](b)` is no link. */
function proseOf(page: string): string {
  return readFileSync(page, "utf8").replace(/^ *```[^]*?^ *```/gm, "");
}

/** The anchors that GitHub gives a page's headings: "The `--degree` flag" gets `the---degree-flag`. */
function anchorsOf(page: string): Set<string> {
  const anchors = new Set<string>();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)$/gm)) {
    const text = heading.replace(/\]\(.*?\)/g, "").toLowerCase();
    const plain = text.replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
    let anchor = plain;
    for (let repeats = 1; anchors.has(anchor); repeats++) anchor = `${plain}-${repeats}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** The targets of a page's links and pictures, except those with a scheme such as `https:`. */
function relativeLinksOf(page: string): string[] {
  const withoutCode = proseOf(page).replace(/(`+).*?\1/g, "");
  const targets = [...withoutCode.matchAll(/\]\(([^)\s]+)/g)].map(([, target]) => target);
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

function resolves(path: string, anchor: string | undefined): boolean {
  return existsSync(path) && (anchor === undefined || anchorsOf(path).has(anchor));
}

test("every relative link of the README and the docs leads to a file, and to its heading", () => {
  const links = ["README.md", ...filesUnder("docs", ".md")].flatMap((page) =>
    relativeLinksOf(page).map((target) => ({ page, target })),
  );
  expect(links.length).toBeGreaterThan(100);
  const broken = links.filter(({ page, target }) => {
    const [path, anchor] = target.split("#");
    return !resolves(path === "" ? page : join(dirname(page), path), anchor);
  });
  expect(broken.map(({ page, target }) => `${page}: ${target}`)).toEqual([]);
});

test("every page that the source cites exists", () => {
  const citations = filesUnder("src", ".ts").flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g)].map((match) => ({ file, match })),
  );
  expect(citations.length).toBeGreaterThan(0);
  const broken = citations.filter(({ match: [, path, anchor] }) => !resolves(path, anchor));
  expect(broken.map(({ file, match }) => `${file}: ${match[0]}`)).toEqual([]);
});

test.each(["docs/guide", "docs/internals"])("the index of %s lists each of its pages", (folder) => {
  const index = join(folder, "README.md");
  const listed = relativeLinksOf(index).map((target) => join(folder, target.split("#")[0]));
  expect(filesUnder(folder, ".md").filter((page) => page !== index && !listed.includes(page))).toEqual([]);
});
