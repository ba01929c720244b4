import { Kind, type Formulas } from "../../formula/formulas.js";
import { isModal, type Logic } from "../../formula/logic.js";
import { Role } from "../../formula/symbols.js";
import { CALLED_CONNECTIVES, CONSTANT_WORDS, MODAL_WORDS, PREFIX_WORDS, fitsArity } from "../connective-words.js";
import { cited, type Input } from "../input.js";
import type { NameUse } from "../vocabulary.js";
import { isAscii, skeletonOf } from "./skeleton.js";

/** Like `CONSTANT_WORDS`, but these are fair names for atoms too. */
const CONSTANT_NICKNAMES: ReadonlyMap<string, string> = new Map([
  ["top", "true"],
  ["tt", "true"],
  ["bot", "false"],
  ["bottom", "false"],
  ["ff", "false"],
]);

/** Warns of atoms and predicates whose names look like a constant, a connective or a whole formula. */
export function doubtNames(input: Input, uses: readonly NameUse[], formulas: Formulas, logic: Logic): void {
  for (const use of uses) {
    if (use.role !== Role.Predicate) continue;
    const doubt = use.isQuoted ? quotedFormula(use, uses) : lookalikeSign(use, uses, logic);
    const meant = doubt ?? (use.isQuoted ? undefined : calledConnective(use, formulas, logic));
    if (!meant) continue;
    const read = use.arity === 0 ? "an atom" : "a predicate";
    const otherwise = use.isQuoted ? "" : "; if it is a name, put it in quotes";
    input.warn(use.offset, `${cited(use.name)} is read as ${read}: ${meant}${otherwise}`);
  }
}

/** JTabWb reserves `false` alone. */
export function doubtJtabwbNames(input: Input, uses: readonly NameUse[]): void {
  for (const { name, offset, arity } of uses) {
    const constant = arity === 0 && CONSTANT_WORDS.get(name.toLowerCase());
    if (!constant) continue;
    const spelling = constant === "true" ? "~false" : "false";
    input.warn(offset, `${cited(name)} is read as an atom: in JTabWb, ${constant} is written \`${spelling}\``);
  }
}

/**
 * This and the functions below give advice if the name is doubtful. Here it is a formula in quotes, as in `'p -> p'`.
 */
function quotedFormula({ name, arity }: NameUse, uses: readonly NameUse[]): string | undefined {
  const signs = uses.length === 1 ? /->|=>|[&|~<>→∧∨¬↔⊢∀∃□◇]/ : /->|=>| [&|] |\|-|[→∧∨¬↔⊢∀∃]/;
  return arity === 0 && signs.test(name) ? "quotes make one name, so leave them out to write a formula" : undefined;
}

/** For a name that looks like a sign or a constant, such as `bot`, `pvq` or `box_a`. */
function lookalikeSign({ name, arity }: NameUse, uses: readonly NameUse[], logic: Logic): string | undefined {
  if (!isAscii(name)) {
    if (name.normalize("NFKC").startsWith("Δ")) return "for the connective, write `delta` or a plain `Δ`";
    if (isModal(logic) && /^[ₐ-ₜᵢ-ᵥⱼ]/.test(name)) return "an agent is written `box[a] p` or `dia[a] p`";
  }
  if (isModal(logic) && /^(_|(box|dia|diamond)_)./i.test(name)) return "an agent is written `box[a] p` or `dia[a] p`";
  if (arity > 0) return undefined;
  if (name === "_") return "if `_|_` is the constant, write `false`";
  if (/^[p-sA-DP-S]v[p-sA-DP-S]$/.test(name)) return `for a disjunction, write \`${name[0]} | ${name[2]}\``;
  const word = isAscii(name) ? name.toLowerCase() : name.normalize("NFKC").toLowerCase();
  const constant = CONSTANT_WORDS.get(word) ?? CONSTANT_NICKNAMES.get(word) ?? initialOfConstant(name, uses);
  return constant && `for the constant, write \`${constant}\``;
}

/** `T` and `F` are ordinary atoms among other capitals, and stand out among small letters. */
function initialOfConstant(name: string, uses: readonly NameUse[]): string | undefined {
  if (name !== "T" && name !== "F") return undefined;
  const others = uses.filter((use) => use.role === Role.Predicate && use.name !== "T" && use.name !== "F");
  if (others.length === 0 || others.some((use) => /^[A-Z]/.test(use.name))) return undefined;
  return name === "T" ? "true" : "false";
}

/** For a predicate that looks like a connective written as a function, such as `not(p)` or `min(p, q)`. */
function calledConnective(use: NameUse, formulas: Formulas, logic: Logic): string | undefined {
  if (use.arity === 0) return undefined;
  const word = use.name.toLowerCase();
  if (word === "forall" || word === "exists") return `a quantifier is written \`${word} x. A\``;
  const prefix = use.arity === 1 && (PREFIX_WORDS.get(word) ?? (isModal(logic) && MODAL_WORDS.get(word)));
  const infix = CALLED_CONNECTIVES.get(word);
  const spelling = prefix
    ? `${prefix}${prefix === "~" ? "" : " "}A`
    : infix && fitsArity(infix, use.arity) && `A ${infix} B`;
  return spelling && !takesVariable(use, formulas) ? `for the connective, write \`${spelling}\`` : undefined;
}

/** `forall x y z. max(x, y, z)` is about individuals. */
function takesVariable({ meaning }: NameUse, formulas: Formulas): boolean {
  for (let node = formulas.count - 1; node >= 0; node--) {
    if (formulas.kind(node) !== Kind.Atom || formulas.label(node) !== meaning) continue;
    if (formulas.args(node).some((term) => formulas.kind(term) === Kind.Variable)) return true;
  }
  return false;
}

/**
 * Warns of twins: two names that differ only in typography, such as `p₁` and `p1`. When a goal is put to an open
 * theory, `known` holds the theory's names.
 */
export function doubtTwins(
  input: Input,
  uses: readonly NameUse[],
  known?: ReadonlyMap<string, readonly string[]>,
): void {
  if (!known && uses.every(({ name }) => isAscii(name))) return;
  const own = bySkeleton(uses);
  for (const { name, offset } of uses) {
    const skeleton = skeletonOf(name);
    const alike = own.get(skeleton) ?? [];
    const earlier = [...(known?.get(skeleton) ?? []), ...alike.slice(0, alike.indexOf(name))];
    const twin = earlier.find((other) => !isAscii(other) || !isAscii(name));
    if (!twin) continue;
    const wide = [...(name + twin)].find(
      (letter) => !isAscii(letter) && name.includes(letter) !== twin.includes(letter),
    );
    const code = wide ? ` (\`${wide}\` is U+${wide.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})` : "";
    input.warn(
      offset,
      `${cited(name)} and ${cited(twin)} are read as two names${code}: if they are one, spell them alike`,
    );
  }
}

export function bySkeleton(uses: readonly NameUse[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const { name } of uses) {
    const skeleton = skeletonOf(name);
    const group = groups.get(skeleton);
    if (group) group.push(name);
    else groups.set(skeleton, [name]);
  }
  return groups;
}
