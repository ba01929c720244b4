import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { IntList } from "../../../../../src/base/arrays.js";
import {
  SUBSUMED,
  Subsumption,
  UNRELATED,
} from "../../../../../src/families/goedel/engines/saturation/indexes/subsumption.js";
import { Retrieval, TermIndex } from "../../../../../src/families/goedel/engines/saturation/indexes/term-index.js";
import { ActiveClause } from "../../../../../src/families/goedel/engines/saturation/terms/active-clause.js";
import { cellOf, ROOT_CELL, Sym } from "../../../../../src/families/goedel/engines/saturation/terms/cells.js";
import { ClauseBuffer } from "../../../../../src/families/goedel/engines/saturation/terms/clause-buffer.js";
import { Matcher } from "../../../../../src/families/goedel/engines/saturation/terms/matcher.js";
import {
  TermComparison,
  KnuthBendixOrdering,
} from "../../../../../src/families/goedel/engines/saturation/terms/ordering.js";
import type { ClauseSignature } from "../../../../../src/families/goedel/engines/saturation/terms/signature.js";
import { Unifier } from "../../../../../src/families/goedel/engines/saturation/terms/unifier.js";

/** The plain form of a term: a variable's number, or a symbol and its arguments. */
type Tree = number | [number, ...Tree[]];
type Bindings = Map<number, Tree>;

const [A, B, F, G, P, Q] = [6, 7, 8, 9, 10, 11];
const arities = Int32Array.of(2, 2, 2, 2, 0, 1, 0, 0, 1, 2, 1, 1);
const signature: ClauseSignature = {
  arities,
  forms: new Uint8Array(12),
  sorts: new Uint8Array(12),
  ranks: new Int32Array(12).fill(-1),
  complements: new Int32Array(12),
  precedence: arities.map((_, symbol) => symbol),
  tiers: arities.map((_, symbol) => Number(symbol !== Sym.Equal)),
  goalWeights: new Uint8Array(12),
  plain: true,
  rooted: true,
  identityAtRoot: true,
  hasMirrors: false,
};

function trees(depth: number, variables = 3): fc.Arbitrary<Tree> {
  const constant = fc.constantFrom<Tree>([A], [B]);
  const leaf = variables > 0 ? fc.oneof(fc.nat(variables - 1), constant) : constant;
  if (depth === 0) return leaf;
  const inner = trees(depth - 1, variables);
  return fc.oneof(
    leaf,
    fc.tuple(fc.constant(F), inner),
    fc.tuple(fc.constant(G), inner, inner),
    fc.tuple(fc.constant(G), inner, inner),
  );
}

const argsOf = (tree: Tree): Tree[] => (typeof tree === "number" ? [] : tree.slice(1));
const show = (tree: Tree): string => JSON.stringify(tree);
function cellsOf(tree: Tree): number[] {
  if (typeof tree === "number") return [~tree];
  const rest = argsOf(tree).flatMap(cellsOf);
  return [cellOf(tree[0], rest.length + 1), ...rest];
}
const flat = (...all: Tree[]): Int32Array => Int32Array.from(all.flatMap(cellsOf));
const mapped = (tree: Tree, image: (variable: number) => Tree): Tree =>
  typeof tree === "number" ? image(tree) : [tree[0], ...argsOf(tree).map((arg) => mapped(arg, image))];
const apart = (tree: Tree): Tree => mapped(tree, (variable) => variable + 10);
const resolved = (tree: Tree, bindings: Bindings): Tree =>
  mapped(tree, (variable) => (bindings.has(variable) ? resolved(bindings.get(variable)!, bindings) : variable));

function unify(left: Tree, right: Tree, bindings: Bindings = new Map()): boolean {
  const [s, t] = [resolved(left, bindings), resolved(right, bindings)];
  if (s === t) return true;
  if (typeof s === "number") return !cellsOf(t).includes(~s) && !!bindings.set(s, t);
  if (typeof t === "number") return unify(t, s, bindings);
  return s[0] === t[0] && argsOf(s).every((arg, i) => unify(arg, argsOf(t)[i], bindings));
}

function match(pattern: Tree, target: Tree, bindings: Bindings = new Map()): boolean {
  if (typeof pattern === "number") {
    if (!bindings.has(pattern)) bindings.set(pattern, target);
    return show(bindings.get(pattern)!) === show(target);
  }
  if (typeof target === "number" || pattern[0] !== target[0]) return false;
  return argsOf(pattern).every((arg, i) => match(arg, argsOf(target)[i], bindings));
}

function greater(s: Tree, t: Tree): boolean {
  const [left, right] = [cellsOf(s), cellsOf(t)];
  const count = (cells: number[], cell: number): number => cells.filter((other) => other === cell).length;
  if (right.some((cell) => cell < 0 && count(left, cell) < count(right, cell))) return false;
  if (left.length !== right.length) return left.length > right.length;
  if (typeof s === "number" || typeof t === "number") return false;
  if (s[0] !== t[0]) return s[0] > t[0];
  const first = argsOf(s).findIndex((arg, i) => show(arg) !== show(argsOf(t)[i]));
  return first >= 0 && greater(argsOf(s)[first], argsOf(t)[first]);
}

const literals = (depth: number): fc.Arbitrary<Tree> => {
  const atom = fc.oneof(
    fc.tuple(fc.constantFrom(P, Q), trees(depth)),
    fc.tuple(fc.constant(Sym.Equal), trees(depth), trees(depth)),
  );
  return fc.tuple(fc.constantFrom(Sym.Holds, Sym.Fails), atom, fc.constant<Tree>([Sym.Root]));
};
const groundings = fc.tuple(trees(2, 0), trees(2, 0), trees(2, 0));
const numRuns = 1000;

describe("the ordering", () => {
  const ordering = new KnuthBendixOrdering(signature);
  const compare = (s: Tree, t: Tree): TermComparison => ordering.compare(flat(s), 0, flat(t), 0);

  it("agrees with the definition of Knuth and Bendix", () => {
    const expected = (s: Tree, t: Tree): TermComparison =>
      show(s) === show(t)
        ? TermComparison.Equal
        : greater(s, t)
          ? TermComparison.Greater
          : greater(t, s)
            ? TermComparison.Less
            : TermComparison.Incomparable;
    fc.assert(
      fc.property(trees(2), trees(2), (s, t) => compare(s, t) === expected(s, t)),
      { numRuns },
    );
  });

  it("is total on ground terms, stable under substitution and monotone", () => {
    fc.assert(
      fc.property(trees(2), trees(2), trees(1), groundings, (s, t, other, images) => {
        const ground = compare(
          mapped(s, (x) => images[x]),
          mapped(t, (x) => images[x]),
        );
        expect(ground).not.toBe(TermComparison.Incomparable);
        if (compare(s, t) !== TermComparison.Greater) return;
        expect([ground, compare([G, other, s], [G, other, t])]).toEqual([
          TermComparison.Greater,
          TermComparison.Greater,
        ]);
      }),
      { numRuns },
    );
  });

  it("puts a literal above another only if it is so, as a multiset, in every ground instance", () => {
    const multiset = (literal: Tree): Tree[] => {
      const [sign, atom] = literal as [number, [number, ...Tree[]]];
      const sides = atom[0] === Sym.Equal ? argsOf(atom) : [atom];
      return (sign === Sym.Fails ? [...sides, ...sides] : sides).sort((s, t) => (greater(s, t) ? -1 : 1));
    };
    const isAtom = (tree: Tree): boolean => (tree as number[])[0] >= P;
    fc.assert(
      fc.property(literals(1), literals(1), groundings, (l, m, images) => {
        if (!ordering.exceeds(flat(l, m), 0, flat(l).length)) return true;
        const [ls, ms] = [l, m].map((literal) => multiset(mapped(literal, (x) => images[x])));
        if (isAtom(ls[0]) !== isAtom(ms[0])) return isAtom(ls[0]);
        const first = ls.findIndex((term, i) => i >= ms.length || show(term) !== show(ms[i]));
        return first >= ms.length || (first >= 0 && greater(ls[first], ms[first]));
      }),
      { numRuns },
    );
  });
});

describe("unification and matching", () => {
  it("find what the plain versions find", () => {
    const unifier = new Unifier();
    const buffer = new ClauseBuffer(signature, unifier);
    const matcher = new Matcher(signature);
    fc.assert(
      fc.property(trees(3), trees(3), (s, t) => {
        matcher.start(flat(s), flat(t));
        expect(matcher.match(0, 0)).toBe(match(s, t));
        const bindings: Bindings = new Map();
        unifier.start(flat(s), flat(t));
        const unifies = unifier.unify(0, 1);
        expect(unifies).toBe(unify(s, apart(t), bindings));
        if (!unifies) return;
        const names: number[] = [];
        const instance = mapped(resolved(s, bindings), (x) =>
          names.includes(x) ? names.indexOf(x) : names.push(x) - 1,
        );
        buffer.clear();
        buffer.add(1);
        expect(buffer.cells.slice(0, buffer.length)).toEqual(flat(instance));
      }),
      { numRuns },
    );
  });

  it("give up on a unifier of exponential size", () => {
    const list = (item: (i: number) => Tree): Tree =>
      Array.from({ length: 60 }, (_, i) => item(i)).reduce((rest, next) => [G, rest, next]);
    const cells = flat(
      list((i) => i + 1),
      list((i) => [G, i, i]),
    );
    const unifier = new Unifier();
    unifier.start(cells, cells);
    expect([unifier.unify(0, 2 * 119), unifier.overflowed]).toEqual([false, true]);
  });
});

describe("the term index", () => {
  it("retrieves every partner, and no retired clause", () => {
    const relations: [Retrieval, (query: Tree, stored: Tree) => boolean][] = [
      [Retrieval.Generalizations, (query, stored) => match(stored, query)],
      [Retrieval.Instances, (query, stored) => match(query, stored)],
      [Retrieval.Unifiable, (query, stored) => unify(query, apart(stored))],
    ];
    const linear = (tree: Tree, next = { variable: 20 }): Tree => mapped(tree, () => next.variable++);
    fc.assert(
      fc.property(fc.array(trees(4), { minLength: 20, maxLength: 60 }), trees(4), (terms, query) => {
        const index = new TermIndex(arities, (id) => id % 5 === 0);
        terms.forEach((term, id) => index.add(flat(term), 0, id, id));
        for (const [retrieval, relates] of relations) {
          const found = new IntList();
          index.find(flat(query), 0, retrieval, found);
          terms.forEach((term, id) => {
            const isShort = cellsOf(term).length <= 20;
            if (id % 5 === 0 || (isShort && !relates(linear(query), linear(term))))
              expect(found.view()).not.toContain(id);
            else if (relates(query, term)) expect(found.view()).toContain(id);
          });
        }
      }),
      { numRuns: 40 },
    );
  });
});

describe("subsumption", () => {
  const subsumption = new Subsumption(new Matcher(signature));
  const clauseOf = (all: Tree[]): ActiveClause => new ActiveClause(0, flat(...all), 3, false);
  const turned = (literal: Tree): Tree[] => {
    const [sign, atom, threshold] = literal as [number, [number, Tree, Tree], Tree];
    return atom[0] === Sym.Equal ? [literal, [sign, [atom[0], atom[2], atom[1]], threshold]] : [literal];
  };
  const subsumes = ([first, ...rest]: Tree[], target: Tree[], bindings: Bindings = new Map()): boolean =>
    first === undefined ||
    target.some((literal, i) =>
      turned(literal).some((form) => {
        const extended = new Map(bindings);
        return match(first, form, extended) && subsumes(rest, target.toSpliced(i, 1), extended);
      }),
    );
  const negated = (literal: Tree): Tree => [1 - (literal as number[])[0], ...argsOf(literal)];

  it("agrees with the plain search, and the features never turn a true case away", () => {
    const generals = fc.array(literals(0), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(generals, fc.array(literals(1), { minLength: 3, maxLength: 7 }), (general, target) => {
        const [small, large] = [clauseOf(general), clauseOf(target)];
        const relation = subsumption.relate(small, large);
        const cuts = target.map((literal, i) => subsumes(general, target.with(i, negated(literal))));
        expect(relation !== UNRELATED).toBe(subsumes(general, target) || cuts.includes(true));
        if (relation === UNRELATED) return;
        expect(small.features.mayFitInto(large.features)).toBe(true);
        const cut = target.findIndex((_, i) => flat(...target.slice(0, i)).length === relation);
        expect(relation === SUBSUMED ? subsumes(general, target) : cuts[cut]).toBe(true);
      }),
      { numRuns },
    );
  });

  it("knows that what holds at the root holds at every threshold, and not the reverse", () => {
    const at = (threshold: Tree): ActiveClause => clauseOf([[Sym.Holds, [P, [A]], threshold]]);
    expect(flat([Sym.Root])[0]).toBe(ROOT_CELL);
    expect(subsumption.relate(at([Sym.Root]), at([B]))).toBe(SUBSUMED);
    expect(subsumption.relate(at([B]), at([Sym.Root]))).toBe(UNRELATED);
  });
});
