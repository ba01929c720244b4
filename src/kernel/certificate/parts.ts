import { demand, parseLine } from "./rejection.js";

/** The lines of a certificate that has parts (docs/internals/certificate-format.md), read from the front. */
export class PartReader {
  private start = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.start >= this.text.length;
  }

  claim(): Record<string, unknown> {
    return this.object("the claim");
  }

  part(number: number): { head: Record<string, unknown>; lines: string } {
    const head = this.object(`the first line of part ${number}`);
    const count = head.lines as number;
    demand(Number.isInteger(count) && count >= 0, `part ${number} does not say how many lines it has`);
    return { head, lines: this.lines(count, `a line of part ${number}`) };
  }

  private object(what: string): Record<string, unknown> {
    const line = this.lines(1, what);
    demand(line.startsWith("{"), `${what} is not a JSON object`);
    return parseLine(line) as Record<string, unknown>;
  }

  private lines(count: number, what: string): string {
    const from = this.start;
    for (let left = count; left > 0; left--) {
      demand(!this.isAtEnd, `${what} is missing`);
      this.start = this.text.indexOf("\n", this.start) + 1 || this.text.length;
    }
    return this.text.slice(from, this.start);
  }
}
