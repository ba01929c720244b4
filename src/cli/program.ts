import { Command, CommanderError } from "commander";
import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import { VERSION } from "../base/version.js";
import { COMMANDS } from "./commands.js";
import { print } from "./files.js";
import { addProveFlags } from "./flags.js";
import { guide } from "./guide.js";
import { runProve, type ProveFlags } from "./prove-command.js";

/** Parses the command line, and runs its command once `prepare` has seen it. Throws UsageError. */
export async function runProgram(args: string[], prepare: (command: Command) => Promise<void>): Promise<void> {
  const program = new Command("gdprove")
    .description("A theorem prover for Gödel logics. `prove` is the default command: see gdprove prove --help.")
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .hook("preAction", (_, command) => prepare(command))
    .configureOutput({ writeOut: (text) => print(1, text), outputError: () => {} });
  const prove = program
    .command("prove", { isDefault: true })
    .description("decide one problem")
    .argument("[file]", "the problem's file, or - for stdin")
    .option("-e, --expression <text>", "the problem itself");
  addProveFlags(prove)
    .option("--certificate <file>", "write a certificate for `gdprove check`")
    .option("--output <file>", "write what --show makes to a file")
    .option("--json", "print the result as one JSON object")
    .action(async (path: string | undefined, flags: ProveFlags) => {
      process.exit(await runProve(path, flags));
    });
  for (const command of [program, prove]) command.addHelpText("after", guide);
  const wantsHelp = args.length === 0 || ["help", "--help", "-h"].includes(args[0]);
  for (const [name, load] of COMMANDS) if (wantsHelp || name === args[0]) (await load()).register(program);
  try {
    if (args.length === 0) program.outputHelp({ error: true });
    // What follows `--` is a file, but commander would still look for a command there.
    await program.parseAsync(args[0] === "--" ? ["prove", ...args] : args, { from: "user" });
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
