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
import { cutIntoPieces } from "./lexer.js";
import type { Piece } from "./lexeme.js";
import { QuantifierReader } from "./quantifiers.js";
import { doubtRuleBodies } from "./rule-bodies.js";
import { WordReader } from "./words.js";

/** A text as people write it, in the native spelling. Its places and warnings are those of the text as it was typed. */
export function* respell(typed: Input, isModal: boolean, budget: Budget): Task<Input> {
  let pieces = yield* cutIntoPieces(typed, isModal, budget);
  pieces = yield* pairBrackets(pieces, budget);
  pieces = yield* new WordReader(pieces, typed, isModal).read(budget);
  yield* markGroupsOfNames(pieces, budget);
  const quantifiers = new QuantifierReader(pieces, typed);
  const { variables } = quantifiers;
  pieces = yield* quantifiers.read(budget);
  yield* doubtRuleBodies(pieces, typed, budget);
  pieces = yield* readPunctuation(pieces, budget);
  if (variables.size > 0) pieces = yield* readJuxtaposition(pieces, variables, budget);
  pieces = yield* readValueEquations(pieces, variables, typed, budget);
  pieces = yield* readCalls(pieces, variables, typed, budget);
  if (variables.size > 0) pieces = yield* readRunTogether(pieces, variables, typed, budget);
  return yield* joined(pieces, typed, budget);
}

function* joined(pieces: Piece[], typed: Input, budget: Budget): Task<Input> {
  const texts: string[] = [];
  const starts = new Int32Array(pieces.length);
  const typedStarts = new Int32Array(pieces.length);
  let [line, length] = [1, 0];
  for (let at = 1; at < pieces.length - 1; at++) {
    const piece = pieces[at];
    // Blanks keep signs apart. A comma between digits stays as it was, since the parser asks what it means.
    const staysTight = piece.isTight && (piece.token === Token.Comma || pieces[at - 1].token === Token.Comma);
    const opensArguments = piece.token === Token.Open && pieces[at - 1].token === Token.Word;
    const gap = piece.line > line ? "\n".repeat(piece.line - line) : staysTight || opensArguments ? "" : " ";
    line = Math.max(line, piece.line);
    starts[at] = length + gap.length;
    typedStarts[at] = piece.offset;
    length = starts[at] + host.text.byteLength(piece.text);
    texts.push(gap, piece.text);
    if (budget.due(4)) yield;
  }
  starts[pieces.length - 1] = length;
  typedStarts[pieces.length - 1] = length === 0 ? 0 : endOfText(typed.bytes);
  return new RespelledInput(texts.join(""), typed, starts, typedStarts);
}

function endOfText(bytes: Uint8Array): number {
  return bytes.findLastIndex((byte) => byte > 0x20) + 1;
}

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
