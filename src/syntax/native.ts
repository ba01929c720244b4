import type { Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Formula } from "../formula/formulas.js";
import type { Logic } from "../formula/logic.js";
import { Columns } from "./columns.js";
import { operatorHint } from "./hints.js";
import type { Input } from "./input.js";
import { NativeFormulaReader } from "./native-formula.js";
import { Scanner } from "./scanner.js";
import {
  DEFAULT_GOAL_LABEL,
  GOAL_IN_THEORY,
  PREMISE_IN_GOAL,
  goalAlone,
  type Purpose,
  type Statements,
} from "./statements.js";
import { Token } from "./tokens.js";
import type { Vocabulary } from "./vocabulary.js";

/** `premises |- goal`, or a lone formula. */
export function* readNative(
  input: Input,
  vocabulary: Vocabulary,
  logic: Logic,
  purpose: Purpose,
  budget: Budget,
): Task<Statements> {
  const scanner = new Scanner(input, "native");
  const reader = new NativeFormulaReader(scanner, vocabulary, logic, budget);
  const statements = yield* readSequent(scanner, reader, purpose);
  reader.doubts.finish(statements, logic, purpose);
  return statements;
}

function* readSequent(scanner: Scanner, reader: NativeFormulaReader, purpose: Purpose): Task<Statements> {
  const { input } = scanner;
  const premises: Formula[] = [];
  const premiseLabels: number[] = [];
  const columns = new Columns(input.typed.bytes);
  let secondStart = 0;
  let formula: Formula;
  while (!skipSeparators(scanner) && scanner.token !== Token.Turnstile) {
    if (premises.length === 1) secondStart = scanner.start;
    premiseLabels.push(scanner.line);
    columns.add(input.typedOffset(scanner.start));
    while ((formula = reader.resume()) < 0) yield;
    premises.push(formula);
    expectSeparator(scanner);
  }
  const statements = {
    premises,
    premiseLabels,
    premiseColumns: columns.all,
    focus: [],
    goal: undefined,
    goalLabel: DEFAULT_GOAL_LABEL,
  };

  if (scanner.token === Token.End) {
    if (purpose === "premises") return statements;
    if (premises.length === 1) return goalAlone(premises[0]);
    if (premises.length === 0) throw scanner.fault("SyntaxError", "the input holds no formula", 0);
    const hint = "put `|-` before the goal, or at the end if there is none; an arrow is always an implication";
    const message = purpose === "goal" ? "a goal is one formula" : `several formulas but no \`|-\`: ${hint}`;
    throw scanner.fault("SyntaxError", message, secondStart);
  }

  if (purpose === "goal" && premises.length > 0) throw scanner.fault("SemanticError", PREMISE_IN_GOAL);
  scanner.next();
  if (purpose !== "goal" && skipSeparators(scanner)) return statements;
  if (purpose === "premises") throw scanner.fault("SemanticError", GOAL_IN_THEORY);
  while ((formula = reader.resume()) < 0) yield;
  expectSeparator(scanner);
  if (skipSeparators(scanner)) return { ...statements, goal: formula };
  const hint = scanner.token === Token.Turnstile ? "one `|-`" : "one goal: join several with `&` or `|`";
  throw scanner.fault("SyntaxError", `a problem has at most ${hint}`);
}

/** A JTabWb file: one formula between comment lines. */
export function* readJtabwb(
  input: Input,
  vocabulary: Vocabulary,
  logic: Logic,
  purpose: Purpose,
  budget: Budget,
): Task<Statements> {
  const scanner = new Scanner(input, "jtabwb");
  const reader = new NativeFormulaReader(scanner, vocabulary, logic, budget);
  const { line } = scanner;
  if (scanner.accept(Token.End)) throw scanner.fault("SyntaxError", "the input holds no formula", 0);
  let formula: Formula;
  while ((formula = reader.resume()) < 0) yield;
  scanner.expect(Token.End, "an operator or the end of the file");
  const statements = goalAlone(formula);
  reader.doubts.finish(statements, logic, purpose);
  if (purpose !== "premises") return statements;
  return { ...statements, premises: [formula], premiseLabels: [line], goal: undefined };
}

/** Returns whether the input ends there. */
function skipSeparators(scanner: Scanner): boolean {
  while (scanner.token === Token.Comma || scanner.token === Token.Semicolon) scanner.next();
  return scanner.token === Token.End;
}

function expectSeparator(scanner: Scanner): void {
  const { token } = scanner;
  if (token === Token.Close) throw scanner.fault("SyntaxError", "this `)` closes no bracket");
  if (token === Token.CloseList) throw scanner.fault("SyntaxError", "this bracket closes none of its kind");
  if (token === Token.Comma || token === Token.Semicolon || token === Token.Turnstile || token === Token.End) return;
  if (scanner.line === scanner.lastLine) throw scanner.expected("an operator", operatorHint(scanner));
}
