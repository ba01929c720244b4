import { host } from "#host";
import { IntList, withRoom } from "../../base/arrays.js";
import type { Formula } from "../../formula/formulas.js";
import type { AtomReader } from "../atoms.js";
import { NO_SETS } from "../hints.js";
import { cited } from "../input.js";
import type { Scanner } from "../scanner.js";
import { splitBinder } from "../tight-binder.js";
import type { Vocabulary } from "../vocabulary.js";
import { skeletonOf } from "./skeleton.js";

/** Only this much of a vacuous quantifier's scope is searched for the reason. */
const SCOPE_BYTES = 2000;
const MAX_SEARCHES = 1000;

/**
 * Watches the quantifiers of a native text for two mistakes. A variable may be used after its scope has ended, as in
 * `∀x P(x) -> Q(x)`. Or a quantifier may be vacuous, which means that its variable does not occur in its scope, as in
 * `∀x(Px -> Qx)`, where `Px` is one name.
 */
export class ScopeDoubts {
  /** Where each open quantifier's variable is written. */
  private readonly variableStarts = new IntList();
  /** For each variable, the end of its last scope. */
  private scopeEnds = new Int32Array(16);
  private formulaStart = 0;
  private searches = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly atoms: AtomReader,
  ) {
    atoms.onUnbound = (variable) => this.usedOutside(variable);
  }

  startFormula(): void {
    this.formulaStart = this.scanner.start;
  }

  opened(start: number): void {
    this.variableStarts.push(start);
  }

  closed(variable: number): void {
    const start = this.variableStarts.pop();
    if (variable >= this.scopeEnds.length) this.scopeEnds = withRoom(this.scopeEnds, variable + 1);
    this.scopeEnds[variable] = this.scanner.lastEnd;
    if (this.atoms.lastUseOf(variable) < start && this.searches++ < MAX_SEARCHES) this.explainVacuous(variable, start);
  }

  private usedOutside(variable: number): void {
    const { scanner } = this;
    if (!(this.scopeEnds[variable] > this.formulaStart) || this.searches++ >= MAX_SEARCHES) return;
    const name = this.nameOf(this.vocabulary.variables[variable]);
    scanner.input.warn(
      scanner.start,
      `${cited(name)} is a constant here, since the scope of its quantifier has ended: to reach further, write a dot ` +
        `as in ${cited(`forall ${name}. A -> B`)} or bracket the whole scope; for a constant, use another name`,
    );
  }

  /** A vacuous quantifier is legal, so it gets a warning only if the text shows a likely cause. */
  private explainVacuous(variable: number, start: number): void {
    const { scanner } = this;
    const name = this.nameOf(this.vocabulary.variables[variable]);
    const text = host.text.decode(scanner.bytes, start, Math.min(scanner.lastEnd, start + SCOPE_BYTES));
    const scope = text.replace(/^[\p{L}\p{M}\p{N}_]+/u, "");
    if (runsIntoPredicate(name, scope, scanner.bytes[start - 1] > 0x7f) && scanner.input.typed === scanner.input) {
      throw scanner.fault("SyntaxError", `${cited(name)} runs a variable and a predicate together: add a space`, start);
    }
    if (name === "in") scanner.input.warn(start, `\`in\` is read as one more variable, since ${NO_SETS}`);
    const cause = causeOfVacuity(name, scope);
    if (cause) scanner.input.warn(start, `the quantifier binds nothing, since ${cited(name)} is not used: ${cause}`);
  }

  private nameOf(variable: Formula): string {
    const { formulas } = this.vocabulary;
    return formulas.symbols.name(formulas.label(variable));
  }
}

/** `∀xP(x)` parses as the variable `xP` before the bracketed atom `x`, which is certainly not what was meant. */
function runsIntoPredicate(word: string, scope: string, followsSign: boolean): boolean {
  const list = /^\s*\(([\p{L}\p{M}\p{N}_\s,()]*)\)$/u.exec(scope)?.[1];
  const rest = list && splitBinder(word, argumentsIn(list))?.rest;
  return !!rest && (followsSign || /^\p{Lu}/u.test(rest) || !list.includes("("));
}

function argumentsIn(text: string): Set<string> {
  const words = [...text.matchAll(/[\p{L}_][\p{L}\p{M}\p{N}_]*/gu)];
  return new Set(words.filter((word) => text[word.index + word[0].length] !== "(").map(String));
}

/**
 * Tries these causes in turn: a type (`∀x: person`), variables that run together (`∀xy R(x, y)`), another spelling of
 * the variable (`∀x P(X)`), and a predicate that runs into variables (`∀xyRxa`) or its arguments (`∀x Px`).
 */
function causeOfVacuity(name: string, scope: string): string | undefined {
  const type = /^[^:.()]*:\s*([\p{L}\p{M}\p{N}_]+)$/u.exec(scope)?.[1];
  if (type) {
    const guarded = `\`forall ${name}. ${type}(${name}) -> …\` or \`exists ${name}. ${type}(${name}) & …\``;
    return `${cited(type)} is read as its whole scope. Variables have no types: write ${guarded}`;
  }
  const words = argumentsIn(scope);
  const run = splitBinder(name, words);
  if (run && run.variables.length > 1) {
    return `it is read as one name. For several variables write ${cited(`forall ${run.variables.join(" ")}. …`)}`;
  }
  const terms = argumentsIn(
    scope.match(/[\p{L}\p{N}_]\([^()]*\)|[\p{L}\p{N}_]+\s*!?=\s*[\p{L}\p{N}_]+/gu)?.join(" ") ?? "",
  );
  const folded = (word: string): string => skeletonOf(word).toLowerCase();
  const twin = [...terms].find((term) => folded(term) === folded(name) || term === run?.variables[0]);
  if (twin) return `${cited(twin)} is another name. Spell them alike, with a space after the variable`;
  // Of `∀xyRxa`, only the first letter is taken for a variable.
  const glued = [...words].find((word) => /^[u-z]{1,3}[A-Z][a-z]{1,4}$/.test(word) && word.includes(name));
  if (glued) return `${cited(glued)} is read as one name. Write spaces and brackets, as in \`forall x y. R(x, y)\``;
  const applied = [...words].find((word) => /^\p{L}_?[\p{Ll}\p{N}]{1,4}$/u.test(word) && word.slice(1).includes(name));
  if (!applied || !/^\p{L}\p{N}?$/u.test(name)) return undefined;
  const spelled = `${applied[0]}(${applied
    .slice(1)
    .match(/\p{L}\p{N}*/gu)
    ?.join(", ")})`;
  return `${cited(applied)} is read as one name. For a predicate write ${cited(spelled)}`;
}
