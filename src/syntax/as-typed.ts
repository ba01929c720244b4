import type { Budget } from "../base/budget.js";
import { InputFault } from "../base/errors.js";
import { loaded } from "../base/lazy.js";
import type { Task } from "../base/task.js";
import { isModal, type Logic } from "../formula/logic.js";
import { forbidsRespelling } from "./declared-signs.js";
import type { Input } from "./input.js";
import { MAX_INFORMAL_BYTES } from "./limits.js";

/** Most runs never need the informal reader, so it is loaded on demand. */
export const RESPELLING = (): Promise<typeof import("./informal/respell.js")> => import("./informal/respell.js");

/**
 * Reads a text in the native syntax, and failing that, as an informal text. The order keeps the meaning of all that the
 * native syntax accepts, so no new word takes a user's name. `read` must start afresh at each call.
 */
export function* readAsTyped<T>(input: Input, logic: Logic, budget: Budget, read: (input: Input) => Task<T>): Task<T> {
  try {
    return yield* read(input);
  } catch (error) {
    const isMendable = error instanceof InputFault && error.status !== "InputError";
    if (!isMendable || input.bytes.length > MAX_INFORMAL_BYTES || forbidsRespelling(input, logic)) throw error;
  }
  input.forgetWarnings();
  const { respell } = yield* loaded(RESPELLING);
  return yield* read(yield* respell(input, isModal(logic), budget));
}
