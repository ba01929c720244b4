import { Budget } from "../../../base/budget.js";
import { runNow, type Task } from "../../../base/task.js";
import { Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { KIND_NAMES, ROLE_NAMES, hasSymbol } from "../../../formula/notation.js";
import { showRational } from "../../../formula/rational.js";

/**
 * Writes the lines of a certificate that declare formulas and symbols, each when it is first used and after its
 * arguments. Later lines name a formula by its number: false is 0, true is 1, and the declared ones count from 2. Thus
 * `~p` takes `["symbol","p","predicate",0]`, `["atom",0]` and `["implies",2,0]`, and gets the number 3.
 */
export class FormulaDeclarations {
  readonly lines: string[] = [];
  private readonly numbers: Int32Array;
  private readonly symbolNumbers = new Map<number, number>();
  private count = 2;

  constructor(
    private readonly formulas: Formulas,
    private readonly budget = new Budget(),
  ) {
    this.numbers = new Int32Array(formulas.count).fill(-1);
    this.numbers.set([0, TRUE]);
  }

  has(formula: Formula): boolean {
    return this.numbers[formula] >= 0;
  }

  numberOf(formula: Formula): number {
    if (!this.has(formula)) runNow(this.declareAll(formula, this.budget));
    return this.numbers[formula];
  }

  /** Declares a formula and all that is in it. */
  *declareAll(root: Formula, budget: Budget): Task<void> {
    const { formulas, numbers } = this;
    for (const stack = [root]; stack.length > 0;) {
      if (budget.due(16)) yield;
      const node = stack[stack.length - 1];
      const height = stack.length;
      if (numbers[node] < 0) for (const arg of formulas.args(node)) if (numbers[arg] < 0) stack.push(arg);
      if (stack.length > height) continue;
      stack.pop();
      if (numbers[node] < 0) this.declare(node);
    }
  }

  private declare(node: Formula): void {
    const { formulas, numbers } = this;
    const kind = formulas.kind(node);
    const parts: (string | number)[] = formulas.args(node).map((arg) => numbers[arg]);
    if (kind === Kind.Constant) parts.push(`"${showRational(formulas.value(node))}"`);
    if (hasSymbol(kind)) parts.unshift(this.symbolNumber(formulas.label(node)));
    numbers[node] = this.count++;
    this.lines.push(`["${KIND_NAMES[kind]}",${parts.join()}]\n`);
  }

  private symbolNumber(symbol: number): number {
    const { symbols } = this.formulas;
    if (!this.symbolNumbers.has(symbol)) {
      this.symbolNumbers.set(symbol, this.symbolNumbers.size);
      this.lines.push(
        `${JSON.stringify(["symbol", symbols.name(symbol), ROLE_NAMES[symbols.role(symbol)], symbols.arity(symbol)])}\n`,
      );
    }
    return this.symbolNumbers.get(symbol) as number;
  }
}
