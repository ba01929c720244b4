import type { Task } from "../../../../base/task.js";
import { TRUE, type Formula } from "../../../../formula/formulas.js";
import { showRational } from "../../../../formula/rational.js";
import type { Context, Proved } from "../../../../kernel/engine.js";
import { GroundSolver } from "../cdcl/ground-solver.js";
import type { WrittenRefutation } from "../propositional/refutation.js";
import type { Law, Lemmas, LemmaTerm } from "./lemmas.js";
import { Skeleton } from "./skeleton.js";
import type { Subformulas } from "./subformulas.js";

/**
 * Writes the certificate of a theorem (docs/internals/modal.md). It proves the contradiction at the root again, this
 * time with a log, and then each lemma that a logged proof has used, newest first. So the search pays nothing for
 * certificates, and lemmas that led nowhere stay out of them.
 */
export function* certified(
  subformulas: Subformulas,
  laws: readonly Law[],
  lemmas: Lemmas,
  { budget, seed }: Context,
): Task<Proved> {
  const { problem, numbers } = subformulas;
  const used = new Set<number>();

  function* refute(skeleton: Skeleton, premises: Formula[], known: readonly Law[]): Task<WrittenRefutation> {
    const solver = new GroundSolver(skeleton.formulas, problem.logic, budget, { seed, proof: true });
    for (const [premise, formula] of premises.entries()) yield* solver.assume(formula, { premise });
    for (const law of known) {
      const number = law.kind === "lemma" ? law.number : numbers[law.modality];
      yield* solver.assume(yield* skeleton.statement(law), { rule: law.kind, formulas: [], numbers: [number] });
    }
    if (yield* solver.solve()) throw new Error("a modal lemma does not follow from those before it");
    const refutation = solver.refutation();
    for (const [, number] of refutation.lines.matchAll(/"lemma",\[\],\[(\d+)\]/g)) used.add(Number(number));
    return refutation;
  }

  const skeleton = new Skeleton(subformulas, budget);
  const given: Formula[] = [];
  for (const premise of problem.premises) given.push(yield* skeleton.copy(premise));
  if (problem.goal !== undefined) given.push(skeleton.compared(yield* skeleton.copy(problem.goal), TRUE, true));
  const root = yield* refute(skeleton, given, laws);
  const blocks = [`{"root":true}\n${root.lines}`];

  const written = (term: LemmaTerm): unknown =>
    "modality" in term
      ? [...(term.isMirrored ? ["inv"] : []), term.isPinned ? "same" : "body", numbers[term.modality]]
      : showRational(term);
  for (const { number, witness, comparisons, known, knownCount } of lemmas.all.toReversed()) {
    if (!used.has(number)) continue;
    const skeleton = new Skeleton(subformulas, budget);
    const { lines } = yield* refute(skeleton, yield* skeleton.counterparts(comparisons), known.slice(0, knownCount));
    const denied = comparisons.map(({ small, large, isStrict }) => [
      written(small),
      isStrict ? "<" : "<=",
      written(large),
    ]);
    blocks.push(`${JSON.stringify({ lemma: number, witness: numbers[witness], denies: denied })}\n${lines}`);
  }
  const premises = root.premises.filter((premise) => premise < problem.premises.length);
  return { verdict: "proved", refutation: { kind: "modal", lines: blocks.reverse().join("") }, premises };
}
