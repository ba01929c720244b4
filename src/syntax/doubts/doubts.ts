import type { IntList } from "../../base/arrays.js";
import type { Logic } from "../../formula/logic.js";
import type { AtomReader } from "../atoms.js";
import type { Scanner } from "../scanner.js";
import type { Purpose, Statements } from "../statements.js";
import type { Vocabulary } from "../vocabulary.js";
import { ComparisonDoubts } from "./comparisons.js";
import { EquationDoubts } from "./equations.js";
import { doubtConstants } from "./free-variables.js";
import { bySkeleton, doubtJtabwbNames, doubtNames, doubtTwins } from "./names.js";
import { ScopeDoubts } from "./scopes.js";
import { SignDoubts } from "./signs.js";

/** Nobody types more names than this, and a generated problem should not pay for a look at each. */
const EXAMINED_NAMES = 10_000;

/**
 * The names in the premises of each open theory, by their skeletons, so that a later goal can be compared with them.
 */
const theoryNames = new WeakMap<Vocabulary, Map<string, string[]>>();

/**
 * A doubt is a place where a legal native text probably means something else to its writer. In `forall x p(x) -> q(x)`,
 * say, the quantifier ends before the arrow. This class collects the kinds of doubt, each of which gives warnings.
 */
export class Doubts {
  readonly scopes: ScopeDoubts;
  readonly comparisons: ComparisonDoubts;
  readonly signs: SignDoubts;
  private readonly equations: EquationDoubts;

  constructor(
    private readonly scanner: Scanner,
    private readonly vocabulary: Vocabulary,
    private readonly atoms: AtomReader,
    operands: IntList,
  ) {
    this.scopes = new ScopeDoubts(scanner, vocabulary, atoms);
    this.comparisons = new ComparisonDoubts(scanner, vocabulary.formulas, operands);
    this.signs = new SignDoubts(scanner);
    this.equations = new EquationDoubts(scanner.input, vocabulary.formulas);
    atoms.onEquation = (left, right, offset) => this.equations.equated(left, right, offset);
  }

  /** Raises the doubts that need the whole text. */
  finish(statements: Statements, logic: Logic, purpose: Purpose): void {
    const { vocabulary } = this;
    const { input, format } = this.scanner;
    const uses = vocabulary.usesIn(this.atoms.text, EXAMINED_NAMES);
    if (format === "jtabwb") doubtJtabwbNames(input, uses);
    // These doubts recommend Gödel's signs, which a logic with connectives of its own may lack.
    else if (!logic.language.connectives) {
      doubtNames(input, uses, vocabulary.formulas, logic);
      doubtConstants(input, uses, vocabulary.formulas, statements);
      this.equations.finish(vocabulary.variables.length > 0);
    }
    doubtTwins(input, uses, theoryNames.get(vocabulary));
    if (purpose === "premises") theoryNames.set(vocabulary, bySkeleton(uses));
    input.warnings.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
  }
}
