import type { Budget } from "../../../../../base/budget.js";
import { invariant } from "../../../../../base/invariant.js";
import type { Task } from "../../../../../base/task.js";
import { DISTINCTNESS, GOAL } from "../../../clauses/clausify.js";
import { Sort, type ClauseLiteral, type ClauseTerm } from "../../../clauses/terms.js";
import type { GivenClauseLoop } from "../loop/given-clause-loop.js";
import { ClauseDeriver } from "../rules/deriver.js";
import { POSITION_BITS, StepKind, STEP_WORDS, stepAt, type RecordedStep } from "../rules/steps.js";
import { prune } from "../simplification/prune.js";
import { LiteralSelection } from "../strategy/settings.js";
import { after, type PackedClause } from "../terms/cells.js";
import type { EncodedClause, ClauseEncoding } from "../terms/encoding.js";
import type { LemmaHint, ClauseInference, ClauseLemma, SaturationProof, LemmaInstance } from "./proof.js";

/** Gives the translation's term for each variable of a flat clause. */
type VariableNaming = (index: number, sort: Sort) => ClauseTerm;

/** A clause of the search, as the proof has it. */
export interface ReplayedClause {
  flat: PackedClause;
  lemma: ClauseLemma;
  naming: VariableNaming;
}

const INSTANCE_RULES = ["irreflexivity_resolution", "equality_resolution", "variable_elimination"];
const OTHER_RULES: Partial<Record<StepKind, string>> = {
  [StepKind.Link]: "order_hyperresolution",
  [StepKind.Superpose]: "superposition",
  [StepKind.Factor]: "factoring",
  [StepKind.FactorEquations]: "equality_factoring",
  [StepKind.Descend]: "chaining",
  [StepKind.SetToRoot]: "variable_elimination",
  [StepKind.Eliminate]: "variable_elimination",
  [StepKind.Rewrite]: "rewriting",
  [StepKind.SubsumptionResolution]: "subsumption_resolution",
};

/** Runs the steps that led to the empty clause once more, this time writing down their substitutions. */
export function* replay(loop: GivenClauseLoop, encoding: ClauseEncoding, budget: Budget): Task<SaturationProof> {
  const refutation = loop.refutation as Int32Array;
  const needed = new Set<number>(parentsOf(refutation));
  for (const id of needed) if (id >= 0) for (const parent of parentsOf(loop.derivations[id])) needed.add(parent);
  const replayer = new Replayer(new ClauseDeriver(loop.active, budget), encoding);
  // Input clauses have negative ids, and an active clause is younger than its parents.
  for (const id of [...needed].sort((a, b) => (a < 0 && b < 0 ? b - a : a - b))) {
    if (id < 0) replayer.state(id, encoding.clauses[~id]);
    else replayer.derive(id, loop.derivations[id]);
    if (budget.due(2000)) yield;
  }
  replayer.derive(Infinity, refutation);
  if (globalThis.CHECKS_INVARIANTS)
    invariant(replayer.lemmas.at(-1)?.literals.length === 0, "replaying a refutation ends in the empty clause");
  return { translation: encoding.translation, lemmas: replayer.lemmas, inferences: replayer.inferences };
}

function stepsOf(derivation: Int32Array): RecordedStep[] {
  return Array.from({ length: (derivation.length - 1) / STEP_WORDS }, (_, i) => stepAt(derivation, 1 + i * STEP_WORDS));
}

export function parentsOf(derivation: Int32Array): number[] {
  return [
    derivation[0],
    ...stepsOf(derivation).flatMap(({ kind, partner }) => (partner < 0 && kind !== StepKind.Link ? [] : [partner])),
  ];
}

/** Repeats recorded steps, and writes each down twice: as lemmas for the checker, and as an inference for people. */
export class Replayer {
  readonly lemmas: ClauseLemma[] = [];
  readonly inferences: ClauseInference[] = [];
  private readonly known = new Map<number, ReplayedClause & { inference: number }>();
  private readonly standard: VariableNaming;

  constructor(
    private readonly deriver: ClauseDeriver,
    private readonly encoding: ClauseEncoding,
  ) {
    this.standard = (index, sort) => encoding.translation.terms.variable(index, sort);
  }

  /** Adds an input clause, justified by the unfoldings that made it. */
  state(id: number, clause: EncodedClause): void {
    const { literals, source, statedAt, steps } = clause.origin;
    const hints: LemmaHint[] = [];
    for (let step = steps; step; step = step.before) {
      hints.push({ kind: "unfold", literal: step.literal, choice: step.choice, any: step.any });
    }
    if (source === DISTINCTNESS) hints.push({ kind: "either", literal: literals[0] });
    else if (statedAt !== undefined) {
      hints.push(source === GOAL ? { kind: "goal" } : { kind: "premise", position: source, threshold: statedAt });
    }
    const isDefinition = statedAt === undefined && source !== DISTINCTNESS;
    const lemma = { literals, hints };
    const inference = this.inferences.length;
    this.lemmas.push(lemma);
    this.inferences.push({ literals, rule: "translation", parents: [], source: isDefinition ? undefined : source });
    this.known.set(id, { flat: clause, lemma, naming: (index) => clause.variableTerms[index], inference });
  }

  /** Adds a derived clause, whose parents must have been added. */
  derive(id: number, derivation: Int32Array): void {
    const origin = this.get(derivation[0]);
    const steps = stepsOf(derivation);
    let current: ReplayedClause = origin;
    for (const step of steps) {
      const next = this.take(step, current);
      // The checker sees for itself which literals are false, so pruning needs no step of its own.
      if (step.kind === StepKind.Prune && current !== origin)
        next.lemma.hints = (this.lemmas.pop() as ClauseLemma).hints;
      this.lemmas.push(next.lemma);
      current = next;
    }
    let { inference } = origin;
    if (steps.length > 0) {
      const parents = [...new Set(parentsOf(derivation))].map((parent) => this.get(parent).inference);
      inference = this.inferences.push({ literals: current.lemma.literals, rule: this.ruleOf(steps), parents }) - 1;
    }
    this.known.set(id, { ...current, inference });
  }

  get(id: number): ReplayedClause & { inference: number } {
    return this.known.get(id) as ReplayedClause & { inference: number };
  }

  private ruleOf(steps: RecordedStep[]): string {
    const { kind, c } = steps.find((step) => step.kind !== StepKind.Prune) ?? steps[0];
    if (kind === StepKind.ChainDown && this.deriver.active.calculus.selection === LiteralSelection.All)
      return "hyperresolution";
    if (kind === StepKind.ChainUp || kind === StepKind.ChainDown) return "chaining";
    return kind === StepKind.Unify ? INSTANCE_RULES[c] : (OTHER_RULES[kind] ?? "simplification");
  }

  private take(step: RecordedStep, current: ReplayedClause): ReplayedClause {
    const { deriver, encoding } = this;
    const isInPlace = step.kind >= StepKind.Prune;
    const hintsFor = isInPlace ? this.simplify(step, current) : this.infer(step, current);
    const { cells, length, variables } = isInPlace ? deriver.current : deriver.next;
    const flat = { cells: cells.slice(0, length), length, variables };
    const naming = isInPlace ? current.naming : this.standard;
    const literals = encoding.decodeClause(flat, naming);
    return { flat, naming, lemma: { literals, hints: hintsFor(literals) } };
  }

  /** Builds the conclusion in the deriver's `next`, and returns how to justify it. */
  private infer(
    { kind, partner, a, b, c }: RecordedStep,
    current: ReplayedClause,
  ): (conclusion: ClauseLiteral[]) => LemmaHint[] {
    const { rules, next } = this.deriver;
    const { terms } = this.encoding.translation;
    const { flat } = current;
    const images = this.unifierImages();
    const use = (parent: ReplayedClause, bank: number): LemmaHint => ({
      kind: "use",
      ...this.use(parent, images(bank)),
    });
    if (kind === StepKind.Link) {
      const [other, first, last] = [this.get(partner), c & ((1 << POSITION_BITS) - 1), c >> POSITION_BITS];
      rules.unifyForLink(flat, a, b, other.flat, first, last);
      rules.link(flat, a, other.flat, first, last, next);
      return () => [use(current, 0), use(other, 1)];
    }
    if (kind === StepKind.ChainUp || kind === StepKind.ChainDown) {
      const [x, i, y, j] =
        kind === StepKind.ChainUp ? [current, a, this.get(partner), b] : [this.get(partner), b, current, a];
      rules.unifyForChaining(x.flat, i, y.flat, j);
      rules.chain(x.flat, i, y.flat, j, next);
      return () => [use(x, 0), use(y, 1)];
    }
    if (kind === StepKind.Superpose) {
      const into = this.get(partner);
      rules.unifyForSuperposition(flat, a >> 1, a & 1, into.flat, b, c);
      rules.superpose(flat, a >> 1, a & 1, into.flat, b, c, next);
      return (conclusion) => {
        const equation = this.encoding.decode(flat.cells, (a >> 1) + 1, Sort.Value, images(0));
        const lowers = rules.lowersTarget(flat, a >> 1, into.flat, b);
        // A lowered literal is rewritten at the equation's threshold.
        const before = this.encoding
          .decodeClause(into.flat, images(1))
          .map((literal, k) =>
            lowers && literal !== conclusion[k]
              ? terms.less(terms.arg(conclusion[k], 0), terms.arg(literal, 1))
              : literal,
          );
        return [use(current, 0), ...rewritings(equation, before, conclusion), use(into, 1)];
      };
    }
    if (kind === StepKind.FactorEquations) {
      rules.unifyWithin(flat, a & 1 ? after(flat.cells, (a >> 1) + 2) : (a >> 1) + 2, b);
      rules.factorEquations(flat, a >> 1, a & 1, c, next);
      return (conclusion) => {
        const [failing, to] = conclusion.slice(-2);
        const from = this.encoding.decode(flat.cells, a >> 1, Sort.Literal, images(0));
        return [{ kind: "rewrite", equation: terms.arg(failing, 0), from, to }, use(current, 0)];
      };
    }
    if (kind === StepKind.Eliminate) {
      rules.eliminate(flat, a, next);
      return () => [{ kind: "eliminate", variable: images(0)(a, Sort.Threshold), ...this.use(current, images(0)) }];
    }
    if (kind === StepKind.Descend) rules.descend(flat, a, next);
    else if (kind === StepKind.Factor) {
      rules.unifyForFactoring(flat, a, b);
      rules.factor(flat, a, b, next);
    } else {
      if (kind === StepKind.SetToRoot) rules.bindToRoot(flat, a);
      else rules.unifyWithin(flat, a, b);
      rules.instantiate(flat, next);
    }
    return () => [use(current, 0)];
  }

  /** Changes the deriver's `current`, and returns how to justify that. */
  private simplify(
    { kind, partner, a, b, c }: RecordedStep,
    current: ReplayedClause,
  ): (conclusion: ClauseLiteral[]) => LemmaHint[] {
    const { deriver, encoding } = this;
    const { flat, naming } = current;
    const itself: LemmaHint = { kind: "use", lemma: current.lemma, images: [] };
    deriver.current.load(flat);
    if (kind === StepKind.Prune) {
      prune(deriver.active.signature, deriver.current);
      return () => [itself];
    }
    const clause = deriver.active.clauses[partner];
    const other = this.get(partner);
    if (kind === StepKind.Rewrite) {
      deriver.matchForRewriting(clause, c, flat, a, b);
      deriver.rewrite(a, b);
    } else {
      const cut = deriver.subsumption.relate(clause, flat);
      deriver.current.remove(cut, after(flat.cells, cut));
    }
    const image: VariableNaming = (index, sort) => {
      const at = deriver.matcher.bindings[index];
      return at < 0 ? other.naming(index, sort) : encoding.decode(flat.cells, at, sort, naming);
    };
    const use: LemmaHint = { kind: "use", ...this.use(other, image) };
    if (kind === StepKind.SubsumptionResolution) return () => [use, itself];
    const equation = encoding.decode(clause.cells, 1, Sort.Value, image);
    return (conclusion) => [use, ...rewritings(equation, encoding.decodeClause(flat, naming), conclusion), itself];
  }

  /** For each bank, the instances of its variables under the unifier, named as in the conclusion. */
  private unifierImages(): (bank: number) => VariableNaming {
    const { rules, next } = this.deriver;
    const { unifier } = rules;
    const known = new Map<number, ClauseTerm>();
    const images =
      (bank: number): VariableNaming =>
      (index, sort) => {
        const slot = 2 * index + bank;
        const reference = unifier.bindings[slot];
        if (reference < 0) return this.standard(next.numberOf(slot), sort);
        if (!known.has(slot)) {
          const cells = reference & 1 ? unifier.second : unifier.first;
          known.set(slot, this.encoding.decode(cells, reference >> 1, sort, images(reference & 1)));
        }
        return known.get(slot) as ClauseTerm;
      };
    return images;
  }

  private use({ flat, lemma, naming }: ReplayedClause, image: VariableNaming): LemmaInstance {
    const images = new Map<ClauseTerm, ClauseTerm>();
    this.encoding.decodeClause(flat, (index, sort) => {
      const variable = naming(index, sort);
      if (!images.has(variable)) images.set(variable, image(index, sort));
      return variable;
    });
    return { lemma, images: [...images].filter(([variable, term]) => variable !== term) };
  }
}

/** A hint for each literal that the equation changed. */
function rewritings(equation: ClauseTerm, before: ClauseLiteral[], after: ClauseLiteral[]): LemmaHint[] {
  return before.flatMap((from, i): LemmaHint[] =>
    from === after[i] ? [] : [{ kind: "rewrite", equation, from, to: after[i] }],
  );
}
