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

/** "Two of n atoms are equal", with a premise that spoils the symmetry. Every subset of the atoms makes a sequent. */
export function nearlyDistinct(atoms: number): string {
  const names = Array.from({ length: atoms }, (_, i) => `p${i}`);
  const pairs = names.flatMap((a, i) => names.slice(0, i).map((b) => `(${a} <-> ${b})`));
  return `${names.map((a, i) => `${"~~".repeat(i)}${a} -> spare`).join(", ")}, spare -> ${names.join(" | ")} |- ${pairs.join(" | ")}`;
}

/** Problems that stay the same under every permutation of four atoms, unless a last premise spoils that. */
export const symmetricProblemText: fc.Arbitrary<string> = fc.noBias(fc.nat()).map((seed) => {
  const random = new Random(seed);
  const names = ["p0", "p1", "p2", "p3"];
  const shapes = [
    "(A <-> B)",
    "((A -> B) -> B)",
    "(A -> B | q)",
    "(A & q -> B)",
    "(~A | (A <-> B))",
    "((A <-> B) & ~~q)",
  ];
  const everyPair = (): string => {
    const shape = random.pick(shapes);
    const partsOf = (a: string) => names.filter((b) => b !== a).map((b) => shape.replaceAll("A", a).replaceAll("B", b));
    const [inner, outer] = [random.pick([" | ", " | ", " & "]), random.pick([" | ", " | ", " & "])];
    return names.map((a) => `(${partsOf(a).join(inner)})`).join(outer);
  };
  const premises = [random.below(2) ? everyPair() : "true", random.pick(["true", "true", "p3 -> p0", "~~p0"])];
  return `${premises.join(", ")} |- (${everyPair()}) | ${random.pick(["false", "q", `(${everyPair()})`])}`;
});
