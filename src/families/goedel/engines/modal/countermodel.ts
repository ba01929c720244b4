import type { Budget } from "../../../../base/budget.js";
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
import type { Solution } from "./world-search.js";
import type { Subformulas } from "./subformulas.js";

/** A world with its final order of values. Equal worlds are one object. */
interface World {
  readonly number: number;
  readonly atoms: [Formula, Rational][];
  readonly scopes: Scope[];
}

/** The successors of a world, or the other members of a cluster that it opens. */
interface Scope {
  readonly agent: SymbolId;
  readonly degrees: Map<World, Rational>;
  /** What T must hold beside the anchors, so that rounding breaks no bound on a universal modality. */
  readonly bounds: Rational[];
}

/** A solution whose witnesses from `next` on have still to be placed. */
interface Placement {
  readonly solution: Solution;
  /** Where its levels go. */
  readonly key: string;
  readonly move: (value: Rational) => Rational;
  readonly scopes: Map<SymbolId, Scope>;
  next: number;
}

/** Joins the solutions into one model. If it needs sets T, they hold only the anchors when that is enough. */
export function* countermodel(
  subformulas: Subformulas,
  root: Solution,
  isRounded: boolean,
  budget: Budget,
): Task<Model> {
  const { problem } = subformulas;
  if (!(featuresOf(problem) & Feature.Modality)) {
    const atoms = new Map(root.atoms);
    return yield* buildFromValues(problem, (atom) => atoms.get(atom) ?? ZERO, budget);
  }
  const worlds = yield* joined(subformulas, root, budget);
  if (!isRounded) return yield* written(subformulas, worlds, undefined, budget);
  const simple = yield* written(subformulas, worlds, () => [], budget);
  if ((yield* evaluateModal(problem, simple, budget)).fault === undefined) return simple;
  return yield* written(subformulas, worlds, ({ bounds }) => bounds, budget);
}

/** Moves each solution's values so that its levels meet those of the world that asked for it. The root comes last. */
function* joined(subformulas: Subformulas, root: Solution, budget: Budget): Task<World[]> {
  const { formulas } = subformulas;
  const distinct = new Map<string, World>();
  const placed = new Map<Solution, Map<string, { world: World; degree: Rational }>>();
  const enter = (solution: Solution, targets: Rational[], key: string): Placement => {
    const used = [...solution.atoms.map(([, value]) => value), solution.degree];
    for (const { demand } of solution.witnesses) used.push(demand.limit);
    const contexts = new Set(solution.witnesses.map(({ demand }) => demand.context));
    for (const { levels } of contexts) for (const value of levels.values) used.push(value);
    const move = spread(subformulas, used, solution.levels, targets);
    return { solution, key, move, scopes: new Map(), next: 0 };
  };
  for (const stack = [enter(root, [], "")]; stack.length > 0;) {
    const top = stack[stack.length - 1];
    const { solution, move, scopes } = top;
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
      const universals = scopes.has(agent) ? [] : demand.context.bounds.filter(({ isPinned }) => !isPinned);
      const scope = scopes.get(agent) ?? {
        agent,
        degrees: new Map(),
        bounds: universals.map(({ value }) => move(value)),
      };
      scopes.set(agent, scope);
      // Of two edges to one world, the stronger decides every box and diamond.
      if (compare(scope.degrees.get(known.world) ?? ZERO, known.degree) < 0)
        scope.degrees.set(known.world, known.degree);
      top.next++;
      continue;
    }
    const atoms = solution.atoms.map(([atom, value]): [Formula, Rational] => [atom, move(value)]);
    const world: World = { number: distinct.size, atoms, scopes: [...scopes.values()] };
    const text = textOf(world, solution.witnesses[0]?.demand.isAttained === false);
    if (!distinct.has(text)) distinct.set(text, world);
    const result = { world: distinct.get(text) as World, degree: move(solution.degree) };
    placed.set(solution, (placed.get(solution) ?? new Map()).set(top.key, result));
    stack.pop();
    if (budget.due(text.length + 32)) yield;
  }
  return [...distinct.values()];
}

function textOf({ atoms, scopes }: World, withBounds: boolean): string {
  const parts = scopes.map(({ agent, degrees, bounds }) => {
    const edges = [...degrees].map(([{ number }, degree]) => `${number}=${showRational(degree)}`);
    return `${agent}:${edges.sort().join()}:${withBounds ? bounds.map(showRational).join() : ""}`;
  });
  return `${atoms.map(([atom, value]) => `${atom}=${showRational(value)}`).join()};${parts.join(";")}`;
}

/** `extras` gives the members of a set T beside the anchors. Without it there are no sets. */
function* written(
  subformulas: Subformulas,
  worlds: World[],
  extras: ((scope: Scope) => Rational[]) | undefined,
  budget: Budget,
): Task<Model> {
  const { formulas, anchors, isMirrored, problem } = subformulas;
  const used = worlds.flatMap(({ atoms, scopes }) => [
    ...atoms.map(([, value]) => value),
    ...scopes.flatMap((scope) => [...scope.degrees.values(), ...(extras?.(scope) ?? [])]),
  ]);
  const move = spread(subformulas, used, [], []);
  const show = (value: Rational): string => showRational(move(value));
  const valuesAt = ({ atoms }: World): Record<string, string> => {
    const values: Record<string, string> = {};
    for (const [atom, value] of atoms) setEntry(values, atomKey(formulas, atom), show(value));
    return values;
  };
  const roundingOf = (scope: Scope | undefined): { T?: string[] } => {
    if (!scope || !extras) return {};
    const members = [...anchors, ...extras(scope), ...(isMirrored ? extras(scope).map(complement) : [])];
    return { T: [...new Set(members.sort(compare).map(show))] };
  };

  const frame: ModalFrame = { worlds: [] };
  const last = worlds.length - 1;
  // A world of s5g cannot serve in two clusters of one agent, so there the graph is unfolded into a tree.
  const clusters: ModalCluster[] | undefined = problem.logic.modal === "s5g" ? (frame.clusters = []) : undefined;
  const queue = clusters ? [worlds[last]] : worlds.toReversed();
  for (const [position, world] of queue.entries()) {
    const [first] = world.scopes;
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
      for (const scope of world.scopes) {
        const others = [...scope.degrees.keys()].map((member) => queue.push(member) - 1);
        clusters.push({
          agent: formulas.symbols.name(scope.agent),
          worlds: [position, ...others],
          ...roundingOf(scope),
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
function spread(
  { anchors, isMirrored }: Subformulas,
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
  return (value) => images[countBelow(values, value, false)];
}
