import type { Budget } from "../../base/budget.js";
import type { Task } from "../../base/task.js";
import { atomKey, roundingAnchors } from "../../logic/modal-language.js";
import { evaluateModal, type ModalCluster, type ModalFrame, type ModalWorld } from "../../logic/modal-model.js";
import { setEntry, type Model } from "../../logic/model.js";
import { Feature, featuresOf, type Problem } from "../../logic/problem.js";
import { modelFromValues } from "../../logic/propositional-model.js";
import { ONE, between, compare, complement, showRational, type Rational } from "../../logic/rational.js";
import type { GroundSolver } from "../sat/ground-solver.js";
import { Side } from "./needs.js";
import type { Demands, Survey } from "./survey.js";
import type { Tableau } from "./tableau.js";
import type { Link, World } from "./worlds.js";

/** What the sets T hold. Only `full` is sure to give a countermodel; the others are easier to read. */
type Rounding = "none" | "least" | "full";

/** The worlds of a survey without gaps, with the simplest sets T that still refute the problem. */
export function* countermodel(
  problem: Problem,
  tableau: Tableau,
  survey: Survey,
  solver: GroundSolver,
  budget: Budget,
): Task<Model> {
  if (!(featuresOf(problem) & (Feature.Modality | Feature.Terms))) {
    return modelFromValues(problem, (atom) => solver.valueOf(atom));
  }
  const drafter = new Drafter(problem, tableau, survey, solver, budget);
  if (!drafter.needsRounding()) return yield* drafter.model("none");
  for (const rounding of ["none", "least"] as const) {
    const model = yield* drafter.model(rounding);
    if ((yield* evaluateModal(problem, model, budget)).fault === undefined) return model;
  }
  return yield* drafter.model("full");
}

class Drafter {
  private readonly anchors: Rational[];

  constructor(
    private readonly problem: Problem,
    private readonly tableau: Tableau,
    private readonly survey: Survey,
    private readonly solver: GroundSolver,
    private readonly budget: Budget,
  ) {
    this.anchors = roundingAnchors(problem);
  }

  needsRounding(): boolean {
    return [...this.survey.demands.values()].some((demands) => this.isRounded(demands));
  }

  *model(rounding: Rounding): Task<Model> {
    const { survey, tableau, budget } = this;
    const atoms = yield* this.atoms();
    const sets = new Map<Demands, Rational[]>();
    const used = [...atoms.values()].flatMap((entries) => entries.map(([, value]) => value));
    for (const demands of survey.demands.values()) {
      if (rounding !== "none" && this.isRounded(demands)) {
        sets.set(demands, rounding === "full" ? this.setOf(demands) : this.anchors);
      }
      for (const value of sets.get(demands) ?? []) used.push(value);
      if (tableau.isFuzzy) for (const member of demands.members) used.push(this.degreeOf(member));
      if (budget.due(8 * demands.members.length + 8)) yield;
    }
    const show = this.problem.logic.values === 2 ? showRational : evenlySpaced(used, this.anchors, tableau.isMirrored);
    const valuesAt = (world: World): Record<string, string> => {
      const values: Record<string, string> = {};
      for (const [key, value] of atoms.get(world) ?? []) setEntry(values, key, show(value));
      return values;
    };
    const roundingOf = (demands?: Demands): { T?: string[] } => {
      const set = demands && sets.get(demands);
      return set ? { T: [...new Set(set.toSorted(compare).map(show))] } : {};
    };
    const frame = tableau.isEpistemic
      ? yield* this.clusters(valuesAt, roundingOf)
      : yield* this.tree(valuesAt, roundingOf, show);
    return { values: { ...frame.worlds[0].values }, frame };
  }

  /** An atom that only has to be high enough gets the value 1, and one that only has to be low enough gets 0. */
  private *atoms(): Task<Map<World, [string, Rational][]>> {
    const { worlds } = this.tableau;
    const atoms = new Map<World, [string, Rational][]>();
    const byFormula = [...this.survey.atoms].sort(([a], [b]) => worlds.formulaOf(a) - worlds.formulaOf(b));
    for (const [leaf, sides] of byFormula) {
      if (sides === 1 << Side.Upper) continue;
      const world = worlds.worldOf(leaf);
      const entries = atoms.get(world) ?? [];
      atoms.set(world, entries);
      const key = atomKey(worlds.formulas, worlds.formulaOf(leaf));
      entries.push([key, sides === 1 << Side.Lower ? ONE : this.solver.valueOf(leaf)]);
      if (this.budget.due(16)) yield;
    }
    return atoms;
  }

  /** Whether some witness of the scope only comes near the value that it should attain. */
  private isRounded({ existentials }: Demands): boolean {
    if (this.tableau.isWitnessed) return false;
    return existentials.some((own) => {
      const modality = this.survey.standIns.get(own) ?? own;
      const { world, body } = modality.witness as Link;
      const [x, a] = [this.solver.valueOf(modality.leaf), this.survey.needs.valueOf(body)];
      return modality.isBox ? compare(a, x) > 0 : compare(a, x) < 0 || compare(this.degreeOf(world), x) < 0;
    });
  }

  private setOf({ universals }: Demands): Rational[] {
    const bounds = universals.map(({ leaf }) => this.solver.valueOf(leaf));
    return [...this.anchors, ...bounds, ...(this.tableau.isMirrored ? bounds.map(complement) : [])];
  }

  private degreeOf(member: World): Rational {
    return this.tableau.isFuzzy ? this.solver.valueOf(this.tableau.worlds.degree(member)) : ONE;
  }

  private *clusters(
    valuesAt: (world: World) => Record<string, string>,
    roundingOf: (demands: Demands) => { T?: string[] },
  ): Task<ModalFrame> {
    const positions = new Map<World, number>([[this.tableau.worlds.root, 0]]);
    const clusters: ModalCluster[] = [];
    for (const [world] of positions) {
      for (const scope of world.scopes) {
        const demands = this.survey.demands.get(scope);
        if (!demands || demands.members.length === 1) continue;
        for (const member of demands.members) if (!positions.has(member)) positions.set(member, positions.size);
        const worlds = demands.members.map((member) => positions.get(member) as number);
        clusters.push({ agent: this.problem.formulas.symbols.names[scope.agent], worlds, ...roundingOf(demands) });
      }
      if (this.budget.due(32)) yield;
    }
    return { worlds: [...positions.keys()].map((world) => ({ values: valuesAt(world) })), clusters };
  }

  /** Worlds that agree in their atoms, their set T and their successors become one. */
  private *tree(
    valuesAt: (world: World) => Record<string, string>,
    roundingOf: (demands?: Demands) => { T?: string[] },
    show: (value: Rational) => string,
  ): Task<ModalFrame> {
    const { root } = this.tableau.worlds;
    const distinct: Required<Pick<ModalWorld, "values" | "successors">>[] = [];
    const byText = new Map<string, number>();
    const merged = new Map<World, number>();
    for (const pending = [root]; pending.length > 0;) {
      const world = pending[pending.length - 1];
      const demands = world.scopes.length > 0 ? this.survey.demands.get(world.scopes[0]) : undefined;
      const waiting = pending.length;
      for (const member of demands?.members ?? []) if (!merged.has(member)) pending.push(member);
      if (pending.length > waiting) continue;
      pending.pop();
      if (merged.has(world)) continue;
      // Of two edges to one world, the stronger decides every box and diamond.
      const degrees = new Map<number, Rational>();
      for (const member of demands?.members ?? []) {
        const [target, degree] = [merged.get(member) as number, this.degreeOf(member)];
        if (compare(degrees.get(target) ?? degree, degree) <= 0) degrees.set(target, degree);
      }
      const successors = [...degrees].map(([world, degree]) => ({ world, degree: show(degree) }));
      successors.sort((a, b) => b.world - a.world);
      const entry = { values: valuesAt(world), successors, ...roundingOf(demands) };
      const text = JSON.stringify(entry);
      if (!byText.has(text)) byText.set(text, distinct.push(entry) - 1);
      merged.set(world, byText.get(text) as number);
      if (this.budget.due(text.length)) yield;
    }
    // The root was finished last, and every edge leads to a world that was finished earlier.
    for (const { successors } of distinct) for (const edge of successors) edge.world = distinct.length - 1 - edge.world;
    return { worlds: distinct.reverse() };
  }
}

/** Spreads the values evenly between the anchors. Order and mirror images stay, so every formula keeps its rank. */
function evenlySpaced(used: Rational[], anchors: Rational[], isMirrored: boolean): (value: Rational) => string {
  const fixed = new Set(anchors.map(showRational));
  const all = [...anchors, ...used, ...(isMirrored ? used.map(complement) : [])];
  const sorted = [...new Map(all.map((value) => [showRational(value), value]))].sort(([, a], [, b]) => compare(a, b));
  const spaced = new Map([["0", "0"]]);
  let low = 0;
  sorted.forEach(([text, value], high) => {
    if (!fixed.has(text)) return;
    for (let at = low + 1; at <= high; at++) {
      spaced.set(sorted[at][0], showRational(between(sorted[low][1], value, at - low, high - low)));
    }
    low = high;
  });
  return (value) => spaced.get(showRational(value)) as string;
}
