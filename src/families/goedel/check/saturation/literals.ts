import { EQUAL, isAtom, type Literal, type Term } from "../first-order/terms.js";

/** A of `w < A` or `A < w`. An order literal has none. */
export function atomOf({ args: [low, high] }: Literal): Term | undefined {
  return isAtom(high) ? high : isAtom(low) ? low : undefined;
}

/** Whether the literal is `w < A`. */
export function holds({ args: [, high] }: Literal): boolean {
  return isAtom(high);
}

export function isEquation(literal: Literal): boolean {
  return atomOf(literal)?.head === EQUAL;
}

/** The sides of the literal's equation, in both orders. None if it has no equation. */
export function orientationsOf(literal: Literal): [left: Term, right: Term][] {
  if (!isEquation(literal)) return [];
  const [s, t] = (atomOf(literal) as Term).args;
  return [
    [s, t],
    [t, s],
  ];
}

export function without<T>(items: readonly T[], position: number): T[] {
  return items.filter((_, i) => i !== position);
}
