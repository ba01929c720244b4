import type { Budget } from "../../../../../base/budget.js";
import type { Task } from "../../../../../base/task.js";
import { GOAL } from "../../../clauses/clausify.js";
import { OperatorForm, Sort, type ClauseLiteral, type ClauseTerm } from "../../../clauses/terms.js";
import type { Translation } from "../../../clauses/translation.js";
import type { ClauseLemma } from "../proof/proof.js";
import { parentsOf, Replayer } from "../proof/replay.js";
import { ClauseDeriver } from "../rules/deriver.js";
import type { ClauseEncoding } from "../terms/encoding.js";
import type { SplittingLoop } from "./splitting-loop.js";

/** A proof that uses a lemma at many terms can have exponentially many instances. Those past this number are left out. */
const MAX_INSTANCES = 20_000;
/** So are those at terms deeper than this, which leaves room for a clause's own terms around them. */
const MAX_IMAGE_DEPTH = 100;

/** The ground instances that a refutation makes of the problem's quantified formulas. */
export interface UsedInstances {
  readonly translation: Translation;
  /** Each is a ground literal on a quantified formula, and the term that was put for its variable. */
  readonly instances: [ClauseLiteral, ClauseTerm][];
  /** The constant that stands where any individual will do. */
  readonly anything: ClauseTerm;
}

/** Ground terms for variables. */
type Grounding = Map<ClauseTerm, ClauseTerm>;

/** A clause that was split, or found empty, with the lemmas that assume its components with variables. */
type SplitLemmas = Map<ClauseLemma, ClauseLemma[]>;

/** Replays the loop's refutation, and follows its substitutions from the empty clauses back to the input. */
export function* usedInstances(loop: SplittingLoop, encoding: ClauseEncoding, budget: Budget): Task<UsedInstances> {
  const replayer = new Replayer(new ClauseDeriver(loop.active, budget), encoding);
  const splits = yield* replaySplits(loop, encoding, replayer, budget);
  const tracer = new InstanceTracer(encoding.translation, budget);
  for (const lemma of replayer.lemmas.toReversed()) {
    const components = splits.get(lemma);
    if (components) tracer.combine(lemma, components);
    yield* tracer.passOn(lemma);
  }
  const { instances, anything } = tracer;
  return { translation: encoding.translation, instances, anything };
}

/** Replays the splits that leave no case, and all that they were derived from, in the order in which they were made. */
function* replaySplits(
  { cases, derivations, splitTimes, input }: SplittingLoop,
  encoding: ClauseEncoding,
  replayer: Replayer,
  budget: Budget,
): Task<SplitLemmas> {
  // The splits get the ids after those of the active clauses.
  const firstSplit = derivations.length;
  const derivationOf = (id: number): Int32Array => derivations[id] ?? cases.splits[id - firstSplit].derivation;
  const core = cases.core().map((position) => firstSplit + position);
  const needed = new Set(core);
  for (const id of needed) {
    const split = id < 0 ? cases.components[~id - input.length]?.split : undefined;
    if (split !== undefined) needed.add(firstSplit + split);
    if (id >= 0) for (const parent of parentsOf(derivationOf(id))) needed.add(parent);
  }
  const assume = (id: number, whole?: number): ClauseLemma => {
    const { clause, fromGoal } = cases.components[~id - input.length];
    const variableTerms: ClauseTerm[] = [];
    const literals = encoding.decodeClause(clause, (index, sort) => {
      return (variableTerms[index] = replayer.get(whole as number).naming(index, sort));
    });
    replayer.state(id, { ...clause, fromGoal, variableTerms, origin: { literals, source: GOAL } });
    return replayer.get(id).lemma;
  };
  const timeOf = (id: number): number => (id < firstSplit ? id : splitTimes[id - firstSplit] - 0.5);
  const splits: SplitLemmas = new Map();
  for (const id of [...needed].sort((a, b) => timeOf(a) - timeOf(b) || a - b)) {
    if (id >= 0) replayer.derive(id, derivationOf(id));
    else if (~id < input.length) replayer.state(id, encoding.clauses[~id]);
    else if (cases.components[~id - input.length].split === undefined) assume(id);
    if (id >= firstSplit) {
      const own = cases.splits[id - firstSplit].parts.filter((part) => cases.components[part].split !== undefined);
      const components = own.map((part) => assume(~(input.length + part), id));
      splits.set(replayer.get(id).lemma, components);
    }
    if (budget.due(2000)) yield;
  }
  return splits;
}

/** Finds the ground instances that are needed of each lemma. It must see the lemmas from the last to the first. */
class InstanceTracer {
  readonly instances: [ClauseLiteral, ClauseTerm][] = [];
  readonly anything: ClauseTerm;
  /** For each lemma: its groundings, by their terms. */
  private readonly wanted = new Map<ClauseLemma, Map<string, Grounding>>();
  private readonly variables = new Map<ClauseLemma, ClauseTerm[]>();
  private count = 0;

  constructor(
    private readonly translation: Translation,
    private readonly budget: Budget,
  ) {
    const { terms } = translation;
    this.anything = terms.apply(terms.operator(OperatorForm.Function, -1, Sort.Individual, []), []);
  }

  /** A split clause is needed at each combination of the instances of its components. */
  combine(lemma: ClauseLemma, components: ClauseLemma[]): void {
    let groundings: Grounding[] = [new Map()];
    for (const component of components) {
      const own = [...(this.wanted.get(component)?.values() ?? [])];
      if (own.length === 0) continue;
      groundings = groundings
        .slice(0, Math.ceil(MAX_INSTANCES / own.length))
        .flatMap((others) => own.map((grounding) => new Map([...others, ...grounding])));
      this.budget.poll(20 * groundings.length);
    }
    for (const grounding of groundings) this.want(lemma, (variable) => this.ground(variable, grounding));
  }

  /** Asks the lemma's parents for the instances that its own instances follow from. */
  *passOn(lemma: ClauseLemma): Task<void> {
    const { terms } = this.translation;
    for (const grounding of this.wanted.get(lemma)?.values() ?? []) {
      const known = new Map(grounding);
      for (const hint of lemma.hints) {
        if (hint.kind === "use" || hint.kind === "eliminate") {
          const images = new Map(hint.images);
          this.want(hint.lemma, (variable) => this.ground(images.get(variable) ?? variable, known));
        } else if (hint.kind === "unfold" && hint.any !== undefined && terms.sort(hint.any) === Sort.Individual) {
          this.instances.push([this.ground(hint.literal, known), this.ground(hint.any, known)]);
        }
      }
      if (this.budget.due(100 * lemma.hints.length)) yield;
    }
  }

  private want(lemma: ClauseLemma, imageOf: (variable: ClauseTerm) => ClauseTerm): void {
    const { terms } = this.translation;
    let variables = this.variables.get(lemma);
    if (!variables) {
      variables = [...new Set(lemma.literals.flatMap((literal) => terms.variablesOf(literal)))];
      this.variables.set(lemma, variables);
      this.wanted.set(lemma, new Map());
    }
    const groundings = this.wanted.get(lemma) as Map<string, Grounding>;
    if (groundings.size > 0 && this.count >= MAX_INSTANCES) return;
    const images = variables.map(imageOf);
    const key = images.join();
    if (groundings.has(key) || images.some((image) => terms.depth(image) > MAX_IMAGE_DEPTH)) return;
    groundings.set(key, new Map(variables.map((variable, i) => [variable, images[i]])));
    this.count++;
  }

  /** A variable that the grounding leaves open may be anything. The grounding also serves as a cache. */
  private ground(term: ClauseTerm, grounding: Grounding): ClauseTerm {
    const { terms } = this.translation;
    for (const variable of terms.variablesOf(term)) {
      if (!grounding.has(variable))
        grounding.set(variable, terms.sort(variable) === Sort.Individual ? this.anything : terms.root);
    }
    return terms.substitute(term, grounding);
  }
}
