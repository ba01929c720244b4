import type { FamilyEntry } from "../../kernel/family-entry.js";
import { mccarthy } from "./logics.js";

/** Propositional logics with finitely many truth values, which are given by their truth tables. */
export const tables = {
  name: "tables",
  logics: { mccarthy: "McCarthy's three-valued logic, which evaluates from left to right" },
  engines: { signed: "truth tables: SAT with a variable for each subformula and value" },
  targets: ["native", "dimacs"],
  logicNamed: (name: string) => (name === "mccarthy" ? mccarthy() : undefined),
  logicFile: {
    option: "tables",
    help: "reads a finite-valued logic from a file of truth tables",
    read: async (text: string | Uint8Array, file: string | undefined) =>
      (await import("./read-tables.js")).readTables(text, file),
  },
  load: () => import("./family.js"),
} as const satisfies FamilyEntry;
