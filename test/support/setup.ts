import fc from "fast-check";
import { loaded } from "../../src/base/lazy.js";
import { runToEnd } from "../../src/base/task.js";
import { RESPELLING } from "../../src/syntax/as-typed.js";

globalThis.CHECKS_INVARIANTS = true;

// A fixed seed keeps the suite repeatable; SEED=n explores other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// So that tests can read any text without waiting.
await runToEnd(loaded(RESPELLING));
