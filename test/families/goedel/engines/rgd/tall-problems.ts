import fc from "fast-check";
import { Random } from "../../../../../src/base/random.js";

/** Problems whose goals ask for many strict inequalities, so that their countermodels are tall. */
export function tallProblemText(atoms: number): fc.Arbitrary<string> {
  return fc.noBias(fc.nat()).map((seed) => {
    const random = new Random(seed);
    const names = Array.from({ length: atoms }, (_, i) => `p${i}`);
    const some = (least: number, most: number, make: () => string) =>
      Array.from({ length: least + random.below(most - least + 1) }, make);
    const comparison = (depth: number): string => {
      const [a, b] = random.shuffle(names).map((name) => (depth > 0 && random.below(5) === 0 ? part(depth - 1) : name));
      return random.pick([`(${a} -> ${b})`, `(${a} -> ${b})`, `(${a} <-> ${b})`, `((${a} -> ${b}) -> ${b})`, `~${a}`]);
    };
    const part = (depth: number): string =>
      `(${some(1, 2, () => comparison(depth)).join(random.pick([" & ", " | "]))})`;
    const goal = some(2, atoms + 1, () => (random.below(6) === 0 ? random.pick(names) : part(1)));
    return `${some(0, 2, () => `${part(1)} | ${comparison(1)}`).join(", ")} |- ${goal.join(" | ")}`;
  });
}
