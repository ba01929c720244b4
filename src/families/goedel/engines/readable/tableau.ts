import type { Budget } from "../../../../base/budget.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { MAX_EXHIBIT_STEPS, type Step } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { GoedelProblem } from "../../problem.js";
import { Branch, type Checkpoint } from "./branch.js";
import type { Calculus, Item, Rule } from "./calculus.js";
import { MAX_FORMULA_LENGTH } from "./fragment.js";
import { OrderGraph, TOP, pathText, type Edge } from "./constraint-graph.js";

/** A tree is given up when its nodes hold more items than this in all. */
const MAX_TREE_ITEMS = 20 * MAX_EXHIBIT_STEPS;

export interface Tree {
  items: Item[];
  rule: string;
  note?: string;
  children: Tree[];
  nodeCount: number;
  itemCount: number;
}

/** A closed subtree. `tree` is missing if it is not wanted or too large. */
interface Closure {
  /** The positions on the branch that its proof needs. */
  used: Set<number>;
  tree?: Tree;
}

export type Verdict =
  | { isClosed: true; used: Item[]; tree?: Tree }
  | { isClosed: false; rankOf: (atom: Formula) => number; topRank: number; tree?: Tree };

/** A rule under way: the branches before `current` are closed. */
interface Frame {
  position: number;
  rule: Rule;
  current: number;
  before: Checkpoint;
  closed: Closure[];
}

/**
 * Depth-first decomposition in either calculus. A branch closes as soon as it holds an axiom or its order graph is
 * contradictory. A rule whose results a proof does not use is dropped with its other branches, which keeps trees short.
 */
export class Tableau {
  /** Rules applied so far. */
  steps = 0;
  private readonly branch: Branch;
  private readonly frames: Frame[] = [];
  /** So many of the branch's edges are known to be consistent. */
  private consistentEdges = 0;

  constructor(
    private readonly calculus: Calculus,
    private readonly problem: GoedelProblem,
    private readonly wantsTree: boolean,
    private readonly budget: Budget,
  ) {
    this.branch = new Branch(calculus);
  }

  /** Undefined if it takes more than `maxSteps` rules. */
  *decide(root: Item[], maxSteps = Infinity): Task<Verdict | undefined> {
    const { branch, frames, budget } = this;
    branch.add(root);
    for (let closure: Closure | undefined; this.steps <= maxSteps; branch.work = 0) {
      if (closure && frames.length === 0)
        return { isClosed: true, used: this.itemsAt(closure.used), tree: closure.tree };
      if (closure) closure = this.leave(closure);
      else if (branch.axiom) closure = this.leaf(branch.axiom, "axiom");
      else {
        let position = branch.takeSingle();
        if (position < 0) closure = this.contradiction();
        if (position < 0 && !closure && (position = branch.chooseSplit()) < 0) return this.openLeaf();
        if (position >= 0) this.enter(position);
      }
      if (budget.due(8 + branch.work)) yield;
    }
    return undefined;
  }

  private enter(position: number): void {
    const { branch } = this;
    const rule = branch.ruleAt(position);
    this.steps++;
    this.frames.push({ position, rule, current: 0, before: branch.checkpoint(), closed: [] });
    branch.isReplaced[position] = true;
    branch.add(rule.branches[0]);
  }

  /** Takes a closed branch back to its rule. Returns the rule's closure, or undefined if another branch is next. */
  private leave(closure: Closure): Closure | undefined {
    const { branch, frames } = this;
    const frame = frames[frames.length - 1];
    let isNeeded = false;
    for (let at = frame.before.items; at < branch.items.length; at++) if (closure.used.delete(at)) isNeeded = true;
    branch.restore(frame.before);
    this.consistentEdges = Math.min(this.consistentEdges, branch.edges.length);
    if (isNeeded && frame.closed.push(closure) < frame.rule.branches.length) {
      branch.add(frame.rule.branches[++frame.current]);
      return undefined;
    }
    frames.pop();
    branch.isReplaced[frame.position] = false;
    if (!isNeeded) return closure;
    const used = frame.closed
      .map((each) => each.used)
      .reduce(union)
      .add(frame.position);
    const children = frame.closed.map(({ tree }) => tree);
    return { used, tree: this.node(used, frame.rule.name, children) };
  }

  private contradiction(): Closure | undefined {
    const { branch, problem } = this;
    if (branch.edges.length === this.consistentEdges) return undefined;
    const graph = new OrderGraph(branch.atoms.length, branch.edges);
    branch.work += 4 * graph.edges.length;
    const [cycle] = graph.strictCycles();
    if (cycle) return this.leaf(positionsOf(cycle), "cycle", cycle);
    const { values } = problem.logic;
    if (values < branch.atoms.length) {
      const { heights, chain } = graph.heights();
      if (heights[TOP] >= values) return this.leaf(positionsOf(chain(values)), "chain", chain(values));
    }
    this.consistentEdges = branch.edges.length;
    return undefined;
  }

  private leaf(positions: number[], rule: string, path?: Edge[]): Closure {
    const used = new Set(positions);
    const tree = this.node(used, rule, []);
    if (tree && path) tree.note = pathText(path, (node) => this.nameOf(node));
    return { used, tree };
  }

  private openLeaf(): Verdict {
    const { branch } = this;
    const { heights } = new OrderGraph(branch.atoms.length, branch.edges).heights();
    const rankOf = (atom: Formula): number => heights[branch.findNode(atom)];
    const isSmall = this.wantsTree && branch.items.length * (this.frames.length + 1) <= MAX_TREE_ITEMS;
    return { isClosed: false, rankOf, topRank: heights[TOP], tree: isSmall ? this.openTree(heights) : undefined };
  }

  /** The open branch, with the closed ones that were passed on the way. */
  private openTree(heights: Int32Array): Tree | undefined {
    const { branch, frames } = this;
    const standing = new Set([...branch.items.keys()].filter((position) => !branch.isReplaced[position]));
    let tree = this.node(standing, "open", []);
    const levels = Array.from({ length: heights[TOP] + 1 }, (): string[] => []);
    heights.forEach((height, node) => node !== TOP && levels[height].push(this.nameOf(node)));
    levels[heights[TOP]].push(this.nameOf(TOP));
    if (tree) tree.note = levels.map((names) => names.join(" = ")).join(" < ");
    for (const { position, rule, current, before, closed } of frames.toReversed()) {
      for (const each of standing) if (each >= before.items) standing.delete(each);
      standing.add(position);
      const rest = rule.branches
        .slice(current + 1)
        .map((items) => ({ items, rule: "not needed", children: [], nodeCount: 1, itemCount: items.length }));
      tree = this.node(standing, rule.name, [...closed.map((each) => each.tree), tree, ...rest]);
    }
    return tree;
  }

  private node(positions: Set<number>, rule: string, subtrees: (Tree | undefined)[]): Tree | undefined {
    if (!this.wantsTree || subtrees.includes(undefined)) return undefined;
    const children = subtrees as Tree[];
    const nodeCount = children.reduce((sum, child) => sum + child.nodeCount, 1);
    const itemCount = children.reduce((sum, child) => sum + child.itemCount, positions.size);
    if (nodeCount > MAX_EXHIBIT_STEPS || itemCount > MAX_TREE_ITEMS) return undefined;
    return { items: this.itemsAt(positions), rule, children, nodeCount, itemCount };
  }

  private itemsAt(positions: Set<number>): Item[] {
    return [...positions].sort((a, b) => a - b).map((position) => this.branch.items[position]);
  }

  private nameOf(node: number): string {
    return printFormula(this.problem.formulas, this.branch.atoms[node], "unicode", MAX_FORMULA_LENGTH);
  }
}

function positionsOf(path: Edge[]): number[] {
  return path.filter(({ tag }) => tag > 0).map(({ tag }) => tag - 1);
}

/** Adds the smaller set to the larger. */
function union(a: Set<number>, b: Set<number>): Set<number> {
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const member of smaller) larger.add(member);
  return larger;
}

/** A tree's nodes with children before parents, from left to right. */
export function stepsOf(root: Tree, calculus: Calculus): Step[] {
  const order: Tree[] = [];
  for (const stack = [root]; stack.length > 0;) {
    const tree = stack.pop() as Tree;
    order.push(tree);
    for (const child of tree.children) stack.push(child);
  }
  const positions = new Map(order.reverse().map((tree, position) => [tree, position]));
  return order.map(({ items, rule, note, children }) => {
    const parents = children.map((child) => positions.get(child) as number);
    return { conclusion: calculus.show(items), rule, parents, note };
  });
}
