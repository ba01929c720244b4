import { Kind, TRUE, type Formulas } from "../../formula/formulas.js";
import { Role } from "../../formula/symbols.js";
import { cited, type Input } from "../input.js";
import type { Statements } from "../statements.js";
import type { NameUse } from "../vocabulary.js";

/** The kinds of statement that mention a constant, as bits. A rule is a premise of the form `A -> B`. */
const enum MentionedIn {
  Rule = 1,
  OtherPremise = 2,
  Goal = 4,
}

/**
 * Warns of constants that were probably meant as variables. `X` always looks like one. Other names do when only rules
 * mention them, since such a rule applies to nothing that the problem speaks of.
 */
export function doubtConstants(
  input: Input,
  uses: readonly NameUse[],
  formulas: Formulas,
  statements: Statements,
): void {
  const constants = uses.filter((use) => use.role === Role.Function && use.arity === 0);
  const hasSmallNames = constants.some(({ name }) => /^\p{Ll}/u.test(name));
  let places: Uint8Array | undefined;
  const placesOf = ({ meaning }: NameUse): number => (places ??= placesIn(formulas, statements))[meaning];
  for (const use of constants) {
    const { name } = use;
    if (use.isQuoted) continue;
    const mayBeVariable = /^[A-Zu-z][\d_ʹ]*$/.test(name) || (hasSmallNames && /^[\p{Lu}_]/u.test(name));
    const isDoubtful =
      /^([U-Z][\d_ʹ]*|_)$/.test(name) ||
      (statements.premises.length > 0 &&
        (use.isBoundElsewhere
          ? !(placesOf(use) & MentionedIn.Goal)
          : mayBeVariable && placesOf(use) === MentionedIn.Rule));
    if (!isDoubtful) continue;
    input.warn(
      use.offset,
      `${cited(name)} is read as a constant, since no quantifier binds it here: for a variable, ` +
        `start the formula with ${cited(`forall ${name}.`)}; for a constant, write ${cited(`'${name}'`)}`,
    );
  }
}

function placesIn(formulas: Formulas, { premises, goal }: Statements): Uint8Array {
  const places = new Uint8Array(formulas.count);
  for (const premise of premises) {
    const isRule = formulas.kind(premise) === Kind.Implies && formulas.arg(premise, 1) > TRUE;
    places[premise] |= isRule ? MentionedIn.Rule : MentionedIn.OtherPremise;
  }
  if (goal !== undefined) places[goal] |= MentionedIn.Goal;
  for (let node = places.length - 1; node > TRUE; node--) {
    for (let i = formulas.arity(node) - 1; i >= 0; i--) places[formulas.arg(node, i)] |= places[node];
  }
  return places;
}
