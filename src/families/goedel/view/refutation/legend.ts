import type { Entry } from "../../../../kernel/exhibit.js";
import type { GoedelLogic } from "../../logics.js";

/** The reasons that a line can give, each with its meaning, in the order of the legend. */
const MEANINGS = {
  premise: "A countermodel gives each premise the value 1.",
  goal: "A countermodel gives the goal a value below 1.",
  antecedent:
    "If `A → B` is below 1, we may take `A = 1`: raising all values from that of `A` upwards to 1 keeps a countermodel.",
  consequent: "If `A → B` is below 1, so is `B`.",
  "failing goal":
    "We may take the goal's antecedents to be 1 and its end below 1, with new constants for its `∀`. `¬A` counts as `A → 0`.",
  replacement: "The sides of an equivalence with the value 1 are equal: put one for the other, and simplify.",
  symmetry: "The problem asks only which atoms are equal, so we may number the values in the order of their first use.",
  "def. →": "`A → B` is 1 if `A ≤ B`, and otherwise `B`.",
  "def. ¬": "`¬A` is 1 if `A = 0`, and otherwise 0.",
  "def. ∧": "A conjunction is the least of its parts.",
  "def. ∨": "A disjunction is the greatest of its parts.",
  "def. ↔": "`A ↔ B` is the lesser of `A → B` and `B → A`.",
  "def. ==": "`A == B` is the lesser of `(A ≤ B)` and `(B ≤ A)`.",
  "def. Δ": "`ΔA` is 1 if `A = 1`, and otherwise 0.",
  "def. inv": "`inv A` is `1 − A`, which reverses the order.",
  comparison: "A comparison in brackets is a formula: 1 if it holds, and otherwise 0.",
  order: "Were the line false, the values would form an impossible chain. A longer one is shown beside it.",
  resolution: "The line holds in each case that the cited lines leave open.",
  suppose: "Opens an indented block, which ends in a contradiction.",
  discharge: "The block above is contradictory, so one of its suppositions is false.",
  pigeonholes: "The cited lines would put more pigeons into holes than there are holes.",
  parity: "Read as equations modulo 2, the cited lines add up to `0 = 1`.",
  "too few values": "The cited lines make more formulas differ pairwise than there are truth values.",
  instance: "`∀` is at most each of its instances, and `∃` at least each.",
  witness:
    "An infimum below a bound has an instance below it, and a supremum above a bound one above it. New constants name it.",
  attained: "With finitely many values, some instance has the value of the quantifier. New constants name it.",
  "full witness":
    "We may take an `∃` with the value 1 to have an instance with the value 1, by raising the values near 1 to 1. New constants name it.",
  equality: "An axiom of equality: it is reflexive, symmetric and transitive, and symbols respect it.",
  "distinct objects": "Distinct objects are unequal.",
  "crisp equality": "An equation is 0 or 1.",
  successor: "",
  "modal lemma": "No world meets all the suppositions of the block above, so this line holds in every world.",
  reflexivity: "Each world sees itself, so `□A ≤ A ≤ ◇A`.",
  introspection: "An agent's modalities have one value in all the worlds that the agent cannot tell apart.",
};

export type Reason = keyof typeof MEANINGS;

/** What the legend depends on, beside the reasons. */
export interface LegendParameters {
  logic: GoedelLogic;
  /** The number of truth values that the steps count on. It may be less than the logic's. */
  values: number;
  /** The name for a degree of access. */
  degree: string;
  hasDisjunction: boolean;
}

/** The legend for a proof that gives these reasons. */
export function notationOf(reasons: ReadonlySet<Reason>, setting: LegendParameters): Entry[] {
  const { logic, values, hasDisjunction } = setting;
  const entries: Entry[] = [
    {
      sign: "A ≤ B",
      words:
        "Lines compare the values of formulas in a supposed countermodel. Any line may use that values are linearly ordered from 0 to 1.",
    },
  ];
  if (logic.modal) entries[0].words += " Premises and goal speak of the root, and a lemma's block of any world.";
  if (hasDisjunction) entries.push({ sign: "|", words: "Or: at least one of the comparisons holds." });
  if (values < Infinity) {
    const why = values === logic.values ? "" : " If this problem has a countermodel, it has one with so few.";
    entries.push({
      sign: "<",
      words: `There are ${values} evenly spaced truth values, so \`<\` climbs at least one step.${why}`,
    });
  }
  for (const [rule, words] of Object.entries(MEANINGS)) {
    if (reasons.has(rule as Reason)) entries.push({ rule, words: rule === "successor" ? successor(setting) : words });
  }
  return entries;
}

function successor({ logic: { modal }, degree }: LegendParameters): string {
  const counterparts =
    modal === "gk" || modal === "gw"
      ? `If it is seen to the degree \`${degree}\`, the suppositions hold there with \`${degree} → A\` for \`□A\` and \`${degree} ∧ A\` for \`◇A\``
      : "The suppositions hold there with `A` for `□A` and `◇A`";
  const isWitnessed = modal === "gw" || modal === "gwc" || modal === "k";
  return (
    `The rest of the block speaks of one successor world, which ${isWitnessed ? "attains" : "comes near enough to"} the ` +
    `value of the modality in the first supposition. ${counterparts}. ` +
    "A claim that `A → B` is 1, or less, is written `A ≤ B`, or `B < A`." +
    (modal === "s5g" ? " The agent's own modalities also keep their values there." : "")
  );
}
