import type { Budget } from "../../../../base/budget.js";
import { subscript } from "../../../../base/subscript.js";
import type { Task } from "../../../../base/task.js";
import { Polarity, unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { MAX_EXHIBIT_STEPS, type Exhibit, type Step } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { GoedelProblem } from "../../problem.js";
import { polaritiesOf } from "../../semantics/world-bound.js";

const MAX_FORMULA_LENGTH = 200;
/** Every step repeats its sequent, so the text grows with the square of the steps. */
const MAX_TEXT_LENGTH = 2_000_000;

/**
 * Writes out, for `--show`, the Rgd(G)-refutation that belongs to a countermodel, where G is `premises → goal`. The
 * search works on a simplified circuit and skips the steps between saturated sequents. This function applies the
 * published rules to G itself, one at a time. An atom's height is the number of worlds, from the top, that force it.
 */
export function* derivationOf(
  problem: GoedelProblem,
  heightOf: (atom: Formula) => number,
  worlds: number,
  budget: Budget,
): Task<Exhibit> {
  const { formulas, premises } = problem;
  const conclusion = conclusionOf(problem);
  const goal = premises.length === 0 ? conclusion : formulas.implies(formulas.and(premises), conclusion);
  const polarities = polaritiesOf(problem, [], goal);
  const subformulas: Formula[] = [];
  polarities.forEach((polarity, node) => polarity !== 0 && node > TRUE && subformulas.push(node));
  const atoms = subformulas.filter((node) => formulas.kind(node) === Kind.Atom);
  const omitted: Exhibit = {
    kind: "omitted",
    summary: `The Rgd(G)-refutation, of rank ${worlds - 1}, is too large to show.`,
  };

  const trace = new RefutationTrace(formulas);
  for (let rank = 0; rank < worlds; rank++) {
    const leaving = atoms.filter((atom) => heightOf(atom) === rank);
    if (rank > 0) trace.succ(leaving);
    else trace.ax(atoms, leaving);
    for (const node of subformulas) {
      if (budget.due(1 + formulas.arity(node))) yield;
      if (trace.isTooLarge) return omitted;
      trace.saturateAt(node, polarities[node]);
    }
  }
  if (!trace.refuted[goal]) throw new Error("the rules of Rgd(G) do not derive the sequent that the search found");
  trace.steps[trace.steps.length - 1].note = "G ∈ Cl⁻(Δ ∪ Λ)";
  return { kind: "derivation", title: `Rgd(G)-refutation of G = ${trace.show(goal)}`, steps: trace.steps };
}

/** The current sequent Γ ⇏k Λ; Δ, and the steps that led to it. docs/internals/rgd.md explains the notation. */
class RefutationTrace {
  readonly steps: Step[] = [];
  /**
   * These three mark the members of Cl⁻(Δ ∪ Λ), Cl⁺(Γ) and Cl⁺(Γ ∪ Λ). They are current up to the last formula given to
   * `saturateAt`.
   */
  readonly refuted: Uint8Array;
  private readonly forced: Uint8Array;
  private readonly forcedAbove: Uint8Array;
  private gamma = new Set<Formula>();
  private lambda = new Set<Formula>();
  private delta = new Set<Formula>();
  private rank = 0;
  private textLength = 0;
  private readonly texts = new Map<Formula, string>();

  constructor(private readonly formulas: Formulas) {
    this.refuted = new Uint8Array(formulas.count);
    this.forced = new Uint8Array(formulas.count);
    this.forcedAbove = new Uint8Array(formulas.count);
    this.refuted[FALSE] = this.forced[TRUE] = this.forcedAbove[TRUE] = 1;
  }

  get isTooLarge(): boolean {
    return this.steps.length >= MAX_EXHIBIT_STEPS || this.textLength > MAX_TEXT_LENGTH;
  }

  /** Ax: Γ ⇏0 ·; Δ, ⊥ for a split of the atoms into Γ and Δ. */
  ax(atoms: Formula[], right: Formula[]): void {
    this.delta = new Set([...right, FALSE]);
    this.gamma = new Set(atoms.filter((atom) => !this.delta.has(atom)));
    this.record("Ax");
  }

  /** Succ: from a saturated Γ ⇏k Λ; Δ, derive Γ∖Λ′ ⇏k+1 Λ′; Δ, Λ for a non-empty set Λ′ of atoms in Γ. */
  succ(leaving: Formula[]): void {
    this.steps[this.steps.length - 1].note = `saturated: the world of height ${this.rank++}`;
    for (const atom of this.lambda) this.delta.add(atom);
    for (const atom of leaving) this.gamma.delete(atom);
    this.lambda = new Set(leaving);
    this.record("Succ");
  }

  /**
   * For A⊃B ∉ Γ ∪ Δ:
   * L⊃ adds it to Γ if it is in SL(G), A ∈ Cl⁻(Δ ∪ Λ), and k = 0 or B ∈ Cl⁺(Γ ∪ Λ);
   * R⊃ adds it to Δ if it is in SR(G), A ∈ Cl⁺(Γ), and B ∈ Cl⁻(Δ ∪ Λ).
   */
  saturateAt(node: Formula, polarity: Polarity): void {
    const { formulas, gamma, lambda, delta, refuted, forced, forcedAbove } = this;
    const kind = formulas.kind(node);
    if (kind === Kind.And || kind === Kind.Or) {
      const parts = formulas.args(node);
      const has = (closure: Uint8Array, needsAll: boolean): number =>
        Number(needsAll ? parts.every((part) => closure[part]) : parts.some((part) => closure[part]));
      forced[node] = has(forced, kind === Kind.And);
      forcedAbove[node] = has(forcedAbove, kind === Kind.And);
      refuted[node] = has(refuted, kind === Kind.Or);
      return;
    }
    if (kind !== Kind.Implies && kind !== Kind.Atom) throw unexpectedKind(kind);
    const [a, b] = kind === Kind.Implies ? formulas.args(node) : [FALSE, FALSE];
    if (kind === Kind.Implies && !gamma.has(node) && !delta.has(node)) {
      if (polarity & Polarity.Positive && refuted[a] && (this.rank === 0 || forcedAbove[b])) {
        gamma.add(node);
        this.record("L⊃");
      } else if (polarity & Polarity.Negative && forced[a] && refuted[b]) {
        delta.add(node);
        this.record("R⊃");
      }
    }
    forced[node] = Number(gamma.has(node)) | forced[b];
    forcedAbove[node] = Number(gamma.has(node) || lambda.has(node)) | forcedAbove[b];
    refuted[node] = Number(delta.has(node) || lambda.has(node));
  }

  show(node: Formula): string {
    let text = this.texts.get(node);
    if (text === undefined)
      this.texts.set(node, (text = printFormula(this.formulas, node, "unicode", MAX_FORMULA_LENGTH)));
    return text;
  }

  private record(rule: string): void {
    const list = (zone: Set<Formula>): string => Array.from(zone, (node) => this.show(node)).join(", ") || "·";
    const rank = subscript(this.rank);
    const conclusion = `${list(this.gamma)} ⇏${rank} ${list(this.lambda)}; ${list(this.delta)}`;
    this.textLength += conclusion.length;
    this.steps.push({ conclusion, rule, parents: this.steps.length === 0 ? [] : [this.steps.length - 1] });
  }
}
