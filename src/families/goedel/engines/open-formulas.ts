import type { Budget } from "../../../base/budget.js";
import { isQuantifier } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas, type Term } from "../../../formula/formulas.js";
import type { SymbolId } from "../../../formula/symbols.js";

/** Under n nested quantifiers, the lists of free variables hold about n²/2 entries in all. This bounds that total. */
const MAX_LISTED_VARIABLES = 1 << 23;
const MAX_FREE_VARIABLES = 2000;
const CLOSED: readonly SymbolId[] = [];

/** The problem has more variables in scope at once than an engine that enumerates their values can use. */
export class TooManyVariables extends Error {
  constructor() {
    super("too many variables are in scope at once");
  }
}

export interface QuantifierPrefix {
  /** Outermost first, each once, without those that the body does not use. */
  variables: SymbolId[];
  body: Formula;
}

/** Free variables and substitution in a growing store of formulas. */
export class OpenFormulas {
  private readonly lists: (readonly SymbolId[])[] = [];
  private listed = 0;

  constructor(
    readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {}

  /** The free variables of a formula or term. Throws `TooManyVariables`. */
  free(node: Formula): readonly SymbolId[] {
    while (this.lists.length <= node) this.lists.push(this.listOf(this.lists.length));
    return this.lists[node];
  }

  /** The run of quantifiers of one kind that starts at `node`. */
  prefix(node: Formula): QuantifierPrefix {
    const { formulas } = this;
    const bound = new Set<SymbolId>();
    let body = node;
    for (; formulas.kind(body) === formulas.kind(node); body = formulas.arg(body, 0)) bound.add(formulas.label(body));
    const used = new Set(this.free(body));
    return { variables: [...bound].filter((variable) => used.has(variable)), body };
  }

  /** Replaces free variables by terms. No quantifier on the way may bind a variable of those terms. */
  substitute(root: Formula, variables: readonly SymbolId[], terms: readonly Term[]): Formula {
    const { formulas } = this;
    const done = new Map<Formula, Formula>();
    const isReplaced = (variable: SymbolId): boolean => variables.includes(variable);
    const resultOf = (node: Formula): Formula | undefined => (this.free(node).some(isReplaced) ? done.get(node) : node);
    const stack = [root];
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      const kind = formulas.kind(node);
      const label = formulas.label(node);
      this.budget.poll(4);
      if (resultOf(node) !== undefined) {
        stack.pop();
      } else if (kind === Kind.Variable) {
        done.set(node, terms[variables.indexOf(label)]);
      } else if (isQuantifier(kind) && isReplaced(label)) {
        // Each such call has one variable fewer, which bounds the depth.
        const others = variables.indexOf(label);
        done.set(node, this.substitute(node, variables.toSpliced(others, 1), terms.toSpliced(others, 1)));
      } else {
        const args = formulas.args(node);
        const height = stack.length;
        for (let i = 0; i < args.length; i++) {
          const result = resultOf(args[i]);
          if (result === undefined) stack.push(args[i]);
          else args[i] = result;
        }
        if (stack.length === height) done.set(node, formulas.make(kind, label, args));
      }
    }
    return resultOf(root) as Formula;
  }

  private listOf(node: Formula): readonly SymbolId[] {
    const { formulas } = this;
    const kind = formulas.kind(node);
    const label = formulas.label(node);
    if (kind === Kind.Variable) return [label];
    let union = CLOSED;
    for (let i = 0; i < formulas.arity(node); i++) {
      const list = this.lists[formulas.arg(node, i)];
      if (list === CLOSED || list === union) continue;
      this.budget.poll(list.length * union.length);
      if (union === CLOSED) union = list;
      else if (list.some((variable) => !union.includes(variable))) union = [...new Set([...union, ...list])];
      if (union.length > MAX_FREE_VARIABLES) throw new TooManyVariables();
    }
    if (union.length > 16 && (this.listed += union.length) > MAX_LISTED_VARIABLES) throw new TooManyVariables();
    if (!isQuantifier(kind) || !union.includes(label)) return union;
    return union.length === 1 ? CLOSED : union.filter((variable) => variable !== label);
  }
}
