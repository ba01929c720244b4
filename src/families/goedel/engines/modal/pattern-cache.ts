import type { Task } from "../../../../base/task.js";
import { Kind, type Formula } from "../../../../formula/formulas.js";
import { showRational, type Rational } from "../../../../formula/rational.js";
import type { SymbolId } from "../../../../formula/symbols.js";
import type { Context as RunContext } from "../../../../kernel/engine.js";
import type { Bound, Demand } from "./demand.js";
import type { Lemma, Lemmas, Term } from "./lemmas.js";
import { Reading } from "./world-justification.js";
import type { Subformulas } from "./subformulas.js";
import { WorldSolver, rootsOf } from "./world-solver.js";

/** The values of a world that meets a demand, if its own demands can be met. */
export interface Proposal {
  readonly kind: "proposal";
  readonly universals: ReadonlyMap<SymbolId, Bound[]>;
  readonly existentials: Bound[];
  readonly atoms: [Formula, Rational][];
  readonly degree: Rational;
  readonly levels: Rational[];
}

/** A demand with its atoms and modalities replaced by their positions in `leaves`. */
export interface Pattern {
  readonly text: string;
  readonly leaves: Formula[];
}

/** Only small demands recur often, and a pattern is worth recording once it has come this many times. */
const MAX_PATTERN_LENGTH = 32;
const MIN_OCCURRENCES = 8;

/**
 * Remembers what a solver made of a demand, up to the names of its leaves. The worlds along a chain of modalities pose
 * the same few problems over and over, and renaming an answer costs a small part of finding it. Not for clusters.
 */
export class Patterns {
  private readonly occurrences = new Map<string, number>();
  private readonly answers = new Map<string, { leaves: Formula[]; answer: Proposal | Lemma }>();

  constructor(
    private readonly subformulas: Subformulas,
    private readonly lemmas: Lemmas,
    private readonly run: RunContext,
  ) {}

  /** The demand's pattern, if it is a frequent one. */
  recurring(demand: Demand): Pattern | undefined {
    const { subformulas } = this;
    const { formulas } = subformulas;
    const { witness, context } = demand;
    let length = 0;
    for (const { modality } of [witness, ...context.bounds])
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
    let text = demand.place;
    for (const bound of [witness, ...context.bounds]) {
      const { gap, step } = context.levels.placeOf(bound.value);
      text += ` ${gap} ${step} ${spell(bound.modality)} ${spell(subformulas.bodyOf(bound.modality))}`;
    }
    const count = (this.occurrences.get(text) ?? 0) + 1;
    this.occurrences.set(text, count);
    return count >= MIN_OCCURRENCES ? { text, leaves } : undefined;
  }

  /** What a solver that knows just these lemmas makes of the demand. They came from the earlier proposals. */
  *answer(demand: Demand, { text, leaves }: Pattern, known: Lemma[]): Task<Proposal | Lemma> {
    const spell = (term: Term): string =>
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
    const term = (old: Term): Term => ("modality" in old ? renamed(old) : old);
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

  private *solve(demand: Demand, known: Lemma[]): Task<Proposal | Lemma> {
    const world = new WorldSolver(this.subformulas, this.run);
    const question = yield* world.pose(demand);
    for (const lemma of known) yield* world.learn(lemma);
    if (!(yield* world.solve(question.assumptions))) return yield* world.explain(demand, question, this.lemmas);
    const reading = new Reading(this.subformulas, world, "separate", undefined);
    for (const need of rootsOf(question)) yield* reading.follow(need >> 1, need & 1);
    const { universals, existentials, degree } = reading;
    return {
      kind: "proposal",
      universals,
      existentials,
      atoms: reading.atoms(),
      degree,
      levels: yield* world.levelsOf(question),
    };
  }
}
