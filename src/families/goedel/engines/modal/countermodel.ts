import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import { Feature } from "../../../../formula/connectives.js";
import type { Formula } from "../../../../formula/formulas.js";
import { featuresOf } from "../../../../formula/problem.js";
import { ZERO, between, compare, complement, showRational, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import { setEntry, type ModalCluster, type ModalFrame, type Model } from "../../../../kernel/model.js";
import { atomKey } from "../../semantics/modal-language.js";
import { evaluateModal } from "../../semantics/modal-model.js";
import { buildFromValues } from "../../semantics/model-building.js";
import { countBelow } from "./demand.js";
import type { Subformulas } from "./subformulas.js";
import type { SolvedWorld } from "./world-search.js";

/** A world whose values have their final order among those of all other worlds. Equal worlds are one object. */
interface PlacedWorld {
  readonly number: number;
  readonly atoms: [Formula, Rational][];
  readonly successorSets: SuccessorSet[];
}

/** The successors of a world, or the other members of a cluster that it opens. */
interface SuccessorSet {
  readonly agent: SymbolId;
  readonly degrees: Map<PlacedWorld, Rational>;
  /** What T must hold beside the anchors, so that rounding breaks no bound on a universal modality. */
  readonly bounds: Rational[];
}

/** A solution whose witnesses from `next` on have still to be placed. */
interface PendingPlacement {
  readonly solution: SolvedWorld;
  /** The values to which its levels are moved, as text. */
  readonly key: string;
  readonly move: (value: Rational) => Rational;
  readonly successorSets: Map<SymbolId, SuccessorSet>;
  next: number;
}

/**
 * Joins the solved worlds into one model. With `isRounded` it is an F-model, whose sets T say how modalities are
 * rounded (docs/guide/modal.md). Sets that hold only the anchors are easier to read, so they are tried first.
 */
export function* countermodel(
  subformulas: Subformulas,
  root: SolvedWorld,
  isRounded: boolean,
  budget: Budget,
): Task<Model> {
  const { problem } = subformulas;
  if (!(featuresOf(problem) & Feature.Modality)) {
    const atoms = new Map(root.atoms);
    return yield* buildFromValues(problem, (atom) => atoms.get(atom) ?? ZERO, budget);
  }
  const worlds = yield* placeWorlds(subformulas, root, budget);
  if (!isRounded) return yield* toModel(subformulas, worlds, undefined, budget);
  const simple = yield* toModel(subformulas, worlds, () => [], budget);
  if ((yield* evaluateModal(problem, simple, budget)).fault === undefined) return simple;
  return yield* toModel(subformulas, worlds, ({ bounds }) => bounds, budget);
}

/**
 * Each world was solved on a scale of its own, and this puts them all on one. If a parent asked for p ≤ 1/3, and the
 * witness's solver put that level at 1/2, then the witness's values are moved, in order, so that 1/2 lands on 1/3. The
 * root comes last in the result.
 */
function* placeWorlds(subformulas: Subformulas, root: SolvedWorld, budget: Budget): Task<PlacedWorld[]> {
  const { formulas } = subformulas;
  const distinct = new Map<string, PlacedWorld>();
  const placed = new Map<SolvedWorld, Map<string, { world: PlacedWorld; degree: Rational }>>();
  const enter = (solution: SolvedWorld, targets: Rational[], key: string): PendingPlacement => {
    const used = [...solution.atoms.map(([, value]) => value), solution.degree];
    for (const { demand } of solution.witnesses) used.push(demand.limit);
    const commonBounds = new Set(solution.witnesses.map(({ demand }) => demand.common));
    for (const { levels } of commonBounds) for (const value of levels.values) used.push(value);
    const move = evenlySpaced(subformulas, used, solution.levels, targets);
    return { solution, key, move, successorSets: new Map(), next: 0 };
  };
  for (const stack = [enter(root, [], "")]; stack.length > 0;) {
    const top = stack[stack.length - 1];
    const { solution, move, successorSets } = top;
    if (top.next < solution.witnesses.length) {
      const { demand, solution: inner } = solution.witnesses[top.next];
      const targets = demand.levels.values.map(move);
      const key = targets.map(showRational).join();
      const known = placed.get(inner)?.get(key);
      if (budget.due(32 * targets.length + 32)) yield;
      if (!known) {
        stack.push(enter(inner, targets, key));
        continue;
      }
      const agent = formulas.label(demand.witness.modality);
      const universals = successorSets.has(agent) ? [] : demand.common.bounds.filter(({ isPinned }) => !isPinned);
      const successorSet = successorSets.get(agent) ?? {
        agent,
        degrees: new Map(),
        bounds: universals.map(({ value }) => move(value)),
      };
      successorSets.set(agent, successorSet);
      // Of two edges to one world, the stronger decides every box and diamond.
      if (compare(successorSet.degrees.get(known.world) ?? ZERO, known.degree) < 0)
        successorSet.degrees.set(known.world, known.degree);
      top.next++;
      continue;
    }
    const atoms = solution.atoms.map(([atom, value]): [Formula, Rational] => [atom, move(value)]);
    const world: PlacedWorld = { number: distinct.size, atoms, successorSets: [...successorSets.values()] };
    const text = textOf(world, solution.witnesses[0]?.demand.isAttained === false);
    if (!distinct.has(text)) distinct.set(text, world);
    const result = { world: distinct.get(text) as PlacedWorld, degree: move(solution.degree) };
    placed.set(solution, (placed.get(solution) ?? new Map()).set(top.key, result));
    stack.pop();
    if (budget.due(text.length + 32)) yield;
  }
  return [...distinct.values()];
}

/** A key that is the same for equal worlds. */
function textOf({ atoms, successorSets }: PlacedWorld, withBounds: boolean): string {
  const parts = successorSets.map(({ agent, degrees, bounds }) => {
    const edges = [...degrees].map(([{ number }, degree]) => `${number}=${showRational(degree)}`);
    return `${agent}:${edges.sort().join()}:${withBounds ? bounds.map(showRational).join() : ""}`;
  });
  return `${atoms.map(([atom, value]) => `${atom}=${showRational(value)}`).join()};${parts.join(";")}`;
}

/**
 * Writes the worlds in the public format. `extras` gives a set T's members beside the anchors; without it, no set is
 * written.
 */
function* toModel(
  subformulas: Subformulas,
  worlds: PlacedWorld[],
  extras: ((successorSet: SuccessorSet) => Rational[]) | undefined,
  budget: Budget,
): Task<Model> {
  const { formulas, anchors, isMirrored, problem } = subformulas;
  const used = worlds.flatMap(({ atoms, successorSets }) => [
    ...atoms.map(([, value]) => value),
    ...successorSets.flatMap((successorSet) => [...successorSet.degrees.values(), ...(extras?.(successorSet) ?? [])]),
  ]);
  const move = evenlySpaced(subformulas, used, [], []);
  const show = (value: Rational): string => showRational(move(value));
  const valuesAt = ({ atoms }: PlacedWorld): Record<string, string> => {
    const values: Record<string, string> = {};
    for (const [atom, value] of atoms) setEntry(values, atomKey(formulas, atom), show(value));
    return values;
  };
  const roundingOf = (successorSet: SuccessorSet | undefined): { T?: string[] } => {
    if (!successorSet || !extras) return {};
    const members = [...anchors, ...extras(successorSet), ...(isMirrored ? extras(successorSet).map(complement) : [])];
    return { T: [...new Set(members.sort(compare).map(show))] };
  };

  const frame: ModalFrame = { worlds: [] };
  const last = worlds.length - 1;
  // A world of s5g cannot serve in two clusters of one agent, so there the graph is unfolded into a tree.
  const clusters: ModalCluster[] | undefined = problem.logic.modal === "s5g" ? (frame.clusters = []) : undefined;
  const queue = clusters ? [worlds[last]] : worlds.toReversed();
  for (const [position, world] of queue.entries()) {
    const [first] = world.successorSets;
    if (!clusters) {
      const edges = [...(first?.degrees ?? [])].map(([{ number }, degree]) => ({
        world: last - number,
        degree: show(degree),
      }));
      frame.worlds.push({
        values: valuesAt(world),
        successors: edges.sort((a, b) => a.world - b.world),
        ...roundingOf(first),
      });
    } else {
      frame.worlds.push({ values: valuesAt(world) });
      for (const successorSet of world.successorSets) {
        const others = [...successorSet.degrees.keys()].map((member) => queue.push(member) - 1);
        clusters.push({
          agent: formulas.symbols.name(successorSet.agent),
          worlds: [position, ...others],
          ...roundingOf(successorSet),
        });
      }
    }
    if (budget.due(32 * (1 + world.atoms.length + (first?.degrees.size ?? 0)))) yield;
  }
  return { values: { ...frame.worlds[0].values }, frame };
}

/**
 * An order-preserving map on some values that fixes the anchors, takes each source to its target, and spaces the rest
 * evenly in between. If the problem has `inv`, it commutes with 1 − x.
 */
export function evenlySpaced(
  { anchors, isMirrored }: Pick<Subformulas, "anchors" | "isMirrored">,
  used: Rational[],
  sources: Rational[],
  targets: Rational[],
): (value: Rational) => Rational {
  const all = [...anchors, ...sources, ...used, ...(isMirrored ? used.map(complement) : [])].sort(compare);
  const values = all.filter((value, at) => at === 0 || compare(all[at - 1], value) < 0);
  const images: Rational[] = [];
  for (const anchor of anchors) images[countBelow(values, anchor, false)] = anchor;
  sources.forEach((source, at) => (images[countBelow(values, source, false)] = targets[at]));
  for (let low = 0, high = 1; high < values.length; high++) {
    if (!images[high]) continue;
    for (let at = low + 1; at < high; at++) images[at] = between(images[low], images[high], at - low, high - low);
    low = high;
  }
  if (globalThis.CHECKS_INVARIANTS) {
    const rises = images.every((image, at) => at === 0 || compare(images[at - 1], image) < 0);
    invariant(rises, "moving a world's values keeps their order");
  }
  return (value) => images[countBelow(values, value, false)];
}
