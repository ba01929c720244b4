import { now, processStart, type Budget } from "../base/budget.js";
import type { Task } from "../base/task.js";
import type { Model } from "../kernel/model.js";
import type { Options } from "../library/options.js";
import { failure, serveRequest, type Reading } from "../library/request.js";
import type { Result } from "../library/result.js";
import { answerText } from "./answer-text.js";
import { signalOfProcess } from "./signals.js";

/** A model that was found just in time, or before other questions used the time up, still gets this long. */
const GRACE_SECONDS = 0.25;
const PIECES_PER_JOIN = 1024;
/** The text is copied into one string, and that into bytes. */
const COPIES = 2;

/** The output for a result whose model is large, made under the run's limits. A `Result` says which one was reached. */
export async function largeAnswer(
  reading: Reading,
  result: Result,
  name: string,
  asJson: boolean,
  { timeout, memory }: Options,
): Promise<string | Result> {
  const least = (now() - processStart()) / 1000 + GRACE_SECONDS;
  const limits = { memory, timeout: timeout === undefined ? undefined : Math.max(timeout, least) };
  try {
    return await serveRequest(limits, { ownsProcess: true, signal: signalOfProcess() }, ({ budget }) =>
      outputOf(reading, result, name, asJson, budget),
    );
  } catch (error) {
    const stop = failure(error);
    const { logic, warnings, stats } = result;
    return stop.error ? stop : { ...stop, logic, reason: "a model was found, but not printed", warnings, stats };
  }
}

export function* outputOf(
  reading: Reading,
  result: Result,
  name: string,
  asJson: boolean,
  budget: Budget,
): Task<string> {
  const { model, ...rest } = result as Result & { model: Model };
  if (asJson) return `${JSON.stringify(rest).slice(0, -1)},"model":${yield* joined(jsonPieces(model), "", budget)}}\n`;
  const { problem, view } = reading;
  const lines = result.shown ? undefined : view.largeModelLines?.(problem, model, result.goalValue);
  const shown = lines ? yield* joined(lines, "\n", budget) : result.shown;
  return answerText(reading, { ...result, shown }, name);
}

/** Each piece is followed by the ending. */
function* joined(pieces: Iterable<string>, ending: string, budget: Budget): Task<string> {
  let text = "";
  const waiting: string[] = [];
  for (const piece of pieces) {
    if (waiting.push(piece, ending) >= PIECES_PER_JOIN) text += waiting.splice(0).join("");
    if (budget.due(8 + piece.length)) yield;
  }
  budget.reserve(COPIES * text.length);
  return text + waiting.join("");
}

/** A model's lists and tables are written entry by entry, and so are those of a modal model's frame. */
function* jsonPieces(value: unknown): Iterable<string> {
  if (typeof value !== "object" || value === null) return yield JSON.stringify(value);
  let comma = "";
  if (Array.isArray(value)) {
    yield "[";
    for (const item of value) {
      yield comma + JSON.stringify(item);
      comma = ",";
    }
    return yield "]";
  }
  yield "{";
  for (const key of Object.keys(value)) {
    const entry = (value as Record<string, unknown>)[key];
    if (entry === undefined) continue;
    const head = `${comma}${JSON.stringify(key)}:`;
    if (typeof entry !== "object") yield head + JSON.stringify(entry);
    else {
      yield head;
      yield* jsonPieces(entry);
    }
    comma = ",";
  }
  yield "}";
}
