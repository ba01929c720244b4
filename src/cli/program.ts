import { Command, CommanderError } from "commander";
import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import { VERSION } from "../base/version.js";
import { addProveFlags, optionsFrom } from "./flags.js";
import { runProve, type ProveFlags } from "./prove-command.js";

const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ["check", () => import("./check-command.js")],
  ["serve", () => import("./serve-command.js")],
  ["export", () => import("./export-command.js")],
  ["batch", () => import("./batch-command.js")],
  ["report", () => import("./report-command.js")],
  ["slurm", () => import("./slurm-command.js")],
  ["export", () => import("./export-command.js")],
]);

/** Parses the whole command line and runs its command. Throws UsageError. */
export async function runProgram(args: string[]): Promise<void> {
  const program = new Command("gdprove")
    .description("A theorem prover for Gödel logics. `prove` is the default command: see gdprove prove --help.")
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  const prove = program
    .command("prove", { isDefault: true })
    .description("decide one problem")
    .argument("[file]", "the problem's file, or - for stdin")
    .option("-e, --expression <text>", "the problem itself");
  addProveFlags(prove)
    .option("--certificate <file>", "write a certificate for `gdprove check`")
    .option("--output <file>", "write what --show makes to a file")
    .option("--json", "print the result as one JSON object")
    .action(async (path: string | undefined, flags: ProveFlags & Record<string, unknown>) => {
      process.exit(await runProve(path, flags, () => optionsFrom(flags)));
    });
  const wantsHelp = args.length === 0 || ["help", "--help", "-h"].includes(args[0]);
  for (const [name, load] of COMMANDS) if (wantsHelp || name === args[0]) (await load()).register(program);
  try {
    if (args.length === 0) program.outputHelp({ error: true });
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) throw new InputFault("UsageError", usageMessage(error, args[0]));
  }
}

function usageMessage(error: CommanderError, firstWord: string): string {
  const message = error.message.replace(/^error: /, "").replaceAll("\n", " ");
  const mayBeCommand =
    error.code === "commander.excessArguments" &&
    /^[a-z]+$/.test(firstWord) &&
    firstWord !== "prove" &&
    !COMMANDS.has(firstWord);
  return mayBeCommand
    ? `unknown command \`${firstWord}\`: ${suggestion(firstWord, ["prove", ...COMMANDS.keys()])}`
    : message;
}
