import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Kind, type Formulas } from "../../../formula/formulas.js";
import { conclusionOf, premiseLabel } from "../../../formula/problem.js";
import { showRational } from "../../../formula/rational.js";
import type { Evaluation, Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { isQuantifier, queriesOf, type Query } from "./query.js";
import { ModelFault, checkEquality, readStructure, tupleKey, type Structure, type Table } from "./structure.js";

/** Evaluates a problem exactly in a model over a finite domain. The model is not trusted, not even its shape. */
export function* evaluateFirstOrder(problem: GoedelProblem, model: Model, budget: Budget): Task<Evaluation> {
  if (typeof model !== "object" || model === null) return { fault: "the model must be an object" };
  let structure: Structure;
  try {
    structure = yield* readStructure(problem, model, budget);
    yield* checkEquality(problem, structure, budget);
  } catch (error) {
    if (error instanceof ModelFault) return { fault: error.message };
    throw error;
  }
  const { chain } = structure;
  const evaluator = new Evaluator(problem.formulas, structure);
  const [goal, ...premises] = yield* queriesOf(problem.formulas, [conclusionOf(problem), ...problem.premises], budget);
  for (const [position, premise] of premises.entries()) {
    const rank = yield* evaluator.rankOf(premise, budget);
    if (rank === chain.length - 1) continue;
    return { fault: `premise ${premiseLabel(problem, position)} has the value ${showRational(chain[rank])}, not 1` };
  }
  const rank = yield* evaluator.rankOf(goal, budget);
  return rank === chain.length - 1 ? { fault: "the goal has the value 1" } : { goalValue: showRational(chain[rank]) };
}

/** Values of quantified subformulas that are kept, in all. */
const MAX_KNOWN = 1 << 21;
const STEPS_PER_TURN = 512;

/** A query whose first `done` arguments, or instances, have given `result`. */
interface Frame {
  query: Query;
  done: number;
  result: number;
  /** What a quantifier restores when it ends. */
  outerElement: number;
  outerAssignment: number;
}

/** Depth-first evaluation on an explicit stack. A term's value is an element, and a formula's is a rank. */
class Evaluator {
  private readonly top: number;
  private readonly elements: Int32Array;
  private readonly stack: Frame[] = [];
  /** Names the present contents of `elements`. */
  private assignment = 0;
  private assignments = 0;
  private knownCount = 0;

  constructor(
    private readonly formulas: Formulas,
    private readonly structure: Structure,
  ) {
    this.top = structure.chain.length - 1;
    this.elements = new Int32Array(formulas.symbols.count);
  }

  *rankOf(query: Query, budget: Budget): Task<number> {
    this.open(query);
    while (this.stack.length > 0) {
      let steps = 0;
      for (; steps < STEPS_PER_TURN && this.stack.length > 0; steps++) this.step();
      if (budget.due(4 * steps)) yield;
    }
    return query.value;
  }

  /** True if the query's `value` is good now; otherwise it will be when the frame that this pushes is popped. */
  private open(query: Query): boolean {
    if (query.assignment === this.assignment || (query.assignment >= 0 && query.free?.length === 0)) return true;
    const known = query.kind === Kind.Variable ? this.elements[query.label] : query.known?.get(this.keyOf(query));
    if (known !== undefined) {
      query.value = known;
      query.assignment = this.assignment;
      return true;
    }
    const outerElement = isQuantifier(query.kind) ? this.elements[query.label] : 0;
    const result = query.kind === Kind.And || query.kind === Kind.Forall ? this.top : 0;
    this.stack.push({ query, done: 0, result, outerElement, outerAssignment: this.assignment });
    return false;
  }

  private step(): void {
    const frame = this.stack[this.stack.length - 1];
    const { query } = frame;
    const binds = isQuantifier(query.kind);
    const count = binds ? this.structure.size : query.args.length;
    const isSettled = frame.done > 0 && this.take(frame, query.args[binds ? 0 : frame.done - 1].value);
    if (isSettled || frame.done === count) {
      this.close(frame);
    } else if (binds) {
      this.elements[query.label] = frame.done++;
      this.assignment = ++this.assignments;
      this.open(query.args[0]);
    } else {
      this.open(query.args[frame.done++]);
    }
  }

  /** Takes in the value of the latest argument or instance. True if the rest cannot change the result. */
  private take(frame: Frame, value: number): boolean {
    const { top } = this;
    const { result: left, done } = frame;
    switch (frame.query.kind) {
      case Kind.And:
      case Kind.Forall:
        return (frame.result = Math.min(left, value)) === 0;
      case Kind.Or:
      case Kind.Exists:
        return (frame.result = Math.max(left, value)) === top;
      case Kind.Implies:
        if (done === 1) frame.result = value === 0 ? top : value;
        else frame.result = left <= value ? top : value;
        return value === 0;
      case Kind.Less:
        frame.result = done === 1 ? value : left < value ? top : 0;
        return false;
      case Kind.AtMost:
        frame.result = done === 1 ? value : left <= value ? top : 0;
        return false;
      case Kind.Delta:
        frame.result = value === top ? top : 0;
        return true;
      case Kind.Inv:
        frame.result = top - value;
        return true;
      default:
        return false;
    }
  }

  private close({ query, result, outerElement, outerAssignment }: Frame): void {
    this.stack.pop();
    query.assignment = this.assignment = outerAssignment;
    query.value = result;
    if (query.kind === Kind.Constant) {
      query.value = this.structure.rankOf(this.formulas.value(query.label));
    } else if (query.kind === Kind.Atom || query.kind === Kind.Function) {
      // Terms bind nothing, so all the arguments still hold their values.
      query.value = (this.structure.tables.get(query.label) as Table).get(query.args.map((term) => term.value));
    } else if (isQuantifier(query.kind)) {
      this.elements[query.label] = outerElement;
      if (query.free?.length && this.knownCount++ < MAX_KNOWN)
        (query.known ??= new Map()).set(this.keyOf(query), result);
    }
  }

  private keyOf({ free = [] }: Query): number | string {
    return tupleKey(
      free.map((variable) => this.elements[variable]),
      this.structure.size,
    );
  }
}
