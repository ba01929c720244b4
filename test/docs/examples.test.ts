import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GDPROVE, scratchFolder, start } from "../support/command.js";

/** The commands of a page's `console` blocks, each with the output that the page shows for it. */
function examplesOf(page: string): { command: string; shown: string }[] {
  const blocks = [...readFileSync(page, "utf8").matchAll(/^```console\n([^]*?)^```/gm)];
  return blocks
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((example) => {
      const end = example.indexOf("\n");
      return { command: example.slice(0, end), shown: example.slice(end + 1) };
    });
}

/** Any engine may win the race. */
function withoutEngine(output: string): string {
  return output.replace(/\(engine [\w-]+\)/g, "(engine)").replace(/"engine":"[\w-]+"/g, '"engine":""');
}

/** A line `…` stands for any lines, and `…` within a line for any part of that line. */
function patternOf(shown: string): RegExp {
  const literal = withoutEngine(shown).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replace(/^…\n/gm, "(?:.*\\n)+").replaceAll("…", ".*")}$`);
}

test.each([
  "tutorial",
  "cli",
  "input",
  "spellings",
  "formats",
  "library",
  "daemon",
  "batch",
  "tables",
  "certificates",
  "infinite-models",
])("the console examples of %s.md print what it shows", async (name) => {
  const examples = examplesOf(`docs/guide/${name}.md`);
  expect(examples.length).toBeGreaterThan(0);
  // The examples of a page share a folder, since one may read what another wrote.
  const cwd = scratchFolder();
  cpSync("examples", join(cwd, "examples"), { recursive: true });
  for (const { command, shown } of examples) {
    const script = `gdprove() { "$0" "$GDPROVE" "$@"; }; exec 2>&1; ${command}`;
    const env = { ...process.env, GDPROVE };
    const { stdout } = await start("sh", ["-c", script, process.execPath], { cwd, env }).ending;
    expect(withoutEngine(stdout), command).toMatch(patternOf(shown));
  }
});
