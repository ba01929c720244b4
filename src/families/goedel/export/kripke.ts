import type { Budget } from "../../../base/budget.js";
import { InputFault } from "../../../base/errors.js";
import { Feature, unexpectedKind } from "../../../formula/connectives.js";
import { FALSE, Kind, TRUE, type Formula, type Formulas } from "../../../formula/formulas.js";
import { featuresOf } from "../../../formula/problem.js";
import { complement, showRational, type Rational } from "../../../formula/rational.js";
import { EQUALS, Role, type SymbolId } from "../../../formula/symbols.js";
import { sidesOf } from "../../../syntax/print.js";
import { levelOf } from "../logics.js";
import type { GoedelProblem } from "../problem.js";
import { assumptionsOf, withAntecedentsAssumed } from "../semantics/deduction.js";
import { distinctPairs, withEqualityAxioms } from "./equality.js";
import { logicOptions } from "./header.js";
import { fixedValuesOf, symbolsOf } from "./problem-parts.js";
import { refuseFeatures } from "./refusal.js";
import { escapedName, termsText, type TermStyle } from "./terms.js";

/** A finite logic's worlds are named one by one. */
const MAX_WORLDS = 10_000;
/** In place of a world: all of them. */
const EVERYWHERE = "";

/**
 * The problem in classical first-order logic, by its Kripke semantics. The worlds are linearly ordered by `le` and
 * share one domain. A formula's truth value is the set of worlds that force it, which is closed upwards, and the value
 * 1 is the set of all worlds. Worlds and individuals are of one sort, which is harmless since classical equality is not
 * used.
 */
export function* kripkeLines(given: GoedelProblem, budget: Budget): Iterable<string> {
  refuseFeatures(given, Feature.Modality, "kripke");
  if (given.logic.values !== Infinity && given.logic.values - 1 > MAX_WORLDS) {
    throw new InputFault(
      "Inappropriate",
      `--to kripke names each world of a finite logic, and the limit is ${MAX_WORLDS}`,
    );
  }
  const problem = withEqualityAxioms(given, budget);
  // With `delta` and its kin, a supremum may be 1 without being attained, so the frame may lack a root.
  const isRooted = !(featuresOf(problem) & Feature.NotPlain) || problem.logic.values !== Infinity;
  const forcing = new ForcingPrinter(problem.formulas, isRooted, budget);
  const { conclusion } = withAntecedentsAssumed(problem);
  yield `% Exported with ${logicOptions(given)}. Read classically, it has the status of the original.`;
  for (const [i, axiom] of frameAxioms(problem, forcing, isRooted).entries())
    yield `fof(frame_${i + 1}, axiom, ${axiom}).`;
  for (const [i, premise] of assumptionsOf(problem).entries()) {
    yield `fof(premise_${i + 1}, axiom, ${forcing.text(premise)}).`;
  }
  let pairs = 0;
  for (const pair of distinctPairs(given)) {
    const [equal, left, right] = [EQUALS, ...pair].map((symbol) => forcing.name(symbol));
    yield `fof(distinct_${++pairs}, axiom, ! [U] : ~ ${equal}(U,${left},${right})).`;
  }
  if (problem.goal !== undefined) yield `fof(goal, conjecture, ${forcing.text(conclusion)}).`;
}

/** The order of the worlds, the persistence of atoms along it, and the meaning of `mirror` and the truth constants. */
function frameAxioms(problem: GoedelProblem, forcing: ForcingPrinter, isRooted: boolean): string[] {
  const { logic, formulas } = problem;
  let axioms = ["! [U,W] : (le(U,W) | le(W,U))", "! [U,V,W] : ((le(U,V) & le(V,W)) => le(U,W))"];
  const persistence = (name: string, arity: number): string => {
    const rest = Array.from({ length: arity }, (_, i) => `,X${i}`).join("");
    return `! [U,W${rest}] : ((le(U,W) & ${name}(U${rest})) => ${name}(W${rest}))`;
  };
  if (isRooted) axioms.push("! [W] : le(w0,W)");
  for (const symbol of symbolsOf(problem, Kind.Atom))
    axioms.push(persistence(forcing.name(symbol), formulas.symbols.arity(symbol)));

  const fixedValues = fixedValuesOf(problem);
  const constants = fixedValues.slice(1, -1);
  const hasInv = (featuresOf(problem) & Feature.Inv) !== 0;
  if (hasInv) {
    axioms.push(
      "! [U,W] : (le(U,W) => le(mirror(W),mirror(U)))",
      "! [W] : (le(W,mirror(mirror(W))) & le(mirror(mirror(W)),W))",
    );
  }
  if (logic.values !== Infinity) {
    const worlds = Array.from({ length: logic.values - 1 }, (_, i) => `w${i}`);
    axioms.push(`! [W] : (${worlds.map((world) => `(le(W,${world}) & le(${world},W))`).join(" | ")})`);
    const needsAll = hasInv || constants.length > 0;
    axioms = axioms.concat(
      worlds.slice(1).map((world, i) => (needsAll ? `~le(${world},w${i})` : `le(w${i},${world})`)),
    );
    return axioms.concat(
      constants.map(
        (value) => `! [W] : (${constantAt(value, "W")} <=> le(w${worlds.length - levelOf(logic, value)},W))`,
      ),
    );
  }
  for (const value of constants) {
    axioms.push(`! [U,W] : ((le(U,W) & ${constantAt(value, "U")}) => ${constantAt(value, "W")})`);
    if (hasInv) axioms.push(`! [W] : (${constantAt(value, "W")} <=> ~${constantAt(complement(value), "mirror(W)")})`);
  }
  if (constants.length === 0) return axioms;
  return axioms.concat(
    fixedValues.slice(1).map((value, i) => `? [W] : (${constantAt(value, "W")} & ~${constantAt(fixedValues[i], "W")})`),
  );
}

function constantAt(value: Rational, world: string): string {
  if (value.denominator === 1n) return value.numerator === 0n ? "$false" : "$true";
  return `value_${showRational(value).replace("/", "_")}(${world})`;
}

type ForcingPiece = string | { node: Formula; world: string };

/** Writes that a world forces a formula. */
class ForcingPrinter implements TermStyle {
  readonly separator = ",";

  constructor(
    private readonly formulas: Formulas,
    private readonly isRooted: boolean,
    private readonly budget: Budget,
  ) {}

  name(symbol: SymbolId): string {
    const { symbols } = this.formulas;
    const role = symbols.role(symbol);
    if (role === Role.Equality) return "equal_at";
    return escapedName(
      role === Role.Variable ? "X" : role === Role.Predicate ? "p" : role === Role.Function ? "f" : "o",
      symbols.name(symbol),
    );
  }

  opening(name: string): string {
    return `${name}(`;
  }

  /** The classical formula which says that every world forces this one. */
  text(root: Formula): string {
    const pieces: string[] = [];
    const stack: ForcingPiece[] = [{ node: root, world: EVERYWHERE }];
    for (let piece = stack.pop(); piece !== undefined; piece = stack.pop()) {
      this.budget.poll(8);
      if (typeof piece === "string") pieces.push(piece);
      else for (const part of this.parts(piece.node, piece.world).reverse()) stack.push(part);
    }
    return pieces.join("");
  }

  /**
   * One step of printing that a world forces (⊩) a formula. `&`, `|` and the quantifiers are classical at each world.
   *
   *   w ⊩ A -> B     every u ≥ w that forces A forces B          w ⊩ A <= B     every u that forces A forces B
   *   w ⊩ delta A    every u forces A                            w ⊩ inv A      mirror(w) does not force A
   */
  private parts(node: Formula, world: string): ForcingPiece[] {
    const { formulas } = this;
    const kind = formulas.kind(node);
    const args = formulas.args(node);
    // Each quantifier over worlds needs only the one before it, so two names are enough.
    const inner = world.includes("U") ? "W" : "U";
    const related = ([a, b]: Formula[], sign: string, from: string): ForcingPiece[] => [
      from === EVERYWHERE ? `! [${inner}] : (` : `! [${inner}] : (le(${from},${inner}) => (`,
      { node: a, world: inner },
      sign,
      { node: b, world: inner },
      from === EVERYWHERE ? ")" : "))",
    ];
    if (node === TRUE || node === FALSE) return [constantAt(formulas.value(node), world)];
    const equivalent = sidesOf(formulas, node, Kind.Implies);
    if (equivalent) return related(equivalent, " <=> ", world);
    const same = sidesOf(formulas, node, Kind.AtMost);
    if (same) return related(same, " <=> ", EVERYWHERE);
    if (kind === Kind.Implies && args[1] === FALSE) return [`! [${inner}] : ~ `, { node: args[0], world: inner }];
    if (kind === Kind.Implies || kind === Kind.AtMost)
      return related(args, " => ", kind === Kind.Implies ? world : EVERYWHERE);
    if (kind === Kind.Less) return ["~ ", ...related(args.reverse(), " => ", EVERYWHERE)];
    if (kind === Kind.Delta) return [{ node: args[0], world: EVERYWHERE }];
    // In a chain, a disjunction holds everywhere iff one of its members does.
    if (kind === Kind.And || kind === Kind.Or) {
      return [
        ...args.flatMap((part, i): ForcingPiece[] => [
          i === 0 ? "(" : kind === Kind.And ? " & " : " | ",
          { node: part, world },
        ]),
        ")",
      ];
    }
    const binder = (sign: string): ForcingPiece[] => [
      `${sign} [${this.name(formulas.label(node))}] : `,
      { node: args[0], world },
    ];
    if (kind === Kind.Forall) return binder("!");
    if (world === EVERYWHERE)
      return this.isRooted ? [{ node, world: "w0" }] : [`! [${inner}] : `, { node, world: inner }];
    if (kind === Kind.Exists) return binder("?");
    if (kind === Kind.Constant) return [constantAt(formulas.value(node), world)];
    if (kind === Kind.Inv)
      return ["~ ", { node: args[0], world: /^mirror\((.*)\)$/.exec(world)?.[1] ?? `mirror(${world})` }];
    if (kind !== Kind.Atom) throw unexpectedKind(kind);
    return [
      `${this.name(formulas.label(node))}(${world}${args.length > 0 ? "," : ""}${termsText(formulas, args, this, this.budget)})`,
    ];
  }
}
