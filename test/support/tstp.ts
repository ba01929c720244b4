import { spawnSync } from "node:child_process";
import { strict as assert } from "node:assert";
import { parseProblem } from "../../bench/parse.js";

export const HAS_E = spawnSync("eprover", ["--version"]).status === 0;

export interface TstpLine {
  language: string;
  name: string;
  role: string;
  formula: string;
  source?: string;
  status?: string;
  parents: string[];
}

const NAME = String.raw`'(?:[^'\\]|\\.)+'|theory\(\w+\)|\w+`;
const LINE = new RegExp(
  String.raw`^(fof|cnf)\((${NAME}), (\w+), (.*?)(?:, ((?:file\('|introduced\(|inference\().*))?\)\.$`,
);

/** The lines of a derivation, which must be ASCII that gdprove reads, with unique names and earlier parents. */
export function linesOf(tstp: string): TstpLine[] {
  assert.match(tstp, /^[ -~\n]*$/);
  parseProblem(tstp);
  const seen = new Set<string>();
  return tstp
    .split("\n")
    .filter((line) => !line.startsWith("%"))
    .map((line) => {
      const [, language, name, role, formula, source] = LINE.exec(line) ?? assert.fail(line);
      const [, status, list = ""] = /^inference\(\w+, \[status\((\w+)\)\], \[(.+)\]\)$/.exec(source ?? "") ?? [];
      const parents = list.match(new RegExp(NAME, "g")) ?? [];
      for (const parent of parents) assert(seen.has(parent) || parent.startsWith("theory("), line);
      assert(!seen.has(name), line);
      seen.add(name);
      return { language, name, role, formula, source, status, parents };
    });
}

/** Besides: every line has a source, only `cth` steps rest on a conjecture and they negate it, and the end is `$false`. */
export function refutationOf(tstp: string): TstpLine[] {
  const lines = linesOf(tstp);
  const conjectures = lines.filter(({ role }) => role === "conjecture");
  for (const { source, status, parents, formula } of lines) {
    assert(status || /^(file\('.+', .+\)|introduced\(definition, \[\w+\], \[\]\))$/.test(source ?? ""), source);
    assert.equal(
      status === "cth",
      conjectures.some(({ name }) => parents.includes(name)),
    );
    const goal = conjectures.map((line) => line.formula).join(" & ");
    if (status === "cth") assert.equal(formula, conjectures.length > 1 ? `~ (${goal})` : `~ ${goal}`);
  }
  assert.equal(lines.at(-1)?.formula, "$false");
  return lines;
}

/** E's SZS status, or its complaint. Its work is bounded by a count, so the answer repeats. */
export function statusByE(input: string, clauses = 20_000): string {
  const args = ["--auto", "-s", "--tstp-format", `--processed-clauses-limit=${clauses}`, "--cpu-limit=10"];
  const { stdout, stderr } = spawnSync("eprover", args, { input, encoding: "utf8" });
  return /SZS status (\w+)/.exec(stdout)?.[1] ?? `unreadable: ${stderr}`;
}

function closed({ language, formula }: TstpLine): string {
  const variables = new Set(language === "cnf" ? formula.match(/\b[WX]\d+\b/g) : []);
  return variables.size > 0 ? `! [${[...variables].join()}] : (${formula})` : `(${formula})`;
}

export function asAxioms(lines: TstpLine[]): string {
  return lines.map((line) => `fof(${line.name}, axiom, ${closed(line)}).\n`).join("");
}

/** The classical question whether a step follows from its parents. */
export function obligationOf(step: TstpLine, lines: TstpLine[]): string {
  const parents = lines.filter(({ name }) => step.parents.includes(name));
  return `${asAxioms(parents)}fof(${step.name}, conjecture, ${closed(step)}).\n`;
}
