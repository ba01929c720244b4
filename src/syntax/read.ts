import type { Budget } from "../base/budget.js";
import { InputFault } from "../base/errors.js";
import type { Task } from "../base/task.js";
import { Formulas } from "../formula/formulas.js";
import type { Logic } from "../formula/logic.js";
import type { Equality, Problem } from "../formula/problem.js";
import { readAsTyped } from "./as-typed.js";
import { readDimacs } from "./dimacs.js";
import { containerFault, foreignFault } from "./foreign.js";
import { gunzipped, isGzip } from "./gzip.js";
import { Input } from "./input.js";
import { readJtabwb, readNative } from "./native.js";
import { recognise } from "./recognise.js";
import type { Purpose, Statements } from "./statements.js";
import type { Format } from "./tokens.js";
import { TptpReader } from "./tptp.js";
import { Vocabulary } from "./vocabulary.js";

export interface Source {
  /** Bytes may be in UTF-8, UTF-16, UTF-32 or Windows-1252, and compressed with gzip. */
  text: string | Uint8Array;
  /** For messages, and to find includes. */
  file?: string;
  /** What a proof calls a source that is no file. */
  name?: string;
}

export interface ReadSettings<L extends Logic = Logic> {
  logic: L;
  /** The user named no logic. A JTabWb file is then refused. */
  isDefaultLogic?: boolean;
  equality?: Equality;
  format?: Format | "dimacs";
  /** Makes the first warning a SemanticError. */
  strict?: boolean;
  /** The folders whose files may be included. Any file may be if this is undefined. */
  includeRoots?: readonly string[];
}

/** Kept for theories, so that reading a goal costs nothing per premise. */
const vocabularies = new WeakMap<Formulas, Vocabulary>();

/** Throws `InputFault`. */
export function readProblem<L extends Logic>(
  source: Source,
  settings: ReadSettings<L>,
  budget: Budget,
): Task<Problem<L>> {
  return readWith(undefined, source, settings, "problem", budget);
}

/** A theory: a lone formula is a premise, and a goal is an error. */
export function readPremises<L extends Logic>(
  source: Source,
  settings: ReadSettings<L>,
  budget: Budget,
): Task<Problem<L>> {
  return readWith(undefined, source, settings, "premises", budget);
}

/** The theory with this goal, which is a native formula or TPTP conjectures, in the same `Formulas`. */
export function* readGoal<L extends Logic>(
  text: string,
  theory: Problem<L>,
  budget: Budget,
  strict = false,
): Task<Problem<L>> {
  let vocabulary = vocabularies.get(theory.formulas);
  if (!vocabulary) {
    vocabulary = Vocabulary.of(theory);
    vocabulary.seal();
    vocabularies.set(theory.formulas, vocabulary);
  }
  const settings = { logic: theory.logic, includeRoots: [], strict };
  const { goal, goalLabel, warnings } = yield* readWith(vocabulary, { text }, settings, "goal", budget);
  return { ...theory, goal, goalLabel, warnings };
}

function* readWith<L extends Logic>(
  shared: Vocabulary | undefined,
  source: Source,
  settings: ReadSettings<L>,
  purpose: Purpose,
  budget: Budget,
): Task<Problem<L>> {
  if (typeof source.text === "string") budget.reserve(source.text.length);
  const text = isGzip(source.text) ? yield* gunzipped(source.text as Uint8Array, source.file, budget) : source.text;
  const input = new Input(text, source.file);
  const format = settings.format ?? recognise(input, !settings.isDefaultLogic);
  if (format === "jtabwb" && settings.isDefaultLogic) {
    const choices = "--logic gw (as for gw_ref), --logic gwc (as for gwc_ref), or another modal logic";
    throw input.fault("UsageError", `a JTabWb file does not name its logic: give ${choices}`, 0);
  }
  const { logic, equality = "fuzzy" } = settings;
  if (logic.language.connectives && format !== "native") {
    const cause = `the format ${format} fixes its own connectives, and ${logic.name} declares others`;
    throw input.fault("Inappropriate", `${cause}: write the problem in the native syntax`, 0);
  }
  let vocabulary = shared ?? new Vocabulary(new Formulas());
  let statements: Statements;
  try {
    if (format === "tptp")
      statements = yield* new TptpReader(input, vocabulary, purpose, settings.includeRoots, budget).read();
    else if (format === "dimacs") statements = yield* readDimacs(input, vocabulary, purpose, budget);
    else if (format === "jtabwb") statements = yield* readJtabwb(input, vocabulary, logic, purpose, budget);
    else {
      statements = yield* readAsTyped(input, logic, budget, (spelled) => {
        if (spelled !== input && !shared) vocabulary = new Vocabulary(new Formulas());
        return readNative(spelled, vocabulary, logic, purpose, budget);
      });
    }
  } catch (error) {
    if (!(error instanceof InputFault)) throw error;
    throw containerFault(input, text) ?? foreignFault(input, format, settings.format !== undefined, error) ?? error;
  }
  vocabulary.seal();
  // DIMACS has numbers for names, and leaves the vocabulary empty. The first goal builds one.
  if (purpose === "premises" && format !== "dimacs") vocabularies.set(vocabulary.formulas, vocabulary);
  const { warnings } = input;
  if (settings.strict && warnings.length > 0) {
    const { message, ...place } = warnings[0];
    throw new InputFault("SemanticError", message, place);
  }
  return { formulas: vocabulary.formulas, logic, equality, file: source.file ?? source.name, ...statements, warnings };
}
