import type { Task } from "../../../../base/task.js";
import { FALSE, Kind, type Formula } from "../../../../formula/formulas.js";
import { parseRational, type Rational } from "../../../../formula/rational.js";
import { Role } from "../../../../formula/symbols.js";
import { ModalLeaves } from "../../check/modal.js";
import { negation, type Fact } from "../../check/order-facts.js";
import { Declarations } from "./declarations.js";
import type { Givens } from "./givens.js";
import { OrderProofWriter, type Given, type ProofDraft } from "./order-proof-writer.js";
import { fails, isSameFact, type ProofLine } from "./proof-lines.js";

type StoredLemmaSide = string | (string | number)[];

/** The line that opens a block (docs/internals/modal.md). */
type BlockHeader =
  { root: true } | { lemma: number; witness: number; denies: [StoredLemmaSide, "<" | "<=", StoredLemmaSide][] };

/**
 * Writes each lemma as a block: suppose that it fails in some world, pass to a successor, and reach a contradiction
 * there. The root comes last. `degree` is the name for the degree of access to that successor.
 */
export function* modalLines(givens: Givens, draft: ProofDraft, degree: string): Task<ProofLine | undefined> {
  const { cursor, lines, budget } = draft;
  const { formulas } = lines;
  const leaves = [FALSE, ...new ModalLeaves(givens.problem, budget).numbers.keys()];
  const access = formulas.atom(formulas.symbols.add(degree, Role.Predicate, 0));
  const lemmas = new Map<number, ProofLine>();

  const refutation = (premise: (given: Given) => ProofLine): Task<ProofLine | undefined> => {
    const declarations = new Declarations(formulas, (name) => (name === "r" ? access : leaves[Number(name)]));
    return new OrderProofWriter(draft, declarations, (given) => {
      if (given.source === "lemma") return lemmas.get(given.numbers[0]) as ProofLine;
      return given.source === "premise" ? premise(given) : givens.lineOf(given);
    }).read();
  };
  const formulaOf = (term: StoredLemmaSide): Formula => {
    if (typeof term === "string") return formulas.constant(parseRational(term) as Rational);
    const modality = leaves[term[term.length - 1] as number];
    return term[0] === "inv" ? formulas.unary(Kind.Inv, modality) : modality;
  };

  for (;;) {
    const head = cursor.next<BlockHeader>();
    if ("root" in head) {
      const count = givens.problem.premises.length;
      return yield* refutation(({ numbers: [number] }) =>
        number > count ? givens.goal() : givens.premise(number - 1),
      );
    }
    const witness = leaves[head.witness];
    const need = formulas.kind(witness) === Kind.Box ? fails(witness) : { small: FALSE, large: witness, strict: 1 };
    const comparisons: Fact[] = head.denies.map(([small, sign, large]) => ({
      small: formulaOf(small),
      large: formulaOf(large),
      strict: +(sign === "<"),
    }));
    lines.depth++;
    const needsSuccessor = lines.add([need], ["suppose"]);
    const suppositions = comparisons.map((fact) =>
      isSameFact(fact, need) ? needsSuccessor : lines.add([fact], ["suppose"]),
    );
    const contradiction = yield* refutation(({ fact, numbers: [number] }) =>
      lines.add([fact], ["successor"], [needsSuccessor, suppositions[number - 1]]),
    );
    if (!contradiction) return undefined;
    lines.depth--;
    const supposed = [...new Set([needsSuccessor, ...suppositions])];
    const denials = supposed.map(({ facts }) => negation(facts[0]));
    lemmas.set(head.lemma, lines.add(denials, ["modal lemma"], [...supposed, contradiction]));
  }
}
