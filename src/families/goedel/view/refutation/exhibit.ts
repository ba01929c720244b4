import type { Budget } from "../../../../base/budget.js";
import { invariant } from "../../../../base/invariant.js";
import { shortened } from "../../../../base/shortened.js";
import type { Task } from "../../../../base/task.js";
import { Formulas } from "../../../../formula/formulas.js";
import type { Refutation } from "../../../../kernel/engine.js";
import type { Exhibit, Step } from "../../../../kernel/exhibit.js";
import { note, type Capacity } from "../../../../render/sections.js";
import { OrderFacts } from "../../check/order-facts.js";
import type { GoedelProblem } from "../../problem.js";
import { ComparisonPrinter, freshName } from "./comparison-printer.js";
import { CertificateCursor, Declarations } from "./declarations.js";
import { Givens } from "./givens.js";
import { notationOf } from "./legend.js";
import { modalLines } from "./modal-blocks.js";
import { OrderProofWriter, type ProofDraft } from "./order-proof-writer.js";
import { ProofLines, type ProofLine } from "./proof-lines.js";
import { restatedGivens } from "./restated.js";

const MAX_LABEL_LENGTH = 40;

/** A refutation of any kind but `first-order`, over the problem's own formulas. It is cut to the capacity. */
export function* refutationExhibit(
  original: GoedelProblem,
  refutation: Refutation,
  capacity: Capacity,
  budget: Budget,
): Task<Exhibit> {
  // Names for long formulas must not get into the store of an open theory.
  const problem = { ...original, formulas: new Formulas(original.formulas.data()) };
  const { formulas, logic } = problem;
  const lines = new ProofLines(formulas);
  const order = new OrderFacts(formulas, logic);
  const draft: ProofDraft = {
    cursor: new CertificateCursor(refutation.lines),
    lines,
    order,
    budget,
    values: logic.values,
  };
  const degree = freshName(formulas, "R");
  const last = yield* contradiction(problem, refutation.kind, draft, degree);
  const used = last ? lines.trimmed(last) : lines.all;

  const printer = new ComparisonPrinter(formulas, budget);
  const positions = new Map<ProofLine, number>();
  const steps: Step[] = [];
  for (let length = 0; steps.length < Math.min(used.length, capacity.steps) && length < capacity.characters / 2;) {
    const line = used[steps.length];
    const step = stepOf(line, printer, positions);
    positions.set(line, steps.push(step) - 1);
    length += step.conclusion.length + (step.note?.length ?? 0);
    if (budget.due(64 + step.conclusion.length)) yield;
  }

  const shown = used.slice(0, steps.length);
  const title = `Proof by contradiction in ${logic.name}`;
  const parts: Exhibit[] = [{ kind: "derivation", title, steps }];
  if (steps.length < used.length) {
    const total = `${last ? "" : "more than "}${used.length}`;
    parts.push(
      note(`Only the first ${steps.length} of ${total} lines are shown. --certificate writes the whole proof.`),
    );
  }
  const { entries, rest } = printer.definitions(capacity.rows);
  if (entries.length > 0) parts.push({ kind: "legend", title: "Abbreviations", entries });
  if (rest > 0) parts.push(note(`Only the first ${entries.length} abbreviations are spelled out.`));
  const hasDisjunction = shown.some((line) => line.facts.length > 1);
  const reasons = new Set(shown.flatMap((line) => line.reasons));
  const notation = notationOf(reasons, { logic, values: draft.values, degree, hasDisjunction });
  return { kind: "several", parts: [...parts, { kind: "legend", title: "Notation", entries: notation }] };
}

function* contradiction(
  problem: GoedelProblem,
  kind: Refutation["kind"],
  draft: ProofDraft,
  degree: string,
): Task<ProofLine | undefined> {
  const own = new Givens(problem, draft);
  if (kind === "modal") return yield* modalLines(own, draft, degree);
  const givens = kind === "restated" ? yield* restatedGivens(own, draft) : own;
  return yield* new OrderProofWriter(draft, new Declarations(problem.formulas), (given) => givens.lineOf(given)).read();
}

function stepOf(line: ProofLine, printer: ComparisonPrinter, positions: ReadonlyMap<ProofLine, number>): Step {
  const { facts, reasons, parents, depth, label, chain, images } = line;
  if (globalThis.CHECKS_INVARIANTS)
    invariant(
      parents.every((parent) => positions.has(parent)),
      "a line cites only lines above it",
    );
  const step: Step = {
    conclusion: printer.clause(facts),
    rule: reasons.join(", "),
    parents: parents.map((parent) => positions.get(parent) as number).sort((a, b) => a - b),
    depth,
  };
  if (label !== undefined) step.note = typeof label === "number" ? `line ${label}` : shortened(label, MAX_LABEL_LENGTH);
  else if (chain && chain.length > 1) step.note = printer.chain(chain);
  else if (images) step.note = images.map((pair) => pair.map((term) => printer.term(term)).join(" ↦ ")).join(", ");
  return step;
}
