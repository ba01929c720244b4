import { after, isEquation, second, sideOf, Sym, symbolAt, type PackedClause } from "../terms/cells.js";

/**
 * The components of a clause: its finest parts that share no variable. So `p(X) ∨ q(X) ∨ r(Y) ∨ s(a)` has three. The
 * clause holds exactly if one of them does. Variables keep their numbers.
 */
export function componentsOf({ cells, length, variables }: PackedClause): PackedClause[] | undefined {
  if (after(cells, 0) >= length) return undefined;
  const literals: number[] = [];
  /** By literal: the first literal of its component. */
  const leaders: number[] = [];
  const firstWith = new Array<number>(variables).fill(-1);
  let count = 0;
  for (let literal = 0; literal < length; literal = after(cells, literal)) {
    const own = literals.push(literal) - 1;
    leaders.push(own);
    count++;
    for (let at = after(cells, literal) - 1; at > literal; at--) {
      if (cells[at] >= 0) continue;
      if (firstWith[~cells[at]] < 0) firstWith[~cells[at]] = own;
      const [one, other] = [leaders[firstWith[~cells[at]]], leaders[own]];
      if (one === other) continue;
      count--;
      for (let i = 0; i <= own; i++) if (leaders[i] === Math.max(one, other)) leaders[i] = Math.min(one, other);
    }
  }
  if (count === 1) return undefined;
  const parts = new Map<number, number[]>(leaders.map((leader) => [leader, []]));
  literals.forEach((literal, i) => parts.get(leaders[i])?.push(...cells.subarray(literal, after(cells, literal))));
  return Array.from(parts.values(), (part) => ({ cells: Int32Array.from(part), length: part.length, variables }));
}

/**
 * For a component that is one ground literal on an atom: a text that it shares with its converse, and with the same
 * equation read backwards.
 */
export function groundKeyOf({ cells }: PackedClause): string | undefined {
  if (symbolAt(cells, 0) === Sym.Less || cells.some((cell) => cell < 0)) return undefined;
  if (!isEquation(cells, 0)) return cells.subarray(1).join();
  const [right, threshold] = [sideOf(cells, 0, 1), second(cells, 0)];
  const sides = [cells.subarray(2, right).join(), cells.subarray(right, threshold).join()];
  return `=${sides.sort().join()},${cells.subarray(threshold).join()}`;
}

/** `A < w` for `w < A`, and the other way round. */
export function converseOf(literal: PackedClause): PackedClause {
  const cells = literal.cells.slice();
  cells[0] ^= Sym.Holds ^ Sym.Fails;
  return { ...literal, cells };
}
