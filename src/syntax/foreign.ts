import { host } from "#host";
import type { InputFault } from "../base/errors.js";
import type { Input } from "./input.js";
import { jtabwbShapeOf, recognise } from "./recognise.js";
import { QMLTP } from "./tptp-unsupported.js";

const SAMPLE_BYTES = 1 << 16;

const UNPACK = "only gzip is unpacked here, so unpack it first";
const ARCHIVE = "unpack it, and give a problem from it, or the folder to `gdprove batch`";
const DOCUMENT = "copy the formulas into a plain text file";

/** Files that are no text, by their first bytes. */
const CONTAINERS: [RegExp, string][] = [
  [/^BZh\d1AY&SY/, `compressed with bzip2: ${UNPACK}`],
  [/^\xfd7zXZ/, `compressed with xz: ${UNPACK}`],
  [/^\(\xb5\/\xfd/, `compressed with zstd: ${UNPACK}`],
  [/^7z\xbc\xaf/, `a 7z archive: ${ARCHIVE}`],
  [/^PK\p{Cc}{2}/u, "a zip archive or an office document: unpack it, or save the formulas as plain text"],
  [/^[^]{257}ustar/, `a tar archive: ${ARCHIVE}`],
  [/^%PDF-/, `a PDF document: ${DOCUMENT}`],
  [/^\{\\rtf/, `an RTF document: ${DOCUMENT}`],
  [/^\xd0\xcf\p{Cc}\xe0/u, `an office document: ${DOCUMENT}`],
];

/** Other provers' languages, each by something that ours never holds, with our spelling. */
const LANGUAGES: [RegExp, string][] = [
  [
    /^[ \t]*\((set-(logic|info|option)|declare-(fun|const|sort|datatypes?)|define-(fun|sort)|assert)(\s+[\w:]|\s*\(\s*[^\w\s]|\s+\()|^\(check-sat\)/m,
    "SMT-LIB, which is not read: write `(assert (=> p q))` as the premise `p -> q`, or use TPTP",
  ],
  [
    /^[ \t]*\((define-(fuzzy-[a-z]+|(primitive-)?concept|modifier|truth-constant)|(min|max|all)-[a-z-]+\?|instance|related|([a-z]+-)?implies|equivalent-concepts|disjoint|functional|transitive)\s+(?!(and|or|implies|iff)\b)[\w(]|^\(sat\?\)/m,
    "fuzzyDL, which is not read: write `(instance b (and C D) 0.6)` as the premise `0.6 -> C(b) & D(b)`, and `(min-instance? b C)` as `|- C(b)` with --degree",
  ],
  [
    /^[ \t]*(formulas\((assumptions|goals|sos|usable)\)\.|end_of_list\.)/m,
    "Prover9 or SPASS input, which is not read: write `all x -P(x)` as `forall x. ~P(x)` and the goal after `|-`, or use TPTP",
  ],
  [/^[ \t]*begin_problem\(/m, "SPASS input (DFG), which is not read: use TPTP"],
  [
    /^[ \t]*input_(formula|clause)\(/m,
    "TPTP's obsolete syntax: write `fof(…)` and `cnf(…)`, with `~p | q` for `[--p, ++q]`",
  ],
  [
    /^[ \t]*(f|prove)\s*\(\s*(\(|~|(all|ex) )[^]*\)\s*\.\s*$/m,
    "leanCoP's syntax, which is not read: drop the `f(…).`, and write `all X:` as `forall X.`, `ex X:` as `exists X.`, `,` as `&` and `;` as `|`",
  ],
  [
    /\b(all|ex) [A-Z]\w*:/,
    "leanCoP's syntax, which is not read: write `all X:` as `forall X.`, `ex X:` as `exists X.`, `,` as `&` and `;` as `|`",
  ],
  [
    /(?<![<=|-]):-(?![>-])|^[ \t]*(\?-|#(show|const|minimize)\b.*\.[ \t]*$)/m,
    "a Prolog or ASP program, whose rules are not read: write the rule `q(X) :- p(X), not r.` as the premise `forall X. p(X) & ~r -> q(X)`, and end the premises with `|-`; --logic ht is the logic of strong equivalence",
  ],
  [/^\s*(\* #variable=|min:.*;)/, "a pseudo-Boolean problem (OPB), which is not read: use DIMACS CNF"],
  [/^\s*<(\?xml|!doctype|html|rdf:|Ontology)/i, `XML or HTML, and no problem: ${DOCUMENT}`],
  [
    /^[ \t]*(@prefix\s|Prefix\s*[(:]|Ontology\s*[(:])/m,
    "OWL or RDF, which is not read: write `C ⊑ D` as `forall x. C(x) -> D(x)`",
  ],
  [/^\s*\{"format":\s*"gdprove/, "a certificate: check it with `gdprove check PROBLEM CERTIFICATE`"],
  [/^\s*\[?\s*\{\s*"[^"\n]*"\s*:/, "JSON, and no problem: requests in JSON go to `gdprove serve`"],
];

/** Names a refused file that is no text. */
export function containerFault(input: Input, raw: string | Uint8Array): InputFault | undefined {
  const magic = typeof raw === "string" ? raw.slice(0, 512) : String.fromCharCode(...raw.subarray(0, 512));
  const container = CONTAINERS.find(([pattern]) => pattern.test(magic));
  return container && input.fault("InputError", `this is ${container[1]}`, 0);
}

/** Names what a refused text is instead, if that shows. Only refused texts come here, so a guess changes no meaning. */
export function foreignFault(
  input: Input,
  format: string,
  isChosen: boolean,
  refusal: InputFault,
): InputFault | undefined {
  if (refusal.status !== "SyntaxError" && refusal.status !== "SemanticError") return undefined;

  const apparent = isChosen ? recognise(input, true) : format;
  if (apparent !== format && apparent !== "native") {
    return input.fault(refusal.status, `this is not in the format ${format}: it looks like --format ${apparent}`, 0);
  }
  if (format !== "native") return undefined;

  const sample = withoutRemarks(host.text.decodeLatin1(input.bytes, 0, SAMPLE_BYTES));
  const placeOf = (match: RegExpExecArray): number => match.index + match[0].search(/\S/);
  const modal = /^[ \t]*qmf\s*\(|#(box|dia)\s*(\(\w+\)\s*)?:/m.exec(sample);
  if (modal) return input.fault("Inappropriate", QMLTP, placeOf(modal));
  for (const [pattern, language] of LANGUAGES) {
    const match = pattern.exec(sample);
    if (match) return input.fault("SyntaxError", `this looks like ${language}`, placeOf(match));
  }
  const statement = /^[ \t]*(fof|cnf|tff)\([^,()]+,\s*(axiom|hypothesis|(negated_)?conjecture|type)\s*,/m.exec(sample);
  if (statement) {
    const cause = "this is TPTP, but the text before it is not: start each such line with `%`";
    return input.fault("SyntaxError", cause, placeOf(statement));
  }
  const box = /#[#(~!\w]/.exec(sample);
  if (!box || !jtabwbShapeOf(input).fits) return undefined;
  const advice = "give --format jtabwb and a modal --logic, or write `box` and `dia`";
  return input.fault(
    "SyntaxError",
    `this looks like a JTabWb formula, where \`#\` is box and \`!\` diamond: ${advice}`,
    box.index,
  );
}

/** Blanks out comments and quoted names, and keeps every offset. */
function withoutRemarks(text: string): string {
  return text.replace(/(%|\/\/|#[ \t]|^;).*|(?<!\w)'[^'\n]{0,200}'/gm, (remark) => " ".repeat(remark.length));
}
