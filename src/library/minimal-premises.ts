import { Stopped } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { withPremises, type Problem } from "../formula/problem.js";
import { modelEvidence } from "../kernel/certificate/write.js";
import type { NeededPremises, Run } from "../kernel/family.js";
import type { Model } from "../kernel/model.js";
import { evidenceIn, evidenceOf } from "../portfolio/evidence.js";
import {
  LAST_PATIENCE_MS,
  PATIENCE_GROWTH,
  decideVariant,
  firstPatience,
  keepsTrying,
} from "../portfolio/side-questions.js";
import type { PremisesCertificate } from "./premises-certificate.js";
import { usedPremises } from "./used-premises.js";

export interface Shrunk {
  /** Ascending positions of premises that prove the goal. */
  premises: number[];
  /** Whether each of them was shown to be needed. */
  minimal: boolean;
}

/**
 * Shrinks the premises of a proof by trying to do without blocks of them. A block grows after a success and halves after
 * a failure, so k needed premises among n cost about k·log(n/k) questions. Rotating a countermodel spares many of
 * them. At a limit it returns the set so far. The evidence goes to `certificate`.
 */
export function* minimalPremises(
  problem: Problem,
  used: readonly number[],
  run: Run,
  certificate?: PremisesCertificate,
): Task<Shrunk> {
  const quiet: Run = { ...run, wants: { certificate: true }, stats: {} };
  let kept = used.toSorted((a, b) => a - b);
  // A premise that a set needs is needed by its subsets too, so these are never asked about again.
  const needed = new Set<number>();
  const hopeless = new Set<number>();
  // A proof may rely on the whole of its problem, as the bound on worlds does, so the kept premises need their own. It
  // is sought at once, since the open questions may take all the time that is left.
  function* certifyKept(patience: number): Task<void> {
    if (!certificate || certificate.proves(kept)) return;
    const variant = withPremises(problem, kept);
    const outcome = (yield* decideVariant(variant, quiet, patience))?.outcome;
    if (outcome?.verdict === "proved") certificate.addProof(kept, yield* evidenceOf(variant, outcome, quiet));
  }
  try {
    for (let patience = firstPatience(problem); ; patience *= PATIENCE_GROWTH) {
      yield* certifyKept(PATIENCE_GROWTH * patience);
      let untried = kept.filter((position) => !needed.has(position) && !hopeless.has(position));
      let isWaiting = false;
      for (let size = 1; untried.length > 0;) {
        const block = new Set(untried.slice(0, size));
        const rest = kept.filter((position) => !block.has(position));
        const variant = withPremises(problem, rest);
        const outcome = (yield* decideVariant(variant, quiet, patience))?.outcome;
        if (outcome?.verdict === "proved") {
          kept = usedPremises(variant, outcome).map((position) => rest[position]);
          if (kept.length === rest.length) certificate?.addProof(kept, outcome.refutation);
          yield* certifyKept(PATIENCE_GROWTH * patience);
          const remaining = new Set(kept);
          untried = untried.filter((position) => remaining.has(position));
          size = 2 * block.size;
        } else if (block.size > 1) {
          size = block.size >> 1;
        } else {
          if (outcome) (outcome.verdict === "gaveUp" ? hopeless : needed).add(untried[0]);
          if (outcome) certificate?.addCountermodel(kept, untried[0], () => evidenceIn(outcome));
          isWaiting ||= !outcome;
          if (outcome?.verdict === "model")
            yield* addRotated(problem, kept, untried[0], outcome.model, needed, run, certificate);
          untried = untried.slice(1).filter((position) => !needed.has(position));
        }
        if (run.budget.due(kept.length)) yield;
      }
      if (!isWaiting || !keepsTrying(patience * PATIENCE_GROWTH, run)) break;
    }
    yield* certifyKept(run.budget.limits.deadline < Infinity ? Infinity : PATIENCE_GROWTH * LAST_PATIENCE_MS);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  return { premises: kept, minimal: kept.every((position) => needed.has(position)) };
}

/** Adds the kept premises that are shown to be needed by rotating a countermodel of all but the dropped one. */
function* addRotated(
  problem: Problem,
  kept: readonly number[],
  dropped: number,
  model: Model,
  needed: Set<number>,
  run: Run,
  certificate?: PremisesCertificate,
): Task<void> {
  const { findNeeded } = yield* run.familyOf(problem.logic);
  if (!findNeeded) return;
  const among: NeededPremises = {
    has: (index) => needed.has(kept[index]),
    add(index, countermodel) {
      needed.add(kept[index]);
      if (countermodel) certificate?.addCountermodel(kept, kept[index], () => modelEvidence(countermodel()));
    },
  };
  yield* findNeeded(withPremises(problem, kept), model, kept.indexOf(dropped), among, run.budget);
}
