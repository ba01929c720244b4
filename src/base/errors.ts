export type InputStatus = "SyntaxError" | "SemanticError" | "InputError" | "UsageError" | "Inappropriate";
export type StopStatus = "Timeout" | "MemoryOut" | "ResourceOut" | "User";

/** Where in the input a fault lies. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** The input was read, but probably not as its writer meant it. */
export interface Warning extends Place {
  message: string;
}

/** A fault in what the user gave us. It becomes a result with an error status, never a stack trace. */
export class InputFault extends Error {
  constructor(
    readonly status: InputStatus,
    message: string,
    readonly place: Place = {},
  ) {
    super(message);
  }
}

/** Unwinds a search that ran out of something. The problem stays undecided. */
export class Stopped extends Error {
  constructor(
    readonly status: StopStatus,
    message = "",
  ) {
    super(message);
  }
}

/** The host lacks something, such as a thread or a built file. The work goes on without it where it can. */
export class Unavailable extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
