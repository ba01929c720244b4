import { IntList } from "../../../../base/arrays.js";
import type { Budget } from "../../../../base/budget.js";
import { Partition } from "../../../../base/partition.js";
import type { Task } from "../../../../base/task.js";
import { unexpectedKind } from "../../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../../formula/formulas.js";
import { equatedBy } from "../../semantics/equivalences.js";

const NONE = -1;

/**
 * Replaces each defined atom by its definition, throughout some formulas. What a formula becomes is its image. Formulas
 * that differed only in defined atoms, or in the order of conjuncts or disjuncts, get the same image. A definition that
 * was used gets the image `true`, since both of its sides are then the same.
 */
export class Substitution {
  /** By formula: its image, once `run` is over. */
  readonly images: Int32Array;
  /** By atom: the equivalence that lets its definition replace it, or −1. */
  readonly reasons: Int32Array;
  /** The formulas that differ from their images, each after all that its image is made from. */
  readonly changed = new IntList();
  private readonly definitions: Int32Array;
  /** The atoms that stand for a compound or a constant. Every circle of definitions passes through one. */
  private readonly abbreviations: Formula[] = [];
  /** By formula: how many of its parts have images. */
  private readonly readyParts: Int32Array;
  /** By formula: the list of those that wait for its image, chained through `nextWaiting`. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly woken = new IntList();
  private readonly parts = new IntList();

  constructor(
    private readonly formulas: Formulas,
    equivalences: Iterable<Formula>,
    private readonly budget: Budget,
  ) {
    const blank = (): Int32Array => new Int32Array(formulas.count).fill(NONE);
    [this.images, this.reasons, this.definitions] = [blank(), blank(), blank()];
    [this.firstWaiting, this.nextWaiting] = [blank(), blank()];
    this.readyParts = new Int32Array(formulas.count);
    this.chooseDefinitions(equivalences);
  }

  /** Finds the images of the marked formulas, whose parts are marked too. */
  *run(marks: Uint8Array): Task<void> {
    for (let node = 0; node < marks.length; node++) {
      if (marks[node]) this.advance(node);
      if (this.budget.due(8)) yield;
    }
    // An atom that still waits is on a circle, or behind one. It stays, and its equivalence with it.
    for (const atom of this.abbreviations) {
      if (this.images[atom] !== NONE) continue;
      this.definitions[atom] = this.reasons[atom] = NONE;
      this.advance(atom);
      if (this.budget.due(8)) yield;
    }
  }

  /**
   * Equivalent atoms are all defined as one of them. That one is defined as the first other formula that any of them
   * equals.
   */
  private chooseDefinitions(equivalences: Iterable<Formula>): void {
    const { formulas, definitions, reasons } = this;
    const isAtom = (node: Formula): boolean => formulas.kind(node) === Kind.Atom;
    const classes = new Partition();
    const others: [Formula, Formula, Formula][] = [];
    for (const equivalence of equivalences) {
      this.budget.poll(8);
      const [left, right] = equatedBy(formulas, equivalence) as [Formula, Formula];
      if (isAtom(left) !== isAtom(right))
        others.push(isAtom(left) ? [left, right, equivalence] : [right, left, equivalence]);
      const [first, second] = [classes.rootOf(left), classes.rootOf(right)];
      if (!isAtom(left) || !isAtom(right) || first === second) continue;
      const [earlier, later] = first < second ? [first, second] : [second, first];
      classes.join(later, earlier);
      [definitions[later], reasons[later]] = [earlier, equivalence];
    }
    for (const [atom, definition, equivalence] of others) {
      const root = classes.rootOf(atom);
      if (definitions[root] !== NONE) continue;
      [definitions[root], reasons[root]] = [definition, equivalence];
      this.abbreviations.push(root);
    }
  }

  /** Gives a formula its image, or lets it wait for a part; and so on with all that waited for it. */
  private advance(first: Formula): void {
    const { images, firstWaiting, nextWaiting, woken } = this;
    for (woken.push(first); woken.length > 0; this.budget.poll(8)) {
      const node = woken.pop();
      if (images[node] !== NONE) continue;
      const missing = this.missingPart(node);
      if (missing !== NONE) {
        nextWaiting[node] = firstWaiting[missing];
        firstWaiting[missing] = node;
        continue;
      }
      images[node] = this.imageOf(node);
      if (images[node] !== node) this.changed.push(node);
      for (let other = firstWaiting[node]; other !== NONE; other = nextWaiting[other]) woken.push(other);
    }
  }

  private missingPart(node: Formula): Formula {
    const { formulas, images, readyParts } = this;
    const definition = this.definitions[node];
    if (definition !== NONE) return images[definition] === NONE ? definition : NONE;
    for (; readyParts[node] < formulas.arity(node); readyParts[node]++) {
      const part = formulas.arg(node, readyParts[node]);
      if (images[part] === NONE) return part;
    }
    return NONE;
  }

  /** Builds the image from those of the parts. A → A and A ≤ A become `true`. */
  private imageOf(node: Formula): Formula {
    const { formulas, images } = this;
    const kind = formulas.kind(node);
    switch (kind) {
      case Kind.Constant:
      case Kind.Atom:
        return this.definitions[node] === NONE ? node : images[this.definitions[node]];
      case Kind.And:
      case Kind.Or:
        return this.imageOfJunction(node, kind);
      case Kind.Delta:
      case Kind.Inv:
        return formulas.unary(kind, images[formulas.arg(node, 0)]);
      case Kind.Implies:
      case Kind.AtMost:
      case Kind.Less: {
        const first = images[formulas.arg(node, 0)];
        const second = images[formulas.arg(node, 1)];
        return first === second && kind !== Kind.Less ? TRUE : formulas.binary(kind, first, second);
      }
      default:
        throw unexpectedKind(kind);
    }
  }

  /** Sorts the parts and drops repeats. `true` is dropped from a conjunction and `false` makes it false, and dually. */
  private imageOfJunction(node: Formula, kind: Kind): Formula {
    const { formulas, images, parts } = this;
    const [neutral, absorbing] = kind === Kind.And ? [TRUE, FALSE] : [FALSE, TRUE];
    parts.length = 0;
    for (let i = 0; i < formulas.arity(node); i++) {
      const part = images[formulas.arg(node, i)];
      if (part === absorbing) return absorbing;
      if (part !== neutral) parts.push(part);
    }
    const { items } = parts;
    if (parts.length > 2) parts.view().sort();
    else if (parts.length === 2 && items[0] > items[1]) [items[0], items[1]] = [items[1], items[0]];
    let count = 0;
    for (let i = 0; i < parts.length; i++) if (count === 0 || items[i] !== items[count - 1]) items[count++] = items[i];
    return count === 0 ? neutral : count === 1 ? items[0] : formulas.make(kind, 0, items, 0, count);
  }
}
