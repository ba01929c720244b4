// A fault in what the engines believe makes them prove a non-theorem. The checker must not believe it too.
import { afterEach, expect, it, vi } from "vitest";
import { ClauseTerms, OperatorForm } from "../../../../src/families/goedel/clauses/terms.js";
import { Translation } from "../../../../src/families/goedel/clauses/translation.js";
import * as deduction from "../../../../src/families/goedel/semantics/deduction.js";
import * as equivalences from "../../../../src/families/goedel/semantics/equivalences.js";
import * as symmetry from "../../../../src/families/goedel/semantics/value-symmetry.js";
import * as bound from "../../../../src/families/goedel/semantics/world-bound.js";
import { Feature } from "../../../../src/formula/connectives.js";
import * as problems from "../../../../src/formula/problem.js";
import { check, prove } from "../../../../src/index.js";

// Test files share their modules. A spy can be taken off again, while `vi.mock` would outlast this file.
afterEach(() => vi.restoreAllMocks());

const { unfold } = Translation.prototype;

function alterUnfoldings(alter: (clauses: number[][]) => number[][]): void {
  vi.spyOn(Translation.prototype, "unfold").mockImplementation(function (this: Translation, ...args) {
    return alter(unfold.apply(this, args));
  });
}

const FAULTS: [fault: string, nonTheorem: string, options: object, inject: () => unknown][] = [
  [
    "a disjunction unfolds to its first part",
    "forall x. p(x) | q(x) |- p(a)",
    { engine: "chaining" },
    () => alterUnfoldings((clauses) => clauses.map((clause) => clause.slice(0, 1))),
  ],
  [
    "a disjunction unfolds like a conjunction",
    "forall x. p(x) | q(x) |- q(a)",
    { engine: "hyperres", logic: "g3" },
    () => alterUnfoldings((clauses) => clauses.flat().map((literal) => [literal])),
  ],
  [
    "Skolem functions lose their arguments",
    "forall x. exists y. r(x, y) |- exists y. forall x. r(x, y)",
    { engine: "chaining" },
    () => vi.spyOn(ClauseTerms.prototype, "variablesOf").mockReturnValue([]),
  ],
  [
    "all individuals have one name",
    "p(a) |- p(b)",
    { engine: "chaining" },
    () => {
      const { operator } = ClauseTerms.prototype;
      let first: number | undefined;
      vi.spyOn(ClauseTerms.prototype, "operator").mockImplementation(function (
        this: ClauseTerms,
        form,
        source,
        ...rest
      ) {
        return operator.call(this, form, form === OperatorForm.Function ? (first ??= source) : source, ...rest);
      });
    },
  ],
  ["one world is enough", "p | ~p", { engine: "layers" }, () => vi.spyOn(bound, "worldBound").mockReturnValue(1)],
  [
    "two worlds are enough",
    "p | (p -> q) | ~q",
    { engine: "layers" },
    () => vi.spyOn(bound, "worldBound").mockReturnValue(2),
  ],
  [
    "all values are interchangeable",
    "p, ~(p == q), ~(q == r), ~(p == r), q -> r |- false",
    { engine: "layers", logic: "g3" },
    () => vi.spyOn(symmetry, "hasValueSymmetry").mockReturnValue(true),
  ],
  [
    "the deduction theorem holds with delta",
    "p -> delta p",
    { engine: "cdcl" },
    () =>
      vi.spyOn(deduction, "withAntecedentsAssumed").mockImplementation(({ formulas, goal }) => ({
        antecedents: [formulas.arg(goal!, 0)],
        conclusion: formulas.arg(goal!, 1),
      })),
  ],
  [
    "an equivalence in a disjunction is assumed",
    "(p <-> q & r) | s |- p -> q",
    {},
    () =>
      vi
        .spyOn(equivalences, "equivalencesIn")
        .mockImplementation((formulas, [premise]) => new Map([[formulas.arg(premise, 0), 0]])),
  ],
  [
    "delta is a plain connective",
    "forall x. p(x) -> delta p(x)",
    { engine: "instances" },
    () => vi.spyOn(problems, "featuresOf").mockReturnValue(Feature.Quantifier | Feature.Terms),
  ],
];

it.each(FAULTS)("if the engines take it that %s, their proof of %s is rejected", async (_, text, options, inject) => {
  const asked = { ...options, threads: 1, timeout: 20, certificate: true };
  expect((await prove(text, { ...asked, engine: "auto" })).status).toBe("CounterSatisfiable");
  inject();
  const { status, certificate, error } = await prove(text, asked);
  expect({ status, error }).toEqual({ status: "Theorem" });
  expect(await check(text, certificate!, { logic: options.logic })).toEqual({
    accepted: false,
    reason: expect.any(String),
  });
});
