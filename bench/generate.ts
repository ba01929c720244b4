// Writes generated problems to a folder: tsx bench/generate.ts FOLDER [FAMILY[:SIZE,...]]...
import { Command, Option } from "commander";
import { messageOf } from "../src/base/errors.js";
import { FAMILIES } from "./families.js";
import type { Format } from "./notation.js";
import { writeProblemSet } from "./problem-set.js";

const families = Object.entries(FAMILIES).map(([name, { about }]) => `  ${name.padEnd(10)} ${about}`);
const command: Command = new Command("generate")
  .argument("<folder>", "where the problems and their status.tsv go")
  .argument("[choices...]", "FAMILY or FAMILY:SIZE,SIZE (default: every family at its usual sizes)")
  .option("--seed <n>", "seed of the random families", "1")
  .addOption(new Option("--format <format>").choices(["tptp", "native"]).default("tptp"))
  .addHelpText("after", `\nFamilies:\n${families.join("\n")}`)
  .action((folder: string, choices: string[], flags: { seed: string; format: Format }) => {
    if (!/^\d+$/.test(flags.seed)) command.error("error: --seed takes a whole number", { exitCode: 2 });
    try {
      console.log(`${writeProblemSet(folder, choices, Number(flags.seed), flags.format)} problems in ${folder}`);
    } catch (error) {
      command.error(`error: ${messageOf(error)}`, { exitCode: 2 });
    }
  });
command.parse();
