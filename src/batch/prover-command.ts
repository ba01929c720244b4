import { basename } from "node:path";
import { split } from "shlex";
import { InputFault } from "../base/errors.js";

const PATH_MARK = "{}";
const LIMIT_MARK = "{timeout}";
const SHELL_OPERATOR = /^(\d?[<>]|&>|[|&;]+$)/;

/** The command line of another prover, with marks for the problem's path and its time limit. No shell ever sees it. */
export class ProverCommand {
  private readonly words: string[];

  /** Throws UsageError. */
  constructor(text: string) {
    try {
      this.words = split(text);
    } catch {
      throw usageFault("has a quote that is not closed, or ends in a backslash");
    }
    const [program = PATH_MARK, ...rest] = this.words;
    if (program.includes(PATH_MARK) || program === "")
      throw usageFault("must start with a program: `eprover --auto {}`");
    const operator = this.words.find((word) => SHELL_OPERATOR.test(word));
    if (operator) throw usageFault(`is not run by a shell, so \`${operator}\` has no meaning there: use a script`);
    const marked = rest.filter((word) => word.includes(PATH_MARK));
    if (marked.length === 0) throw usageFault("needs `{}` where the problem's path goes: `eprover --auto {}`");
    // Such a word is a script for `sh -c` or the like, and a file's name could add commands to it.
    const script = marked.find((word) => /[\s;|&<>`$()]/.test(word));
    if (script) {
      throw usageFault(
        `would put the path into the text \`${script}\`: pass it apart, as in \`sh -c 'prover "$1"' sh {}\``,
      );
    }
  }

  /** The program's name, as one word. */
  get name(): string {
    return basename(this.words[0]).replace(/\s/g, "_");
  }

  get needsTimeout(): boolean {
    return this.words.some((word) => word.includes(LIMIT_MARK));
  }

  /** The program and its arguments. Provers take whole seconds, and would read a path such as `-v.p` as a flag. */
  wordsFor(problem: string, timeout = Infinity): string[] {
    const path = problem.startsWith("-") ? `./${problem}` : problem;
    return this.words.map((word) =>
      word
        .replaceAll(LIMIT_MARK, `${Math.ceil(timeout)}`)
        .split(PATH_MARK)
        .join(path),
    );
  }
}

function usageFault(complaint: string): InputFault {
  return new InputFault("UsageError", `the command of \`--prover\` ${complaint}`);
}
