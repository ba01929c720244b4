import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { Feature } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { printFormula } from "../../../syntax/print.js";
import type { GoedelProblem } from "../problem.js";
import { Need, levelsOf, polaritiesOf, type Levels, type Polarities } from "./levels.js";
import { flattener, origin, refuseFeatures, verdicts } from "./problem-parts.js";

/** Subformulas times levels. Beyond this no SAT solver would load the file. */
const MAX_VARIABLES = 20_000_000;
const MAX_LITERALS = 200_000_000;
/** The variable that is always true. */
const TRUTH = 1;

export function* dimacsLines(problem: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(problem, Feature.NotGround, "dimacs");
  const encoding = new Thresholds(problem);
  let [count, literals] = [0, 0];
  for (const clause of encoding.clauses()) {
    count++;
    if ((literals += clause.length) > MAX_LITERALS) throw tooLarge(`${MAX_LITERALS} literals`);
    budget.poll(clause.length);
  }
  yield `c Exported with ${origin(problem)}: ${verdicts(problem)}`;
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
    `--to dimacs would need more than ${size}: use --to smtlib, whose size is linear`,
  );
}

/** A literal for each subformula and level k ≥ 1, which says that its value is at least k. */
class Thresholds {
  readonly top: number;
  variables = TRUTH;
  /** The subformulas that have variables of their own. */
  readonly nodes: Formula[] = [];
  private readonly formulas: Formulas;
  private readonly polarities: Polarities;
  private readonly levels: Levels;
  private readonly members = new Map<Formula, Formula[]>();
  /** The literal for level k is `firsts + strides × (k − 1)`. A two-valued formula has stride 0. */
  private readonly firsts: Int32Array;
  private readonly strides: Uint8Array;

  constructor(problem: GoedelProblem) {
    const formulas = (this.formulas = problem.formulas);
    const { assumptions, conclusion, needs } = (this.polarities = polaritiesOf(problem));
    this.levels = levelsOf(problem, this.polarities);
    this.top = this.levels.top;
    this.firsts = new Int32Array(needs.length);
    this.strides = new Uint8Array(needs.length);
    this.firsts[TRUE] = TRUTH;
    this.firsts[FALSE] = -TRUTH;

    const membersOf = flattener(problem);
    const isUsed = new Uint8Array(needs.length);
    for (const root of [...assumptions, conclusion]) isUsed[root] = 1;
    for (let node = needs.length - 1; node > TRUE; node--) {
      const kind = formulas.kind(node);
      if (!isUsed[node] || kind === Kind.Atom) continue;
      if (kind === Kind.And || kind === Kind.Or) this.members.set(node, membersOf(node));
      for (const part of this.members.get(node) ?? formulas.args(node)) isUsed[part] = 1;
    }
    for (let node = TRUE + 1; node < needs.length; node++) if (isUsed[node]) this.number(node);
  }

  reaches(node: Formula, level: number): number {
    return this.firsts[node] + this.strides[node] * (level - 1);
  }

  /** Without the literals and clauses that `TRUTH` settles. */
  *clauses(): Iterable<number[]> {
    yield [TRUTH];
    for (const clause of this.rawClauses()) {
      if (clause.includes(TRUTH)) continue;
      const literals = clause.filter((literal) => literal !== -TRUTH);
      yield literals.length > 0 ? literals : [-TRUTH];
    }
  }

  /** Negation, `delta` and `inv` only rename their argument's literals. */
  private number(node: Formula): void {
    const { formulas, firsts, strides, top } = this;
    const kind = formulas.kind(node);
    const first = formulas.arg(node, 0);
    if (kind === Kind.Implies && formulas.arg(node, 1) === FALSE) firsts[node] = -this.reaches(first, 1);
    else if (kind === Kind.Delta) firsts[node] = this.reaches(first, top);
    else if (kind === Kind.Inv) [firsts[node], strides[node]] = [-this.reaches(first, top), strides[first]];
    else if (kind === Kind.Less || kind === Kind.AtMost) {
      this.allocate(node, top);
      firsts[node] = kind === Kind.Less ? -this.variables : this.variables;
    } else {
      const parts = kind <= Kind.Atom ? undefined : (this.members.get(node) ?? [formulas.arg(node, 1)]);
      // If B is two-valued, so is `A -> B`, and level 1 decides it.
      strides[node] = Number(!parts || parts.some((part) => strides[part] === 1));
      firsts[node] = this.variables + 1;
      this.allocate(node, strides[node] === 1 ? top : 1);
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
    const { formulas } = this;
    const kind = formulas.kind(node);
    const need = this.polarities.needs[node];
    const [a, b] = kind >= Kind.Implies ? formulas.args(node) : [];
    if (kind === Kind.AtMost) return yield* this.implication(a, b, this.firsts[node] - this.top + 1, this.top, need);
    // A < B is the negation of B <= A.
    if (kind === Kind.Less)
      return yield* this.implication(
        b,
        a,
        -this.firsts[node] - this.top + 1,
        this.top,
        need === Need.High ? Need.Low : need === Need.Low ? Need.High : need,
      );
    const levels = this.strides[node] === 1 ? this.top : 1;
    if (kind === Kind.Implies) return yield* this.implication(a, b, this.firsts[node], levels, need);
    const constantLevel = kind === Kind.Constant ? this.levels.levelOf(formulas.value(node)) : 0;
    for (let level = 1; level <= levels; level++) {
      const own = this.reaches(node, level);
      if (kind === Kind.Constant) yield [level <= constantLevel ? own : -own];
      else if (kind === Kind.Atom) yield level > 1 ? [-own, own - 1] : [TRUTH];
      else {
        // With every literal negated, a disjunction has the clauses of a conjunction.
        const [sign, needsEach, needsOne] = kind === Kind.And ? [1, Need.High, Need.Low] : [-1, Need.Low, Need.High];
        const parts = (this.members.get(node) as Formula[]).map((part) => sign * this.reaches(part, level));
        if (need & needsEach) for (const part of parts) yield [-sign * own, part];
        if (need & needsOne) yield [sign * own, ...parts.map((part) => -part)];
      }
    }
  }

  /** `A -> B` reaches level k iff it reaches k − 1, and B reaches k if A does. Its variables start at `first`. */
  private *implication(a: Formula, b: Formula, first: number, levels: number, need: number): Iterable<number[]> {
    for (let level = 1; level <= levels; level++) {
      const own = first + level - 1;
      const below = level > 1 ? own - 1 : TRUTH;
      if (need & Need.High)
        yield* [
          [-own, -this.reaches(a, level), this.reaches(b, level)],
          [-own, below],
        ];
      if (need & Need.Low)
        yield* [
          [own, -this.reaches(b, level)],
          [own, this.reaches(a, level), -below],
        ];
    }
  }
}
