import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import { Kind, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS } from "../../../../formula/symbols.js";
import { rankOfCompound } from "../../semantics/propositional-model.js";
import type { Origin, Origins } from "./origins.js";
import type { TermGraph } from "./congruence-closure.js";
import { ALL_TERMS, tableKey, type Schema, type Trigger } from "./triggers.js";
import { Need, type Valuation } from "./valuation.js";

interface Row extends Origin {
  terms: Term[];
  classes: number[];
}

/** The rows for one goal of a trigger, and the joint origin of those that met the goals before it. */
interface Frame extends Origin {
  rows: Row[];
  tried: number;
  unbound: Term[];
}

/** What the ground model says of an instance before it is made. */
export interface Forecast {
  /** The ranks that its value can have. */
  least: number;
  most: number;
  /** How many of its leaves the model does not constrain, and how many of its terms it lacks. */
  openLeaves: number;
  newTerms: number;
}

/** The relevant atoms and terms of a ground model modulo its equations, as tables to match patterns against. */
export class Facts {
  private readonly tables = new Map<number, Row[]>();
  private readonly indexes = new Map<Row[], Map<number, Row[]>[]>();
  /** By the signature of an atom. */
  private readonly floors = new Map<number, number>();
  private readonly ceilings = new Map<number, number>();
  /** By node of a quantifier's body: the class or term of a slot, or the bounds of a part. */
  private readonly classes: Int32Array;
  private readonly terms: Int32Array;
  private readonly least: Int32Array;
  private readonly most: Int32Array;
  private readonly scratch: number[] = [];

  constructor(
    private readonly formulas: Formulas,
    private readonly valuation: Valuation,
    readonly graph: TermGraph,
    private readonly origins: Origins,
    private readonly budget: Budget,
  ) {
    const column = (): Int32Array => new Int32Array(formulas.count);
    [this.classes, this.terms, this.least, this.most] = [column(), column(), column(), column()];
  }

  *fill(): Task<void> {
    const { formulas, graph, valuation, origins, budget } = this;
    const seen = new Set<number>();
    const seenClasses = new Set<number>();
    for (const term of origins.oldestFirst(graph.terms)) {
      if (budget.due(32)) yield;
      const signature = graph.signatureOf(term);
      if (!seen.has(signature)) this.addRow(tableKey(formulas.label(term), 0), [...formulas.args(term), term], term);
      seen.add(signature);
      if (seenClasses.has(graph.find(term))) continue;
      seenClasses.add(graph.find(term));
      this.addRow(ALL_TERMS, [term], term);
      this.addRow(tableKey(EQUALS, Need.High), [term, term], term);
    }
    for (const atom of origins.oldestFirst(valuation.relevant.filter((leaf) => formulas.kind(leaf) === Kind.Atom))) {
      if (budget.due(32)) yield;
      const symbol = formulas.label(atom);
      const rank = valuation.ranks[atom];
      for (const args of symbol === EQUALS
        ? [formulas.args(atom), formulas.args(atom).reverse()]
        : [formulas.args(atom)]) {
        const signature = graph.signatures.atom(
          symbol,
          args.map((arg) => graph.find(arg)),
        );
        if (valuation.needs[atom] & Need.High && symbol !== EQUALS) {
          if (!this.floors.has(signature)) this.addRow(tableKey(symbol, Need.High), args, atom);
          this.floors.set(signature, Math.max(rank, this.floors.get(signature) ?? rank));
        }
        if (valuation.needs[atom] & Need.Low) {
          if (!this.ceilings.has(signature)) this.addRow(tableKey(symbol, Need.Low), args, atom);
          this.ceilings.set(signature, Math.min(rank, this.ceilings.get(signature) ?? rank));
        }
      }
    }
  }

  /** One term of each class, oldest first. */
  universe(): Term[] {
    return (this.tables.get(ALL_TERMS) ?? []).map((row) => row.terms[0]);
  }

  /** Reports the terms for the variables in each match, and their joint origin, until `steps` rows have been tried. */
  *match(schema: Schema, trigger: Trigger, steps: number, report: (terms: Term[], origin: Origin) => void): Task<void> {
    const { classes, terms, graph, budget } = this;
    if (trigger.some((goal) => !this.tables.has(goal.table))) return;
    for (const variable of schema.variables) terms[variable] = this.tables.get(ALL_TERMS)?.[0].terms[0] as Term;
    for (const { slots } of trigger) for (const slot of slots) classes[slot] = graph.has(slot) ? graph.find(slot) : -1;
    const frameAt = (position: number, generation: number, fromGoal: boolean): Frame => {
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

  private bind(slots: readonly Term[], row: Row): boolean {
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

  forecast({ variables, parts }: Schema, values: readonly Term[]): Forecast {
    const { formulas, graph, classes, least, most, scratch } = this;
    const { top, ranks, needs } = this.valuation;
    let [openLeaves, newTerms] = [0, 0];
    variables.forEach((variable, position) => (classes[variable] = graph.find(values[position])));
    this.budget.poll(8 * parts.length);
    for (const node of parts) {
      const kind = formulas.kind(node);
      const arity = formulas.arity(node);
      if (kind === Kind.Variable) continue;
      if (kind === Kind.Function || kind === Kind.Atom) {
        for (let i = 0; i < arity; i++) scratch[i] = classes[formulas.arg(node, i)];
        const signature = graph.signatures.make(kind, formulas.label(node), scratch, 0, arity);
        if (kind === Kind.Function) {
          const term = graph.termWith(signature);
          classes[node] = term === undefined ? -2 - signature : graph.find(term);
          if (term === undefined) newTerms++;
          continue;
        }
        const isEqual = formulas.label(node) === EQUALS && scratch[0] === scratch[1];
        least[node] = isEqual ? top : (this.floors.get(signature) ?? 0);
        most[node] = isEqual ? top : (this.ceilings.get(signature) ?? top);
        if (least[node] === 0 && most[node] === top) openLeaves++;
      } else if (kind === Kind.Constant) {
        least[node] = most[node] = ranks[node];
      } else if (kind >= Kind.Forall) {
        least[node] = needs[node] & Need.High ? ranks[node] : 0;
        most[node] = needs[node] & Need.Low ? ranks[node] : top;
        if (least[node] === 0 && most[node] === top) openLeaves++;
      } else {
        this.boundCompound(node, kind, top);
      }
    }
    const body = parts[parts.length - 1];
    return { least: least[body], most: most[body], openLeaves, newTerms };
  }

  /** Each connective rises with its arguments, but for a first argument that it falls with. */
  private boundCompound(node: Formula, kind: Kind, top: number): void {
    const { formulas, least, most } = this;
    const first = formulas.arg(node, 0);
    if (kind === Kind.And || kind === Kind.Or || kind === Kind.Delta) {
      least[node] = rankOfCompound(formulas, node, least, top);
      most[node] = rankOfCompound(formulas, node, most, top);
    } else if (kind === Kind.Inv) {
      least[node] = top - most[first];
      most[node] = top - least[first];
    } else {
      const second = formulas.arg(node, 1);
      const value = (left: number, right: number): number =>
        left < right || (left === right && kind !== Kind.Less) ? top : kind === Kind.Implies ? right : 0;
      least[node] = value(most[first], least[second]);
      most[node] = value(least[first], most[second]);
    }
  }

  private addRow(table: number, terms: Term[], source: Formula): void {
    const { origins, graph } = this;
    const classes = terms.map((term) => graph.find(term));
    const row = { terms, classes, generation: origins.generationOf(source), fromGoal: origins.isFromGoal(source) };
    if (!this.tables.get(table)?.push(row)) this.tables.set(table, [row]);
  }

  /** The shortest list of rows that agree with one of the bound slots. */
  private rowsFor(table: number, slots: readonly Term[]): Row[] {
    const all = this.tables.get(table) as Row[];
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

function indexBy(rows: readonly Row[], place: number): Map<number, Row[]> {
  const index = new Map<number, Row[]>();
  for (const row of rows) if (!index.get(row.classes[place])?.push(row)) index.set(row.classes[place], [row]);
  return index;
}
