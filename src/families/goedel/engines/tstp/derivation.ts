import type { Budget } from "../../../../base/budget.js";
import { Stopped } from "../../../../base/errors.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import { featuresOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { FofPrinter } from "./formulas.js";
import { goalInputs, premiseInput, type InputFormula } from "./inputs.js";
import { TstpSignature } from "./signature.js";
import { formulaName, UniqueNames } from "./spelling.js";
import { equalityAxioms, orderAxioms, type ThresholdAssumptions } from "./theory.js";

/** The names of the input formulas in a derivation. */
export interface InputNames {
  /** By position. */
  premises: Map<number, string>;
  /** The step that denies the goal. */
  denial?: string;
}

/** A TSTP derivation in the making: input formulas, then the axioms of thresholds and equality, then steps. */
export class TstpDerivation {
  readonly signature: TstpSignature;
  readonly printer: FofPrinter;
  /**
   * Whether input formulas are printed as written. That takes a plain problem, since TPTP lacks `delta`, comparisons,
   * `inv` and truth constants. Otherwise each is printed as the classical statement that its value is 1.
   */
  readonly quotesInput: boolean;
  private readonly names = new UniqueNames();
  private readonly inputLines: string[] = [];
  private readonly stepLines: string[] = [];
  private readonly theories = new Map<"order" | "equality", string>();

  constructor(
    private readonly problem: GoedelProblem,
    budget: Budget,
  ) {
    this.signature = new TstpSignature(problem.formulas.symbols);
    this.printer = new FofPrinter(problem.formulas, this.signature, budget);
    this.quotesInput = !(featuresOf(problem) & Feature.NotPlain);
  }

  /**
   * Adds the premises at these positions, and the goal with its denial. Call it first, so that they keep their names.
   */
  *state(positions: readonly number[], usesGoal: boolean): Task<InputNames> {
    const { problem } = this;
    const premises = new Map<number, string>();
    for (const position of positions) {
      premises.set(position, (yield* this.input(premiseInput(problem, position), "axiom")).name);
    }
    const conjectures: { name: string; text: string }[] = [];
    for (const each of usesGoal ? goalInputs(problem) : []) conjectures.push(yield* this.input(each, "conjecture"));
    if (conjectures.length === 0) return { premises };
    // This `~` is classical: it says that the goal is below 1, not that it is 0.
    const texts = conjectures.map(({ text }) => text);
    const denied = `~ ${texts.length > 1 ? `(${texts.join(" & ")})` : texts[0]}`;
    const parents = conjectures.map(({ name }) => name);
    return { premises, denial: this.add("fof", "negated_conjecture", denied, inference("deny_goal", "cth", parents)) };
  }

  /** Adds a step, and returns its name. */
  add(language: "fof" | "cnf", role: string, text: string, source?: string): string {
    const name = this.names.take(`c${this.stepLines.length + 1}`);
    this.stepLines.push(`${language}(${name}, ${role}, ${text}${source ? `, ${source}` : ""}).`);
    return name;
  }

  /** The name of a group of axioms, which the derivation will then state. */
  theory(which: "order" | "equality"): string {
    let name = this.theories.get(which);
    if (name === undefined) this.theories.set(which, (name = this.names.take(which)));
    return name;
  }

  text(assumptions: ThresholdAssumptions): string {
    const theoryLines = [...this.theories].map(([which, name]) => {
      const axioms = (which === "order" ? orderAxioms : equalityAxioms)(this.signature, assumptions);
      return `fof(${name}, axiom, (${axioms.join(" & ")}), ${introduced(which)}).`;
    });
    return [...this.inputLines, ...theoryLines, ...this.stepLines].join("\n");
  }

  private *input({ formula, label, file }: InputFormula, role: string): Task<{ name: string; text: string }> {
    const text = yield* this.quotesInput ? this.printer.asWritten(formula) : this.printer.isOne(formula);
    const name = formulaName(this.names.take(label));
    this.inputLines.push(`fof(${name}, ${role}, ${text}, file(${file}, ${formulaName(label)})).`);
    return { name, text };
  }
}

export function inference(rule: string, status: "thm" | "esa" | "cth", parents: readonly string[]): string {
  return `inference(${rule}, [status(${status})], [${parents.join(", ")}])`;
}

/** The source of a formula that says what new symbols mean. */
export function introduced(what: string): string {
  return `introduced(definition, [${what}], [])`;
}

/** A derivation that reaches a limit gives way to a comment, and the verdict stands. */
export function* withinLimits(writing: Task<string>): Task<string> {
  try {
    return yield* writing;
  } catch (error) {
    if (!(error instanceof Stopped) || error.status === "User") throw error;
    return `% The derivation is missing: ${error.message || error.status}.`;
  }
}
