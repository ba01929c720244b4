import { EXHAUSTED } from "../base/address-space.js";
import { Stopped } from "../base/errors.js";
import { OPTION_RULES } from "../library/options.js";
import { failure } from "../library/request.js";
import { exactArguments } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { print } from "./files.js";
import { problemName, runProve, type ProveFlags } from "./prove-command.js";
import { printFailure, statusLine } from "./status-line.js";
import { joinSupervisor, needsSupervisor, supervise } from "./supervisor.js";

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

async function main(): Promise<void> {
  const supervisor = joinSupervisor();
  const args = exactArguments(supervisor);
  const plain = plainProve(args);
  const name = COMMANDS.has(args[0]) ? args[0] : problemName(plain?.path);
  try {
    if (supervisor === undefined && needsSupervisor()) {
      const ending = await supervise();
      if (ending === "aborted") throw new Stopped("MemoryOut", EXHAUSTED);
      if (ending !== "unstarted") process.exit(ending);
    }
    if (plain) process.exit(await runProve(plain.path, plain.flags));
    await (await import("./program.js")).runProgram(args);
  } catch (error) {
    const result = failure(error);
    // By now the daemon's stdout belongs to its protocol.
    if (name !== "serve" || result.error) process.exit(printFailure(result, name, args.includes("--json")));
    print(2, statusLine(result, name));
    process.exit(1);
  }
}

void main();
