import { Kind, type Formula, type Formulas } from "../../../formula/formulas.js";

/** The two sides of `A <-> B` or `A == B`, which has the value 1 just if they are equal. Undefined for any other formula. */
export function equatedBy(formulas: Formulas, node: Formula): [Formula, Formula] | undefined {
  if (formulas.kind(node) !== Kind.And || formulas.arity(node) !== 2) return undefined;
  const [forth, back] = [formulas.arg(node, 0), formulas.arg(node, 1)];
  const kind = formulas.kind(forth);
  if ((kind !== Kind.Implies && kind !== Kind.AtMost) || formulas.kind(back) !== kind) return undefined;
  const [left, right] = [formulas.arg(forth, 0), formulas.arg(forth, 1)];
  return formulas.arg(back, 0) === right && formulas.arg(back, 1) === left ? [left, right] : undefined;
}

/** The equivalences among the conjuncts of some formulas, each with the position of the first formula that has it. */
export function equivalencesIn(formulas: Formulas, assumptions: readonly Formula[]): Map<Formula, number> {
  const found = new Map<Formula, number>();
  const seen = new Uint8Array(formulas.count);
  const stack: Formula[] = [];
  assumptions.forEach((assumption, position) => {
    for (let node: Formula | undefined = assumption; node !== undefined; node = stack.pop()) {
      if (seen[node] || formulas.kind(node) !== Kind.And) continue;
      seen[node] = 1;
      if (equatedBy(formulas, node)) found.set(node, position);
      else for (let i = formulas.arity(node) - 1; i >= 0; i--) stack.push(formulas.arg(node, i));
    }
  });
  return found;
}
