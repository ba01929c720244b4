import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Polarity, isQuantifier, unexpectedKind } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS } from "../../../../formula/symbols.js";
import { rankOfCompound } from "../../semantics/propositional-model.js";
import type { CongruenceClosure } from "./congruence-closure.js";
import type { TermOrigin, TermOrigins } from "./origins.js";
import { ALL_TERMS, tableKey, type MatchSchema, type Trigger } from "./triggers.js";
import type { GroundValuation } from "./valuation.js";

/** The arguments of one atom, or the arguments and the result of one term, with the class of each. */
interface MatchRow extends TermOrigin {
  terms: Term[];
  classes: number[];
}

/** One level of the backtracking in `match`: the rows for one query, and the joint origin of the rows chosen before. */
interface MatchFrame extends TermOrigin {
  rows: MatchRow[];
  tried: number;
  unbound: Term[];
}

/** What the ground model says of an instance before it is made. */
export interface InstanceEstimate {
  /** The ranks that its value can have. */
  least: number;
  most: number;
  /** How many of its leaves the model does not constrain, and how many of its terms it lacks. */
  unknownLeaves: number;
  newTerms: number;
}

/**
 * The relevant atoms and terms of a ground model, as tables against which triggers are matched up to equality. Each
 * function has a table of its applications, and each predicate one table for each polarity. If the model needs p(f(a))
 * and a = b, then the table of f has the row (a, f(a)), and the table of positive p has the row (f(a)). The pattern
 * p(f(x)) is a join of the two, which binds x to the class of a and b.
 */
export class MatchTables {
  private readonly tables = new Map<number, MatchRow[]>();
  private readonly indexes = new Map<MatchRow[], Map<number, MatchRow[]>[]>();
  /** By the signature of an atom: the ranks below and above which the model cannot let it go. */
  private readonly lowerBounds = new Map<number, number>();
  private readonly upperBounds = new Map<number, number>();
  /** Scratch space, by node of a quantifier's body: the class and term of a slot, and the possible ranks of a part. */
  private readonly classes: Int32Array;
  private readonly terms: Int32Array;
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly scratch: number[] = [];

  constructor(
    private readonly formulas: Formulas,
    private readonly valuation: GroundValuation,
    readonly closure: CongruenceClosure,
    private readonly origins: TermOrigins,
    private readonly budget: Budget,
  ) {
    const column = (): Int32Array => new Int32Array(formulas.count);
    [this.classes, this.terms, this.least, this.most] = [column(), column(), column(), column()];
  }

  *fill(): Task<void> {
    const { formulas, closure, valuation, origins, budget } = this;
    const seen = new Set<number>();
    const seenClasses = new Set<number>();
    for (const term of origins.oldestFirst(closure.terms)) {
      if (budget.due(32)) yield;
      const signature = closure.signatureOf(term);
      if (!seen.has(signature)) this.addRow(tableKey(formulas.label(term), 0), [...formulas.args(term), term], term);
      seen.add(signature);
      if (seenClasses.has(closure.find(term))) continue;
      seenClasses.add(closure.find(term));
      this.addRow(ALL_TERMS, [term], term);
      this.addRow(tableKey(EQUALS, Polarity.Positive), [term, term], term);
    }
    for (const atom of origins.oldestFirst(valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom))) {
      if (budget.due(32)) yield;
      const symbol = formulas.label(atom);
      const rank = valuation.ranks[atom];
      for (const args of symbol === EQUALS
        ? [formulas.args(atom), formulas.args(atom).reverse()]
        : [formulas.args(atom)]) {
        const signature = closure.signatures.atom(
          symbol,
          args.map((arg) => closure.find(arg)),
        );
        if (valuation.needs[atom] & Polarity.Positive && symbol !== EQUALS) {
          if (!this.lowerBounds.has(signature)) this.addRow(tableKey(symbol, Polarity.Positive), args, atom);
          this.lowerBounds.set(signature, Math.max(rank, this.lowerBounds.get(signature) ?? rank));
        }
        if (valuation.needs[atom] & Polarity.Negative) {
          if (!this.upperBounds.has(signature)) this.addRow(tableKey(symbol, Polarity.Negative), args, atom);
          this.upperBounds.set(signature, Math.min(rank, this.upperBounds.get(signature) ?? rank));
        }
      }
    }
  }

  /** One term of each class, oldest first. */
  universe(): Term[] {
    return (this.tables.get(ALL_TERMS) ?? []).map((row) => row.terms[0]);
  }

  /** Reports the terms for the variables in each match, and their joint origin, until `steps` rows have been tried. */
  *match(
    schema: MatchSchema,
    trigger: Trigger,
    steps: number,
    report: (terms: Term[], origin: TermOrigin) => void,
  ): Task<void> {
    const { classes, terms, closure, budget } = this;
    if (trigger.some((query) => !this.tables.has(query.table))) return;
    for (const variable of schema.variables) terms[variable] = this.tables.get(ALL_TERMS)?.[0].terms[0] as Term;
    for (const { slots } of trigger)
      for (const slot of slots) classes[slot] = closure.has(slot) ? closure.find(slot) : -1;
    const frameAt = (position: number, generation: number, fromGoal: boolean): MatchFrame => {
      const { table, slots } = trigger[position];
      const unbound = slots.filter((slot) => classes[slot] < 0);
      return { rows: this.rowsFor(table, slots), tried: 0, unbound, generation, fromGoal };
    };
    const frames = [frameAt(0, 0, false)];
    while (frames.length > 0 && steps > 0) {
      const frame = frames[frames.length - 1];
      for (const slot of frame.unbound) classes[slot] = -1;
      if (frame.tried === frame.rows.length) {
        frames.pop();
        continue;
      }
      steps--;
      if (budget.due(8)) yield;
      const row = frame.rows[frame.tried++];
      if (!this.bind(trigger[frames.length - 1].slots, row)) continue;
      const generation = Math.max(frame.generation, row.generation);
      const fromGoal = frame.fromGoal || row.fromGoal;
      if (frames.length < trigger.length) frames.push(frameAt(frames.length, generation, fromGoal));
      else
        report(
          schema.variables.map((variable) => terms[variable]),
          { generation, fromGoal },
        );
    }
  }

  private bind(slots: readonly Term[], row: MatchRow): boolean {
    const { classes, terms } = this;
    for (let place = 0; place < slots.length; place++) {
      const slot = slots[place];
      if (classes[slot] < 0) {
        classes[slot] = row.classes[place];
        terms[slot] = row.terms[place];
      } else if (classes[slot] !== row.classes[place]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Evaluates the body at these terms without building it, on intervals of ranks. An atom that the model does not need
   * may have any rank. A term that does not exist yet gets a negative number for its class.
   */
  estimate({ variables, parts }: MatchSchema, values: readonly Term[]): InstanceEstimate {
    const { formulas, closure, classes, least, most, scratch } = this;
    const { top, ranks, needs } = this.valuation;
    let [unknownLeaves, newTerms] = [0, 0];
    variables.forEach((variable, position) => (classes[variable] = closure.find(values[position])));
    this.budget.poll(8 * parts.length);
    for (const node of parts) {
      const kind = formulas.kind(node);
      const arity = formulas.arity(node);
      if (kind === Kind.Variable) continue;
      if (kind === Kind.Function || kind === Kind.Atom) {
        for (let i = 0; i < arity; i++) scratch[i] = classes[formulas.arg(node, i)];
        const signature = closure.signatures.make(kind, formulas.label(node), scratch, 0, arity);
        if (kind === Kind.Function) {
          const term = closure.termWith(signature);
          classes[node] = term === undefined ? -2 - signature : closure.find(term);
          if (term === undefined) newTerms++;
          continue;
        }
        const isEqual = formulas.label(node) === EQUALS && scratch[0] === scratch[1];
        least[node] = isEqual ? top : (this.lowerBounds.get(signature) ?? 0);
        most[node] = isEqual ? top : (this.upperBounds.get(signature) ?? top);
        if (least[node] === 0 && most[node] === top) unknownLeaves++;
      } else if (kind === Kind.Constant) {
        least[node] = most[node] = ranks[node];
      } else if (isQuantifier(kind)) {
        least[node] = needs[node] & Polarity.Positive ? ranks[node] : 0;
        most[node] = needs[node] & Polarity.Negative ? ranks[node] : top;
        if (least[node] === 0 && most[node] === top) unknownLeaves++;
      } else {
        this.boundCompound(node, kind, top);
      }
    }
    const body = parts[parts.length - 1];
    return { least: least[body], most: most[body], unknownLeaves, newTerms };
  }

  /**
   * The interval of a connective. `inv`, `->` and the comparisons fall with their first argument, and all else rises.
   */
  private boundCompound(node: Formula, kind: Kind, top: number): void {
    const { formulas, least, most } = this;
    const first = formulas.arg(node, 0);
    if (kind === Kind.And || kind === Kind.Or || kind === Kind.Delta) {
      least[node] = rankOfCompound(formulas, node, least, top);
      most[node] = rankOfCompound(formulas, node, most, top);
    } else if (kind === Kind.Inv) {
      least[node] = top - most[first];
      most[node] = top - least[first];
    } else if (kind === Kind.Implies || kind === Kind.AtMost || kind === Kind.Less) {
      const second = formulas.arg(node, 1);
      const value = (left: number, right: number): number =>
        left < right || (left === right && kind !== Kind.Less) ? top : kind === Kind.Implies ? right : 0;
      least[node] = value(most[first], least[second]);
      most[node] = value(least[first], most[second]);
    } else {
      throw unexpectedKind(kind);
    }
  }

  private addRow(table: number, terms: Term[], source: Formula): void {
    const { origins, closure } = this;
    const classes = terms.map((term) => closure.find(term));
    const row = { terms, classes, generation: origins.generationOf(source), fromGoal: origins.isFromGoal(source) };
    if (!this.tables.get(table)?.push(row)) this.tables.set(table, [row]);
  }

  /** The shortest list of rows that agree with one of the bound slots. */
  private rowsFor(table: number, slots: readonly Term[]): MatchRow[] {
    const all = this.tables.get(table) as MatchRow[];
    if (all.length <= 4) return all;
    let indexes = this.indexes.get(all);
    if (!indexes) this.indexes.set(all, (indexes = []));
    let shortest = all;
    for (let place = 0; place < slots.length; place++) {
      if (this.classes[slots[place]] < 0) continue;
      const rows = (indexes[place] ??= indexBy(all, place)).get(this.classes[slots[place]]) ?? [];
      if (rows.length < shortest.length) shortest = rows;
    }
    return shortest;
  }
}

function indexBy(rows: readonly MatchRow[], place: number): Map<number, MatchRow[]> {
  const index = new Map<number, MatchRow[]>();
  for (const row of rows) if (!index.get(row.classes[place])?.push(row)) index.set(row.classes[place], [row]);
  return index;
}
