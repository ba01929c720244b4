import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind } from "../../../formula/formulas.js";
import { featuresOf, occurring } from "../../../formula/problem.js";
import { compare } from "../../../formula/rational.js";
import { Role } from "../../../formula/symbols.js";
import { ClauseCountEstimates } from "./estimates.js";
import { EQUAL, OperatorForm, Sort, type ClauseLiteral, type ClauseTerm } from "./terms.js";
import type { Translation } from "./translation.js";

/** The source of the goal's clauses. Those of a premise have its position. */
export const GOAL = -1;
/** The source of the clauses that keep distinct objects apart. */
export const DISTINCTNESS = -2;

/** One step towards a clause: `literal` was replaced by the clause number `choice` among those that it unfolds into. */
export interface UnfoldingStep {
  readonly literal: ClauseLiteral;
  readonly choice: number;
  /** The term put for the universal variable, if the step has one. */
  readonly any?: ClauseTerm;
  readonly before?: UnfoldingStep;
}

/** A disjunction of literals `s < t`, with the steps by which it follows from the problem. */
export interface OrderClause {
  readonly literals: ClauseLiteral[];
  /** The position of a premise, `GOAL` or `DISTINCTNESS`. */
  readonly source: number;
  /** The threshold at which a premise or the goal is stated. The definition of a name needs neither, and has none. */
  readonly statedAt?: ClauseTerm;
  /** The last step. */
  readonly steps?: UnfoldingStep;
}

interface PartialClause extends OrderClause {
  /** Literals on compound formulas, still to be unfolded or named. */
  readonly pending: ClauseLiteral[];
  /** With levels: the literal `v < B` of an implication's consequent, or of a conjunct or an instance of that. */
  readonly consequent?: ClauseLiteral;
}

/** Past these sizes, copying costs more than a name. */
const MAX_COPIED_LITERALS = 8;
const MAX_UNNAMED_LITERALS = 48;
const MAX_INSTANCE_DEPTH = 10;
export const DEFAULT_SLACK = 8;

/**
 * The order clauses of the goal and the given premises: satisfiable exactly when these have a countermodel in the
 * translation's reading. A formula is named where multiplying it out would add more than `slack` clauses.
 * `needless` collects the clauses that were left out as true, each as far as it was unfolded.
 */
export function* clausify(
  translation: Translation,
  premises: Iterable<number>,
  budget: Budget,
  slack = DEFAULT_SLACK,
  needless?: OrderClause[],
): Task<OrderClause[]> {
  return yield* new Clausifier(translation, slack, false, needless).run(premises, budget);
}

/**
 * The clauses of the whole problem over a few levels, less those that evidently follow from the others. There are then
 * about as many for each level as in classical logic. A saturation of them cannot be certified.
 */
export function* leanClauses(translation: Translation, budget: Budget): Task<OrderClause[]> {
  return yield* new Clausifier(translation, DEFAULT_SLACK, true).run(translation.problem.premises.keys(), budget);
}

/** The problem's distinct objects and numbers. */
export function objectsOf(translation: Translation): ClauseTerm[] {
  const { problem, terms } = translation;
  const { formulas } = problem;
  if (!(featuresOf(problem) & Feature.DistinctObjects)) return [];
  const objects: ClauseTerm[] = [];
  occurring(problem).forEach((occurs, node) => {
    const symbol = formulas.label(node);
    const isObject = occurs && formulas.kind(node) === Kind.Function && formulas.symbols.role(symbol) === Role.Distinct;
    if (isObject) objects.push(terms.apply(translation.symbol(symbol), []));
  });
  return objects;
}

/** `a = b` fails everywhere, for each two distinct objects among `objects`. */
export function distinctnessClauses(translation: Translation, objects: ClauseTerm[]): OrderClause[] {
  const { terms, dense, reading } = translation;
  const lowest = reading.crisp ? terms.root : dense ? terms.variable(0, Sort.Threshold) : translation.level(1);
  return objects.flatMap((left, i) =>
    objects.slice(0, i).map((right) => ({
      literals: [terms.less(terms.apply(EQUAL, [left, right]), lowest)],
      source: DISTINCTNESS,
    })),
  );
}

/**
 * Unfolds literals on compound formulas until only atoms are left. Where that would multiply clauses, the literal stays
 * as a name and gets clauses of its own: its definition.
 */
class Clausifier {
  readonly clauses: OrderClause[] = [];
  private readonly estimates: ClauseCountEstimates;
  private readonly open: PartialClause[] = [];
  private readonly defined = new Set<ClauseLiteral>();
  /** A literal always gets the same variable, so that its copies share their Skolem functions. */
  private readonly variables = new Map<ClauseLiteral, ClauseTerm>();
  private nextVariable = 1 << 12;

  constructor(
    private readonly translation: Translation,
    private readonly slack: number,
    private readonly isLean: boolean,
    private readonly needless?: OrderClause[],
  ) {
    this.estimates = new ClauseCountEstimates(
      translation.problem,
      translation.dense || isLean ? 1 : translation.reading.values - 1,
    );
  }

  *run(premises: Iterable<number>, budget: Budget): Task<OrderClause[]> {
    const { translation } = this;
    const { terms } = translation;
    yield* this.add(translation.goal(), GOAL, terms.root, budget);
    for (const premise of premises) {
      const threshold = translation.rooted ? terms.root : terms.variable(0, Sort.Threshold);
      yield* this.add(translation.premise(premise, threshold), premise, threshold, budget);
    }
    return this.clauses;
  }

  private *add(literal: ClauseLiteral, source: number, statedAt: ClauseTerm, budget: Budget): Task<void> {
    this.extend({ literals: [], pending: [], source, statedAt }, [literal], undefined);
    for (let clause = this.open.pop(); clause; clause = this.open.pop()) {
      const work = 40 * (1 + clause.literals.length + clause.pending.length);
      this.chooseNames(clause);
      const next = clause.pending.pop();
      if (next === undefined) this.clauses.push(clause);
      else this.unfold(clause, next);
      if (budget.due(work)) yield;
    }
  }

  private unfold(clause: PartialClause, literal: ClauseLiteral): void {
    let any: ClauseTerm | undefined;
    const cases = this.translation.unfold(literal, (sort) => (any = this.variableFor(clause, literal, sort)));
    const kind = this.isLean ? this.connectiveIn(literal) : undefined;
    const isConsequent = literal === clause.consequent;
    for (let choice = cases.length - 1; choice >= 0; choice--) {
      let added = cases[choice];
      let { consequent } = clause;
      if (kind === "negation") {
        // A negation holds, or fails, exactly if it does at the lowest level.
        if (choice > 0) continue;
        added = added.slice(0, 1);
      } else if (kind === "implication") {
        // `A -> (B -> C)` is `A & B -> C`: the clauses with B and C at a lower level than A follow from the others.
        const { terms } = this.translation;
        if (isConsequent && terms.arg(added[0], 0) !== terms.arg(added[0], 1)) continue;
        consequent = added[2];
      } else if (kind === "conjunction" && isConsequent) consequent = added[0];
      this.extend({ ...clause, consequent }, added, { literal, choice, any, before: clause.steps });
    }
  }

  /** Tells a negation with either sign, and an implication, a conjunction or a `forall` that holds. */
  private connectiveIn(literal: ClauseLiteral): "negation" | "implication" | "conjunction" | undefined {
    const { terms, problem } = this.translation;
    const atom = this.translation.compoundIn(literal) as ClauseTerm;
    const { form, source } = terms.operators[terms.head(atom)];
    if (form === OperatorForm.Breach) return undefined;
    const kind = problem.formulas.kind(source);
    if (kind === Kind.Implies && problem.formulas.arg(source, 1) === FALSE) return "negation";
    if (atom !== terms.arg(literal, 1)) return undefined;
    return kind === Kind.Implies
      ? "implication"
      : kind === Kind.And || kind === Kind.Forall
        ? "conjunction"
        : undefined;
  }

  /** Queues the clause with more literals. False literals are left out, and a true one makes the clause needless. */
  private extend(clause: PartialClause, added: ClauseLiteral[], steps: UnfoldingStep | undefined): void {
    const literals = new Set(clause.literals);
    const pending = new Set(clause.pending);
    for (const literal of added) {
      const truth = this.truthOf(literal);
      if (truth) return void this.needless?.push({ ...clause, steps });
      if (truth === undefined) (this.translation.compoundIn(literal) === undefined ? literals : pending).add(literal);
    }
    const { source, statedAt, consequent } = clause;
    this.open.push({ literals: [...literals], pending: [...pending], source, statedAt, steps, consequent });
  }

  /** The literal's truth, if its form alone decides it. */
  private truthOf(literal: ClauseLiteral): boolean | undefined {
    const { terms, rooted } = this.translation;
    const [low, high] = terms.args(literal);
    if (low === high || (rooted && low === terms.root && terms.sort(high) === Sort.Threshold)) return false;
    const [lowValue, highValue] = [terms.operatorOf(low)?.value, terms.operatorOf(high)?.value];
    if (lowValue && highValue) return compare(lowValue, highValue) < 0;
    if (lowValue?.denominator === 1n) return lowValue.numerator === 0n;
    return highValue?.denominator === 1n ? highValue.numerator === 1n : undefined;
  }

  /**
   * The variable to put for the universal quantifier, over individuals or thresholds, that unfolding the literal
   * brings.
   */
  private variableFor(clause: PartialClause, literal: ClauseLiteral, sort: Sort): ClauseTerm {
    const { terms, problem } = this.translation;
    const low = terms.arg(literal, 0);
    // `A -> (B -> C)` is `A & B -> C`: under nothing but antecedents, an implication needs no threshold of its own.
    if (sort === Sort.Threshold && terms.isVariable(low)) {
      const isAntecedent = (other: ClauseLiteral): boolean => {
        const [side, threshold] = terms.args(other);
        return threshold === low ? !terms.variablesOf(side).includes(low) : !terms.variablesOf(other).includes(low);
      };
      const atom = terms.arg(literal, 1);
      const { source } = terms.operators[terms.head(atom)];
      const { formulas } = problem;
      const isGraded =
        formulas.kind(source) === Kind.Implies && formulas.kind(formulas.arg(source, 1)) !== Kind.Constant;
      const isFree = isGraded && !terms.variablesOf(atom).includes(low);
      if (isFree && clause.literals.every(isAntecedent) && clause.pending.every(isAntecedent)) return low;
    }
    let variable = this.variables.get(literal);
    if (variable === undefined) this.variables.set(literal, (variable = terms.variable(this.nextVariable++, sort)));
    return variable;
  }

  private estimate(literal: ClauseLiteral): number {
    const { terms } = this.translation;
    const atom = this.translation.compoundIn(literal) as ClauseTerm;
    const { form, source } = terms.operators[terms.head(atom)];
    const { holding, failing, breached } = this.estimates;
    return (form === OperatorForm.Breach ? breached : atom === terms.arg(literal, 1) ? holding : failing)[source];
  }

  /** Moves the literals that are to stay as names from `pending` to `literals`, and defines them. */
  private chooseNames(clause: PartialClause): void {
    const { terms } = this.translation;
    const { literals, pending, source } = clause;
    const width = literals.length + pending.length;
    const counts = pending.map((literal) => this.estimate(literal));
    let product = counts.reduce((largest, count) => Math.max(largest, count), 1);
    let sum = product;
    const largest = counts.indexOf(product);
    pending.splice(0).forEach((literal, i) => {
      const atom = this.translation.compoundIn(literal) as ClauseTerm;
      const count = counts[i];
      const isShared = this.estimates.isLargeAndShared(terms.operators[terms.head(atom)].source);
      const isGeneral = isShared || terms.depth(literal) > MAX_INSTANCE_DEPTH;
      const multiplies = i !== largest && count > 1 && product * count > sum + count + this.slack;
      const isCopied = width > MAX_UNNAMED_LITERALS || (width > MAX_COPIED_LITERALS && count > 2);
      if (isGeneral || multiplies || isCopied) {
        literals.push(literal);
        this.define(isGeneral ? this.mostGeneral(literal, atom) : literal, source);
        return;
      }
      pending.push(literal);
      if (i !== largest && count > 1) [product, sum] = [product * count, sum + count];
    });
  }

  /** The literal with variables for all arguments, whose definition serves every instance. */
  private mostGeneral(literal: ClauseLiteral, atom: ClauseTerm): ClauseLiteral {
    const { terms, dense } = this.translation;
    const general = (term: ClauseTerm, index: number): ClauseTerm => {
      const sort = terms.sort(term);
      return sort === Sort.Threshold && (!dense || term === terms.root) ? term : terms.variable(index, sort);
    };
    const args = terms.args(atom).map((arg, i) => general(arg, i + 1));
    const [low, high] = terms
      .args(literal)
      .map((side) => (side === atom ? terms.apply(terms.head(atom), args) : general(side, 0)));
    return terms.less(low, high);
  }

  /** Adds the clauses that say: if the literal is true, then so is what it unfolds into. */
  private define(literal: ClauseLiteral, source: number): void {
    if (this.defined.has(literal)) return;
    this.defined.add(literal);
    this.unfold({ literals: [this.translation.terms.converse(literal)], pending: [], source }, literal);
  }
}
