import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import { MAX_EXHIBIT_STEPS, type Exhibit, type Step } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { GoedelProblem } from "../../problem.js";
import { Use } from "./circuit.js";
import { sidesOf } from "./compile.js";

const MAX_FORMULA_LENGTH = 200;
/** Every step repeats its sequent, so the text grows with the square of the steps. */
const MAX_TEXT_LENGTH = 2_000_000;

/**
 * The Rgd(G)-refutation whose model has the given chain of worlds, where G is `premises → goal`. The search skips the
 * steps between saturated sequents and works on a simplified circuit; this applies the published rules to G itself.
 * An atom is in Γ at the ranks below its height.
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
  const sides = yield* sidesOf(formulas, [], goal, budget);
  const subformulas: Formula[] = [];
  sides.forEach((side, node) => side !== 0 && node > TRUE && subformulas.push(node));
  const atoms = subformulas.filter((node) => formulas.kind(node) === Kind.Atom);
  const omitted: Exhibit = {
    kind: "omitted",
    summary: `The Rgd(G)-refutation, of rank ${worlds - 1}, is too large to show.`,
  };

  const trace = new Trace(formulas);
  for (let rank = 0; rank < worlds; rank++) {
    const leaving = atoms.filter((atom) => heightOf(atom) === rank);
    if (rank > 0) trace.succ(leaving);
    else trace.ax(atoms, leaving);
    for (const node of subformulas) {
      if (budget.due(1 + formulas.arity(node))) yield;
      if (trace.isTooLarge) return omitted;
      trace.saturateAt(node, sides[node]);
    }
  }
  if (!trace.refuted[goal]) throw new Error("the rules of Rgd(G) do not derive the sequent that the search found");
  trace.steps[trace.steps.length - 1].note = "G ∈ Cl⁻(Δ ∪ Λ)";
  return { kind: "derivation", title: `Rgd(G)-refutation of G = ${trace.show(goal)}`, steps: trace.steps };
}

/** A sequent Γ ⇏k Λ; Δ, and the steps that led to it. */
class Trace {
  readonly steps: Step[] = [];
  /** Cl⁻(Δ ∪ Λ), Cl⁺(Γ) and Cl⁺(Γ ∪ Λ), up to the last formula given to `saturateAt`. */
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
  saturateAt(node: Formula, side: Use): void {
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
    const [a, b] = kind === Kind.Implies ? formulas.args(node) : [FALSE, FALSE];
    if (kind === Kind.Implies && !gamma.has(node) && !delta.has(node)) {
      if (side & Use.Holds && refuted[a] && (this.rank === 0 || forcedAbove[b])) {
        gamma.add(node);
        this.record("L⊃");
      } else if (side & Use.Fails && forced[a] && refuted[b]) {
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
    const rank = String(this.rank).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
    const conclusion = `${list(this.gamma)} ⇏${rank} ${list(this.lambda)}; ${list(this.delta)}`;
    this.textLength += conclusion.length;
    this.steps.push({ conclusion, rule, parents: this.steps.length === 0 ? [] : [this.steps.length - 1] });
  }
}
