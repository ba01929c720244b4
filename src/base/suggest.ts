import { closest, distance } from "fastest-levenshtein";

/** The end of a message about an unknown word: the nearest known one, or else all of them. */
export function suggestion(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  const nearest = closest(typed, known);
  const lettersOf = (text: string): string => [...text.toLowerCase()].sort().join("");
  const shuffled = known.find((name) => lettersOf(name) === lettersOf(typed));
  if (shuffled) return `did you mean \`${shuffled}\`?`;
  const isNear = distance(typed, nearest.toLowerCase()) <= Math.floor((nearest.length + 1) / 3);
  return isNear ? `did you mean \`${nearest}\`?` : `choose from ${known.join(", ")}`;
}
