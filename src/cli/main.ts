import { Stopped } from "../base/errors.js";
import { EXHAUSTED } from "../host/node/address-space.js";
import { failure } from "../library/request.js";
import { exactArguments } from "./arguments.js";
import { COMMANDS } from "./commands.js";
import { print } from "./files.js";
import { runProgram } from "./program.js";
import { problemName } from "./prove-command.js";
import { printFailure, statusLine } from "./status-line.js";
import { joinSupervisor, needsSupervisor, supervise } from "./supervisor.js";

async function main(): Promise<void> {
  const supervisor = joinSupervisor();
  const args = exactArguments(supervisor);
  /** What a status line speaks of. */
  let name = COMMANDS.has(args[0]) ? args[0] : problemName(undefined);
  try {
    await runProgram(args, async (command) => {
      if (command.name() === "prove") name = problemName(command.args[0]);
      if (supervisor !== undefined || !needsSupervisor()) return;
      const ending = await supervise();
      if (ending === "aborted") throw new Stopped("MemoryOut", EXHAUSTED);
      if (ending !== "unstarted") process.exit(ending);
    });
  } catch (error) {
    const result = failure(error);
    // By now the daemon's stdout belongs to its protocol.
    if (name !== "serve" || result.error) process.exit(printFailure(result, name, args.includes("--json")));
    print(2, statusLine(result, name));
    process.exit(1);
  }
}

void main();
