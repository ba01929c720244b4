import { Polarity, isQuantifier, polarityOfArgument } from "../../../../formula/connectives.js";
import { Kind, type Formula, type Term } from "../../../../formula/formulas.js";
import { EQUALS, type SymbolId } from "../../../../formula/symbols.js";
import type { GroundAxioms } from "./axioms.js";

const MAX_PATTERN_NODES = 12;
const MAX_JOINED_PATTERNS = 6;
const MAX_TRIGGERS = 16;

/** Names a table of `MatchTables`: that of a function (with 0), or of a predicate's atoms needed with one polarity. */
export function tableKey(symbol: SymbolId, need: Polarity | 0): number {
  return 3 * symbol + need;
}

/** The table whose rows are the classes of terms, for a variable that no pattern holds. */
export const ALL_TERMS = -1;

/**
 * Asks for a row of a table whose cells agree with the slots, which are terms of the body. For f(x, a) the slots are x,
 * a and, for the result, f(x, a) itself. A slot takes the class of the first cell that it meets, and must keep it.
 */
export interface TableQuery {
  table: number;
  slots: Term[];
}

/** Queries that together bind all variables of a quantified formula. Each joint solution suggests an instance. */
export type Trigger = TableQuery[];

/** An atom or term of the body that has variables, with the queries that match it and its subterms. */
interface TriggerPattern {
  node: Formula;
  queries: TableQuery[];
  variables: SymbolId[];
  /** Lower for patterns that say more about which instances matter. */
  vagueness: number;
}

/** What matching needs to know of a quantified formula. */
export interface MatchSchema {
  /** One for each binder. */
  variables: Term[];
  /** The body's parts outside inner quantifiers, arguments first. The last is the body. */
  parts: Formula[];
  groundTerms: Term[];
  triggers: Trigger[];
}

/**
 * Chooses the triggers of a quantified formula. Instances of `forall x. p(x) -> q(x)` matter where the model needs some
 * p(t) high or some q(t) low. So it has two triggers: p(x) among the positive atoms, and q(x) among the negative ones.
 */
export function schemaOf(axioms: GroundAxioms, quantified: Formula): MatchSchema {
  const { formulas } = axioms;
  const { variables, body } = axioms.binders(quantified);
  const parts = new Set([body]);
  for (const node of parts)
    if (!isQuantifier(formulas.kind(node))) for (const arg of formulas.args(node)) parts.add(arg);

  const used = axioms.free(body);
  const patterns: TriggerPattern[] = [];
  const groundTerms = new Set<Term>();
  const need = formulas.kind(quantified) === Kind.Forall ? Polarity.Positive : Polarity.Negative;
  for (const [node, needs] of needsIn(axioms, body, need)) {
    const kind = formulas.kind(node);
    const covered = axioms.free(node).filter((variable) => used.includes(variable));
    if (kind === Kind.Function && axioms.free(node).length === 0) groundTerms.add(node);
    if (covered.length === 0 || (kind !== Kind.Atom && kind !== Kind.Function)) continue;
    const inner = subtermQueries(axioms, node);
    if (!inner) continue;
    const isEquation = kind === Kind.Atom && formulas.label(node) === EQUALS;
    const slots = kind === Kind.Atom ? formulas.args(node) : [...formulas.args(node), node];
    // An atom that the instance would push up meets those that the model needs low, and the other way round.
    const sought =
      kind === Kind.Function ? [0] : [Polarity.Positive, Polarity.Negative].filter((other) => needs & ~other);
    for (const other of sought) {
      const queries = [{ table: tableKey(formulas.label(node), other), slots }, ...inner];
      const vagueness =
        (isEquation && other === Polarity.Positive ? 2 : 0) +
        (parts.has(node) ? 0 : 1) +
        (other === Polarity.Negative ? 0.5 : 0);
      patterns.push({ node, queries, variables: covered, vagueness });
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

/** The polarities with which each part of a body occurs, if the body has this one. */
function needsIn({ formulas }: GroundAxioms, body: Formula, need: Polarity): Map<Formula, number> {
  const needs = new Map<Formula, number>();
  const pending: [Formula, Polarity][] = [[body, need]];
  for (const [node, own] of pending) {
    const before = needs.get(node) ?? 0;
    if (before & own) continue;
    needs.set(node, before | own);
    formulas
      .args(node)
      .forEach((arg, place) => pending.push([arg, polarityOfArgument(formulas.kind(node), place, own)]));
  }
  return needs;
}

/**
 * The queries for a pattern's subterms with variables, from the outside in. Undefined if it is too large for a pattern.
 */
function subtermQueries(axioms: GroundAxioms, pattern: Formula): TableQuery[] | undefined {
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
  patterns: TriggerPattern[],
  variables: readonly SymbolId[],
  nodeOf: (variable: SymbolId) => Term,
): Trigger[] {
  patterns.sort((a, b) => b.variables.length - a.variables.length || a.vagueness - b.vagueness);
  const triggers = new Map<string, Trigger>();
  for (const first of patterns.slice(0, 2 * MAX_TRIGGERS)) {
    const chosen = [first];
    const unbound = new Set(variables.filter((variable) => !first.variables.includes(variable)));
    const worth = (pattern: TriggerPattern): number => {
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
    const key = chosen.map((pattern) => `${pattern.node}:${pattern.queries[0].table}`).sort();
    if (triggers.size < MAX_TRIGGERS)
      triggers.set(key.join(), [...chosen.flatMap((pattern) => pattern.queries), ...loose]);
  }
  return [...triggers.values()];
}
