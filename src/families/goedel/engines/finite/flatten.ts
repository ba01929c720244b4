import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { IDENTITY, type ClassicalFormulas, type RelationId } from "./classical-formulas.js";

/** A relation applied to variables. */
export interface FlatLiteral {
  relation: RelationId;
  holds: boolean;
  variables: readonly number[];
}

/** A variable that is existential within its literal: r(x, SOME_ELEMENT) is ground as r(x, 0) | r(x, 1) | …. */
export const SOME_ELEMENT = -1;

/** A clause without terms. Its variables, but for `SOME_ELEMENT`, are universal and numbered 0 … `width` − 1. */
export interface FlatClause {
  literals: FlatLiteral[];
  width: number;
}

/** A conjunct of the sentence. */
export interface FlatConjunct {
  sentence: Formula;
  clauses: FlatClause[];
}

export interface FlatSentence {
  conjuncts: FlatConjunct[];
  /** The clauses that give each name its meaning. */
  definitions: Map<RelationId, FlatClause[]>;
}

/**
 * Turns a sentence into flat clauses, which have a model of a given size exactly if the sentence has. A function is
 * used through its graph, so p(f(x)) becomes f(x) ≠ y | p(y).
 *
 * Each new variable multiplies the instances of its clause by the size of the domain. To keep them few, a nested term
 * or a subformula is replaced by a name: a new function or predicate of just its free variables, which other clauses
 * define.
 */
export function* flatten(classical: ClassicalFormulas, sentence: Formula, budget: Budget): Task<FlatSentence> {
  return yield* new Flattener(classical, budget).flatten(sentence);
}

class Flattener {
  private readonly formulas: Formulas;
  private clauses: FlatClause[] = [];
  private readonly names = new Map<Formula, RelationId>();
  /** How often each node is an argument within the sentence. */
  private readonly parents: Int32Array;
  /**
   * The next variable for a function's result. These count downwards, so that they meet no variable of the sentence.
   */
  private nextResult = SOME_ELEMENT - 1;

  constructor(
    private readonly classical: ClassicalFormulas,
    private readonly budget: Budget,
  ) {
    this.formulas = classical.formulas;
    this.parents = new Int32Array(this.formulas.count);
  }

  *flatten(sentence: Formula): Task<FlatSentence> {
    const { formulas, parents, classical } = this;
    parents[sentence] = 1;
    for (let node = sentence; node > TRUE; node--) {
      if (this.budget.due()) yield;
      if (parents[node] > 0) for (const arg of formulas.args(node)) parents[arg]++;
    }
    const flat: FlatConjunct[] = [];
    const conjuncts = new Set([sentence]);
    for (const node of conjuncts) {
      if (formulas.kind(node) === Kind.And) {
        for (const arg of formulas.args(node)) conjuncts.add(arg);
      } else {
        flat.push({ sentence: node, clauses: (this.clauses = []) });
        yield* this.assert(node, []);
      }
    }
    const definitions = new Map<RelationId, FlatClause[]>();
    // The loop also reaches the names that these definitions introduce.
    for (const [node, relation] of this.names) {
      if (this.budget.due(64)) yield;
      definitions.set(relation, (this.clauses = []));
      const variables = classical.free(node);
      if (formulas.kind(node) !== Kind.Function) {
        yield* this.assert(node, [{ relation, holds: false, variables }]);
        continue;
      }
      const literals: FlatLiteral[] = [];
      const result = this.nextResult--;
      const args = this.flatArguments(node, literals);
      literals.push({ relation: formulas.label(node), holds: false, variables: [...args, result] });
      this.add([...literals, { relation, holds: true, variables: [...variables, result] }]);
    }
    return { conjuncts: flat, definitions };
  }

  /** Adds clauses for `guard | root`, where the guard is empty or denies the root's name. */
  private *assert(root: Formula, guard: FlatLiteral[]): Task<void> {
    const { formulas, classical } = this;
    const pending = new Set([root]);
    for (const node of pending) {
      if (this.budget.due(64)) yield;
      const kind = formulas.kind(node);
      if (kind !== Kind.And && kind !== Kind.Forall) {
        if (node !== TRUE) this.addDisjunction(node, guard);
        continue;
      }
      for (const arg of formulas.args(node)) {
        // A part gets a name of its own if it is shared, or if it lacks a variable of the guard. In the second case
        // the guard would multiply its instances, and a quantifier inside it might bind that variable again.
        const isShared = this.parents[arg] > 1 && formulas.kind(arg) !== Kind.Atom && formulas.kind(arg) !== Kind.Inv;
        const isNarrower = guard.some(({ variables }) => variables.some((v) => !classical.free(arg).includes(v)));
        if (guard.length > 0 && (isShared || isNarrower)) this.add([...guard, this.literalOf(arg)]);
        else pending.add(arg);
      }
    }
  }

  /** Adds the clause `guard | root`, with a name for each member that is more than one flat literal. */
  private addDisjunction(root: Formula, guard: FlatLiteral[]): void {
    const { formulas, classical } = this;
    const parts: Formula[] = [];
    const pending = root === FALSE ? [] : [root];
    for (const node of pending) {
      const opens = formulas.kind(node) === Kind.Or && (node === root || this.parents[node] === 1);
      if (opens) for (const arg of formulas.args(node)) pending.push(arg);
      else parts.push(node);
    }
    const literals = [...guard];
    for (const part of parts) {
      const kind = formulas.kind(part);
      const isWidest = classical.free(part).length === classical.free(root).length;
      if (isWidest && kind === Kind.Exists) {
        const literal = this.literalOf(formulas.arg(part, 0));
        literals.push({
          ...literal,
          variables: literal.variables.map((v) => (v === formulas.label(part) ? SOME_ELEMENT : v)),
        });
      } else if (parts.length === 1 && (kind === Kind.Atom || kind === Kind.Inv)) {
        this.addLiteral(part, literals);
      } else {
        literals.push(this.literalOf(part));
      }
    }
    this.add(literals);
  }

  /** One literal that implies the formula. */
  private literalOf(node: Formula): FlatLiteral {
    const { formulas } = this;
    const atom = formulas.kind(node) === Kind.Inv ? formulas.arg(node, 0) : node;
    if (formulas.kind(atom) === Kind.Atom) {
      const terms = formulas.args(atom).filter((term) => formulas.kind(term) === Kind.Function);
      if (terms.length <= (formulas.label(atom) === IDENTITY ? 1 : 0)) return this.addLiteral(node, [])[0];
    }
    return { relation: this.nameOf(node), holds: true, variables: this.classical.free(node) };
  }

  /** Appends the flat form of a literal. With a new variable y, p(t) is t ≠ y | p(y), and s = t is s ≠ y | t = y. */
  private addLiteral(node: Formula, literals: FlatLiteral[]): FlatLiteral[] {
    const { formulas } = this;
    const holds = formulas.kind(node) === Kind.Atom;
    const atom = holds ? node : formulas.arg(node, 0);
    const sides = formulas.label(atom) === IDENTITY ? formulas.args(atom) : [];
    const side = sides.findIndex((term) => formulas.kind(term) === Kind.Function);
    if (side >= 0) literals.push(this.graphOf(sides[side], this.variableFor(sides[1 - side], literals), holds));
    else literals.push({ relation: formulas.label(atom), holds, variables: this.flatArguments(atom, literals) });
    return literals;
  }

  private flatArguments(node: Formula, literals: FlatLiteral[]): number[] {
    const args = this.formulas.args(node);
    const variables = new Map([...new Set(args)].map((term) => [term, this.variableFor(term, literals)]));
    return args.map((term) => variables.get(term) as number);
  }

  private variableFor(term: Term, literals: FlatLiteral[]): number {
    if (this.formulas.kind(term) === Kind.Variable) return this.formulas.label(term);
    const result = this.nextResult--;
    literals.push(this.graphOf(term, result, false));
    return result;
  }

  /** The literal `term = result`. */
  private graphOf(term: Term, result: number, holds: boolean): FlatLiteral {
    const { formulas } = this;
    const args = formulas.args(term);
    if (args.every((arg) => formulas.kind(arg) === Kind.Variable)) {
      return { relation: formulas.label(term), holds, variables: [...args.map((arg) => formulas.label(arg)), result] };
    }
    return { relation: this.nameOf(term), holds, variables: [...this.classical.free(term), result] };
  }

  private nameOf(node: Formula): RelationId {
    const { classical } = this;
    let name = this.names.get(node);
    if (name === undefined) {
      const arity = classical.free(node).length;
      name = this.formulas.kind(node) === Kind.Function ? classical.newFunction(arity) : classical.newPredicate(arity);
      this.names.set(node, name);
    }
    return name;
  }

  private add(literals: FlatLiteral[]): void {
    const numbers = new Map<number, number>();
    const numberOf = (variable: number): number => {
      if (variable !== SOME_ELEMENT && !numbers.has(variable)) numbers.set(variable, numbers.size);
      return numbers.get(variable) ?? SOME_ELEMENT;
    };
    if (globalThis.CHECKS_INVARIANTS) {
      invariant(
        literals.every(({ relation, variables }) => variables.length === this.classical.relations[relation].places),
        "a flat literal has one variable for each place of its relation",
      );
    }
    this.budget.poll(16 * literals.length);
    const numbered = literals.map((literal) => ({ ...literal, variables: literal.variables.map(numberOf) }));
    this.clauses.push({ literals: numbered, width: numbers.size });
  }
}
