import { OPTION_RULES } from "../library/options.js";
import { failure } from "../library/request.js";
import { COMMANDS } from "./commands.js";
import { runProve, type ProveFlags } from "./prove-command.js";
import { printFailure } from "./status-line.js";

/** Reads a well-formed `prove` without loading the full parser, which would take longer than an easy problem does. */
function plainProve(args: string[]): { path?: string; flags: ProveFlags } | undefined {
  if (args.length === 0 || args[0] === "help" || COMMANDS.has(args[0])) return undefined;
  const typeOf = (rule: { type: string }): { type: "boolean" | "string" } => ({
    type: rule.type === "flag" ? "boolean" : "string",
  });
  const options = {
    ...Object.fromEntries(Object.entries(OPTION_RULES).map(([name, rule]) => [name, typeOf(rule)])),
    expression: { type: "string", short: "e" },
    certificate: { type: "string" },
    output: { type: "string" },
    json: { type: "boolean" },
  } as const;
  try {
    const { parseArgs } = process.getBuiltinModule("node:util");
    const { values, positionals } = parseArgs({
      args: args.slice(+(args[0] === "prove")),
      options,
      allowPositionals: true,
    });
    return positionals.length > 1 ? undefined : { path: positionals[0], flags: values };
  } catch {
    return undefined;
  }
}

async function main(args: string[]): Promise<void> {
  try {
    const plain = plainProve(args);
    if (plain) process.exit(await runProve(plain.path, plain.flags));
    await (await import("./program.js")).runProgram(args);
  } catch (error) {
    process.exit(printFailure(failure(error), COMMANDS.has(args[0]) ? args[0] : "input", args.includes("--json")));
  }
}

void main(process.argv.slice(2));
