import type { Budget } from "../base/budget.js";
import { isUpperWord } from "./atoms.js";
import { cited } from "./input.js";
import type { Scanner } from "./scanner.js";
import { INDIVIDUALS, TRUTH_VALUES, type TffSignature, type TffSort } from "./signature.js";
import { tptpName } from "./spelling.js";
import { Token } from "./tokens.js";
import { FORMULAS_AS_TERMS, POLYMORPHISM } from "./tptp-unsupported.js";

/** The type of sorts. */
const SORTS = "$tType";
const DEFINED_TYPES = new Map([
  ["$i", INDIVIDUALS],
  ["$iType", INDIVIDUALS],
  ["$o", TRUTH_VALUES],
  ["$oType", TRUTH_VALUES],
  [SORTS, SORTS],
]);

/** Reads `s: $tType`, `c: s` or `f: (s * t) > u`, each with any brackets that TFF allows, into the signature. */
export function readDeclaration(scanner: Scanner, signature: TffSignature, budget: Budget): void {
  let brackets = 0;
  const open = (): void => {
    for (; scanner.accept(Token.Open); brackets++) budget.poll();
  };
  open();
  const { start, token } = scanner;
  if (!isName(scanner) && token !== Token.Object) throw scanner.expected("a symbol to declare");
  const name = token === Token.Object ? `"${scanner.meaning().replace(/["\\]/g, "\\$&")}"` : scanner.meaning();
  scanner.next();
  scanner.expect(Token.Colon, "`:`");

  const parameters: TffSort[] = [];
  let isFunction = false;
  let result: TffSort;
  for (;;) {
    open();
    const offset = scanner.start;
    result = readAtomicType(scanner, signature);
    for (; brackets > 0 && scanner.accept(Token.Close); brackets--) budget.poll();
    const isArrow = scanner.text() === ">";
    if (!isArrow && scanner.token !== Token.Star) break;
    if (isFunction) {
      throw scanner.fault("Inappropriate", "this type is higher-order or curried, as in THF: TFF writes `(s * t) > u`");
    }
    parameters.push(sortOfTerms(result, scanner, offset));
    isFunction = isArrow;
    scanner.next();
    budget.poll();
  }
  if (parameters.length > 0 && !isFunction) throw scanner.expected("`>`");
  if (brackets > 0) throw scanner.expected("`)`");

  if (result !== SORTS) {
    signature.declare(name, { parameters, result }, (status, message) => scanner.fault(status, message, start));
  } else if (isFunction) throw scanner.fault("Inappropriate", `a sort with arguments needs ${POLYMORPHISM}`, start);
  else signature.declareSort(tptpName(name));
}

/** What follows the colon in `X: s`. */
export function readVariableSort(scanner: Scanner, signature: TffSignature, budget: Budget): TffSort {
  let brackets = 0;
  for (; scanner.accept(Token.Open); brackets++) budget.poll();
  const { start } = scanner;
  const sort = sortOfTerms(readAtomicType(scanner, signature), scanner, start);
  if (scanner.text() === ">")
    throw scanner.fault("Inappropriate", "a variable for a function needs THF, which is not supported");
  for (; brackets > 0; brackets--) scanner.expect(Token.Close, "`)`");
  return sort;
}

function readAtomicType(scanner: Scanner, signature: TffSignature): TffSort {
  const { start, token } = scanner;
  if (token === Token.Forall || isUpperWord(scanner)) {
    throw scanner.fault("Inappropriate", `a variable for a type needs ${POLYMORPHISM}`);
  }
  if (token === Token.OpenList) throw scanner.fault("Inappropriate", "tuples (TXF) are not supported");
  const sort = isName(scanner) ? tptpName(scanner.meaning()) : DEFINED_TYPES.get(scanner.text());
  if (sort === undefined) throw scanner.expected("a type");
  if (scanner.next() === Token.Open) {
    throw scanner.fault("Inappropriate", `a sort with arguments needs ${POLYMORPHISM}`, start);
  }
  if (sort !== SORTS && signature.declareSort(sort)) {
    const declaration = cited(`tff(name, type, ${sort}: $tType).`, 100);
    scanner.input.warn(
      start,
      `${cited(sort)} is not declared, and is read as a new sort: declare it with ${declaration}`,
    );
  }
  return sort;
}

function sortOfTerms(sort: TffSort, scanner: Scanner, offset: number): TffSort {
  if (sort !== SORTS && sort !== TRUTH_VALUES) return sort;
  const need = sort === SORTS ? POLYMORPHISM : FORMULAS_AS_TERMS;
  throw scanner.fault("Inappropriate", `an argument or variable of the type ${cited(sort)} needs ${need}`, offset);
}

function isName(scanner: Scanner): boolean {
  return scanner.token === Token.Quoted || (scanner.token === Token.Word && !isUpperWord(scanner));
}
