#!/usr/bin/env node
import { failure } from "../library/request.js";
import { runProgram } from "./program.js";
import { printFailure } from "./status-line.js";

const args = process.argv.slice(2);
try {
  await runProgram(args);
} catch (error) {
  process.exit(printFailure(failure(error), "input", args.includes("--json")));
}
