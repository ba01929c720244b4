import type { Random } from "../src/base/random.js";
import type { ModalLogic } from "../src/families/goedel/logics.js";

export interface ModalFamily {
  readonly about: string;
  readonly logic: ModalLogic;
  readonly isTheorem: boolean;
  readonly sizes: readonly number[];
  text(size: number): string;
}

const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const all = (parts: string[]): string => `(${parts.join(" & ") || "true"})`;
const any = (parts: string[]): string => `(${parts.join(" | ") || "false"})`;
const boxes = (count: number): string => "box ".repeat(count);
const inTurn = (count: number): string => times(count, (i) => (i % 2 ? "box[b] " : "box[a] ")).join("");
const nested = (count: number, wrap: (inner: string, i: number) => string, core: string): string =>
  times(count, (i) => i).reduce((inner, i) => wrap(inner, i), core);

/** Each world at depth i has a successor with p_i and one without, and keeps the choices made above it. */
function fullTree(depth: number): string[] {
  return times(depth, (level) => {
    const kept = times(level, (i) => `(p${i} -> box p${i}) & (~p${i} -> box ~p${i})`);
    return boxes(level) + all([`dia p${level}`, `dia ~p${level}`, ...kept]);
  });
}

/** Each box fails in a successor where p lies strictly between two other atoms. */
function staircase(steps: number): string {
  return any(times(steps, (i) => `box ((q${i} -> p) | (p -> q${i + 1}))`));
}

export const MODAL_FAMILIES: Record<string, ModalFamily> = {
  chain: {
    about: "the axiom K under n boxes",
    logic: "gk",
    isTheorem: true,
    sizes: [100, 1000, 10000],
    text: (n) => `${boxes(n)}(p -> q) -> (${boxes(n)}p -> ${boxes(n)}q)`,
  },
  unwitnessed: {
    about: "double negation moved across n boxes: the countermodel is an F-model",
    logic: "gkc",
    isTheorem: false,
    sizes: [100, 1000, 10000],
    text: (n) => `${boxes(n)}~~p -> ~~${boxes(n)}p`,
  },
  choices: {
    about: "a chain with a false way out at each level",
    logic: "gw",
    isTheorem: true,
    sizes: [100, 1000],
    text: (n) => `${nested(n, (f) => `dia (p | ${f})`, "p")} -> ~${nested(n, (f) => `box (~p & ${f})`, "~p")}`,
  },
  gossip: {
    about: "what two agents know in turn, n deep, is true",
    logic: "s5g",
    isTheorem: true,
    sizes: [100, 1000],
    text: (n) => `${inTurn(n)}(p & q) -> ${inTurn(n)}p`,
  },
  introspection: {
    about: "n modalities of one agent collapse into the last",
    logic: "s5g",
    isTheorem: true,
    sizes: [100, 1000, 10000],
    text: (n) => `${"dia[a] box[a] ".repeat(n / 2)}p -> box[a] p`,
  },
  wide: {
    about: "n diamonds under n boxes",
    logic: "gk",
    isTheorem: true,
    sizes: [30, 100, 300],
    text: (n) => `${all(times(n, (i) => `box (p${i} -> q)`))} & ${any(times(n, (i) => `dia p${i}`))} -> dia q`,
  },
  staircase: {
    about: "n boxes that fail in n successors",
    logic: "gwc",
    isTheorem: false,
    sizes: [100, 1000],
    text: staircase,
  },
  shared: {
    about: "a tree of 2^n worlds that folds into 2n",
    logic: "gwc",
    isTheorem: false,
    sizes: [10, 100, 1000],
    text: (n) => `~${nested(n, (f) => `(dia p & dia ~p & box ${f})`, "true")}`,
  },
  forks: {
    about: "2^n paths that all end in the same contradiction",
    logic: "gk",
    isTheorem: true,
    sizes: [10, 100, 1000],
    text: (n) => `~${nested(n, (f) => `((dia p | dia q) & box ${f})`, "false")}`,
  },
  branching: {
    about: "every countermodel has 2^n worlds",
    logic: "k",
    isTheorem: false,
    sizes: [7, 10, 13],
    text: (n) => `~${all(fullTree(n))}`,
  },
  needle: {
    about: "one leaf of a tree of 2^n worlds is contradictory",
    logic: "k",
    isTheorem: true,
    sizes: [10, 20, 26],
    text: (n) => `${all(fullTree(n))} -> ${"dia ".repeat(n)}p${n >> 1}`,
  },
};

/** A formula and a consequence of it, which is the same text with some parts weakened. */
type Pair = [strong: string, weak: string];

/**
 * A random problem of the given modal depth. A third are plain formulas, nearly all refutable; a third say that a formula
 * implies a weakened copy, and are theorems; a third are the same with one atom changed, and go either way.
 */
export function randomModalProblem(random: Random, depth: number, size: number, agents: string[] = [""]): string {
  const kind = random.below(3);
  const atom = (): string => `p${random.below(4)}`;
  let isSpoilt = kind !== 2;
  const grow = (depth: number, size: number, isSpine: boolean): Pair => {
    if (size <= 1 && (depth === 0 || !isSpine)) {
      const [own, other] = [atom(), atom()];
      if (isSpoilt || !isSpine)
        return random.pick<Pair>([
          [own, own],
          [`(${own} & ${other})`, own],
          [own, `(${own} | ${other})`],
        ]);
      isSpoilt = true;
      return [own, other];
    }
    if (depth > 0 && (size <= 1 || random.next() < 0.35)) {
      const modality = random.pick(["box", "dia"]) + random.pick(agents);
      const [strong, weak] = grow(depth - 1, size - 1, isSpine);
      return [`${modality} ${strong}`, `${modality} ${weak}`];
    }
    if (random.next() < 0.1) {
      const [strong, weak] = grow(depth, size - 1, isSpine);
      return [`~${weak}`, `~${strong}`];
    }
    const share = 1 + random.below(size - 1);
    const spineIsLeft = random.below(2) === 0;
    const [a, b] = [grow(depth, share, isSpine && spineIsLeft), grow(depth, size - share, isSpine && !spineIsLeft)];
    const infix = random.pick(["&", "|", "->"]);
    if (infix === "->") a.reverse();
    return [`(${a[0]} ${infix} ${b[0]})`, `(${a[1]} ${infix} ${b[1]})`];
  };
  const [strong, weak] = grow(depth, size, true);
  return `${kind === 0 ? grow(depth, size, true)[0] : strong} -> ${weak}`;
}
