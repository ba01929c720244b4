import type { Budget } from "../../../base/budget.js";
import { invariant } from "../../../base/invariant.js";
import type { Task } from "../../../base/task.js";
import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";
import { ProofRule, type ProofLog } from "../../../solvers/sat/proof/proof-log.js";
import { allValues, type ValueSet } from "../logics.js";
import { ClauseOrigin, type SignedEncoding } from "./encoding.js";

/**
 * The solver's proof as the lines of a certificate (docs/internals/tables.md), with the positions of the premises that
 * it uses. The literals about one formula merge into one signed formula. A clause that then gives some formula every
 * value is trivially true, and is left out: so go all the clauses that say that a formula has exactly one value.
 */
export function* writeRefutation(
  encoding: SignedEncoding,
  log: ProofLog,
  lastStep: number,
  budget: Budget,
): Task<{ lines: string; premises: number[] }> {
  const { formulas, logic } = encoding.problem;
  const everyValue = allValues(logic);
  const { items } = log;
  const needed = log.needed(lastStep);
  const declarations = new FormulaDeclarations(formulas, budget);
  /** By step of the log, its number in the certificate, or 0. */
  const numbers = new Int32Array(needed.length);
  /** The numbers of the clauses of one signed formula, by their texts. The solver often derives one twice. */
  const unitNumbers = new Map<string, number>();
  const steps: string[] = [];
  const premises = new Set<number>();
  for (let step = 0; step < needed.length; step++) {
    if (!needed[step]) continue;
    const [details, end] = [log.detailsStart(step), log.end(step)];
    if (budget.due(8 + end - log.literalsStart(step))) yield;
    const isGiven = log.rule(step) === ProofRule.Given;
    if (globalThis.CHECKS_INVARIANTS)
      invariant(isGiven || log.rule(step) === ProofRule.Resolve, "the solver only resolves");
    const [origin, subject] = isGiven ? [items[details], items[details + 1]] : [];
    const clause = new Map<Formula, ValueSet>();
    for (let at = log.literalsStart(step); at < details; at++) {
      const [node, signs] = encoding.meaningOf(items[at]);
      // The solver is told a premise or the goal one excluded value at a time. One line says it all.
      if (origin === ClauseOrigin.Premise) clause.set(node, logic.designated);
      else if (origin !== ClauseOrigin.Goal) clause.set(node, (clause.get(node) ?? 0) | signs);
      else if (logic.designated !== everyValue) clause.set(node, everyValue & ~logic.designated);
    }
    if ([...clause.values()].includes(everyValue)) continue;
    const written = [...clause].flatMap(([node, signs]) => [declarations.numberOf(node), signs >>> 0]);
    if (clause.size === 1) {
      numbers[step] = unitNumbers.get(`${written}`) ?? 0;
      if (numbers[step] > 0) continue;
      unitNumbers.set(`${written}`, steps.length + 1);
    }
    let line: unknown[];
    if (subject === undefined) {
      const cited = Array.from(items.subarray(details, end), (parent) => numbers[parent]).filter(Boolean);
      line = ["resolve", written, cited.filter((number, at) => number !== cited[at - 1])];
    } else if (origin === ClauseOrigin.Premise) {
      premises.add(subject);
      line = ["premise", written, subject + 1];
    } else line = origin === ClauseOrigin.Goal ? ["goal", written] : ["table", written, declarations.numberOf(subject)];
    numbers[step] = steps.push(JSON.stringify(line));
  }
  return { lines: declarations.lines.concat(steps).join("\n"), premises: [...premises].sort((a, b) => a - b) };
}

/** Numbers the formulas that a certificate mentions, and writes a line for each after those of its arguments. */
class FormulaDeclarations {
  readonly lines: string[] = [];
  private readonly numbers: Int32Array;

  constructor(
    private readonly formulas: Formulas,
    private readonly budget: Budget,
  ) {
    this.numbers = new Int32Array(formulas.count);
  }

  numberOf(root: Formula): number {
    const { formulas, numbers, lines } = this;
    const waiting = [root];
    while (numbers[root] === 0) {
      const node = waiting[waiting.length - 1];
      const args = formulas.args(node);
      const undeclared = args.find((arg) => numbers[arg] === 0);
      this.budget.poll(8);
      if (undeclared !== undefined) {
        waiting.push(undeclared);
        continue;
      }
      const name = formulas.symbols.name(formulas.label(node));
      const line =
        formulas.kind(node) === Kind.Atom ? ["atom", name] : ["apply", name, args.map((arg) => numbers[arg])];
      numbers[node] = lines.push(JSON.stringify(line));
      waiting.pop();
    }
    return numbers[root];
  }
}
