import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { isQuantifier, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { tupleKey } from "../../semantics/structure.js";
import { IDENTITY, type ClassicalFormulas, type RelationId } from "./classical-formulas.js";

const MAX_CLAUSES = 256;
const MAX_MEMO_ENTRIES = 1 << 16;

/** The tables of a candidate model, and the literals of their cells. */
export interface CandidateModel {
  readonly size: number;
  holds(relation: RelationId, cell: number): boolean;
  literal(relation: RelationId, cell: number): number;
}

/** Looks up a relation at the elements in some registers. A function's result goes into a register too. */
interface TableLookup {
  relation: RelationId;
  inputs: number[];
  output: number;
}

/** A formula whose first `done` parts, or instances, have been tried. */
interface OpenEvaluation {
  node: Formula;
  done: number;
  /** Where its part of the explanation starts. */
  start: number;
  /** For a quantifier: what its variable stood for outside it, which is restored afterwards. */
  outerElement: number;
}

/**
 * Finds where a candidate model falsifies a sentence. A violation is a clause over table cells that the sentence
 * implies and the candidate falsifies. If the sentence is ∀x. p(f(x)), and the candidate has f(0) = 1 but not p(1), the
 * violation is f(0) ≠ 1 | p(1). So a sentence with too many instances is ground only where it matters.
 */
export class ViolationFinder {
  /** The element of each variable and term, by its node. */
  private readonly registers: Int32Array;
  private readonly lookups = new Map<Formula, TableLookup[]>();
  private readonly sortedParts = new Map<Formula, Formula[]>();
  private readonly variableNodes = new Map<number, Term>();
  /** False literals, one of which must become true to change the failures that have been found so far. */
  private readonly explanation = new IntList();

  constructor(
    private readonly classical: ClassicalFormulas,
    private readonly budget: Budget,
  ) {
    const { formulas } = classical;
    this.registers = new Int32Array(formulas.count);
    for (let node = 0; node < formulas.count; node++) {
      if (formulas.kind(node) === Kind.Variable) this.variableNodes.set(formulas.label(node), node);
    }
  }

  /** At most one clause for each instance of the sentence's leading quantifiers; none if the sentence holds. */
  *of(sentence: Formula, candidate: CandidateModel): Task<number[][]> {
    const { explanation, registers } = this;
    const { formulas } = this.classical;
    const clauses: number[][] = [];
    const memo = new Map<string, true | number[]>();
    const frames: OpenEvaluation[] = [];
    let leading = 0;
    for (let node = sentence; formulas.kind(node) === Kind.Forall; node = formulas.arg(node, 0)) leading++;
    explanation.length = 0;

    // `holds` is the value of the formula that was tried last, or undefined if that got a frame.
    let holds = this.open(sentence, candidate, frames, memo);
    while (clauses.length < MAX_CLAUSES) {
      if (this.budget.due(8)) yield;
      if (holds === false && frames.length <= leading) {
        clauses.push([...new Set(explanation.view())]);
        explanation.length = 0;
        holds = true;
      }
      if (frames.length === 0) break;
      const frame = frames[frames.length - 1];
      const kind = formulas.kind(frame.node);
      const binds = isQuantifier(kind);
      const needsAll = kind === Kind.And || kind === Kind.Forall;
      const parts = binds ? undefined : this.partsOf(frame.node);
      if (holds !== !needsAll && frame.done < (parts?.length ?? candidate.size)) {
        if (binds) registers[this.registerOf(formulas.label(frame.node))] = frame.done;
        holds = this.open(parts ? parts[frame.done] : formulas.arg(frame.node, 0), candidate, frames, memo);
        frame.done++;
        continue;
      }
      frames.pop();
      if (holds) explanation.length = frame.start;
      if (!binds) continue;
      registers[this.registerOf(formulas.label(frame.node))] = frame.outerElement;
      if (frames.length < leading || memo.size >= MAX_MEMO_ENTRIES) continue;
      const reason = holds || [...new Set(explanation.view().subarray(frame.start))];
      memo.set(this.keyOf(frame.node, candidate), reason);
    }
    return clauses;
  }

  /**
   * Starts to evaluate a formula. Returns its value if that is known at once, and otherwise pushes a frame for it. The
   * memo holds, for a quantified formula at given elements, either true or the explanation of its failure.
   */
  private open(
    node: Formula,
    candidate: CandidateModel,
    frames: OpenEvaluation[],
    memo: Map<string, true | number[]>,
  ): boolean | undefined {
    const { formulas } = this.classical;
    const kind = formulas.kind(node);
    if (kind === Kind.Atom) return this.literalHolds(node, true, candidate);
    if (kind === Kind.Inv) return this.literalHolds(formulas.arg(node, 0), false, candidate);
    let outerElement = 0;
    if (isQuantifier(kind)) {
      const reason = memo.get(this.keyOf(node, candidate));
      this.budget.poll(32);
      if (reason === true) return true;
      if (reason) {
        for (const literal of reason) this.explanation.push(literal);
        return false;
      }
      outerElement = this.registers[this.registerOf(formulas.label(node))];
    }
    frames.push({ node, done: 0, start: this.explanation.length, outerElement });
    return undefined;
  }

  /** If the literal fails, the cells that made it fail stay on the explanation. */
  private literalHolds(atom: Formula, sign: boolean, candidate: CandidateModel): boolean {
    const { registers, explanation } = this;
    const { size } = candidate;
    const start = explanation.length;
    let holds = false;
    for (const { relation, inputs, output } of this.lookupsOf(atom)) {
      let cell = 0;
      for (const input of inputs) cell = cell * size + registers[input];
      if (output !== atom) {
        let result = 0;
        while (!candidate.holds(relation, cell * size + result)) result++;
        registers[output] = result;
        explanation.push(candidate.literal(relation, cell * size + result) ^ 1);
      } else if (relation === IDENTITY) {
        holds = (registers[inputs[0]] === registers[inputs[1]]) === sign;
      } else {
        holds = candidate.holds(relation, cell) === sign;
        explanation.push(candidate.literal(relation, cell) ^ (sign ? 0 : 1));
      }
    }
    this.budget.poll(4 * (explanation.length - start));
    if (holds) explanation.length = start;
    return holds;
  }

  /** The lookups that evaluate an atom: those of its terms from the inside out, and then its own. */
  private lookupsOf(atom: Formula): TableLookup[] {
    const { formulas } = this.classical;
    let lookups = this.lookups.get(atom);
    if (lookups) return lookups;
    const nodes = new Set([atom]);
    for (const node of nodes)
      for (const arg of formulas.args(node)) if (formulas.kind(arg) === Kind.Function) nodes.add(arg);
    lookups = [...nodes]
      .sort((a, b) => a - b)
      .map((node) => ({ relation: formulas.label(node), inputs: formulas.args(node), output: node }));
    this.lookups.set(atom, lookups);
    return lookups;
  }

  /** Literals first: they are cheap, and often settle the matter. */
  private partsOf(junction: Formula): Formula[] {
    const { formulas } = this.classical;
    let parts = this.sortedParts.get(junction);
    if (parts) return parts;
    const kind = formulas.kind(junction);
    if (kind !== Kind.And && kind !== Kind.Or) throw unexpectedKind(kind);
    const cost = (part: Formula): number =>
      formulas.kind(part) === Kind.Atom || formulas.kind(part) === Kind.Inv ? 0 : 1;
    this.sortedParts.set(junction, (parts = formulas.args(junction).sort((a, b) => cost(a) - cost(b))));
    return parts;
  }

  private registerOf(variable: number): Term {
    return this.variableNodes.get(variable) as Term;
  }

  private keyOf(node: Formula, { size }: CandidateModel): string {
    const elements = this.classical.free(node).map((variable) => this.registers[this.registerOf(variable)]);
    return `${node} ${tupleKey(elements, size)}`;
  }
}
