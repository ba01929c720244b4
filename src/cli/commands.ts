import type { Command } from "commander";

/** The commands beside `prove`. Only the one that is run gets loaded. */
export const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ["check", () => import("./check-command.js")],
  ["serve", () => import("./serve-command.js")],
  ["batch", () => import("./batch-command.js")],
  ["report", () => import("./report-command.js")],
  ["slurm", () => import("./slurm-command.js")],
  ["export", () => import("./export-command.js")],
]);
