import { Random } from "../src/base/random.js";

const CONNECTIVES = ["&", "|", "->", "->"];

/** Random formulas with 6 to 16 occurrences of five atoms, as a tool might ask them. */
export function smallProblems(count: number, seed = 1): string[] {
  const random = new Random(seed);
  const formula = (leaves: number): string => {
    const sign = random.below(8) === 0 ? "~" : "";
    if (leaves === 1) return sign + random.pick(["p", "q", "r", "s", "t"]);
    const left = 1 + random.below(leaves - 1);
    return `${sign}(${formula(left)} ${random.pick(CONNECTIVES)} ${formula(leaves - left)})`;
  };
  return Array.from({ length: count }, () => formula(6 + random.below(11)));
}
