import type { Entry, Legend, Step } from "../../../../kernel/exhibit.js";

/** Written for `A` and `B`; longer conjunctions and disjunctions go the same way. */
const SIGNED_RULES: Record<string, string> = {
  "T∨": "T A ∨ B  ⟹  T A, T B",
  "F∨": "F A ∨ B  ⟹  F A ‖ F B",
  "T∧": "T A ∧ B  ⟹  T A ‖ T B",
  "F∧": "F A ∧ B  ⟹  F A, F B",
  "T∨→": "T (A ∨ B) → C  ⟹  T A → C ‖ T B → C",
  "F∨→": "F (A ∨ B) → C  ⟹  F A → C, F B → C",
  "T∧→": "T (A ∧ B) → C  ⟹  T A → C, T B → C",
  "F∧→": "F (A ∧ B) → C  ⟹  F A → C ‖ F B → C",
  "T→∨": "T A → (B ∨ C)  ⟹  T A → B, T A → C",
  "F→∨": "F A → (B ∨ C)  ⟹  F A → B ‖ F A → C",
  "T→∧": "T A → (B ∧ C)  ⟹  T A → B ‖ T A → C",
  "F→∧": "F A → (B ∧ C)  ⟹  F A → B, F A → C",
  "T→(→)": "T A → (B → C)  ⟹  T B → C, T A → C",
  "F→(→)": "F A → (B → C)  ⟹  F B → C ‖ F A → C",
  "T(→)→": "T (A → B) → C  ⟹  T B → C ‖ T C, F A → B",
  "F(→)→": "F (A → B) → C  ⟹  T A → B, F B → C ‖ F C",
};

function endings(rules: ReadonlySet<string>, axiom: string, bounds: string): Entry[] {
  const entries = [
    { rule: "axiom", words: axiom },
    { rule: "cycle", words: `${bounds} Together they form the impossible cycle shown.` },
    {
      rule: "chain",
      words: `${bounds} Together they form the chain shown, which needs more truth values than there are.`,
    },
    { rule: "open", words: "The order shown falsifies the line: it is the countermodel." },
    { rule: "not needed", words: "The search ended before this branch." },
  ];
  return entries.filter(({ rule }) => rules.has(rule));
}

/** Explains the notation that a decomposition tree uses. */
export function treeLegend(steps: Step[]): Legend {
  const rules = new Set(steps.map((step) => step.rule));
  const occurs = (sign: string): boolean => steps.some((step) => step.conclusion.includes(sign));
  const schemes = Object.entries(SIGNED_RULES).filter(([rule]) => rules.has(rule));
  const splits = schemes.some(([, scheme]) => scheme.includes("‖"));
  const entries: Entry[] = [
    {
      sign: "T A, F A",
      words:
        "The whole formula `A` has the value 1 (`T`), or less (`F`). A line claims that one of its entries is right. " +
        "It follows from the lines that its rule leads to, which drop the entries that they do not need.",
    },
    ...(occurs("¬") ? [{ sign: "¬A", words: "Short for `A → ⊥`." }] : []),
    ...(occurs("↔") ? [{ sign: "A ↔ B", words: "Short for `(A → B) ∧ (B → A)`." }] : []),
    ...(schemes.length > 0
      ? [{ sign: "⟹", words: `A rule replaces an entry${splits ? ", and `‖` splits the branch" : ""}.` }]
      : []),
    ...schemes.map(([rule, formula]) => ({ rule, formula })),
    ...endings(
      rules,
      "The line holds `T A` and `F A`, or `F ⊥`, or `T ⊤`.",
      "If false, `T p → q` gives `q < p`; `F p → q` gives `p ≤ q`; `T p` gives `p < ⊤`; and `F p` gives `⊤ ≤ p`.",
    ),
  ];
  return { kind: "legend", title: "Notation", entries };
}

/** Explains the notation that a proof in GLC* uses. */
export function hypersequentLegend(steps: Step[]): Legend {
  const entries: Entry[] = [
    {
      sign: "Γ ⇒ A",
      words:
        "`A` is at least the least member of `Γ`, or is 1. A rule is named by the side and the shape of the formula that it takes apart.",
    },
    ...(steps.some((step) => step.conclusion.includes(" | "))
      ? [{ sign: "|", words: "Or: at least one of the components holds." }]
      : []),
    ...endings(
      new Set(steps.map((step) => step.rule)),
      "A component has its right side or `⊥` on its left, or `⊤` on its right.",
      "Were `Γ ⇒ p` false, `p` would be below `⊤` and each atom of `Γ`, and at most `q` for each `p → q` there.",
    ),
  ];
  return { kind: "legend", title: "Notation of the hypersequents", entries };
}
