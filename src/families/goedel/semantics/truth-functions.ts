import { unexpectedKind } from "../../../formula/connectives.js";
import { Kind } from "../../../formula/formulas.js";

// The truth functions of Gödel logic, which all three evaluators use. They work on ranks: positions on a `Scale`, from
// 0 for false to `top` for true.

/** `inv` is 1 − x, so its scale must be symmetric about 1/2. */
export function unaryRank(kind: Kind, rank: number, top: number): number {
  switch (kind) {
    case Kind.Delta:
      return rank === top ? top : 0;
    case Kind.Inv:
      return top - rank;
    default:
      throw unexpectedKind(kind);
  }
}

/** A conjunction or disjunction of more than two parts applies this repeatedly. */
export function binaryRank(kind: Kind, left: number, right: number, top: number): number {
  switch (kind) {
    case Kind.And:
      return left < right ? left : right;
    case Kind.Or:
      return left > right ? left : right;
    case Kind.Implies:
      return left <= right ? top : right;
    case Kind.Less:
      return left < right ? top : 0;
    case Kind.AtMost:
      return left <= right ? top : 0;
    default:
      throw unexpectedKind(kind);
  }
}
