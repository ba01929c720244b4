import type { Budget } from "../../../base/budget.js";
import type { Task } from "../../../base/task.js";
import { FALSE, Formulas, Kind, TRUE, type Formula } from "../../../formula/formulas.js";
import { isTruthValue } from "../../../formula/logic.js";
import { conclusionOf } from "../../../formula/problem.js";
import { parseRational, type Rational } from "../../../formula/rational.js";
import { EQUALS, NO_AGENT, Role } from "../../../formula/symbols.js";
import { Rejection, demand, parseLine } from "../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../problem.js";
import { checkOrderRefutation, type AxiomSource } from "./order-refutation.js";

/**
 * One side of a lemma's comparison: a constant, or the value of a modality (a formula `box A` or `dia A`), or with
 * `isMirrored` 1 minus that. In a successor world the modality gives way to its counterpart, unless `isSame`, which
 * says that it has the same value there.
 */
type LemmaSide = Rational | { modality: Formula; isSame: boolean; isMirrored: boolean };

/**
 * The claim that no world of any model satisfies all the `denied` comparisons while the modality `witness` needs a
 * successor. A box needs one if it is below 1, and a diamond if it is above 0.
 */
interface CertifiedLemma {
  witness: Formula;
  denied: { small: LemmaSide; large: LemmaSide; isStrict: boolean }[];
}

/**
 * Verifies a modal refutation (docs/internals/modal.md). It is a series of blocks, each an order refutation about one
 * world: first the lemmas, then the root. A block starts with a line that is a JSON object, and may use the lemmas
 * before it.
 */
export function* checkRefutation(problem: GoedelProblem, lines: string, budget: Budget): Task<void> {
  demand(problem.logic.modal, `${problem.logic.name} has no modalities`);
  const leaves = new ModalLeaves(problem, budget);
  const lemmas = new Map<unknown, CertifiedLemma>();
  for (let start = 0, end: number; start < lines.length; start = end) {
    end = lines.indexOf("\n{", start) + 1 || lines.length;
    const bodyStart = lines.indexOf("\n", start) + 1 || end;
    const head = parseLine(lines.slice(start, bodyStart)) as Record<string, unknown> | null;
    demand(head?.root === true || Number.isSafeInteger(head?.lemma), "a block is neither a lemma nor the root");
    const { root, lemma: number, witness, denies } = head as Record<string, unknown>;
    try {
      const world = new WorldProblem(leaves, lemmas, budget);
      const lemma = root === true ? undefined : leaves.lemma(witness, denies);
      yield* world.refute(lemma ? world.counterparts(lemma) : world.givens(), lines.slice(bodyStart, end));
      if (!lemma) return;
      lemmas.set(number, lemma);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      throw new Rejection(`${root === true ? "the root" : `lemma ${number}`}: ${error.message}`);
    }
  }
  throw new Rejection("no block refutes the root");
}

/**
 * The problem's atoms and modalities, which are the leaves of its formulas as one world sees them. They are numbered
 * from 1 as they first occur in the premises and the goal.
 */
export class ModalLeaves {
  readonly numbers = new Map<Formula, number>();
  private readonly list: Formula[] = [];

  constructor(
    readonly problem: GoedelProblem,
    budget: Budget,
  ) {
    const { formulas } = problem;
    const isSeen = new Uint8Array(formulas.count);
    for (
      const pending = [conclusionOf(problem), ...problem.premises.toReversed()];
      pending.length > 0;
      budget.poll(4)
    ) {
      const node = pending.pop() as Formula;
      const kind = formulas.kind(node);
      if (isSeen[node]) continue;
      isSeen[node] = 1;
      const [isModality, label] = [kind === Kind.Box || kind === Kind.Dia, formulas.label(node)];
      const isFirstOrder = kind === Kind.Forall || kind === Kind.Exists || (kind === Kind.Atom && label === EQUALS);
      demand(!isFirstOrder, "the modal logics are propositional");
      demand(!isModality || label === NO_AGENT || problem.logic.modal === "s5g", "only s5g has agents");
      if (kind === Kind.Atom || isModality) this.numbers.set(node, this.list.push(node));
      if (kind !== Kind.Atom) for (const part of formulas.args(node).reverse()) pending.push(part);
    }
  }

  modality(number: unknown): Formula {
    const leaf = Number.isInteger(number) ? this.list[(number as number) - 1] : undefined;
    demand(leaf !== undefined && this.problem.formulas.kind(leaf) !== Kind.Atom, "a number is not that of a modality");
    return leaf;
  }

  isBox(modality: Formula): boolean {
    return this.problem.formulas.kind(modality) === Kind.Box;
  }

  /**
   * Reads a lemma, and makes sure that its comparisons carry over to some successor, with counterparts for modalities.
   * In a successor that is seen to the degree r, the counterpart of `box A` is `r -> A`, and that of `dia A` is `r &
   * A`.
   *
   * In every successor, the counterpart of a box is at least the box, and that of a diamond at most the diamond. So a
   * box may stand on the large side of a comparison, and a diamond on the small side. Only the witness may stand on the
   * other: in a suitable successor its counterpart is as near to it as one likes, which keeps a strict comparison. In a
   * witnessed model the two are equal, which keeps any comparison.
   */
  lemma(number: unknown, denies: unknown): CertifiedLemma {
    const { formulas, logic } = this.problem;
    const witness = this.modality(number);
    const isWitnessed = logic.modal === "gw" || logic.modal === "gwc" || logic.modal === "k";
    const term = (given: unknown, isLarge: boolean, isStrict: boolean): LemmaSide => {
      if (!Array.isArray(given)) {
        const value = typeof given === "string" ? parseRational(given) : undefined;
        demand(value && isTruthValue(logic, value), `a constant is not a truth value of ${logic.name}`);
        return value;
      }
      const isMirrored = given[0] === "inv";
      const [form, leaf, ...rest] = given.slice(+isMirrored);
      demand((form === "body" || form === "same") && rest.length === 0, "a term is malformed");
      const modality = this.modality(leaf);
      demand(formulas.label(modality) === formulas.label(witness), "a modality belongs to another agent");
      if (form === "same") demand(logic.modal === "s5g", "only in s5g does a successor share a modality's value");
      else if (this.isBox(modality) !== (isLarge !== isMirrored)) {
        demand(modality === witness, "a modality other than the witness is on the wrong side of a comparison");
        demand(isStrict || isWitnessed, `a comparison needs witnessed models, which ${logic.name} does not assume`);
      }
      return { modality, isSame: form === "same", isMirrored };
    };
    demand(Array.isArray(denies), "it has no list of comparisons");
    const denied = denies.map((item: unknown) => {
      demand(Array.isArray(item) && item.length === 3 && ["<", "<="].includes(item[1]), "a comparison is malformed");
      const isStrict = item[1] === "<";
      return { small: term(item[0], false, isStrict), large: term(item[2], true, isStrict), isStrict };
    });
    return { witness, denied };
  }
}

/**
 * What a block says about one world, as a propositional problem. Each leaf becomes an atom that is named by its number,
 * and the atom `r` is the degree to which the world is seen.
 */
class WorldProblem {
  private readonly formulas = new Formulas();
  private readonly copies = new Map<Formula, Formula>();

  constructor(
    private readonly leaves: ModalLeaves,
    private readonly lemmas: ReadonlyMap<unknown, CertifiedLemma>,
    private readonly budget: Budget,
  ) {}

  /** The premises, and then that the goal is below 1. */
  givens(): Formula[] {
    const { premises, goal } = this.leaves.problem;
    const givens = premises.map((premise) => this.copy(premise));
    return goal === undefined ? givens : [...givens, this.compared(this.copy(goal), TRUE, true)];
  }

  /** The comparisons of a lemma as they hold in the successor. Where access is crisp, r is 1 and is left out. */
  counterparts({ denied }: CertifiedLemma): Formula[] {
    const { formulas, logic } = this.leaves.problem;
    const lift = (modality: Formula): Formula => {
      const body = this.copy(formulas.arg(modality, 0));
      if (logic.modal !== "gk" && logic.modal !== "gw") return body;
      return this.formulas.binary(this.leaves.isBox(modality) ? Kind.Implies : Kind.And, this.atom("r"), body);
    };
    return denied.map(({ small, large, isStrict }) =>
      this.compared(this.term(small, lift), this.term(large, lift), isStrict),
    );
  }

  refute(premises: Formula[], lines: string): Task<void> {
    const { formulas, leaves } = this;
    const rules: Record<string, AxiomSource> = {
      lemma: (_, [number]) => this.statement(number),
      reflexive: (_, [number]) => this.axiom(number, false),
      uniform: (_, [number]) => this.axiom(number, true),
    };
    const problem = { ...leaves.problem, formulas, premises, premiseLabels: [], focus: [], goal: undefined };
    return checkOrderRefutation(problem, lines, this.budget, rules);
  }

  /** A proved lemma as a formula: its witness needs no successor, or one of its comparisons is false. */
  private statement(number: number): Formula {
    const lemma = this.lemmas.get(number);
    demand(lemma, `lemma ${number} has not been proved`);
    const x = this.copy(lemma.witness);
    const needsNone = this.leaves.isBox(lemma.witness) ? this.compared(TRUE, x, false) : this.compared(x, FALSE, false);
    this.budget.poll(8 * lemma.denied.length);
    const denials = lemma.denied.map(({ small, large, isStrict }) =>
      this.compared(this.term(large), this.term(small), !isStrict),
    );
    return this.formulas.or([needsNone, ...denials]);
  }

  /** In s5g, box A ≤ A ≤ dia A. If A is made of constants and the same agent's modalities, all three are equal. */
  private axiom(number: number, isUniform: boolean): Formula {
    const { formulas, logic } = this.leaves.problem;
    demand(logic.modal === "s5g", `the worlds of ${logic.name} need not see themselves`);
    const modality = this.leaves.modality(number);
    const [x, body] = [this.copy(modality), this.copy(formulas.arg(modality, 0))];
    const [below, above] = [this.compared(x, body, false), this.compared(body, x, false)];
    if (!isUniform) return this.leaves.isBox(modality) ? below : above;
    const parts = new Set([formulas.arg(modality, 0)]);
    for (const part of parts) {
      this.budget.poll(4);
      if (!this.leaves.numbers.has(part)) for (const inner of formulas.args(part)) parts.add(inner);
      // The label of an atom is a predicate, and so never the agent.
      else demand(formulas.label(part) === formulas.label(modality), "a body may vary within a cluster");
    }
    return this.formulas.and([below, above]);
  }

  private term(term: LemmaSide, lift?: (modality: Formula) => Formula): Formula {
    if (!("modality" in term)) return this.formulas.constant(term);
    const value = lift && !term.isSame ? lift(term.modality) : this.copy(term.modality);
    return term.isMirrored ? this.formulas.unary(Kind.Inv, value) : value;
  }

  private compared(small: Formula, large: Formula, isStrict: boolean): Formula {
    return this.formulas.binary(isStrict ? Kind.Less : Kind.AtMost, small, large);
  }

  private atom(name: string): Formula {
    const { symbols } = this.formulas;
    return this.formulas.atom(symbols.find(name, Role.Predicate) ?? symbols.add(name, Role.Predicate, 0));
  }

  /** A formula of the problem in this world's store, with atoms for its leaves. */
  private copy(original: Formula): Formula {
    const { copies, leaves } = this;
    const source = leaves.problem.formulas;
    for (const pending = [original]; pending.length > 0; this.budget.poll(8)) {
      const node = pending[pending.length - 1];
      if (copies.has(node)) pending.pop();
      else if (leaves.numbers.has(node)) copies.set(node, this.atom(`${leaves.numbers.get(node)}`));
      else if (source.kind(node) === Kind.Constant) copies.set(node, this.formulas.constant(source.value(node)));
      else {
        const missing = source.args(node).filter((part) => !copies.has(part));
        for (const part of missing) pending.push(part);
        if (missing.length > 0) continue;
        copies.set(
          node,
          this.formulas.make(
            source.kind(node),
            0,
            source.args(node).map((part) => copies.get(part) as Formula),
          ),
        );
      }
    }
    return copies.get(original) as Formula;
  }
}
