import { withRoom } from "../../../base/arrays.js";
import type { Commons } from "../../../base/commons.js";
import type { Literal } from "../core/arena.js";

/** Stands for a literal or a step that means nothing to another copy. */
export const PRIVATE = -2;

/**
 * What solvers with the same encoding have in common. They were given the same clauses in the same order, so their first
 * variables mean the same, and so do the first steps of their proof logs.
 */
export interface SharedEncoding {
  /** Equal just for copies. */
  readonly name: string;
  readonly variables: number;
  readonly steps: number;
  /** How many literals the clauses had fixed before any search. */
  readonly units: number;
  /** The meaning of a later variable, as two numbers that every copy understands, if it can be put so. */
  describe(variable: number): [number, number] | undefined;
  /** This copy's variable with that meaning. It is −1 if there is none, unless it is only `forProof`. */
  variableFor(first: number, second: number, forProof: boolean): number;
}

/** How copies name literals to each other. */
export class LiteralNames {
  /** By later variable: its shared number, or 0 before it has one. */
  private numbers = new Int32Array(16);

  constructor(
    readonly commons: Commons,
    readonly encoding: SharedEncoding,
  ) {}

  /** The name of a literal among the copies, or `PRIVATE`. A later variable is named by where its meaning is stored. */
  exported(literal: Literal): number {
    const later = (literal >> 1) - this.encoding.variables;
    if (later < 0) return literal;
    this.numbers = withRoom(this.numbers, later + 1);
    const number = (this.numbers[later] ||= this.store(literal >> 1));
    return number === PRIVATE ? PRIVATE : 2 * number + (literal & 1);
  }

  /** This copy's literal for such a name, or `PRIVATE`. */
  imported(name: number, forProof: boolean): Literal {
    const at = (name >> 1) - this.encoding.variables;
    if (at < 0) return name;
    const words = this.commons.wordsTo(at + 2);
    const variable = this.encoding.variableFor(words[at], words[at + 1], forProof);
    return variable < 0 ? PRIVATE : 2 * variable + (name & 1);
  }

  private store(variable: number): number {
    const meaning = this.encoding.describe(variable);
    const at = meaning ? this.commons.allocate(2) : -1;
    if (!meaning || at < 0) return PRIVATE;
    this.commons.wordsTo(at + 2).set(meaning, at);
    return this.encoding.variables + at;
  }
}
