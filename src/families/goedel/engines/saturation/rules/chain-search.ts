import { after, highOf, lowOf, Sym, symbolAt, type PackedClause } from "../terms/cells.js";
import { ClauseBuffer } from "../terms/clause-buffer.js";
import { atMost, isConstant, rankOf } from "../terms/signature.js";
import type { ClauseDeriver } from "./deriver.js";
import { InferenceRules } from "./inference-rules.js";
import { hashOf, LinkGraph, type Link, type NumberedClause } from "./link-graph.js";
import { InstanceReason, POSITION_BITS, StepKind } from "./steps.js";

/** A clause takes part in a chain only if at most this many of its literals stay outside. */
const MAX_REST = 2;
/** A search may take this much work for each cell of the clauses, and a little more. */
const WORK_PER_CELL = 40;
const LEAST_WORK = 2000;
/** Conclusions other than the empty clause are not needed for completeness, and many of them would slow the search. */
const MAX_CONCLUSIONS = 8;

/** A chain so far, as the clause `s < tip ∨ C`: it leads from the threshold s to the tip, unless C is true. */
interface OpenChain extends PackedClause {
  /** The position of `s < tip`. */
  readonly literal: number;
  /** The last link, the position in `before` at which it was joined, and the chain without it. */
  readonly link: Link;
  readonly middle: number;
  readonly before?: OpenChain;
}

/**
 * Guller's order hyperresolution rule. If links of any number of clauses form a contradictory chain under σ, it infers
 * what is left of the clauses, and keeps nothing in between:
 *
 *     C₀ ∨ t₀ ◇ t₁      C₁ ∨ t₁' ◇ t₂      …      Cₙ ∨ tₙ' ◇ t₀'
 *     ──────────────────────────────────────────────────────────     each ◇ is < or ≤, and one is <
 *                        (C₀ ∨ C₁ ∨ … ∨ Cₙ)σ
 *
 * A chain is also contradictory if it leads from one constant to a smaller one. It is found by a breadth-first search,
 * which takes the chains with the shortest rest first, and visits each tip once.
 */
export class ChainSearch {
  work = 0;
  /** A search has its own rules, so that a chain that grows too large does not count as a lost conclusion. */
  private readonly rules: InferenceRules;
  private readonly buffer: ClauseBuffer;

  constructor(private readonly deriver: ClauseDeriver) {
    const { signature, calculus } = deriver.active;
    this.rules = new InferenceRules(signature, calculus.thresholds);
    this.buffer = new ClauseBuffer(signature, this.rules.unifier);
  }

  /** Makes each conclusion the deriver's current clause, and yields whether it stems from the goal. */
  *conclusions(clauses: readonly NumberedClause[]): Generator<boolean> {
    const allowance = clauses.reduce((sum, { length }) => sum + WORK_PER_CELL * length, LEAST_WORK);
    let left = MAX_CONCLUSIONS;
    for (const maxRest of [0, MAX_REST]) {
      const graph = new LinkGraph(this.deriver.active.signature, clauses, maxRest, this.deriver.budget);
      const isCyclic = graph.cyclicLinks(allowance / 2);
      const starts = graph.links.filter((link, i) => isCyclic[i] && graph.startOf(link) >= 0);
      const used = new Set<Link>();
      this.work += graph.work;
      for (const start of starts.sort((a, b) => Number(b.clause.fromGoal) - Number(a.clause.fromGoal))) {
        const { work } = graph;
        if (work >= allowance || left === 0) break;
        const chain = used.has(start) ? undefined : this.search(graph, isCyclic, start, (work + allowance) / 2);
        this.work += graph.work - work;
        if (!chain) continue;
        const path: OpenChain[] = [];
        for (let part: OpenChain | undefined = chain; part; part = part.before) path.push(part);
        for (const { link } of path) used.add(link);
        left--;
        if (this.derive(path.reverse())) yield path.some(({ link }) => link.clause.fromGoal);
      }
    }
  }

  /** A closed chain that begins with the link, if one is found before the graph's work reaches the limit. */
  private search(graph: LinkGraph, isCyclic: Uint8Array, start: Link, maxWork: number): OpenChain | undefined {
    const { rules, buffer } = this;
    const { cells, length, variables } = start.clause;
    // By their number of literals. Joining a link never lowers it.
    const queues: OpenChain[][] = [[{ cells, length, variables, literal: start.last, link: start, middle: 0 }]];
    const fewest = new Map<number, number>();
    for (let size = 0; size < queues.length; size++) {
      for (const chain of queues[size] ?? []) {
        if (chain.before && this.isClosed(graph, chain, start)) return chain;
        if (graph.work > maxWork) return undefined;
        graph.forEachNext(chain.cells, highOf(chain.cells, chain.literal), (next, middle) => {
          const link = graph.links[next];
          if (!isCyclic[next] || graph.work > maxWork) return;
          if (!rules.unifyForLink(chain, chain.literal, middle, link.clause, link.first, link.last)) return;
          rules.link(chain, chain.literal, link.clause, link.first, link.last, buffer);
          graph.work += buffer.length;
          this.deriver.budget.poll(20 + buffer.length);
          if (buffer.overflowed) return;
          let count = 0;
          for (let at = 0; at < buffer.length; at = after(buffer.cells, at)) count++;
          const key = hashOf(buffer.cells, 0);
          if ((fewest.get(key) ?? Infinity) <= count) return;
          fewest.set(key, count);
          (queues[Math.max(count, size)] ??= []).push({
            cells: buffer.cells.slice(0, buffer.length),
            length: buffer.length,
            variables: buffer.variables,
            literal: 0,
            link,
            middle,
            before: chain,
          });
        });
      }
    }
    return undefined;
  }

  /** Whether `s < tip` is false in some instance, or leaves only a false comparison of constants. */
  private isClosed(graph: LinkGraph, chain: OpenChain, { clause, first, last }: Link): boolean {
    const { signature } = this.deriver.active;
    const { cells } = chain;
    if (symbolAt(cells, 0) === Sym.Holds) return false;
    const [s, tip] = [lowOf(cells, 0), highOf(cells, 0)];
    const bound = first === last ? Infinity : rankOf(signature, clause.cells[lowOf(clause.cells, first)]);
    if (isConstant(signature, cells[tip]) && cells[s] < 0) return rankOf(signature, cells[tip]) < bound;
    if (bound < Infinity && cells[tip] >= 0) return false;
    return (
      atMost(signature, cells, tip, cells, s) ||
      (graph.isThreshold(cells[tip]) && this.rules.unifyWithin(chain, s, tip))
    );
  }

  /** Records the steps of a closed chain, and leaves its conclusion to be simplified. False if that is too large. */
  private derive([start, ...parts]: OpenChain[]): boolean {
    const { deriver } = this;
    deriver.startFrom(start.link.clause.id);
    let chain = start;
    for (const part of parts) {
      const { clause, first, last } = part.link;
      deriver.record(StepKind.Link, clause.id, chain.literal, part.middle, (last << POSITION_BITS) | first);
      chain = part;
    }
    deriver.current.load(chain);
    const [s, tip] = [lowOf(chain.cells, 0), highOf(chain.cells, 0)];
    const { signature } = deriver.active;
    const isEvident = isConstant(signature, chain.cells[tip]) || atMost(signature, chain.cells, tip, chain.cells, s);
    if (isEvident || !deriver.rules.unifyWithin(deriver.current, s, tip)) return true;
    deriver.record(StepKind.Unify, -1, s, tip, InstanceReason.Irreflexivity);
    deriver.rules.instantiate(deriver.current, deriver.next);
    return deriver.advance();
  }
}
