import { Token } from "./tokens.js";

/** Which connective of `A ∘ B • C` takes `B`. */
export const enum Grouping {
  Left,
  Right,
  Unclear,
}

export interface GroupingChoice {
  grouping: Grouping;
  /** Why the text is refused, or a warning where a reader could expect the other grouping. */
  remark?: string;
}

/** The least precedence of a junction: `&`, `|` or the negation of one. */
const JUNCTION = 3;
/** Each connective's sign, and how tightly books have it bind. */
const CONNECTIVES = new Map<Token, [string, number]>([
  [Token.And, ["&", JUNCTION + 1]],
  [Token.Or, ["|", JUNCTION]],
  [Token.Nand, ["~&", JUNCTION]],
  [Token.Nor, ["~|", JUNCTION]],
  [Token.Implies, ["=>", 2]],
  [Token.ImpliedBy, ["<=", 2]],
  [Token.Iff, ["<=>", 1]],
  [Token.Xor, ["<~>", 1]],
]);

const choices = new Map<number, GroupingChoice>();

/** TPTP's connectives have no precedence, but many files count on the usual one. */
export function groupingOf(first: Token, second: Token): GroupingChoice {
  let choice = choices.get(256 * first + second);
  if (!choice) choices.set(256 * first + second, (choice = choiceFor(first, second)));
  return choice;
}

/**
 * Two connectives cannot be grouped if they are junctions and one is negated, or if they are arrows of one precedence.
 * The exception is `A => B => C`, which groups to the right.
 */
function choiceFor(first: Token, second: Token): GroupingChoice {
  const [[one, left], [two, right]] = [first, second].map((token) => CONNECTIVES.get(token) as [string, number]);
  const texts = [`\`(A ${one} B) ${two} C\``, `\`A ${one} (B ${two} C)\``];
  const areJunctions = left >= JUNCTION && right >= JUNCTION;
  const isNegated = one.startsWith("~") || two.startsWith("~");
  if (areJunctions ? isNegated : left === right && !(first === Token.Implies && second === first)) {
    return { grouping: Grouping.Unclear, remark: `it may mean ${texts[0]} or ${texts[1]}` };
  }
  const grouping = left > right ? Grouping.Left : Grouping.Right;
  // All agree that `&` and `|` bind more tightly than arrows. On the rest, books and provers differ.
  if (left >= JUNCTION !== right >= JUNCTION) return { grouping };
  const [chosen, other] = grouping === Grouping.Left ? texts : texts.toReversed();
  return { grouping, remark: `\`A ${one} B ${two} C\` lacks TPTP's brackets, and is read as ${chosen}, not ${other}` };
}
