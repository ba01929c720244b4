import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import { DEFAULT_LOGIC, ENGINE_NAMES, LOGIC_FILES, LOGIC_NAMES, type LogicFileOption } from "../families/index.js";

/** The flags of `gdprove prove`, by name. One that takes a logic's file, such as `tables`, also takes its text. */
export interface Options extends Partial<Record<LogicFileOption, string>> {
  /** `gd` by default. `gdprove --help` lists the others. */
  logic?: string;
  /** `auto` (the default), or one engine to run alone. */
  engine?: string;
  /** Seconds of wall time. There is no limit by default. */
  timeout?: number;
  /** Megabytes. The default is half of the machine's memory. */
  memory?: number;
  /** The default is the number of cores. */
  threads?: number;
  seed?: number;
  /** Recognised from the content by default. */
  format?: "native" | "tptp" | "jtabwb" | "dimacs";
  equality?: "fuzzy" | "crisp";
  /** Refuse input that would get a warning. */
  strict?: boolean;
  /** Find a countermodel with the fewest worlds. */
  least?: boolean;
  /** Return an infinite model in `model` too, like any other. Otherwise it comes in `infiniteModel`. */
  infinite?: boolean;
  /** Find the greatest degree to which the premises entail the goal. */
  degree?: boolean;
  /** List the premises that a proof uses, or shrink them to a minimal set. */
  premises?: "used" | "minimal";
  /** Return the proof as TSTP steps in `proof`. */
  proof?: boolean;
  /** Return a certificate in `certificate`. */
  certificate?: boolean;
  /** Return the countermodel or proof in this form in `shown`. */
  show?: "text" | "dot" | "svg" | "latex" | "latex-fragment";
}

/** Each of these chooses the logic. */
export const LOGIC_OPTIONS = ["logic", ...LOGIC_FILES.map(({ option }) => option)] as readonly (keyof Options)[];
/** These say how a text is read, so a check needs them too, and a theory fixes them for all its goals. */
export const READING_OPTIONS: readonly (keyof Options)[] = [...LOGIC_OPTIONS, "equality", "format"];

export const MAX_THREADS = 256;

export type OptionRule = { help: string } & (
  | { type: "flag" }
  | { type: "text"; placeholder: string; choices?: readonly string[] }
  | { type: "number" | "integer"; placeholder: string; least: number; most: number }
);

/** Each option, once: the command line, the daemon and the library all read this table. */
export const OPTION_RULES: Record<keyof Options, OptionRule> = {
  logic: { type: "text", placeholder: "logic", help: `${LOGIC_NAMES.join(", ")} (default: ${DEFAULT_LOGIC})` },
  ...(Object.fromEntries(
    LOGIC_FILES.map(({ option, help }) => [option, { type: "text", placeholder: "file", help }]),
  ) as Record<LogicFileOption, OptionRule>),
  engine: { type: "text", placeholder: "engine", choices: ENGINE_NAMES, help: "run one engine alone" },
  timeout: { type: "number", placeholder: "seconds", least: 0, most: 1e9, help: "limit on wall time (default: none)" },
  memory: {
    type: "number",
    placeholder: "MB",
    least: 1,
    most: 1e9,
    help: "limit on memory (default: half the machine's)",
  },
  threads: {
    type: "integer",
    placeholder: "n",
    least: 1,
    most: MAX_THREADS,
    help: "threads to use (default: one per core)",
  },
  seed: {
    type: "integer",
    placeholder: "n",
    least: 0,
    most: 2 ** 32 - 1,
    help: "seed of the random choices (default: 0)",
  },
  format: {
    type: "text",
    placeholder: "format",
    choices: ["native", "tptp", "jtabwb", "dimacs"],
    help: "input format (default: by content)",
  },
  equality: { type: "text", placeholder: "kind", choices: ["fuzzy", "crisp"], help: "meaning of = (default: fuzzy)" },
  strict: { type: "flag", help: "refuse input that would get a warning" },
  least: { type: "flag", help: "find a countermodel with the fewest worlds" },
  infinite: { type: "flag", help: "in JSON, put an infinite model in `model` (default: in `infiniteModel`)" },
  degree: { type: "flag", help: "find the greatest degree to which the premises entail the goal" },
  premises: { type: "text", placeholder: "which", choices: ["used", "minimal"], help: "list the premises of a proof" },
  proof: { type: "flag", help: "include the proof as TSTP steps (in text, the default for a first-order one)" },
  certificate: { type: "flag", help: "write a certificate for `gdprove check`" },
  show: {
    type: "text",
    placeholder: "form",
    choices: ["text", "dot", "svg", "latex", "latex-fragment"],
    help: "show the countermodel or proof",
  },
};

/** Checks options from outside. Throws a UsageError that names the first wrong one. */
export function validOptions(given: object): Options {
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(OPTION_RULES, name)) {
      throw new InputFault("UsageError", `unknown option \`${name}\`: ${suggestion(name, Object.keys(OPTION_RULES))}`);
    }
    const fault = faultOf(name, value, OPTION_RULES[name as keyof Options]);
    if (fault) throw new InputFault("UsageError", fault);
  }
  return given;
}

function faultOf(name: string, value: unknown, rule: OptionRule): string | undefined {
  if (rule.type === "flag") return typeof value === "boolean" ? undefined : `\`${name}\` must be true or false`;
  if (rule.type === "text") {
    if (typeof value !== "string") return `\`${name}\` must be a string`;
    if (!rule.choices || rule.choices.includes(value)) return undefined;
    return `unknown ${name} \`${value}\`: ${suggestion(value, rule.choices)}`;
  }
  const isInRange = typeof value === "number" && value >= rule.least && value <= rule.most;
  if (isInRange && (rule.type === "number" || Number.isInteger(value))) return undefined;
  return `\`${name}\` must be ${rule.type === "number" ? "a number" : "an integer"} from ${rule.least} to ${rule.most}`;
}
