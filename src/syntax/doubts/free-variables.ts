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
 * Warns of constants that were probably meant as variables. `X` always looks like one. A name such as `x` does if only
 * rules mention it, as in `man(x) -> mortal(x) |- mortal(s)`, since the rule then applies to nothing that the problem
 * speaks of. So does a name that a quantifier binds elsewhere, unless the goal has it as a constant too.
 */
export function doubtConstants(
  input: Input,
  uses: readonly NameUse[],
  formulas: Formulas,
  statements: Statements,
): void {
  const constants = uses.filter((use) => use.role === Role.Function && use.arity === 0);
  const hasSmallNames = constants.some(({ name }) => /^\p{Ll}/u.test(name));
  let mentions: Uint8Array | undefined;
  const mentionsOf = ({ meaning }: NameUse): number => (mentions ??= mentionsIn(formulas, statements))[meaning];
  for (const use of constants) {
    const { name } = use;
    if (use.isQuoted) continue;
    const mayBeVariable = /^[A-Zu-z][\d_ʹ]*$/.test(name) || (hasSmallNames && /^[\p{Lu}_]/u.test(name));
    const isDoubtful =
      /^([U-Z][\d_ʹ]*|_)$/.test(name) ||
      (statements.premises.length > 0 &&
        (use.isBoundElsewhere
          ? !(mentionsOf(use) & MentionedIn.Goal)
          : mayBeVariable && mentionsOf(use) === MentionedIn.Rule));
    if (!isDoubtful) continue;
    input.warn(
      use.offset,
      `${cited(name)} is read as a constant, since no quantifier binds it here: for a variable, ` +
        `start the formula with ${cited(`forall ${name}.`)}; for a constant, write ${cited(`'${name}'`)}`,
    );
  }
}

/** For each formula and term, the `MentionedIn` bits of the statements that it is part of. */
function mentionsIn(formulas: Formulas, { premises, goal }: Statements): Uint8Array {
  const mentions = new Uint8Array(formulas.count);
  for (const premise of premises) {
    const isRule = formulas.kind(premise) === Kind.Implies && formulas.arg(premise, 1) > TRUE;
    mentions[premise] |= isRule ? MentionedIn.Rule : MentionedIn.OtherPremise;
  }
  if (goal !== undefined) mentions[goal] |= MentionedIn.Goal;
  for (let node = mentions.length - 1; node > TRUE; node--) {
    for (let i = formulas.arity(node) - 1; i >= 0; i--) mentions[formulas.arg(node, i)] |= mentions[node];
  }
  return mentions;
}
