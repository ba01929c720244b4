import { host } from "#host";
import type { Budget } from "../base/budget.js";
import type { InputFault } from "../base/errors.js";
import { suggestion } from "../base/suggest.js";
import type { Task } from "../base/task.js";
import { TextPool, textOf } from "../base/text-pool.js";
import type { Formula } from "../formula/formulas.js";
import { Provenance } from "../formula/provenance.js";
import { unclosed } from "./atoms.js";
import { Includes, realPathOf } from "./includes.js";
import { cited, type Input } from "./input.js";
import { MAX_INCLUDE_DEPTH } from "./limits.js";
import { OTHER_ROLES, ROLES } from "./recognise.js";
import { Scanner } from "./scanner.js";
import { DEFAULT_GOAL_LABEL, GOAL_IN_THEORY, PREMISE_IN_GOAL, type Purpose, type Statements } from "./statements.js";
import { readDeclaration } from "./tff-types.js";
import { Token } from "./tokens.js";
import { ConstantLookalikes } from "./tptp-constants.js";
import { TptpFormulaReader, type TptpDialect } from "./tptp-formula.js";
import { NON_CLASSICAL, explained, languageFault } from "./tptp-unsupported.js";
import { Typing } from "./typing.js";
import type { Name, Vocabulary } from "./vocabulary.js";

/** Nearly every statement of a large problem has two of these, so they are spared a look-up. */
const COMMON_WORDS = ["fof", "axiom", "cnf"];

/** The labels that `include('file', [a, b])` selects, each with whether it was found. */
type IncludeSelection = Map<string, boolean>;

interface OpenFile {
  scanner: Scanner;
  reader: TptpFormulaReader;
  realPath: string | undefined;
  /** The selections of the `include` that opened this file, and of those that led to it. A formula must be in all. */
  selections: IncludeSelection[];
  /** Runs when the file has been read. */
  finish?: () => void;
}

/**
 * Reads a TPTP problem in FOF, CNF, TFF and TCF. A problem is a series of statements such as
 * `fof(label, role, formula).`. Those with the role `conjecture` are joined by `&` into the goal, and the other
 * formulas are premises. An `include` pushes its file on a stack, and reading goes on at the top.
 */
export class TptpReader {
  private readonly premises: Formula[] = [];
  private readonly premiseLabels = new TextPool();
  /** The positions of the premises that belong to the question: hypotheses and negated conjectures. */
  private readonly focus: number[] = [];
  private readonly provenance = new Provenance();
  private readonly typing: Typing;
  private readonly lookalikes: ConstantLookalikes;
  private readonly files: OpenFile[] = [];
  private readonly includes: Includes;
  /** Files that were read in full, which a second `include` would only repeat. */
  private readonly fullyRead = new Set<string>();
  private firstNameSpace: string | undefined;
  private readonly words = new Map<Name, string>();

  constructor(
    private readonly input: Input,
    private readonly vocabulary: Vocabulary,
    private readonly purpose: Purpose,
    includeRoots: readonly string[] | undefined,
    private readonly budget: Budget,
  ) {
    this.includes = new Includes(includeRoots, input, budget);
    this.lookalikes = new ConstantLookalikes(vocabulary.formulas);
    this.typing = new Typing(input, vocabulary.formulas, purpose, budget);
  }

  *read(): Task<Statements> {
    const { files, input, premises, premiseLabels, focus, provenance } = this;
    this.open(input, input.file === undefined ? undefined : realPathOf(input.file), []);
    try {
      yield* this.readStatements();
    } catch (error) {
      throw files.length > 0 ? explained(error, files[files.length - 1].scanner) : error;
    }
    this.lookalikes.warn(premises);
    yield* this.typing.finish(premises, provenance.conjectures);
    const conjectures = provenance.conjectures.map(({ formula }) => formula);
    const goal = conjectures.length === 0 ? undefined : this.vocabulary.formulas.and(conjectures);
    if (goal === undefined && premises.length === 0 && this.purpose !== "premises") {
      throw input.fault("SyntaxError", "the input holds no formula", 0);
    }
    const goalLabel = provenance.conjectures[0]?.label ?? DEFAULT_GOAL_LABEL;
    return { premises, premiseLabels, focus, goal, goalLabel, provenance };
  }

  private *readStatements(): Task<void> {
    const { files, premiseLabels, budget } = this;
    while (files.length > 0) {
      const { scanner, reader, selections } = files[files.length - 1];
      if (budget.due(8)) yield;
      if (scanner.accept(Token.End)) {
        files.pop()?.finish?.();
        continue;
      }
      const language = this.readLanguage(scanner);
      const bracket = scanner.start;
      scanner.expect(Token.Open, "`(`");
      if (language === "include") {
        yield* this.readInclude(scanner, selections);
        continue;
      }
      const { start, end } = scanner;
      // Most labels are never shown, so a plain one stays bytes.
      const label = scanner.isPlainWord && selections.length === 0 ? void scanner.next() : readLabel(scanner);
      if (label === undefined || isSelected(label, selections)) {
        scanner.expect(Token.Comma, "`,`");
        const role = this.readRole(scanner);
        if (role === "type") readDeclaration(scanner, this.typing.begin(), budget);
        else {
          if (language === "tff" || language === "tcf") this.typing.begin();
          reader.begin(language);
          let formula: Formula;
          while ((formula = reader.resume()) < 0) yield;
          if (role === "conjecture") this.addConjecture(formula, label ?? textOf(scanner.bytes, start, end));
          else {
            this.addPremise(formula, role);
            if (label === undefined) premiseLabels.add(scanner.bytes, start, end);
            else premiseLabels.add(host.text.encode(label));
          }
        }
      }
      if (scanner.token === Token.Comma) yield* this.skipArguments(scanner, bracket);
      if (scanner.token === Token.End || scanner.token === Token.Dot) throw unclosed(scanner, bracket);
      scanner.expect(Token.Close, "a connective or `)`");
      scanner.expect(Token.Dot, "`.`");
    }
  }

  private open(input: Input, realPath: string | undefined, selections: IncludeSelection[], finish?: () => void): void {
    const scanner = new Scanner(input, "tptp");
    const reader = new TptpFormulaReader(scanner, this.vocabulary, this.typing, this.lookalikes, this.budget);
    this.files.push({ scanner, reader, realPath, selections, finish });
  }

  /**
   * The current word, or "" for any other token. Languages and roles recur in every statement, so each is made into a
   * string only once.
   */
  private wordAt(scanner: Scanner): string {
    if (scanner.token !== Token.Word) return "";
    for (const common of COMMON_WORDS) if (scanner.spells(common)) return common;
    const name = this.vocabulary.nameAt(scanner);
    let word = this.words.get(name);
    if (word === undefined) this.words.set(name, (word = this.vocabulary.textOf(name)));
    return word;
  }

  private readLanguage(scanner: Scanner): TptpDialect | "include" {
    const language = this.wordAt(scanner);
    if (
      language !== "fof" &&
      language !== "cnf" &&
      language !== "tff" &&
      language !== "tcf" &&
      language !== "include"
    ) {
      throw languageFault(scanner, language);
    }
    scanner.next();
    return language;
  }

  private readRole(scanner: Scanner): string {
    const word = this.wordAt(scanner);
    if (!ROLES.includes(word)) throw roleFault(scanner, word);
    const role = word === "question" ? "conjecture" : word;
    if (role !== "type" && this.purpose === (role === "conjecture" ? "premises" : "goal")) {
      throw scanner.fault("SemanticError", role === "conjecture" ? GOAL_IN_THEORY : PREMISE_IN_GOAL);
    }
    scanner.next();
    // A subrole, as in `axiom-local`, changes nothing.
    if (scanner.bytes[scanner.start] === 0x2d) {
      scanner.isSkipping = true;
      for (let depth = 0; scanner.token !== Token.End && (depth > 0 || scanner.token !== Token.Comma); scanner.next()) {
        depth += nestingOf(scanner.token);
        this.budget.poll();
      }
      scanner.isSkipping = false;
    }
    scanner.expect(Token.Comma, "`,`");
    return role;
  }

  private addConjecture(formula: Formula, label: string): void {
    this.provenance.conjectures.push({ formula, label, file: this.files[this.files.length - 1].scanner.input.file });
  }

  private addPremise(formula: Formula, role: string): void {
    if (role === "negated_conjecture" || role === "hypothesis") this.focus.push(this.premises.length);
    this.provenance.addPremise(this.premises.length, this.files[this.files.length - 1].scanner.input.file);
    this.premises.push(formula);
  }

  /** Goes to the bracket that ends the statement, over annotations or a formula that is not selected. */
  private *skipArguments(scanner: Scanner, bracket: number): Task<void> {
    scanner.isSkipping = true;
    for (let depth = 0; (depth += nestingOf(scanner.token)) >= 0; scanner.next()) {
      // Were it skipped too, a missing bracket would swallow the statements after it.
      if (scanner.token === Token.End || scanner.token === Token.Dot) throw unclosed(scanner, bracket);
      if (this.budget.due()) yield;
    }
    scanner.isSkipping = false;
  }

  private *readInclude(scanner: Scanner, inherited: IncludeSelection[]): Task<void> {
    const offset = scanner.start;
    const fail = (message: string): InputFault => scanner.fault("InputError", message, offset);
    if (scanner.token !== Token.Quoted && scanner.token !== Token.Word && scanner.token !== Token.Object) {
      throw scanner.expected("a file name in single quotes");
    }
    const name = scanner.meaning();
    scanner.next();
    const selection = scanner.accept(Token.Comma) ? this.readSelection(scanner) : undefined;
    if (scanner.accept(Token.Comma)) this.readNameSpace(scanner);
    if (!scanner.accept(Token.Close)) throw scanner.expected("`)`", "a file name needs single quotes around all of it");
    scanner.expect(Token.Dot, "`.`");

    const file = this.includes.find(name, scanner.input.file, fail);
    if (this.files.some((open) => open.realPath === file.realPath)) {
      throw fail(`circular include: ${cited(name, 300)} is already being read`);
    }
    if (this.files.length > MAX_INCLUDE_DEPTH) throw fail(`includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    const selections = selection ? [...inherited, selection] : inherited;
    if (selections.length === 0) {
      if (this.fullyRead.has(file.realPath)) return;
      this.fullyRead.add(file.realPath);
    }
    this.budget.poll(1000);
    this.open(yield* this.includes.load(file, fail), file.realPath, selections, () => {
      for (const [label, isFound] of selection ?? []) {
        if (!isFound) throw fail(`the included file ${cited(name, 300)} has no formula named ${cited(label)}`);
      }
    });
  }

  /** TPTP's grammar lets an `include` give a name space as its third argument, but gives that no meaning. */
  private readNameSpace(scanner: Scanner): void {
    const { start } = scanner;
    const space = readLabel(scanner);
    if ((this.firstNameSpace ??= space) === space) return;
    scanner.input.warn(
      start,
      "name spaces are ignored, so equal names in these files are one symbol: rename any that differ",
    );
  }

  private readSelection(scanner: Scanner): IncludeSelection | undefined {
    if (scanner.accept(Token.Star)) return undefined;
    const selection: IncludeSelection = new Map();
    scanner.expect(Token.OpenList, "`[` or `*`");
    do {
      selection.set(readLabel(scanner), false);
      this.budget.poll();
    } while (scanner.accept(Token.Comma));
    scanner.expect(Token.CloseList, "`,` or `]`");
    return selection;
  }
}

function readLabel(scanner: Scanner): string {
  const { token } = scanner;
  if (token !== Token.Word && token !== Token.Quoted && token !== Token.Number)
    throw scanner.expected("a formula's name");
  const label = token === Token.Number ? scanner.text() : scanner.meaning();
  scanner.next();
  return label;
}

/**
 * Whether every selection has this label. They are asked from the innermost file outwards, and each that has it notes
 * it as found.
 */
function isSelected(label: string, selections: IncludeSelection[]): boolean {
  for (let i = selections.length - 1; i >= 0; i--) {
    if (!selections[i].has(label)) return false;
    selections[i].set(label, true);
  }
  return true;
}

function nestingOf(token: Token): number {
  if (token === Token.Open || token === Token.OpenList) return 1;
  return token === Token.Close || token === Token.CloseList ? -1 : 0;
}

function roleFault(scanner: Scanner, role: string): InputFault {
  if (role === "") return scanner.expected("a role");
  if (role === "unknown")
    return scanner.fault("SemanticError", "the role `unknown` makes a formula neither premise nor goal");
  if (role === "logic") return scanner.fault("Inappropriate", NON_CLASSICAL);
  if (OTHER_ROLES.includes(role)) return scanner.fault("Inappropriate", `the role ${cited(role)} is not supported`);
  return scanner.fault("SemanticError", `unknown role ${cited(role)}: ${suggestion(role, ROLES)}`);
}
