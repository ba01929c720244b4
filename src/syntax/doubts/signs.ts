import { host } from "#host";
import { cited } from "../input.js";
import type { Scanner } from "../scanner.js";

const PERCENT = 0x25;
const MAX_DOUBTS = 100;

/** Watches signs that mean something else in other notations. */
export class SignDoubts {
  private lastArrow = 0;
  private firstNegation = -1;
  private warningCount = 0;

  constructor(private readonly scanner: Scanner) {}

  /** The scanner is at a numeral. In `rain >= 1%`, the `%` starts a comment and makes no percentage. */
  numeral(): void {
    const { scanner } = this;
    const { bytes, end } = scanner;
    if (bytes[end] !== PERCENT && (bytes[end] !== 0x20 || bytes[end + 1] !== PERCENT)) return;
    // After a space, `%` starts an ordinary comment, unless that is empty or goes on like a formula.
    const comment = host.text.decode(bytes, end + 2, end + 12);
    if (bytes[end] !== PERCENT && !/^[ \t]*($|[\r\n,;)&|→⊢∧∨]|[-=]>)/.test(comment)) return;
    if (this.warningCount++ >= MAX_DOUBTS) return;
    scanner.input.warn(
      end,
      `\`%\` starts a comment, so this is read as ${cited(scanner.text())} and not as a percentage: ` +
        "write 1 percent as `0.01`, or put a space before a comment",
    );
  }

  /** The scanner is at a negation. A paper that has both `¬` and `∼` means the involution by the second. */
  negation(): void {
    const { bytes, start, input } = this.scanner;
    if (bytes[start] < 0x80) return;
    if (this.firstNegation < 0) this.firstNegation = start;
    if (isTilde(bytes, start) === isTilde(bytes, this.firstNegation) || this.warningCount++ >= MAX_DOUBTS) return;
    input.warn(start, "`∼` and `¬` are read as the same negation: for the involution 1 − A, write `inv A`");
  }

  /** The scanner is at an implication, which may be the next of a chain without brackets. */
  arrow(continuesChain: boolean): void {
    const { bytes, start, input } = this.scanner;
    if (continuesChain && isDoubleArrow(bytes, start) !== isDoubleArrow(bytes, this.lastArrow)) {
      if (this.warningCount++ < MAX_DOUBTS) input.warn(start, MIXED_ARROWS);
    }
    this.lastArrow = start;
  }
}

const MIXED_ARROWS =
  "single and double arrows are the same implication, so `A → B ⇒ C` is read as `A → (B → C)`: " +
  "add brackets, or write `|-` between premises and goal";

/** `⇒` (E2 87 92) or `⟹` (E2 9F B9). */
function isDoubleArrow(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xe2 && (bytes[at + 1] === 0x87 || bytes[at + 2] === 0xb9);
}

/** `∼` (E2 88 BC). */
function isTilde(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xe2;
}
