import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { isTerm } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../formula/problem.js";
import { Role } from "../../../formula/symbols.js";
import { demand } from "../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../problem.js";
import { equalityRules } from "./equality-rules.js";
import { fragmentOf } from "./fragment.js";
import { checkOrderRefutation, type AxiomSource } from "./order-refutation.js";

/** Verifies an order refutation that may also assume the axioms of docs/internals/instances.md. */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  demand(!problem.logic.modal && !fragmentOf(problem).modal, "instances prove nothing in a modal logic");
  const quantifiers = new QuantifierRules(problem, budget);
  yield* checkOrderRefutation(problem, lines, budget, { ...quantifiers.rules, ...equalityRules(problem) });
  quantifiers.demandOrder();
}

/**
 * Witnesses are new constants that name elements chosen for a quantified formula. The constants of one step are chosen
 * together, and share this record.
 */
interface WitnessChoice {
  /** What they were chosen for, with the constants in order. They may serve nothing else. */
  owner: string;
  /** The formulas whose values must be known before they can be chosen. */
  dependsOn: Set<Formula>;
}

const PLAIN_KINDS = [
  Kind.Atom,
  Kind.And,
  Kind.Or,
  Kind.Implies,
  Kind.Forall,
  Kind.Exists,
  Kind.Variable,
  Kind.Function,
];

/**
 * The axioms about quantifiers. In the rules below, Q is a closed formula that starts with k quantifiers of one kind,
 * and A is what follows them, with the step's k ground terms for their variables. b is a closed formula.
 *
 * A problem or formula is plain if it has no `delta`, comparison, `inv` or truth constant other than 0 and 1.
 */
class QuantifierRules {
  private readonly formulas: Formulas;
  private readonly isPlain: boolean;
  private readonly inProblem: Uint8Array;
  private readonly witnesses = new Map<Term, WitnessChoice>();
  private goalOwner: string | undefined;
  /** By node: its free variables, and whether it is plain. `freeIn` fills both. */
  private readonly free: (readonly number[])[] = [];
  private readonly plain: boolean[] = [];

  constructor(
    private readonly problem: GoedelProblem,
    private readonly budget: Budget,
  ) {
    this.formulas = problem.formulas;
    this.isPlain = fragmentOf(problem).plain;
    this.inProblem = occurring(problem);
  }

  readonly rules: Record<string, AxiomSource> = {
    // ∀: Q ≤ A.  ∃: A ≤ Q.
    instance: ([quantified, ...terms]) =>
      this.compared(Kind.AtMost, quantified, quantified, this.bodyAt(quantified, terms)),

    // ∀: b ≤ Q or A < b.  ∃: Q ≤ b or b < A.
    witness: ([quantified, bound, ...constants]) => {
      const body = this.witnessed(quantified, constants, bound);
      return this.formulas.or([
        this.compared(Kind.AtMost, quantified, bound, quantified),
        this.compared(Kind.Less, quantified, body, bound),
      ]);
    },

    // ∀: A ≤ Q.  ∃: Q ≤ A.
    attained: ([quantified, ...constants]) => {
      demand(this.problem.logic.values < Infinity, "only a finite logic attains the value of every quantifier");
      return this.compared(Kind.AtMost, quantified, this.witnessed(quantified, constants), quantified);
    },

    // ∃: Q < 1 or A.
    "root-witness": ([quantified, ...constants]) => {
      const body = this.witnessed(quantified, constants);
      demand(
        this.isPlain && this.formulas.kind(quantified) === Kind.Exists,
        "a root witness needs `exists` and a plain problem",
      );
      return this.formulas.or([this.formulas.binary(Kind.Less, quantified, TRUE), body]);
    },

    // See `failingGoal`.
    "failing-goal": (constants) => {
      demand(this.isPlain, "only the goal of a plain problem can be taken apart");
      this.claim(constants, "goal");
      return this.failingGoal(constants);
    },
  };

  /**
   * Demands that the witnesses can be chosen one after another. A witness depends on its formulas, and so on the
   * witnesses that occur in them. These dependencies must have no cycle.
   */
  demandOrder(): void {
    const partsOf = (node: Formula): Formula[] => [
      ...this.formulas.args(node),
      ...(this.witnesses.get(node)?.dependsOn ?? []),
    ];
    const finished = new Set<Formula>();
    const open = new Set<Formula>();
    // Depth-first search. `~node` on the stack marks the moment when all that the node depends on is done.
    const stack = [...this.witnesses.keys()];
    for (let node; (node = stack.pop()) !== undefined;) {
      this.budget.poll(4);
      if (node < 0) finished.add(~node);
      if (node < 0 || finished.has(node)) continue;
      demand(!open.has(node), "a witness depends on itself");
      open.add(node);
      stack.push(~node);
      for (const part of partsOf(node)) stack.push(part);
    }
  }

  /**
   * What may be assumed of a plain goal that fails. Follow it down through conjuncts, consequents and `forall`, with
   * the constants for the variables. On some such branch all antecedents are 1 and the end is below 1. For `forall x.
   * p(x) -> q(x)` that is `p(c) & (q(c) < 1)`.
   */
  private failingGoal(constants: Term[]): Formula {
    const { formulas } = this;
    const ends: Formula[] = [];
    const branches: [node: Formula, given: Formula, used: number][] = [[conclusionOf(this.problem), TRUE, 0]];
    for (const [node, given, used] of branches) {
      this.budget.poll(16);
      const also = (more: Formula): Formula => (given === TRUE ? more : formulas.and([given, more]));
      const kind = formulas.kind(node);
      if (kind === Kind.And) for (const part of formulas.args(node)) branches.push([part, given, used]);
      else if (kind === Kind.Implies) branches.push([formulas.arg(node, 1), also(formulas.arg(node, 0)), used]);
      else if (kind === Kind.Forall && used < constants.length)
        branches.push([this.bodyAt(node, [constants[used]]), given, used + 1]);
      else ends.push(node === FALSE ? given : also(formulas.binary(Kind.Less, node, TRUE)));
    }
    return formulas.or(ends);
  }

  /** The instance of a quantified formula at its witnesses, which this records. */
  private witnessed(quantified: Formula, constants: Term[], bound = TRUE): Formula {
    const body = this.bodyAt(quantified, constants);
    demand(!isTerm(this.formulas.kind(bound)) && this.freeIn(bound).length === 0, "a bound is no closed formula");
    // `root-witness` and `failing-goal` hold after all values above some threshold are raised to 1. Only the axioms
    // about plain formulas stay true when that is done.
    demand(!this.isPlain || (this.plain[quantified] && this.plain[bound]), "a plain problem's witnesses must be plain");
    this.claim(constants, `${quantified}`).add(quantified).add(bound);
    return body;
  }

  /** The constants must be new, and serve one formula in one order. Returns what their choice depends on. */
  private claim(constants: Term[], purpose: string): Set<Formula> {
    const { formulas } = this;
    const owner = `${purpose} ${constants.join()}`;
    const known = this.witnesses.get(constants[0]);
    if (known?.owner === owner) return known.dependsOn;
    const witness = { owner, dependsOn: new Set<Formula>() };
    if (purpose === "goal") {
      demand((this.goalOwner ??= owner) === owner, "the goal is taken apart in two ways");
    }
    for (const constant of constants) {
      const isConstant = formulas.kind(constant) === Kind.Function && formulas.arity(constant) === 0;
      demand(
        isConstant && formulas.symbols.role(formulas.label(constant)) === Role.Function,
        "a witness is no constant",
      );
      demand(!this.inProblem[constant] && !this.witnesses.has(constant), "a witness is not new");
      this.witnesses.set(constant, witness);
    }
    return witness.dependsOn;
  }

  /** What follows the first quantifiers of a closed formula, with one ground term for the variable of each. */
  private bodyAt(quantified: Formula, terms: Term[]): Formula {
    const { formulas } = this;
    demand(terms.length > 0 && this.freeIn(quantified).length === 0, "a step needs a closed formula and its terms");
    const kind = formulas.kind(quantified);
    const values = new Map<number, Term>();
    let body = quantified;
    for (const term of terms) {
      demand(
        formulas.kind(body) === kind && (kind === Kind.Forall || kind === Kind.Exists),
        "a term has no quantifier",
      );
      demand(formulas.kind(term) === Kind.Function && this.freeIn(term).length === 0, "a term is not ground");
      values.set(formulas.label(body), term);
      body = formulas.arg(body, 0);
    }
    for (const [variable, term] of values) body = this.substituted(body, variable, term);
    return body;
  }

  /** The term is ground, so nothing captures it. A quantifier that binds the variable again hides it from `freeIn`. */
  private substituted(root: Formula, variable: number, term: Term): Formula {
    const { formulas } = this;
    const holding = new Set(this.freeIn(root).includes(variable) ? [root] : []);
    for (const node of holding)
      for (const arg of formulas.args(node)) if (this.free[arg].includes(variable)) holding.add(arg);
    const results = new Map<Formula, Formula>();
    for (const node of Int32Array.from(holding).sort()) {
      this.budget.poll(8 + formulas.arity(node));
      const args = formulas.args(node).map((arg) => results.get(arg) ?? arg);
      results.set(
        node,
        formulas.kind(node) === Kind.Variable ? term : formulas.make(formulas.kind(node), formulas.label(node), args),
      );
    }
    return results.get(root) ?? root;
  }

  private freeIn(root: Formula): readonly number[] {
    const { formulas, free, plain } = this;
    for (let node = free.length; node <= root; node++) {
      const kind = formulas.kind(node);
      const args = formulas.args(node);
      const variables = new Set(kind === Kind.Variable ? [formulas.label(node)] : args.flatMap((arg) => free[arg]));
      if (kind === Kind.Forall || kind === Kind.Exists) variables.delete(formulas.label(node));
      this.budget.poll(8 + args.length * variables.size);
      free.push([...variables]);
      plain.push(node <= TRUE || (PLAIN_KINDS.includes(kind) && args.every((arg) => plain[arg])));
    }
    return free[root];
  }

  /** `left ◁ right` for a universal formula, and the reverse for an existential one. */
  private compared(kind: Kind, quantified: Formula, left: Formula, right: Formula): Formula {
    const { formulas } = this;
    return formulas.kind(quantified) === Kind.Forall
      ? formulas.binary(kind, left, right)
      : formulas.binary(kind, right, left);
  }
}
