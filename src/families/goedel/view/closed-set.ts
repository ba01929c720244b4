import type { Budget } from "../../../base/budget.js";
import { subscript } from "../../../base/subscript.js";
import type { Task } from "../../../base/task.js";
import { Formulas, type Formula } from "../../../formula/formulas.js";
import type { Entry, Exhibit, Step } from "../../../kernel/exhibit.js";
import { note, type Capacity } from "../../../render/sections.js";
import { counted } from "../../../render/table.js";
import { printFormula } from "../../../syntax/print.js";
import { CertificateFormulas } from "../check/certificate-formulas.js";
import type { GoedelProblem } from "../problem.js";

const MAX_FORMULA_LENGTH = 200;
/** A longer list of formulas is cut. */
const MAX_LISTED = 60;

const LEGEND: Record<string, Entry[]> = {
  sequent: [
    {
      sign: "Γ ⇏₂ Δ",
      words: "a world that forces the formulas Γ and refutes the formulas Δ. The index counts the worlds above it",
    },
    {
      rule: "Ax",
      words: "a top world. Any top world of a countermodel would have no more on either side than one of these",
    },
  ],
  successor: [
    { rule: "Succ", words: "a world just below one of the rank before, with as much as possible on both sides" },
  ],
  lesson: [
    {
      rule: "lesson",
      words:
        "no world of a countermodel forces all on the left of ⇏ and refutes all on the right. " +
        "The note compares the heights of formulas: h(A) is the number of worlds that force A",
    },
  ],
  interchangeable: [
    {
      rule: "symmetry",
      words: "these atoms can be permuted without changing the problem, so they may be taken to rise",
    },
  ],
  closed: [
    {
      rule: "closed",
      words:
        "the lines cited leave no way to a sequent that refutes the goal. --certificate writes the steps that show this",
    },
  ],
};

/** Presents a certificate of the kind `closed-set`: its sequents and lessons, without the steps that show it closed. */
export function* closedSetExhibit(
  problem: GoedelProblem,
  lines: string,
  capacity: Capacity,
  budget: Budget,
): Task<Exhibit> {
  const reader = new ClosedSetPrinter(problem, capacity);
  for (const text of lines.trimEnd().split("\n")) {
    if (!text.startsWith('["resolve"')) reader.take(JSON.parse(text));
    if (budget.due(8 + text.length)) yield;
  }
  return reader.exhibit();
}

class ClosedSetPrinter {
  private readonly formulas: Formulas;
  private readonly table: CertificateFormulas;
  /** By variable, from 1: its formula, and a height if it speaks of one. */
  private readonly subjects: [position: number, height?: number][] = [[0]];
  private readonly steps: Step[] = [];
  private readonly kinds = new Set<string>();
  private readonly counts = { sequent: 0, lesson: 0 };
  private worlds: number | undefined;
  private omitted = 0;
  private length = 0;

  constructor(
    private readonly problem: GoedelProblem,
    private readonly capacity: Capacity,
  ) {
    this.formulas = new Formulas(problem.formulas.data());
    this.table = new CertificateFormulas(this.formulas);
  }

  take(line: unknown[]): void {
    if (this.table.declare(line, this.problem.logic)) return;
    const [word, number, lists] = [line[0], line[1] as number, line as number[][]];
    if (word === "worlds") this.worlds = number;
    else if (word === "sequent") {
      this.counts.sequent++;
      const rank = subscript(number);
      this.add(number === 0 ? "sequent" : "successor", () => ({
        rule: number === 0 ? "Ax" : "Succ",
        conclusion: `${this.list(lists[2])} ⇏${rank} ${this.list(lists[3])}`,
      }));
    } else if (word === "lesson") {
      this.counts.lesson++;
      this.add(word, () => this.lesson(lists[1], lists[2]));
    } else if (word === "interchangeable")
      this.add(word, () => ({ rule: "symmetry", conclusion: this.list(lists[1], " ≤ ") }));
    else if (typeof number === "number") this.subjects.push([number, line[2] as number | undefined]);
  }

  exhibit(): Exhibit {
    const { steps, counts, worlds } = this;
    const reach = worlds === undefined ? "" : ` up to rank ${worlds - 1}, the last that matters`;
    const conclusion =
      counts.lesson > 0 ? "every goal sequent goes against a lesson" : `no goal sequent is derivable${reach}`;
    const last = { rule: "closed", conclusion, parents: [...steps.keys()] };
    const size = counts.lesson > 0 ? counted(counts.lesson, "lesson") : counted(counts.sequent, "sequent");
    const entries = Object.keys(LEGEND).flatMap((kind) =>
      kind === "closed" || this.kinds.has(kind) ? LEGEND[kind] : [],
    );
    const parts: Exhibit[] = [
      { kind: "derivation", title: `Closed set of Rgd(G) without a goal sequent: ${size}`, steps: [...steps, last] },
      ...(this.omitted > 0 ? [note(`Left out: ${counted(this.omitted, "line")}. --certificate writes them all.`)] : []),
      { kind: "legend", title: "Notation", entries },
    ];
    return { kind: "several", parts };
  }

  private add(kind: string, make: () => Omit<Step, "parents">): void {
    const { steps, capacity } = this;
    if (steps.length + 1 >= capacity.steps || this.length > capacity.characters / 2) return void this.omitted++;
    const step = { ...make(), parents: [] };
    this.length += step.conclusion.length + (step.note?.length ?? 0);
    this.kinds.add(kind);
    steps.push(step);
  }

  /** A negative literal of the clause is a formula that the impossible world forces. */
  private lesson(clause: number[], row: number[]): Omit<Step, "parents"> {
    const { formulas, table } = this;
    const sides = [-1, 1].map((sign) =>
      [...new Set(clause)].filter((literal) => sign * literal > 0).map((literal) => this.subjects[sign * literal]),
    );
    const [left, right] = sides.map((side) => side.filter(([, height]) => !height).map(([position]) => position));
    const conditions = sides.flatMap((side, i) =>
      side.flatMap(([at, height]) => (height ? [`h(${this.list([at])}) ${i === 0 ? "≥" : "<"} ${height}`] : [])),
    );
    const where = conditions.length > 0 ? `  where ${conditions.join(", ")}` : "";
    const refuted = new Set(right.map((position) => table.formula(position)));
    const nodes = row.slice(0, MAX_LISTED).map((position) => table.formula(position));
    const sign = (i: number): string => (refuted.has(formulas.implies(nodes[i], nodes[i - 1])) ? " < " : " ≤ ");
    const chain = nodes.map((node, i) => (i === 0 ? "" : sign(i)) + this.operand(node)).join("");
    const note = row.length > nodes.length ? `${chain} …` : chain;
    return { rule: "lesson", conclusion: `${this.list(left)} ⇏ ${this.list(right)}${where}`, note };
  }

  private operand(node: Formula): string {
    const text = printFormula(this.formulas, node, "unicode", MAX_FORMULA_LENGTH);
    return text.includes(" ") ? `(${text})` : text;
  }

  private list(positions: number[], separator = ", "): string {
    const texts = positions
      .slice(0, MAX_LISTED)
      .map((position) => printFormula(this.formulas, this.table.formula(position), "unicode", MAX_FORMULA_LENGTH));
    if (positions.length > MAX_LISTED) texts.push(`… (${positions.length - MAX_LISTED} more)`);
    return texts.join(separator) || "·";
  }
}
