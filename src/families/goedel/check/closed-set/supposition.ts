import type { Budget } from "../../../../base/budget.js";
import { Formulas, Kind, TRUE, type Formula } from "../../../../formula/formulas.js";
import { conclusionOf, occurring } from "../../../../formula/problem.js";
import { demand } from "../../../../kernel/certificate/rejection.js";
import type { GoedelProblem } from "../../problem.js";
import { assumptionsIn } from "../assumptions.js";
import type { CertificateFormulas } from "../certificate-formulas.js";
import { enoughValues } from "../enough-values.js";

/** Each costs some passes over the problem. */
const MAX_SYMMETRIES = 64;

/** A sequent subsumes a world that refutes the left formulas outside its Γ, and forces the right ones outside its Δ. */
export interface CertifiedSequent {
  rank: number;
  mustForce: Set<Formula>;
  mustRefute: Set<Formula>;
}

/** What may be supposed of a countermodel, if there is one, and the sequents that a certificate lists. */
export class Supposition {
  /** Every world forces these. */
  readonly assumptions: Set<Formula>;
  /** The root refutes this, and no other world does. */
  readonly conclusion: Formula;
  /** There are at most this many. */
  worlds: number;
  readonly sequents: CertifiedSequent[] = [];
  private sides: Formula[][] = [[], []];
  private readonly ordered = new Set<Formula>();
  private symmetries = 0;

  constructor(
    private readonly problem: GoedelProblem,
    private readonly table: CertificateFormulas,
    /** A short declaration may take a pass over the whole problem, or over the sides. */
    private readonly budget: Budget,
  ) {
    const { antecedents, conclusion } = assumptionsIn(problem);
    this.assumptions = new Set([...problem.premises, ...antecedents]);
    this.conclusion = conclusion;
    this.worlds = problem.logic.values - 1;
  }

  /** False if the line is none of its own. */
  declare([word, ...items]: unknown[]): boolean {
    if (word === "worlds") this.limitWorlds(items[0]);
    else if (word === "interchangeable") this.order(this.formulasIn(items[0]));
    else if (word === "sides") this.sides = [this.formulasIn(items[0]), this.formulasIn(items[1])];
    else if (word === "sequent") this.addSequent(items[0], [items[1], items[2]]);
    else return false;
    return true;
  }

  /**
   * For each formula, whether forcing it may help a countermodel, and whether refuting it may. An atom for which only one
   * of them does may be forced everywhere, or nowhere.
   */
  sidesOfFormulas(): { isLeft: Uint8Array; isRight: Uint8Array } {
    const { formulas } = this.problem;
    const [isLeft, isRight] = [new Uint8Array(formulas.count), new Uint8Array(formulas.count)];
    for (const assumption of this.assumptions) isLeft[assumption] = 1;
    isRight[this.conclusion] = 1;
    for (let node = formulas.count - 1; node >= 0; node--) {
      formulas.args(node).forEach((part, place) => {
        const turns = place === 0 && formulas.kind(node) === Kind.Implies;
        isLeft[part] |= turns ? isRight[node] : isLeft[node];
        isRight[part] |= turns ? isLeft[node] : isRight[node];
      });
    }
    return { isLeft, isRight };
  }

  private limitWorlds(worlds: unknown): void {
    demand(typeof worlds === "number" && Number.isSafeInteger(worlds), "the number of worlds is no integer");
    this.budget.poll(this.problem.formulas.count);
    demand(worlds >= Math.min(this.worlds, enoughValues(this.problem) - 1), "too few worlds are covered");
    this.worlds = worlds;
  }

  private addSequent(rank: unknown, zones: unknown[]): void {
    demand(typeof rank === "number" && Number.isSafeInteger(rank) && rank >= 0, "a rank is no natural number");
    const [mustRefute, mustForce] = this.sides.map((side, i) => {
      this.budget.poll(side.length);
      const zone = new Set(this.formulasIn(zones[i]));
      return new Set(side.filter((formula) => !zone.has(formula)));
    });
    this.sequents.push({ rank, mustForce, mustRefute });
  }

  /**
   * A swap and a rotation generate all permutations of the atoms. If both leave the problem as it is, the atoms can take
   * their values in any order, and so in a rising one.
   */
  private order(atoms: Formula[]): void {
    const { formulas } = this.problem;
    demand(++this.symmetries <= MAX_SYMMETRIES, `there are more than ${MAX_SYMMETRIES} sets of interchangeable atoms`);
    for (const atom of atoms) {
      demand(formulas.kind(atom) === Kind.Atom && !this.ordered.has(atom), "only different atoms are interchangeable");
      this.ordered.add(atom);
    }
    const store = new Formulas();
    const forms = [[], atoms.slice(0, 2), atoms].map((cycle) => this.rotated(cycle, store));
    demand(new Set(forms).size === 1, "the atoms are not interchangeable");
    for (let i = 1; i < atoms.length; i++) this.assumptions.add(formulas.implies(atoms[i - 1], atoms[i]));
  }

  /** The problem as a node of `store`, with each atom of the cycle replaced by the next, and all junctions sorted. */
  private rotated(cycle: Formula[], store: Formulas): Formula {
    const { formulas, premises } = this.problem;
    const next = new Map(cycle.map((atom, i) => [atom, cycle.at(i + 1 - cycle.length) as Formula]));
    const images: Formula[] = [];
    const node = (kind: Kind, parts: readonly Formula[]): Formula => {
      const list = parts.map((part) => images[part]);
      return store.make(kind, 0, kind === Kind.Implies ? list : list.sort((a, b) => a - b));
    };
    occurring(this.problem).forEach((occurs, at) => {
      this.budget.poll(1 + formulas.arity(at));
      const kind = formulas.kind(at);
      const isCompound = occurs && (kind === Kind.And || kind === Kind.Or || kind === Kind.Implies);
      images.push(isCompound ? node(kind, formulas.args(at)) : store.leaf(Kind.Atom, next.get(at) ?? at));
    });
    return store.implies(node(Kind.And, [TRUE, ...premises]), images[conclusionOf(this.problem)]);
  }

  private formulasIn(list: unknown): Formula[] {
    demand(Array.isArray(list), "a list of formulas is missing");
    return list.map((position) => this.table.formula(position));
  }
}
