import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf } from "../../../../formula/problem.js";
import type { GoedelProblem } from "../../problem.js";
import { isAtomic } from "./calculus.js";
import { BOTTOM, TOP, type ConstraintEdge } from "./constraint-graph.js";

/** A `+` node is at most its formula's value, and a `−` node at least. A variable is the value itself. */
export const enum NodeSign {
  Plus,
  Minus,
  Variable,
}

export interface SignedSubformula {
  formula: Formula;
  sign: NodeSign;
}

/** The tag of an arrow that every instance has. Any other tag is a selector literal + 1. */
const ALWAYS = 0;

/**
 * Larchey-Wendling's conditional bi-coloured graph ("Gödel-Dummett counter-models through matrix computation"). It says
 * what a countermodel must satisfy. Nodes stand for values. A green arrow means ≤, and a red arrow means <.
 *
 * Some arrows are alternatives: A ∨ B is at least C if C ≤ A or C ≤ B. A Boolean variable, called a selector, chooses
 * between them. An instance is the graph that is left once every selector has a value.
 *
 * Equal subformulas of equal sign share a node, which keeps the graph linear in the size of nested `<->`.
 */
export class ColouredGraph {
  readonly nodes: SignedSubformula[] = [
    { formula: FALSE, sign: NodeSign.Variable },
    { formula: TRUE, sign: NodeSign.Variable },
  ];
  readonly arrows: ConstraintEdge[] = [];
  /** Selector s has the literals 2s and 2s + 1, its negation. */
  selectors = 0;
  /** For each choice among more than two arrows, its literals. An instance makes one of them true. */
  readonly choices: number[][] = [];
  private readonly numbers = new Map([
    [3 * FALSE + NodeSign.Variable, BOTTOM],
    [3 * TRUE + NodeSign.Variable, TOP],
  ]);

  constructor(private readonly problem: GoedelProblem) {}

  *build(budget: Budget): Task<void> {
    const { problem, nodes } = this;
    this.arrow(this.nodeOf(conclusionOf(problem), NodeSign.Minus), TOP, ALWAYS, true);
    for (const premise of problem.premises) {
      this.arrow(TOP, this.nodeOf(premise, NodeSign.Plus), ALWAYS);
      if (budget.due(8)) yield;
    }
    for (let node = TOP + 1; node < nodes.length; node++) {
      if (nodes[node].sign !== NodeSign.Variable) this.define(node, nodes[node]);
      if (budget.due(16 + problem.formulas.arity(nodes[node].formula))) yield;
    }
  }

  variableOf(atom: Formula): number {
    return this.numbers.get(3 * atom + NodeSign.Variable) ?? BOTTOM;
  }

  /**
   *   C       +                        −                              `‖` is a choice, made by a selector
   *   p       C ≤ p                    p ≤ C
   *   A∧B     C ≤ A, C ≤ B             A ≤ C ‖ B ≤ C
   *   A∨B     C ≤ A ‖ C ≤ B            A ≤ C, B ≤ C
   *   A→B     C ≤ B ‖ A ≤ B            B ≤ C, B < A, B < ⊤ ‖ ⊤ ≤ C
   */
  private define(node: number, { formula, sign }: SignedSubformula): void {
    const { formulas } = this.problem;
    const bound = (part: number, tag: number): void =>
      sign === NodeSign.Plus ? this.arrow(node, part, tag) : this.arrow(part, node, tag);
    if (isAtomic(formulas, formula)) return bound(this.nodeOf(formula, NodeSign.Variable), ALWAYS);
    const kind = formulas.kind(formula);
    const parts = formulas.args(formula);
    if (kind === Kind.And || kind === Kind.Or) {
      const tags = (kind === Kind.And) === (sign === NodeSign.Plus) ? [] : this.choice(parts.length);
      return parts.forEach((part, i) => bound(this.nodeOf(part, sign), tags[i] ?? ALWAYS));
    }
    if (kind !== Kind.Implies) throw unexpectedKind(kind);
    const a = this.nodeOf(parts[0], sign === NodeSign.Plus ? NodeSign.Minus : NodeSign.Plus);
    const b = this.nodeOf(parts[1], sign);
    const [selected, otherwise] = this.choice(2);
    bound(b, selected);
    if (sign === NodeSign.Plus) return this.arrow(a, b, otherwise);
    this.arrow(b, a, selected, true);
    this.arrow(b, TOP, selected, true);
    this.arrow(TOP, node, otherwise);
  }

  /** A tag for each alternative. */
  private choice(alternatives: number): number[] {
    const first = 2 * this.selectors;
    this.selectors += alternatives === 2 ? 1 : alternatives;
    if (alternatives === 2) return [first + 1, first + 2];
    const literals = Array.from({ length: alternatives }, (_, i) => first + 2 * i);
    this.choices.push(literals);
    return literals.map((literal) => literal + 1);
  }

  private arrow(from: number, to: number, tag: number, isStrict = false): void {
    this.arrows.push({ from, to, isStrict, tag });
  }

  private nodeOf(formula: Formula, sign: NodeSign): number {
    let node = this.numbers.get(3 * formula + sign);
    if (node === undefined) this.numbers.set(3 * formula + sign, (node = this.nodes.push({ formula, sign }) - 1));
    return node;
  }
}

/** The clause that forbids a path: one of its selector literals is false. */
export function clauseOf(path: readonly ConstraintEdge[]): number[] {
  return [...new Set(path.filter(({ tag }) => tag > 0).map(({ tag }) => (tag - 1) ^ 1))].sort((a, b) => a - b);
}
