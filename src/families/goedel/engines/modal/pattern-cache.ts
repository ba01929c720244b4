import type { Task } from "../../../../base/task.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Context } from "../../../../kernel/engine.js";
import type { SuccessorBound, WitnessDemand } from "./demand.js";
import type { WitnessLemma, Lemmas, LemmaTerm } from "./lemmas.js";
import type { Subformulas } from "./subformulas.js";
import { WorldJustification } from "./world-justification.js";
import { WorldSolver, requirementsOf } from "./world-solver.js";

/** Values for a world that meets a demand. They become a `SolvedWorld` once its own demands have been met. */
export interface WorldProposal {
  readonly kind: "proposal";
  readonly universals: ReadonlyMap<SymbolId, SuccessorBound[]>;
  readonly existentials: SuccessorBound[];
  readonly atoms: [Formula, Rational][];
  readonly degree: Rational;
  readonly levels: Rational[];
}

/** A demand with its atoms and modalities replaced by their positions in `leaves`. */
export interface DemandPattern {
  readonly text: string;
  readonly leaves: Formula[];
}

/** Only small demands recur often, and a pattern is worth recording once it has come this many times. */
const MAX_PATTERN_LENGTH = 32;
const MIN_OCCURRENCES = 8;

/**
 * Remembers a solver's answers to demands, up to the names of their leaves. In `box box box p -> box box box q`, each
 * world along the chain gets the same demand about other modalities, and renaming an answer is far cheaper than finding
 * it. It is not used for the clusters of s5g.
 */
export class PatternCache {
  private readonly occurrences = new Map<string, number>();
  private readonly answers = new Map<string, { leaves: Formula[]; answer: WorldProposal | WitnessLemma }>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly lemmas: Lemmas,
    private readonly run: Context,
  ) {}

  /** The demand's pattern, if it is a frequent one. */
  recurring(demand: WitnessDemand): DemandPattern | undefined {
    const { subformulas } = this;
    const { formulas } = subformulas;
    const { witness, common } = demand;
    let length = 0;
    for (const { modality } of [witness, ...common.bounds])
      length += 1 + subformulas.lengths[subformulas.bodyOf(modality)];
    if (length > MAX_PATTERN_LENGTH) return undefined;
    const leaves: Formula[] = [];
    const spell = (node: Formula): string => {
      const kind = formulas.kind(node);
      if (kind === Kind.Constant) return `c${node}`;
      if (!subformulas.isLeaf(node)) return `${kind}(${formulas.args(node).map(spell).join()})`;
      if (!leaves.includes(node)) leaves.push(node);
      return `${kind}:${kind === Kind.Atom ? "" : formulas.label(node)}:${leaves.indexOf(node)}`;
    };
    let text = demand.position;
    for (const bound of [witness, ...common.bounds]) {
      const { gap, step } = common.levels.positionOf(bound.value);
      text += ` ${gap} ${step} ${spell(bound.modality)} ${spell(subformulas.bodyOf(bound.modality))}`;
    }
    const count = (this.occurrences.get(text) ?? 0) + 1;
    this.occurrences.set(text, count);
    return count >= MIN_OCCURRENCES ? { text, leaves } : undefined;
  }

  /**
   * Answers the demand as a solver would that knows just the `known` lemmas, which are those that refuted the earlier
   * proposals for it.
   */
  *answer(
    demand: WitnessDemand,
    { text, leaves }: DemandPattern,
    known: WitnessLemma[],
  ): Task<WorldProposal | WitnessLemma> {
    const spell = (term: LemmaTerm): string =>
      "modality" in term ? `${leaves.indexOf(term.modality)}:${term.isMirrored}` : showRational(term);
    let key = text;
    for (const { witness, comparisons } of known) {
      key += `;${leaves.indexOf(witness)}`;
      for (const { small, large, isStrict } of comparisons)
        key += ` ${spell(small)}${isStrict ? "<" : "<="}${spell(large)}`;
    }
    const recorded = this.answers.get(key);
    if (!recorded) {
      const answer = yield* this.solve(demand, known);
      this.answers.set(key, { leaves, answer });
      return answer;
    }
    const rename = (leaf: Formula): Formula => leaves[recorded.leaves.indexOf(leaf)];
    const renamed = <T extends { modality: Formula }>(item: T): T => ({ ...item, modality: rename(item.modality) });
    const { answer } = recorded;
    if (answer.kind === "proposal") {
      return {
        ...answer,
        universals: new Map([...answer.universals].map(([agent, bounds]) => [agent, bounds.map(renamed)])),
        existentials: answer.existentials.map(renamed),
        atoms: answer.atoms.map(([atom, value]) => [rename(atom), value]),
      };
    }
    const term = (old: LemmaTerm): LemmaTerm => ("modality" in old ? renamed(old) : old);
    const comparisons = answer.comparisons.map((each) => ({
      ...each,
      small: term(each.small),
      large: term(each.large),
    }));
    const assumesWitness = [...comparisons, ...known].some((each) => each.assumesWitness);
    return this.lemmas.add({
      witness: rename(answer.witness),
      comparisons,
      assumesWitness,
      known,
      knownCount: known.length,
    });
  }

  private *solve(demand: WitnessDemand, known: WitnessLemma[]): Task<WorldProposal | WitnessLemma> {
    const world = new WorldSolver(this.subformulas, this.run);
    const encoded = yield* world.encode(demand);
    for (const lemma of known) yield* world.learn(lemma);
    if (!(yield* world.solve(encoded.assumptions))) return yield* world.explain(demand, encoded, this.lemmas);
    const justification = new WorldJustification(this.subformulas, world, "separate", undefined);
    for (const requirement of requirementsOf(encoded)) yield* justification.follow(requirement >> 1, requirement & 1);
    const { universals, existentials, degree } = justification;
    return {
      kind: "proposal",
      universals,
      existentials,
      atoms: justification.atoms(),
      degree,
      levels: yield* world.levelsOf(encoded),
    };
  }
}
