import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { invariant } from "../../../base/invariant.js";
import { Feature, Polarity, polarityOfArgument, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { printFormula } from "../../../syntax/print.js";
import type { GoedelProblem } from "../problem.js";
import { logicOptions, answerLegend } from "./header.js";
import { levelsOf, problemPolarities, type LevelChain, type ProblemPolarities } from "./levels.js";
import { memberFinder } from "./problem-parts.js";
import { refuseFeatures } from "./refusal.js";

/** Subformulas times levels. Beyond this no SAT solver would load the file. */
const MAX_VARIABLES = 20_000_000;
const MAX_LITERALS = 200_000_000;
/** The variable that is always true. */
const TRUTH = 1;

/**
 * A CNF that is satisfiable iff the problem has a countermodel. The header needs the number of clauses, so they are
 * generated twice and never stored.
 */
export function* dimacsLines(problem: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(problem, Feature.NotGround, "dimacs");
  const encoding = new LevelEncoding(problem);
  let [count, literals] = [0, 0];
  for (const clause of encoding.clauses()) {
    count++;
    if ((literals += clause.length) > MAX_LITERALS) throw tooLarge(`${MAX_LITERALS} literals`);
    budget.poll(clause.length);
  }
  yield `c Exported with ${logicOptions(problem)}: ${answerLegend(problem)}`;
  yield `c An atom's value is a level from 0 to ${encoding.top}: the number of its variables that are true.`;
  for (const atom of encoding.nodes.filter((node) => problem.formulas.kind(node) === Kind.Atom)) {
    yield `c ${encoding.reaches(atom, 1)}-${encoding.reaches(atom, encoding.top)} ${printFormula(problem.formulas, atom, "native", 200)}`;
  }
  yield `p cnf ${encoding.variables} ${count}`;
  for (const clause of encoding.clauses()) yield [...clause, 0].join(" ");
}

function tooLarge(size: string): InputFault {
  return new InputFault(
    "Inappropriate",
    `--to dimacs would polarity more than ${size}: use --to smtlib, whose size is linear`,
  );
}

/**
 * Encodes truth values in unary. The values are the levels 0 … top, and each subformula has a literal for each level
 * k ≥ 1: its value is at least k. With top = 2, an atom has two variables: neither is true for the value
 * 0, the first for 1/2, and both for 1. Only the half of a definition that the subformula's polarity needs is written.
 */
class LevelEncoding {
  readonly top: number;
  variables = TRUTH;
  /** The subformulas that have variables of their own. */
  readonly nodes: Formula[] = [];
  private readonly formulas: Formulas;
  private readonly polarities: ProblemPolarities;
  private readonly levels: LevelChain;
  private readonly members = new Map<Formula, Formula[]>();
  /** The literal for level k is `first + stride × (k − 1)`. A two-valued formula has one literal, and the stride 0. */
  private readonly firstLiterals: Int32Array;
  private readonly strides: Uint8Array;

  constructor(problem: GoedelProblem) {
    const formulas = (this.formulas = problem.formulas);
    const { assumptions, conclusion, occurrences } = (this.polarities = problemPolarities(problem));
    this.levels = levelsOf(problem, this.polarities);
    this.top = this.levels.top;
    this.firstLiterals = new Int32Array(occurrences.length);
    this.strides = new Uint8Array(occurrences.length);
    this.firstLiterals[TRUE] = TRUTH;
    this.firstLiterals[FALSE] = -TRUTH;

    const membersOf = memberFinder(problem);
    const isUsed = new Uint8Array(occurrences.length);
    for (const root of [...assumptions, conclusion]) isUsed[root] = 1;
    for (let node = occurrences.length - 1; node > TRUE; node--) {
      const kind = formulas.kind(node);
      if (!isUsed[node] || kind === Kind.Atom) continue;
      if (kind === Kind.And || kind === Kind.Or) this.members.set(node, membersOf(node));
      for (const part of this.members.get(node) ?? formulas.args(node)) isUsed[part] = 1;
    }
    for (let node = TRUE + 1; node < occurrences.length; node++) if (isUsed[node]) this.number(node);
  }

  reaches(node: Formula, level: number): number {
    return this.firstLiterals[node] + this.strides[node] * (level - 1);
  }

  /** Without the literals and clauses that `TRUTH` settles. */
  *clauses(): Iterable<number[]> {
    yield [TRUTH];
    for (const clause of this.rawClauses()) {
      if (globalThis.CHECKS_INVARIANTS) {
        invariant(
          clause.every((literal) => literal !== 0 && Math.abs(literal) <= this.variables),
          "each literal belongs to a subformula that has been numbered",
        );
      }
      if (clause.includes(TRUTH)) continue;
      const literals = clause.filter((literal) => literal !== -TRUTH);
      yield literals.length > 0 ? literals : [-TRUTH];
    }
  }

  /**
   * Gives a subformula its literals, once its arguments have theirs. Negation, `delta` and `inv` reuse their
   * argument's.
   */
  private number(node: Formula): void {
    const { formulas, firstLiterals, strides, top } = this;
    const kind = formulas.kind(node);
    const first = formulas.arg(node, 0);
    const allocateLevels = (isManyValued: boolean): void => {
      strides[node] = Number(isManyValued);
      firstLiterals[node] = this.variables + 1;
      this.allocate(node, isManyValued ? top : 1);
    };
    switch (kind) {
      case Kind.Constant:
      case Kind.Atom:
        return allocateLevels(true);
      case Kind.And:
      case Kind.Or:
        return allocateLevels((this.members.get(node) as Formula[]).some((member) => strides[member] === 1));
      case Kind.Implies:
        if (formulas.arg(node, 1) === FALSE) firstLiterals[node] = -this.reaches(first, 1);
        // If B is two-valued, so is `A -> B`, and level 1 decides it.
        else allocateLevels(strides[formulas.arg(node, 1)] === 1);
        return;
      case Kind.Delta:
        firstLiterals[node] = this.reaches(first, top);
        return;
      case Kind.Inv:
        firstLiterals[node] = -this.reaches(first, top);
        strides[node] = strides[first];
        return;
      case Kind.Less:
      case Kind.AtMost:
        // A comparison takes the variables of an implication, and is decided by the last of them.
        this.allocate(node, top);
        firstLiterals[node] = kind === Kind.Less ? -this.variables : this.variables;
        return;
      default:
        throw unexpectedKind(kind);
    }
  }

  private allocate(node: Formula, count: number): void {
    if (this.variables + count > MAX_VARIABLES) throw tooLarge(`${MAX_VARIABLES} variables`);
    this.variables += count;
    this.nodes.push(node);
  }

  private *rawClauses(): Iterable<number[]> {
    const { assumptions, conclusion } = this.polarities;
    for (const node of this.nodes) yield* this.definition(node);
    for (const assumption of new Set(assumptions)) {
      for (let level = this.strides[assumption] ? 1 : this.top; level <= this.top; level++)
        yield [this.reaches(assumption, level)];
    }
    yield [-this.reaches(conclusion, this.top)];
  }

  private *definition(node: Formula): Iterable<number[]> {
    const { formulas, top } = this;
    const kind = formulas.kind(node);
    const polarity = this.polarities.occurrences[node];
    const [a, b] = formulas.args(node);
    const first = this.firstLiterals[node];
    const levels = this.strides[node] === 1 ? top : 1;
    switch (kind) {
      case Kind.Constant: {
        const constantLevel = this.levels.levelOf(formulas.value(node));
        for (let level = 1; level <= top; level++)
          yield [(level <= constantLevel ? 1 : -1) * this.reaches(node, level)];
        return;
      }
      case Kind.Atom:
        for (let level = 2; level <= top; level++) yield [-this.reaches(node, level), this.reaches(node, level - 1)];
        return;
      case Kind.And:
      case Kind.Or:
        return yield* this.junction(node, levels, polarity);
      case Kind.Implies:
        return yield* this.implication(a, b, first, levels, polarity);
      case Kind.AtMost:
        return yield* this.implication(a, b, first - top + 1, top, polarity);
      case Kind.Less:
        // A < B is the negation of B <= A, which so has the opposite polarity, as A does.
        return yield* this.implication(b, a, -first - top + 1, top, polarityOfArgument(kind, 0, polarity));
      default:
        throw unexpectedKind(kind);
    }
  }

  /** A conjunction reaches a level iff each member does. With every literal negated, so does a disjunction. */
  private *junction(node: Formula, levels: number, polarity: Polarity): Iterable<number[]> {
    const [sign, needsEach, needsOne] =
      this.formulas.kind(node) === Kind.And
        ? [1, Polarity.Positive, Polarity.Negative]
        : [-1, Polarity.Negative, Polarity.Positive];
    for (let level = 1; level <= levels; level++) {
      const own = this.reaches(node, level);
      const parts = (this.members.get(node) as Formula[]).map((part) => sign * this.reaches(part, level));
      if (polarity & needsEach) for (const part of parts) yield [-sign * own, part];
      if (polarity & needsOne) yield [sign * own, ...parts.map((part) => -part)];
    }
  }

  /** `A -> B` reaches level k iff it reaches k − 1, and B reaches k if A does. Its variables start at `first`. */
  private *implication(a: Formula, b: Formula, first: number, levels: number, polarity: Polarity): Iterable<number[]> {
    for (let level = 1; level <= levels; level++) {
      const own = first + level - 1;
      const below = level > 1 ? own - 1 : TRUTH;
      if (polarity & Polarity.Positive)
        yield* [
          [-own, -this.reaches(a, level), this.reaches(b, level)],
          [-own, below],
        ];
      if (polarity & Polarity.Negative)
        yield* [
          [own, -this.reaches(b, level)],
          [own, this.reaches(a, level), -below],
        ];
    }
  }
}
