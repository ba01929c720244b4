import { exitCodeOf, type Result, type Status } from "../library/result.js";
import { contradicts, isDecided } from "./result-line.js";

/** Only the start of a line matters, and a proof can be one line of any length. */
const KEPT_CHARACTERS = 500;
/** Provers differ in their comment sign, and some put a process id after it. */
const STATUS_LINE = /^[\s%#]*(?:\(\d+\)\s*)?SZS status:?\s+(\w+)/;

/** The words of the SZS ontology that each of our statuses stands for. Any other word is no verdict. */
const SYNONYMS: Partial<Record<Status, string[]>> = {
  Theorem: ["ContradictoryAxioms", "Tautology", "Equivalent", "TautologousConclusion", "WeakerConclusion"],
  Unsatisfiable: [],
  CounterSatisfiable: ["CounterTheorem", "FinitelyCounterSatisfiable"],
  Satisfiable: ["FinitelySatisfiable"],
  Timeout: ["TimeOut", "CPUTimeout", "WCTimeout"],
  MemoryOut: [],
  ResourceOut: [],
  GaveUp: [],
  SyntaxError: [],
  SemanticError: ["TypeError"],
  InputError: [],
  UsageError: [],
  Inappropriate: [],
  Error: ["OSError"],
};

/** Reads a prover's output as it comes, and keeps what its SZS status lines say. */
export class SzsListener {
  /** A portfolio prints a line for each strategy. So a verdict stands, and any other status yields to a later one. */
  result?: Result;
  /** When `result` was printed, on the clock of `performance.now`. */
  heardAt = 0;
  private line = "";
  private readAt = 0;
  private isContradicted = false;

  read(text: string): void {
    this.readAt = performance.now();
    const [first, ...rest] = text.split(/[\r\n]/);
    this.line = (this.line + first).slice(0, KEPT_CHARACTERS);
    for (const start of rest) {
      this.endLine();
      this.line = start.slice(0, KEPT_CHARACTERS);
    }
  }

  endLine(): void {
    const word = STATUS_LINE.exec(this.line)?.[1];
    this.line = "";
    if (word === undefined || this.isContradicted) return;
    const [known, heard] = [this.result?.status, resultOf(word)];
    if (contradicts(heard.status, known)) {
      this.isContradicted = true;
      this.result = { status: "Error", error: { message: `the prover said both ${known} and ${heard.status}` } };
    } else if (known === undefined || !isDecided(known)) {
      this.result = heard;
      this.heardAt = this.readAt;
    }
  }
}

function resultOf(word: string): Result {
  const [status = "GaveUp"] = (Object.keys(SYNONYMS) as Status[]).filter((name) => {
    return name === word || SYNONYMS[name]?.includes(word);
  });
  const account = `the prover said ${word}`;
  if (exitCodeOf(status) > 1) return { status, error: { message: account } };
  return status === word ? { status } : { status, reason: account };
}
