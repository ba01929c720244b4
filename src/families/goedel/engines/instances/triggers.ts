import { Kind, type Formula, type Formulas, type Term } from "../../../../formula/formulas.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import type { Axioms } from "./axioms.js";
import { Need, isLeaf } from "./valuation.js";

const MAX_PATTERN_NODES = 12;
const MAX_JOINED_PATTERNS = 6;
const MAX_TRIGGERS = 16;

/** The rows of one table: the applications of a function, or the atoms of a predicate that have one need. */
export function tableKey(symbol: SymbolId, need: Need | 0): number {
  return 3 * symbol + need;
}

/** The table whose rows are the classes of terms, for a variable that no pattern holds. */
export const ALL_TERMS = -1;

/** Asks for a row of a table. Its cells, and a function's result after them, must agree with these terms of the body. */
export interface Goal {
  table: number;
  slots: Term[];
}

/** Goals whose solutions bind all the variables. */
export type Trigger = Goal[];

interface Pattern {
  node: Formula;
  goals: Goal[];
  variables: SymbolId[];
  /** Lower for patterns that say more about which instances matter. */
  vagueness: number;
}

/** What matching needs to know of a quantified formula. */
export interface Schema {
  /** One for each binder. */
  variables: Term[];
  /** The body's parts outside inner quantifiers, arguments first. The last is the body. */
  parts: Formula[];
  groundTerms: Term[];
  triggers: Trigger[];
}

export function schemaOf(axioms: Axioms, quantified: Formula): Schema {
  const { formulas } = axioms;
  const { variables, body } = axioms.binders(quantified);
  const parts = new Set([body]);
  for (const node of parts)
    if (!isQuantifier(formulas.kind(node))) for (const arg of formulas.args(node)) parts.add(arg);

  const used = axioms.free(body);
  const patterns: Pattern[] = [];
  const groundTerms = new Set<Term>();
  const need = formulas.kind(quantified) === Kind.Forall ? Need.High : Need.Low;
  for (const [node, needs] of needsIn(axioms, body, need)) {
    const kind = formulas.kind(node);
    const covered = axioms.free(node).filter((variable) => used.includes(variable));
    if (kind === Kind.Function && axioms.free(node).length === 0) groundTerms.add(node);
    if (covered.length === 0 || (kind !== Kind.Atom && kind !== Kind.Function)) continue;
    const inner = innerGoals(axioms, node);
    if (!inner) continue;
    const isEquation = kind === Kind.Atom && formulas.label(node) === EQUALS;
    const slots = kind === Kind.Atom ? formulas.args(node) : [...formulas.args(node), node];
    // An atom that the instance would push up meets those that the model needs low, and the other way round.
    const sought = kind === Kind.Function ? [0] : [Need.High, Need.Low].filter((other) => needs & ~other);
    for (const other of sought) {
      const goals = [{ table: tableKey(formulas.label(node), other), slots }, ...inner];
      const vagueness =
        (isEquation && other === Need.High ? 2 : 0) + (parts.has(node) ? 0 : 1) + (other === Need.Low ? 0.5 : 0);
      patterns.push({ node, goals, variables: covered, vagueness });
    }
  }
  const variableNode = (variable: SymbolId): Term => formulas.make(Kind.Variable, variable);
  return {
    variables: variables.map(variableNode),
    parts: [...parts].sort((a, b) => a - b),
    groundTerms: [...groundTerms],
    triggers: triggersOf(patterns, used, variableNode),
  };
}

export function isQuantifier(kind: Kind): boolean {
  return kind === Kind.Forall || kind === Kind.Exists;
}

/** The needs that each part of a body can have, when the body has this one. */
function needsIn({ formulas }: Axioms, body: Formula, need: Need): Map<Formula, number> {
  const needs = new Map<Formula, number>();
  const pending: [Formula, Need][] = [[body, need]];
  for (const [node, own] of pending) {
    const before = needs.get(node) ?? 0;
    if (before & own) continue;
    needs.set(node, before | own);
    formulas.args(node).forEach((arg, place) => pending.push([arg, flips(formulas, node, place) ? own ^ 3 : own]));
  }
  return needs;
}

function flips(formulas: Formulas, node: Formula, place: number): boolean {
  const kind = formulas.kind(node);
  return place === 0 && !isLeaf(kind) && kind !== Kind.And && kind !== Kind.Or && kind !== Kind.Delta;
}

/** The goals for a pattern's proper subterms, from the outside in. Undefined if it is too large to be a pattern. */
function innerGoals(axioms: Axioms, pattern: Formula): Goal[] | undefined {
  const { formulas } = axioms;
  const nodes = new Set([pattern]);
  for (const node of nodes) {
    for (const arg of formulas.args(node))
      if (formulas.kind(arg) === Kind.Function && axioms.free(arg).length > 0) nodes.add(arg);
    if (nodes.size > MAX_PATTERN_NODES) return undefined;
  }
  nodes.delete(pattern);
  return [...nodes].map((node) => ({
    table: tableKey(formulas.label(node), 0),
    slots: [...formulas.args(node), node],
  }));
}

/** Each pattern starts a trigger, and is joined with those that bind the most further variables. */
function triggersOf(
  patterns: Pattern[],
  variables: readonly SymbolId[],
  nodeOf: (variable: SymbolId) => Term,
): Trigger[] {
  patterns.sort((a, b) => b.variables.length - a.variables.length || a.vagueness - b.vagueness);
  const triggers = new Map<string, Trigger>();
  for (const first of patterns.slice(0, 2 * MAX_TRIGGERS)) {
    const chosen = [first];
    const unbound = new Set(variables.filter((variable) => !first.variables.includes(variable)));
    const worth = (pattern: Pattern): number => {
      const gained = pattern.variables.filter((variable) => unbound.has(variable)).length;
      return gained === 0
        ? -Infinity
        : gained + 2 * Math.min(2, pattern.variables.length - gained) - 2 * pattern.vagueness;
    };
    while (unbound.size > 0 && chosen.length < MAX_JOINED_PATTERNS) {
      const next = patterns.reduce((best, pattern) => (worth(pattern) > worth(best) ? pattern : best));
      if (worth(next) === -Infinity) break;
      chosen.push(next);
      for (const variable of next.variables) unbound.delete(variable);
    }
    if (unbound.size > 2) continue;
    const loose = [...unbound].map((variable) => ({ table: ALL_TERMS, slots: [nodeOf(variable)] }));
    const key = chosen.map((pattern) => `${pattern.node}:${pattern.goals[0].table}`).sort();
    if (triggers.size < MAX_TRIGGERS)
      triggers.set(key.join(), [...chosen.flatMap((pattern) => pattern.goals), ...loose]);
  }
  return [...triggers.values()];
}
