import { withRoom } from "../base/arrays.js";
import { tooDeep } from "./atoms.js";
import { MAX_NESTING } from "./limits.js";
import type { Scanner } from "./scanner.js";
import { Token } from "./tokens.js";

/** The brackets and operators that still wait for an operand. The bottom entry is a sentinel, `Token.End`. */
export class OperatorStack {
  private tokens = new Uint8Array(64).fill(Token.End, 0, 1);
  /** A bracket's offset, a quantifier's variable, a modality's agent, or where an infix's operands start. */
  private details = new Int32Array(16);
  private last = 0;

  constructor(private readonly scanner: Scanner) {}

  get top(): Token {
    return this.tokens[this.last];
  }

  get detail(): number {
    return this.details[this.last];
  }

  push(token: Token, detail: number): void {
    if (++this.last === this.details.length) {
      this.details = withRoom(this.details, this.last + 1);
      this.tokens = withRoom(this.tokens, this.last + 1);
    }
    if (this.last > MAX_NESTING) throw tooDeep(this.scanner);
    this.tokens[this.last] = token;
    this.details[this.last] = detail;
  }

  /** Returns the entry's detail. */
  pop(): number {
    return this.details[this.last--];
  }
}
