import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Query } from "../query.js";

const WORK_PER_STEP = 48;

/** Finds the value of one query. `yield part` stands for a recursive call, so depth costs no native stack. */
export type Steps<Value> = Generator<Query, Value, Value>;

/** Goes through queries depth first. A query's value is kept for as long as its free variables keep theirs. */
export abstract class QueryWalk<Value> {
  protected readonly bindings = new Map<SymbolId, Value | undefined>();
  private readonly known = new Map<Query, { value: Value; under: (Value | undefined)[] }>();

  constructor(protected readonly budget: Budget) {}

  /** `outerDepth` is that of the deepest stretch which the caller has in use. */
  *valueOf(root: Query, outerDepth = 0): Task<Value> {
    const { bindings, known } = this;
    const stack = [{ query: root, steps: this.steps(root, outerDepth + 1) }];
    let value = undefined as Value;
    while (stack.length > 0) {
      if (this.budget.due(WORK_PER_STEP)) yield;
      const { query, steps } = stack[stack.length - 1];
      const step = steps.next(value);
      if (step.done) {
        stack.pop();
        value = step.value;
        if (query.free) known.set(query, { value, under: query.free.map((variable) => bindings.get(variable)) });
        continue;
      }
      const part = step.value;
      const last = known.get(part);
      if (last && part.free?.every((variable, at) => bindings.get(variable) === last.under[at])) value = last.value;
      else stack.push({ query: part, steps: this.steps(part, outerDepth + stack.length + 1) });
    }
    return value;
  }

  /** `depth` is greater than that of any query around this one. */
  protected abstract steps(query: Query, depth: number): Steps<Value>;

  protected *argumentsOf({ args }: Query): Generator<Query, Value[], Value> {
    const values: Value[] = [];
    for (const arg of args) values.push(yield arg);
    return values;
  }

  /** The value of a quantifier's body for one individual. */
  protected *bodyAt({ label, args }: Query, individual: Value): Steps<Value> {
    const outer = this.bindings.get(label);
    this.bindings.set(label, individual);
    const value = yield args[0];
    this.bindings.set(label, outer);
    return value;
  }
}
