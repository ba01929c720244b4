import { compare, showRational } from "../../../../formula/rational.js";
import { EQUALS } from "../../../../formula/symbols.js";
import type { Row } from "../../../../kernel/exhibit.js";
import type { ArgumentTerm, Condition, IntervalStructure } from "../../semantics/intervals/interval-structure.js";
import { negative } from "../../semantics/intervals/linear.js";
import { isPoint, type Piece } from "../../semantics/intervals/sweep.js";
import type { UsedSymbol } from "../../semantics/signature.js";

/** As in "the rationals between 0 and 1 (0 included), and the number 2". */
export function individualsText(individuals: readonly Piece[]): string {
  const intervals: string[] = [];
  const singles: string[] = [];
  const touches = (left?: Piece, right?: Piece): boolean => !!left && !!right && compare(left.to, right.from) === 0;
  for (let first = 0, last = 0; first < individuals.length; first = ++last) {
    while (
      touches(individuals[last], individuals[last + 1]) &&
      isPoint(individuals[last]) !== isPoint(individuals[last + 1])
    )
      last++;
    const [from, to] = [showRational(individuals[first].from), showRational(individuals[last].to)];
    const ends = [...(isPoint(individuals[first]) ? [from] : []), ...(isPoint(individuals[last]) ? [to] : [])];
    if (from === to) singles.push(from);
    else if (ends.length === 0) intervals.push(`strictly between ${from} and ${to}`);
    else intervals.push(`between ${from} and ${to} (${ends.length === 2 ? "both" : `only ${ends[0]}`} included)`);
  }
  const parts = [
    ...(intervals.length > 0 ? [`the rationals ${intervals.join(" or ")}`] : []),
    ...(singles.length > 0 ? [`the number${singles.length > 1 ? "s" : ""} ${singles.join(", ")}`] : []),
  ];
  return parts.join(", and ");
}

/** Names for arguments that no constant or atom of the problem has. */
export function variablesFor(signature: readonly UsedSymbol[]): string[] {
  const taken = new Set(signature.map(({ name }) => name));
  const count = signature.reduce((most, { arity }) => Math.max(most, arity), 2);
  const names = ["x", "y", "z", "u", "v", "w"].filter((name) => !taken.has(name));
  if (names.length >= count) return names;
  const numbered: string[] = [];
  for (let number = 1; numbered.length < count; number++) if (!taken.has(`x${number}`)) numbered.push(`x${number}`);
  return numbered;
}

/** Predicates before functions, and fewer arguments first. */
export function inReadingOrder(signature: readonly UsedSymbol[]): UsedSymbol[] {
  return signature.toSorted((a, b) => Number(b.isPredicate) - Number(a.isPredicate) || a.arity - b.arity);
}

/** The symbol applied to its variables. */
export function headOf({ symbol, name, arity }: UsedSymbol, variables: readonly string[]): string {
  if (symbol === EQUALS) return `(${variables[0]} = ${variables[1]})`;
  return arity === 0 ? name : `${name}(${variables.slice(0, arity).join(", ")})`;
}

/** Each symbol's definition by cases, one row for a case. Equality needs none if it is the identity. */
export function definitionRows({ cases }: IntervalStructure, signature: readonly UsedSymbol[]): Row[] {
  const variables = variablesFor(signature);
  return inReadingOrder(signature).flatMap((used) => {
    if (used.symbol === EQUALS && cases.get(EQUALS)?.length === 0) return [];
    const lines = used.symbol === EQUALS ? [["1", `${variables[0]} is ${variables[1]}`]] : [];
    let rest = "0";
    for (const { conditions, value } of cases.get(used.symbol) ?? []) {
      if (conditions.length === 0) {
        rest = termText(value, variables);
        break;
      }
      lines.push([termText(value, variables), conditionsText(conditions, variables)]);
    }
    const rights = [
      ...lines.map(([value, test]) => [value, `if ${test}`]),
      lines.length > 0 ? [rest, "otherwise"] : [rest],
    ];
    return rights.map((right, at) => ({
      cells: [...(at === 0 ? [headOf(used, variables), "="] : ["", ""]), ...right],
    }));
  });
}

/** Conditions that share a side make a chain, as in 0 < x < y. */
function conditionsText(conditions: readonly Condition[], variables: readonly string[]): string {
  const chains: string[][] = [];
  for (const { left, relation, right } of conditions) {
    const [small, large] = [termText(left, variables), termText(right, variables)];
    const before = left.variable !== undefined && chains.find((chain) => chain.at(-1) === small);
    const after = right.variable !== undefined && chains.find((chain) => chain[0] === large);
    if (before) before.push(relation, large);
    else if (after) after.unshift(small, relation);
    else chains.push([small, relation, large]);
  }
  return chains.map((chain) => chain.join(" ")).join(", ");
}

/** As in x, 1 − x or 3x/2 + 1/4. */
export function termText({ variable, times, plus }: ArgumentTerm, variables: readonly string[]): string {
  if (variable === undefined) return showRational(plus);
  const { numerator, denominator } = times.numerator < 0n ? negative(times) : times;
  const multiple = `${numerator === 1n ? "" : numerator}${variables[variable]}${denominator === 1n ? "" : `/${denominator}`}`;
  if (times.numerator < 0n) return plus.numerator === 0n ? `−${multiple}` : `${showRational(plus)} − ${multiple}`;
  if (plus.numerator === 0n) return multiple;
  return plus.numerator > 0n ? `${multiple} + ${showRational(plus)}` : `${multiple} − ${showRational(negative(plus))}`;
}
