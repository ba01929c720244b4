import fc from "fast-check";
import { loadRespelling } from "../../src/syntax/as-typed.js";

globalThis.CHECKS_INVARIANTS = true;

// A fixed seed keeps the suite repeatable; SEED=n explores other cases.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// So that tests can read any text without waiting.
await loadRespelling();
