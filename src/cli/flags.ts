import type { Command } from "commander";
import { OPTION_RULES, validOptions, type Options } from "../library/options.js";

/**
 * Declares options of the library as flags. `certificate` is left to each command, which says where it goes. `ownHelp` is
 * for the flags whose defaults differ in this command.
 */
export function addProveFlags(
  command: Command,
  only?: readonly (keyof Options)[],
  ownHelp: Partial<Record<keyof Options, string>> = {},
): Command {
  for (const [name, rule] of Object.entries(OPTION_RULES)) {
    if (only ? !only.includes(name as keyof Options) : name === "certificate") continue;
    const choices = rule.type === "text" && rule.choices ? `: ${rule.choices.join(", ")}` : "";
    const help = ownHelp[name as keyof Options] ?? rule.help;
    command.option(rule.type === "flag" ? `--${name}` : `--${name} <${rule.placeholder}>`, help + choices);
  }
  return command;
}

/** The library's options among a command's flags. Throws UsageError for a wrong value. */
export function optionsFrom(flags: Record<string, unknown>): Options {
  const options: Record<string, unknown> = {};
  for (const [name, { type }] of Object.entries(OPTION_RULES)) {
    const value = flags[name];
    if (value === undefined || name === "certificate") continue;
    const isNumeric = (type === "number" || type === "integer") && typeof value === "string" && value.trim() !== "";
    options[name] = isNumeric ? Number(value) : value;
  }
  return validOptions(options);
}
