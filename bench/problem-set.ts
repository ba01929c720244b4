import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FAMILIES, generate } from "./families.js";
import type { Format } from "./notation.js";

/**
 * Writes problems and their status.tsv to a folder, and returns how many. A choice is `family` for its usual sizes or
 * `family:size,size`; no choice means every family.
 */
export function writeProblemSet(folder: string, choices: string[], seed: number, format: Format): number {
  const problems = (choices.length > 0 ? choices : Object.keys(FAMILIES)).flatMap((choice) => {
    const [family, sizes] = choice.split(":") as [string, string?];
    // For an unknown family, `generate` gives the message.
    const chosen = sizes?.split(",").map(Number) ?? FAMILIES[family]?.sizes ?? [0];
    return chosen.map((size) => generate(family, size, seed, format));
  });
  mkdirSync(folder, { recursive: true });
  const rows = problems.map(({ name, text, logic, status }) => {
    const file = name + (format === "tptp" ? ".p" : ".gd");
    writeFileSync(join(folder, file), text);
    return `${file}\t${logic}\t${status}\n`;
  });
  writeFileSync(join(folder, "status.tsv"), `problem\tlogic\tstatus\n${rows.join("")}`);
  return problems.length;
}
