import type { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { isQuantifier, unexpectedKind } from "../../../formula/connectives.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import { conclusionOf, premiseLabel } from "../../../formula/problem.js";
import { showRational, type Rational } from "../../../formula/rational.js";
import type { Evaluation, Model } from "../../../kernel/model.js";
import type { GoedelProblem } from "../problem.js";
import { queriesOf, type Query } from "./query.js";
import {
  ModelFault,
  checkEquality,
  readStructure,
  tupleKey,
  type Structure,
  type SymbolInterpretation,
} from "./structure.js";
import { binaryRank, unaryRank } from "./truth-functions.js";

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
  const evaluator = new QueryEvaluator(problem.formulas, structure);
  const [goal, ...premises] = yield* queriesOf(problem.formulas, [conclusionOf(problem), ...problem.premises], budget);
  for (const [position, premise] of premises.entries()) {
    const rank = yield* evaluator.rankOf(premise, budget);
    if (rank === chain.length - 1) continue;
    return { fault: `premise ${premiseLabel(problem, position)} has the value ${showRational(chain[rank])}, not 1` };
  }
  const rank = yield* evaluator.rankOf(goal, budget);
  return rank === chain.length - 1 ? { fault: "the goal has the value 1" } : { goalValue: showRational(chain[rank]) };
}

/**
 * The values of closed formulas in a model that has passed `evaluateFirstOrder`. Quantifiers can make one formula
 * very costly, so the list ends early once `maxSteps` steps of evaluation are spent.
 */
export function* valuesInStructure(
  problem: GoedelProblem,
  model: Model,
  nodes: readonly Formula[],
  maxSteps: number,
  budget: Budget,
): Task<Rational[]> {
  const structure = yield* readStructure(problem, model, budget);
  const evaluator = new QueryEvaluator(problem.formulas, structure, maxSteps);
  const values: Rational[] = [];
  for (const query of yield* queriesOf(problem.formulas, nodes, budget)) {
    const rank = yield* evaluator.rankOf(query, budget);
    if (rank === OUT_OF_STEPS) break;
    values.push(structure.chain[rank]);
  }
  return values;
}

/** In place of a rank. The evaluator cannot be used after it has returned this. */
const OUT_OF_STEPS = -1;
/** At most this many values of quantified subformulas are cached, over all subformulas together. */
const MAX_CACHED = 1 << 21;
const STEPS_PER_TURN = 512;

/** A query that is being evaluated. Its first `done` arguments, or instances of a quantifier, have given `result`. */
interface QueryFrame {
  query: Query;
  done: number;
  result: number;
  /** For a quantifier: its variable's element and the assignment outside it, which it restores when it ends. */
  outerElement: number;
  outerAssignment: number;
}

/**
 * Evaluates queries in a finite structure, depth first on an explicit stack. A term's value is an element, and a
 * formula's is a rank.
 */
class QueryEvaluator {
  private readonly top: number;
  /** By a variable's symbol: the element that it stands for now. */
  private readonly elements: Int32Array;
  private readonly stack: QueryFrame[] = [];
  /**
   * A serial number for the present contents of `elements`. A value that was found under the same number still holds.
   */
  private assignment = 0;
  private assignments = 0;
  private knownCount = 0;

  constructor(
    private readonly formulas: Formulas,
    private readonly structure: Structure,
    private stepsLeft = Infinity,
  ) {
    this.top = structure.chain.length - 1;
    this.elements = new Int32Array(formulas.symbols.count);
  }

  *rankOf(query: Query, budget: Budget): Task<number> {
    this.open(query);
    while (this.stack.length > 0) {
      if (this.stepsLeft <= 0) return OUT_OF_STEPS;
      let steps = 0;
      for (; steps < STEPS_PER_TURN && this.stack.length > 0; steps++) this.step();
      this.stepsLeft -= steps;
      if (budget.due(4 * steps)) yield;
    }
    if (globalThis.CHECKS_INVARIANTS)
      invariant(this.assignment === 0, "each quantifier restores the assignment that it found");
    return query.value;
  }

  /**
   * Starts to evaluate a query. True if its `value` is known already. Otherwise it will be when the frame that this
   * pushes is closed.
   */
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
  private take(frame: QueryFrame, value: number): boolean {
    const { top } = this;
    const { result: left, done } = frame;
    const { kind } = frame.query;
    switch (kind) {
      case Kind.And:
      case Kind.Forall:
        return (frame.result = binaryRank(Kind.And, left, value, top)) === 0;
      case Kind.Or:
      case Kind.Exists:
        return (frame.result = binaryRank(Kind.Or, left, value, top)) === top;
      case Kind.Implies:
        // A false antecedent makes the implication true at once.
        if (done === 1) frame.result = value === 0 ? top : value;
        else frame.result = binaryRank(kind, left, value, top);
        return value === 0;
      case Kind.Less:
      case Kind.AtMost:
        frame.result = done === 1 ? value : binaryRank(kind, left, value, top);
        return false;
      case Kind.Delta:
      case Kind.Inv:
        frame.result = unaryRank(kind, value, top);
        return true;
      case Kind.Atom:
      case Kind.Function:
        return false;
      default:
        throw unexpectedKind(kind);
    }
  }

  private close({ query, result, outerElement, outerAssignment }: QueryFrame): void {
    this.stack.pop();
    query.assignment = this.assignment = outerAssignment;
    query.value = result;
    if (query.kind === Kind.Constant) {
      query.value = this.structure.rankOf(this.formulas.value(query.label));
    } else if (query.kind === Kind.Atom || query.kind === Kind.Function) {
      // Terms bind nothing, so all the arguments still hold their values.
      query.value = (this.structure.tables.get(query.label) as SymbolInterpretation).get(
        query.args.map((term) => term.value),
      );
    } else if (isQuantifier(query.kind)) {
      this.elements[query.label] = outerElement;
      if (query.free?.length && this.knownCount++ < MAX_CACHED)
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
