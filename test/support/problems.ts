import fc from "fast-check";

export interface Language {
  atoms?: number;
  /** `delta` and comparisons. */
  crisp?: boolean;
  constants?: string[];
  inv?: boolean;
  depth?: number;
}

/** Random propositional formulas, as native text. */
export function formulaText({ atoms = 3, crisp = false, constants = [], inv = false, depth = 4 }: Language = {}) {
  const names = ["p", "q", "r", "s", "t", "u"].slice(0, atoms);
  const leaf = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom(...names) },
    { weight: 1 + constants.length, arbitrary: fc.constantFrom("false", "true", ...constants, ...constants) },
  );
  const infix = fc.constantFrom("->", "->", "->", "&", "|", "|", "<->", ...(crisp ? ["<", "<=", "=="] : []));
  const prefix = fc.constantFrom("~", ...(crisp ? ["delta "] : []), ...(inv ? ["inv ", "inv "] : []));
  let formula: fc.Arbitrary<string> = leaf;
  for (let level = 0; level < depth; level++) {
    formula = fc.oneof(
      { weight: 2, arbitrary: leaf },
      { weight: 7, arbitrary: fc.tuple(formula, infix, formula).map((parts) => `(${parts.join(" ")})`) },
      { weight: 2, arbitrary: fc.tuple(prefix, formula).map((parts) => `(${parts.join("")})`) },
      {
        weight: 1,
        arbitrary: fc
          .tuple(fc.constantFrom(" & ", " | "), formula, formula, formula)
          .map(([op, ...parts]) => `(${parts.join(op)})`),
      },
    );
  }
  return formula;
}

/** Random propositional problems, as native text. Goals that are disjunctions make many need several worlds. */
export function problemText(language: Language = {}) {
  const small = formulaText({ ...language, depth: 2 });
  const goal = fc.oneof(
    { weight: 4, arbitrary: formulaText(language) },
    { weight: 5, arbitrary: fc.array(small, { minLength: 2, maxLength: 4 }).map((parts) => parts.join(" | ")) },
    { weight: 1, arbitrary: fc.constant("") },
  );
  return fc
    .tuple(fc.array(formulaText({ ...language, depth: 3 }), { maxLength: 3 }), goal)
    .map(([premises, text]) => `${premises.join(", ")} |- ${text || (premises.length ? "" : "p")}`);
}
