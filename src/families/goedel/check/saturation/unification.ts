import { EQUAL, isVariable, MIRROR, variablesOf, type Term, type Terms } from "../first-order/terms.js";

export type Substitution = ReadonlyMap<Term, Term>;

export function instancesOf(terms: Terms, originals: readonly Term[], substitution: Substitution): Term[] {
  const images = new Map(substitution);
  return originals.map((term) => terms.substitute(term, images));
}

/** A most general unifier of two terms of one sort. They are no equations, and have no `mirror` of a variable. */
export function unify(terms: Terms, s: Term, t: Term): Substitution | undefined {
  const variables: Term[] = [];
  let images: Term[] = [];
  while (s !== t) {
    let [a, b] = [s, t];
    while (a.head === b.head) {
      const differing = a.args.findIndex((arg, i) => arg !== b.args[i]);
      [a, b] = [a.args[differing], b.args[differing]];
    }
    if (!isVariable(a)) [a, b] = [b, a];
    if (!isVariable(a) || variablesOf(b).includes(a)) return undefined;
    variables.push(a);
    [s, t, ...images] = instancesOf(terms, [s, t, ...images, a], new Map([[a, b]]));
  }
  return new Map(variables.map((variable, i) => [variable, images[i]]));
}

/** The extensions of a substitution that turn the pattern into the target. An equation may match either way round. */
export function matches(pattern: Term, target: Term, known: Substitution = new Map()): Substitution[] {
  if (pattern.head.sort !== target.head.sort || (pattern.head !== target.head && !isVariable(pattern))) return [];
  const ways = pattern.head === EQUAL ? [target.args, target.args.toReversed()] : [[target]];
  return ways.flatMap((targets) => {
    const images = new Map(known);
    const patterns = pattern.head === EQUAL ? pattern.args : [pattern];
    return patterns.every((part, i) => extend(images, part, targets[i])) ? [images] : [];
  });
}

function extend(images: Map<Term, Term>, pattern: Term, target: Term): boolean {
  const image = images.get(pattern);
  if (image) return image === target;
  images.set(pattern, target);
  if (isVariable(pattern)) return true;
  if (pattern.head !== target.head) return false;
  for (let i = 0; i < pattern.args.length; i++) if (!extend(images, pattern.args[i], target.args[i])) return false;
  return true;
}

/** The terms and all that is inside them, each once, outermost first. */
export function subtermsOf(roots: readonly Term[]): Term[] {
  const found = new Set(roots);
  for (const term of found) for (const arg of term.args) found.add(arg);
  return [...found];
}

/** Such a term may shrink in an instance, since `mirror(mirror(w))` is w. So it is neither unified nor compared. */
export function mirrorsVariable(term: Term): boolean {
  return subtermsOf([term]).some(({ head, args }) => head === MIRROR && isVariable(args[0]));
}

/** The terms with `by` in place of each occurrence of `replaced`. */
export function replacing(terms: Terms, originals: readonly Term[], replaced: Term, by: Term): Term[] {
  return instancesOf(terms, originals, new Map([[replaced, by]]));
}
