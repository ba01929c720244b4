import { LOGIC_SUMMARIES, ENGINE_SUMMARIES } from "../families/index.js";

const SYNTAX: Record<string, string> = {
  "~  &  |  ->  <->": "not, and, or, implies, equivalent, from tightest to loosest",
  "true  false  0.7": "truth constants; `0.7 -> A` says that A holds to at least 0.7",
  "<  <=  ==": "compare truth values; they bind more tightly than &",
  "delta A  inv A": "1 if A is 1 and otherwise 0; 1 - A",
  "forall x. A": "also `exists x. A`; the scope reaches as far right as it can",
  "box A  dia A": "modalities, in the modal logics",
  "A, B |- C": "premises and a goal; a lone formula is a goal",
};

const EXAMPLES: Record<string, string> = {
  "gdprove -e '(p -> q) | (q -> p)' --show text": "a theorem, with its proof",
  "gdprove -e 'p | ~p'": "a countermodel",
  "gdprove -e 'p | ~p' --logic cpl": "the same, classically",
  "gdprove -e '0.7 -> p, p -> q |- q' --degree": "to what degree q follows",
  "gdprove problem.p --timeout 10": "a TPTP file",
};

/** What the help adds for a newcomer. */
export function guide(): string {
  const sections = {
    "Logics (--logic)": LOGIC_SUMMARIES,
    "Engines (--engine)": ENGINE_SUMMARIES,
    "Formulas (Unicode and LaTeX are read too)": SYNTAX,
    Examples: EXAMPLES,
  };
  return Object.entries(sections)
    .map(([title, rows]) => `\n${title}:\n${columns(rows)}`)
    .join("\n");
}

function columns(rows: Record<string, string>): string {
  const width = Math.max(...Object.keys(rows).map((name) => name.length));
  return Object.entries(rows)
    .map(([name, summary]) => `  ${name.padEnd(width)}  ${summary}`)
    .join("\n");
}
