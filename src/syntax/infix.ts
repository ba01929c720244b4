import type { IntList } from "../base/arrays.js";
import { Kind, type Formula, type Formulas } from "../formula/formulas.js";
import { Token } from "./tokens.js";

/** Takes the operands from `first` on off the stack, and joins them. Each format scans only its own operators. */
export function applyInfix(formulas: Formulas, operator: Token, operands: IntList, first: number): Formula {
  const { items, length } = operands;
  const left = items[first];
  const right = items[first + 1];
  operands.length = first;
  switch (operator) {
    case Token.And:
    case Token.Or:
      return formulas.make(operator === Token.And ? Kind.And : Kind.Or, 0, items, first, length);
    case Token.Implies:
      return formulas.implies(left, right);
    case Token.ImpliedBy:
      return formulas.implies(right, left);
    case Token.Iff:
      return formulas.iff(left, right);
    case Token.Xor:
      return formulas.not(formulas.iff(left, right));
    case Token.Nor:
    case Token.Nand:
      return formulas.not(formulas.binary(operator === Token.Nor ? Kind.Or : Kind.And, left, right));
    case Token.Less:
    case Token.AtMost:
      return formulas.binary(operator === Token.Less ? Kind.Less : Kind.AtMost, left, right);
    case Token.Same:
      return formulas.and([formulas.binary(Kind.AtMost, left, right), formulas.binary(Kind.AtMost, right, left)]);
    default:
      return formulas.binary(operator === Token.Greater ? Kind.Less : Kind.AtMost, right, left);
  }
}
