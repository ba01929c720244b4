import type { Warning } from "../base/errors.js";
import { TextPool, type TextPoolData } from "../base/text-pool.js";
import { Feature, featureOfKind, isModality } from "./connectives.js";
import { FALSE, Formulas, Kind, TRUE, type Formula, type FormulasData } from "./formulas.js";
import type { Logic } from "./logic.js";
import type { ProvenanceData } from "./provenance.js";
import { EQUALS, NO_AGENT, Role } from "./symbols.js";

type Label = string | number;

export type Equality = "fuzzy" | "crisp";

/** Closed formulas and the logic to read them in. Engines may add to `formulas`, and change nothing else. */
export interface Problem<L extends Logic = Logic> {
  readonly formulas: Formulas;
  readonly logic: L;
  readonly equality: Equality;
  readonly premises: readonly Formula[];
  /** For each premise, its TPTP name, or the line where a native premise starts. `premiseLabel` reads it. */
  readonly premiseLabels: readonly Label[] | TextPool;
  /** For each native premise, the column where it starts. Those past the end of the list start in column 1. */
  readonly premiseColumns?: readonly number[];
  /** Positions in `premises` of TPTP's `negated_conjecture` and `hypothesis` formulas, which search treats as goals. */
  readonly focus: readonly number[];
  readonly goal: Formula | undefined;
  readonly goalLabel: string;
  /** Where the text may have meant something else. */
  readonly warnings?: readonly Warning[];
  /** The path of the file that it was read from, or `stdin`. */
  readonly file?: string;
  readonly provenance?: ProvenanceData;
}

export type ProblemData = Omit<Problem, "formulas" | "premiseLabels"> & {
  formulas: FormulasData;
  premiseLabels: readonly Label[] | TextPoolData;
};

export function problemData(problem: Problem): ProblemData {
  const labels = problem.premiseLabels;
  return {
    ...problem,
    formulas: problem.formulas.data(),
    premiseLabels: labels instanceof TextPool ? labels.data() : labels,
  };
}

export function problemFrom(data: ProblemData): Problem {
  const labels = data.premiseLabels;
  return {
    ...data,
    formulas: new Formulas(data.formulas),
    premiseLabels: "starts" in labels ? new TextPool(labels) : labels,
  };
}

export function premiseLabel({ premiseLabels: labels }: Problem, position: number): Label {
  return labels instanceof TextPool ? labels.text(position) : labels[position];
}

/** The problem with only the premises at these positions. They keep their labels. */
export function withPremises<L extends Logic>(problem: Problem<L>, positions: readonly number[]): Problem<L> {
  const focus = new Set(problem.focus);
  return {
    ...problem,
    premises: positions.map((position) => problem.premises[position]),
    premiseLabels: positions.map((position) => premiseLabel(problem, position)),
    premiseColumns: undefined,
    focus: positions.flatMap((position, index) => (focus.has(position) ? [index] : [])),
  };
}

/** The formula that a countermodel puts below 1. Without a goal every model of the premises will do. */
export function conclusionOf(problem: Problem): Formula {
  return problem.goal ?? FALSE;
}

/** Marks with 1 the premises, the goal and everything inside them. */
export function occurring(problem: Problem): Uint8Array {
  const { formulas } = problem;
  const marks = new Uint8Array(formulas.count);
  for (const premise of problem.premises) marks[premise] = 1;
  marks[conclusionOf(problem)] = 1;
  for (let node = marks.length - 1; node > TRUE; node--) {
    if (marks[node]) for (let i = formulas.arity(node) - 1; i >= 0; i--) marks[formulas.arg(node, i)] = 1;
  }
  return marks;
}

const knownFeatures = new WeakMap<Problem, number>();

/** The union of the features that a problem uses. */
export function featuresOf(problem: Problem): number {
  let features = knownFeatures.get(problem);
  if (features !== undefined) return features;
  features = 0;
  const marks = occurring(problem);
  for (let node = TRUE + 1; node < marks.length; node++) if (marks[node]) features |= featureOf(problem.formulas, node);
  knownFeatures.set(problem, features);
  return features;
}

/** A formula and everything inside it, arguments first. Unlike `occurring`, it costs nothing for the rest of the store. */
export function subformulas(formulas: Formulas, root: Formula): Formula[] {
  const found = new Set([root]);
  for (const node of found) for (const arg of formulas.args(node)) found.add(arg);
  return [...found].sort((a, b) => a - b);
}

export function featuresIn(formulas: Formulas, nodes: readonly Formula[]): number {
  return nodes.reduce((features, node) => (node > TRUE ? features | featureOf(formulas, node) : features), 0);
}

function featureOf(formulas: Formulas, node: Formula): number {
  const kind = formulas.kind(node);
  const label = formulas.label(node);
  if (kind === Kind.Atom) return label === EQUALS ? Feature.Equality : 0;
  if (kind === Kind.Function && formulas.symbols.role(label) === Role.Distinct)
    return Feature.Terms | Feature.DistinctObjects;
  return featureOfKind(kind) | (isModality(kind) && label !== NO_AGENT ? Feature.Agent : 0);
}
