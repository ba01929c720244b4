import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import type { Task } from "../../../../base/task.js";
import type { Formula } from "../../../../formula/formulas.js";
import { MAX_EXHIBIT_STEPS, type Step } from "../../../../kernel/exhibit.js";
import { printFormula } from "../../../../syntax/print.js";
import type { GoedelProblem } from "../../problem.js";
import { Branch, type BranchCheckpoint } from "./branch.js";
import type { DecompositionCalculus, BranchItem, DecompositionRule } from "./calculus.js";
import { ConstraintGraph, TOP, pathText, type ConstraintEdge } from "./constraint-graph.js";
import { MAX_FORMULA_LENGTH } from "./fragment.js";

/** A tree is given up when its nodes hold more items than this in all. */
const MAX_TREE_ITEMS = 20 * MAX_EXHIBIT_STEPS;

export interface DecompositionTree {
  items: BranchItem[];
  rule: string;
  note?: string;
  children: DecompositionTree[];
  nodeCount: number;
  itemCount: number;
}

/** A part of the tree in which every branch is closed. `tree` is missing if it is not wanted or too large. */
interface ClosedSubtree {
  /** The positions on the branch that its proof needs. */
  used: Set<number>;
  tree?: DecompositionTree;
}

/** A proof with the items of the root that it uses, or a countermodel as the rank of each atom's value. */
export type TableauResult =
  | { isClosed: true; used: BranchItem[]; tree?: DecompositionTree }
  | { isClosed: false; rankOf: (atom: Formula) => number; topRank: number; tree?: DecompositionTree };

/** A rule under way: the branches before `current` are closed. */
interface RuleApplication {
  position: number;
  rule: DecompositionRule;
  current: number;
  before: BranchCheckpoint;
  closed: ClosedSubtree[];
}

/**
 * Applies the rules of a calculus depth first. A branch closes as soon as it holds an axiom, or the bounds on its atoms
 * contradict each other. A branch that stays open when no rule is left gives a countermodel.
 *
 * If a branch closes without using what its rule added, the same proof works without the rule. The rule is then dropped
 * with its other branches (backjumping), which keeps trees short.
 */
export class Tableau {
  /** Rules applied so far. */
  steps = 0;
  private readonly branch: Branch;
  private readonly applications: RuleApplication[] = [];
  /** So many of the branch's edges are known to be consistent. */
  private consistentEdges = 0;

  constructor(
    private readonly calculus: DecompositionCalculus,
    private readonly problem: GoedelProblem,
    private readonly wantsTree: boolean,
    private readonly budget: Budget,
  ) {
    this.branch = new Branch(calculus);
  }

  /** Undefined if it takes more than `maxSteps` rules. */
  *decide(root: BranchItem[], maxSteps = Infinity): Task<TableauResult | undefined> {
    const { branch, applications, budget } = this;
    branch.add(root);
    for (let subtree: ClosedSubtree | undefined; this.steps <= maxSteps; branch.work = 0) {
      if (subtree && applications.length === 0)
        return { isClosed: true, used: this.itemsAt(subtree.used), tree: subtree.tree };
      if (subtree) subtree = this.leave(subtree);
      else if (branch.axiom) subtree = this.leaf(branch.axiom, "axiom");
      else {
        let position = branch.takeLinear();
        if (position < 0) subtree = this.contradiction();
        if (position < 0 && !subtree && (position = branch.chooseBranching()) < 0) return this.openLeaf();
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
    this.applications.push({ position, rule, current: 0, before: branch.checkpoint(), closed: [] });
    branch.isReplaced[position] = true;
    branch.add(rule.branches[0]);
  }

  /**
   * Takes a closed branch back to its rule. Returns the rule's closed subtree, or undefined if another branch is next.
   */
  private leave(subtree: ClosedSubtree): ClosedSubtree | undefined {
    const { branch, applications } = this;
    const application = applications[applications.length - 1];
    let isNeeded = false;
    for (let at = application.before.items; at < branch.items.length; at++)
      if (subtree.used.delete(at)) isNeeded = true;
    branch.restore(application.before);
    if (globalThis.CHECKS_INVARIANTS && applications.length === 1) {
      const isOnBranch = [...subtree.used].every((position) => position < branch.items.length);
      invariant(isOnBranch, "a finished proof uses only items of the root");
    }
    this.consistentEdges = Math.min(this.consistentEdges, branch.edges.length);
    if (isNeeded && application.closed.push(subtree) < application.rule.branches.length) {
      branch.add(application.rule.branches[++application.current]);
      return undefined;
    }
    applications.pop();
    branch.isReplaced[application.position] = false;
    if (!isNeeded) return subtree;
    const used = application.closed
      .map((each) => each.used)
      .reduce(union)
      .add(application.position);
    const children = application.closed.map(({ tree }) => tree);
    return { used, tree: this.node(used, application.rule.name, children) };
  }

  /** Closes the branch if its bounds form a strict cycle, or a chain that needs more values than the logic has. */
  private contradiction(): ClosedSubtree | undefined {
    const { branch, problem } = this;
    if (branch.edges.length === this.consistentEdges) return undefined;
    const graph = new ConstraintGraph(branch.atoms.length, branch.edges);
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

  private leaf(positions: number[], rule: string, path?: ConstraintEdge[]): ClosedSubtree {
    const used = new Set(positions);
    const tree = this.node(used, rule, []);
    if (tree && path) tree.note = pathText(path, (node) => this.nameOf(node));
    return { used, tree };
  }

  private openLeaf(): TableauResult {
    const { branch } = this;
    const { heights } = new ConstraintGraph(branch.atoms.length, branch.edges).heights();
    const rankOf = (atom: Formula): number => heights[branch.findNode(atom)];
    const isSmall = this.wantsTree && branch.items.length * (this.applications.length + 1) <= MAX_TREE_ITEMS;
    return { isClosed: false, rankOf, topRank: heights[TOP], tree: isSmall ? this.openTree(heights) : undefined };
  }

  /** The open branch, with the closed ones that were passed on the way. */
  private openTree(heights: Int32Array): DecompositionTree | undefined {
    const { branch, applications } = this;
    const standing = new Set([...branch.items.keys()].filter((position) => !branch.isReplaced[position]));
    let tree = this.node(standing, "open", []);
    const levels = Array.from({ length: heights[TOP] + 1 }, (): string[] => []);
    heights.forEach((height, node) => node !== TOP && levels[height].push(this.nameOf(node)));
    levels[heights[TOP]].push(this.nameOf(TOP));
    if (tree) tree.note = levels.map((names) => names.join(" = ")).join(" < ");
    for (const { position, rule, current, before, closed } of applications.toReversed()) {
      for (const each of standing) if (each >= before.items) standing.delete(each);
      standing.add(position);
      const rest = rule.branches
        .slice(current + 1)
        .map((items) => ({ items, rule: "not needed", children: [], nodeCount: 1, itemCount: items.length }));
      tree = this.node(standing, rule.name, [...closed.map((each) => each.tree), tree, ...rest]);
    }
    return tree;
  }

  private node(
    positions: Set<number>,
    rule: string,
    subtrees: (DecompositionTree | undefined)[],
  ): DecompositionTree | undefined {
    if (!this.wantsTree || subtrees.includes(undefined)) return undefined;
    const children = subtrees as DecompositionTree[];
    const nodeCount = children.reduce((sum, child) => sum + child.nodeCount, 1);
    const itemCount = children.reduce((sum, child) => sum + child.itemCount, positions.size);
    if (nodeCount > MAX_EXHIBIT_STEPS || itemCount > MAX_TREE_ITEMS) return undefined;
    return { items: this.itemsAt(positions), rule, children, nodeCount, itemCount };
  }

  private itemsAt(positions: Set<number>): BranchItem[] {
    return [...positions].sort((a, b) => a - b).map((position) => this.branch.items[position]);
  }

  private nameOf(node: number): string {
    return printFormula(this.problem.formulas, this.branch.atoms[node], "unicode", MAX_FORMULA_LENGTH);
  }
}

function positionsOf(path: ConstraintEdge[]): number[] {
  return path.filter(({ tag }) => tag > 0).map(({ tag }) => tag - 1);
}

/** Adds the smaller set to the larger. */
function union(a: Set<number>, b: Set<number>): Set<number> {
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const member of smaller) larger.add(member);
  return larger;
}

/** A tree's nodes with children before parents, from left to right. */
export function stepsOf(root: DecompositionTree, calculus: DecompositionCalculus): Step[] {
  const order: DecompositionTree[] = [];
  for (const stack = [root]; stack.length > 0;) {
    const tree = stack.pop() as DecompositionTree;
    order.push(tree);
    for (const child of tree.children) stack.push(child);
  }
  const positions = new Map(order.reverse().map((tree, position) => [tree, position]));
  return order.map(({ items, rule, note, children }) => {
    const parents = children.map((child) => positions.get(child) as number);
    return { conclusion: calculus.show(items), rule, parents, note };
  });
}
