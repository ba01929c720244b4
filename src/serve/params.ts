import { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import { parseLogic } from "../families/index.js";
import { LOGIC_OPTIONS, READING_OPTIONS, OPTION_RULES, validOptions, type Options } from "../library/options.js";
import { Code, RpcError, type Request } from "./rpc.js";

type OptionName = keyof Options;

const ALL_OPTIONS = Object.keys(OPTION_RULES) as OptionName[];

/** For each method, its own parameters and the options of `prove` that it takes. */
export const METHODS = {
  prove: { own: ["problem", "progress"], options: ALL_OPTIONS },
  check: { own: ["problem", "certificate", "progress"], options: [...READING_OPTIONS, "timeout", "memory"] },
  "theory/open": { own: ["premises", "progress"], options: [...READING_OPTIONS, "strict", "timeout", "memory"] },
  "theory/ask": {
    own: ["theory", "goal", "progress"],
    options: ALL_OPTIONS.filter((name) => !READING_OPTIONS.includes(name)),
  },
  "theory/close": { own: ["theory"], options: [] },
  info: { own: [], options: [] },
  shutdown: { own: [], options: [] },
  "$/cancelRequest": { own: ["id"], options: [] },
} satisfies Record<string, { own: string[]; options: OptionName[] }>;

export type Method = keyof typeof METHODS;

export function badParams(message: string): RpcError {
  return new RpcError(Code.invalidParams, message);
}

/** A request's checked parameters. The constructor and the getters throw `RpcError`. */
export class Params {
  readonly method: Method;
  /** The request's options over the daemon's defaults. */
  readonly options: Options;
  readonly given: Record<string, unknown>;
  /** The request itself gives `logic`, or an option such as `tables`. */
  readonly choosesLogic: boolean;

  constructor({ method, params }: Request, defaults: Options) {
    if (!Object.hasOwn(METHODS, method)) {
      const hint = suggestion(method, Object.keys(METHODS));
      throw new RpcError(Code.unknownMethod, `unknown method \`${method.slice(0, 100)}\`: ${hint}`);
    }
    if (Array.isArray(params) && params.length > 0)
      throw badParams("`params` must be an object, with each parameter by name");
    this.method = method as Method;
    this.given = params as Record<string, unknown>;
    const { own, options: names }: { own: string[]; options: string[] } = METHODS[this.method];
    const options: Record<string, unknown> = {};
    this.choosesLogic = LOGIC_OPTIONS.some((name) => (this.given[name] ?? undefined) !== undefined);
    for (const [name, value] of Object.entries(defaults)) {
      if (names.includes(name) && !(this.choosesLogic && LOGIC_OPTIONS.includes(name as OptionName)))
        options[name] = value;
    }
    for (const [name, value] of Object.entries(params)) {
      if (own.includes(name)) continue;
      if (!names.includes(name)) throw unknownParameter(method, name, [...own, ...names]);
      if (value !== null) options[name] = typeof value === "bigint" ? Number(value) : value;
    }
    this.options = checked(options);
  }

  text(name: string): string {
    const value = this.given[name];
    if (typeof value === "string") return value;
    throw badParams(value === undefined ? `\`${this.method}\` needs \`${name}\`` : `\`${name}\` must be a string`);
  }

  get wantsProgress(): boolean {
    const progress = this.given.progress ?? false;
    if (typeof progress === "boolean") return progress;
    throw badParams("`progress` must be true or false");
  }
}

function unknownParameter(method: string, name: string, known: string[]): RpcError {
  const isFixed = method === "theory/ask" && READING_OPTIONS.includes(name as OptionName);
  const hint = isFixed ? "`theory/open` sets it" : known.length > 0 ? suggestion(name, known) : "it takes none";
  return badParams(`\`${method}\` has no parameter \`${name.slice(0, 100)}\`: ${hint}`);
}

function checked(given: object): Options {
  try {
    const options = validOptions(given);
    if (options.logic !== undefined) parseLogic(options.logic);
    return options;
  } catch (error) {
    throw error instanceof InputFault ? badParams(error.message) : error;
  }
}
