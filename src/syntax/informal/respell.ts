import { host } from "#host";
import type { Budget } from "../../base/budget.js";
import type { Place } from "../../base/errors.js";
import type { Task } from "../../base/task.js";
import { Input } from "../input.js";
import { Token } from "../tokens.js";
import { readCalls, readRunTogether } from "./application.js";
import { markGroupsOfNames, pairBrackets, readPunctuation } from "./brackets.js";
import { readValueEquations } from "./equations.js";
import { readJuxtaposition } from "./juxtaposition.js";
import type { Lexeme } from "./lexeme.js";
import { cutIntoLexemes } from "./lexer.js";
import { QuantifierReader } from "./quantifiers.js";
import { doubtRuleBodies } from "./rule-bodies.js";
import { WordReader } from "./words.js";

/**
 * Rewrites a text as people type it into the native syntax: `p and not q` becomes `p ∧ ¬ q`. The text is cut into lexemes,
 * each pass below rewrites their list, and the result is joined for the native reader.
 */
export function* respell(typed: Input, isModal: boolean, budget: Budget): Task<Input> {
  let lexemes = yield* cutIntoLexemes(typed, isModal, budget);
  lexemes = yield* pairBrackets(lexemes, budget);
  lexemes = yield* new WordReader(lexemes, typed, isModal).read(budget);
  yield* markGroupsOfNames(lexemes, budget);
  const quantifiers = new QuantifierReader(lexemes, typed);
  const { variables } = quantifiers;
  lexemes = yield* quantifiers.read(budget);
  yield* doubtRuleBodies(lexemes, typed, budget);
  lexemes = yield* readPunctuation(lexemes, budget);
  if (variables.size > 0) lexemes = yield* readJuxtaposition(lexemes, variables, typed, budget);
  lexemes = yield* readValueEquations(lexemes, variables, typed, budget);
  lexemes = yield* readCalls(lexemes, variables, typed, budget);
  if (variables.size > 0) lexemes = yield* readRunTogether(lexemes, variables, typed, budget);
  return yield* joined(lexemes, typed, budget);
}

/** Writes the lexemes as one text. Each stays on its line, since line breaks separate premises and lines label them. */
function* joined(lexemes: Lexeme[], typed: Input, budget: Budget): Task<Input> {
  const texts: string[] = [];
  const starts = new Int32Array(lexemes.length);
  const typedStarts = new Int32Array(lexemes.length);
  let [line, length] = [1, 0];
  for (let at = 1; at < lexemes.length - 1; at++) {
    const lexeme = lexemes[at];
    // Blanks keep signs apart. A comma between digits stays as it was, since the parser asks what it means.
    const staysTight = lexeme.isTight && (lexeme.token === Token.Comma || lexemes[at - 1].token === Token.Comma);
    const opensArguments = lexeme.token === Token.Open && lexemes[at - 1].token === Token.Word;
    const gap = lexeme.line > line ? "\n".repeat(lexeme.line - line) : staysTight || opensArguments ? "" : " ";
    line = Math.max(line, lexeme.line);
    starts[at] = length + gap.length;
    typedStarts[at] = lexeme.offset;
    length = starts[at] + host.text.byteLength(lexeme.text);
    texts.push(gap, lexeme.text);
    if (budget.due(4)) yield;
  }
  starts[lexemes.length - 1] = length;
  typedStarts[lexemes.length - 1] = length === 0 ? 0 : endOfText(typed.bytes);
  return new RespelledInput(texts.join(""), typed, starts, typedStarts);
}

function endOfText(bytes: Uint8Array): number {
  return bytes.findLastIndex((byte) => byte > 0x20) + 1;
}

/** The rewritten text. It knows where each lexeme starts in both texts, so that messages point at what was typed. */
class RespelledInput extends Input {
  constructor(
    text: string,
    private readonly original: Input,
    private readonly starts: Int32Array,
    private readonly typedStarts: Int32Array,
  ) {
    super(text, original.file, original.warnings);
  }

  override get typed(): Input {
    return this.original;
  }

  /** Finds the lexeme at an offset by bisection, and gives the same place within it as it was typed. */
  override typedOffset(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const { starts, typedStarts } = this;
    return Math.max(typedStarts[low], Math.min(typedStarts[low] + offset - starts[low], typedStarts[low + 1] ?? 0));
  }

  override placeOf(offset: number): Place {
    return this.original.placeOf(this.typedOffset(offset));
  }
}
