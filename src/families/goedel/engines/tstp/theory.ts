import { compare, complement, type Rational } from "../../../../formula/rational.js";
import type { SymbolCongruence, TstpSignature } from "./signature.js";

/** What a derivation assumes about thresholds and equality, beyond what holds in every logic. */
export interface ThresholdAssumptions {
  /** `root` is the greatest threshold. */
  isRooted?: boolean;
  isCrisp: boolean;
  /** There are this many truth values, and so no thresholds but the levels between them. */
  values?: number;
}

/**
 * The axioms of thresholds, for the symbols that the derivation has used. A threshold is a number between 0 and 1 that
 * is the value of no formula. `less` orders the thresholds linearly, and `holds(W,A)` says that the value A lies above
 * W, and so above every lower threshold too.
 */
export function orderAxioms(signature: TstpSignature, { isRooted, values }: ThresholdAssumptions): string[] {
  const [less, holds] = [signature.word("less"), signature.word("holds")];
  const axioms = [
    `! [V,W] : ~ (${less}(V,W) & ${less}(W,V))`,
    `! [U,V,W] : (${less}(U,W) => (${less}(U,V) | ${less}(V,W)))`,
    `! [V,W,A] : (${holds}(W,A) => (${holds}(V,A) | ${less}(W,V)))`,
  ];
  if (isRooted) axioms.push(`! [W] : ~ ${less}(${signature.word("root")},W)`);
  for (const [name, arity] of signature.belowFunctions) {
    const variables = Array.from({ length: arity }, (_, i) => (i === 0 ? "W" : `X${i}`)).join();
    axioms.push(`! [${variables}] : ${less}(${name}(${variables}),W)`);
  }
  return [
    ...axioms,
    ...mirrorAxioms(signature),
    ...constantAxioms(signature),
    ...(values ? finitenessAxioms(signature, values) : []),
    ...neighbours([...signature.levels].sort(([a], [b]) => a - b)).map(([[, a], [, b]]) => `${less}(${a},${b})`),
  ];
}

/** `mirror` reverses the order, and takes each constant c to 1 − c. */
function mirrorAxioms(signature: TstpSignature): string[] {
  if (!signature.hasWord("mirror")) return [];
  const [less, holds, mirror] = ["less", "holds", "mirror"].map((stem) => signature.word(stem));
  return [
    `! [W] : (${mirror}(${mirror}(W)) = W)`,
    `! [V,W] : (${less}(V,W) => ${less}(${mirror}(W),${mirror}(V)))`,
    ...[...signature.constants].map(
      ([name, value]) =>
        `! [W] : (${holds}(${mirror}(W),${name}) <=> ~ ${holds}(W,${signature.constant(complement(value))}))`,
    ),
  ];
}

/** Some threshold lies between any two constants, 0 and 1 among them. */
function constantAxioms(signature: TstpSignature): string[] {
  const holds = signature.word("holds");
  const constants = [...signature.constants].sort(([, a], [, b]) => compare(a, b));
  const inner = constants.filter(([, value]) => !isExtreme(value)).map(([name]) => `${holds}(W,${name})`);
  const extremes = constants
    .filter(([, value]) => isExtreme(value))
    .map(([name, { numerator }]) => `! [W] : ${numerator === 0n ? "~ " : ""}${holds}(W,${name})`);
  if (inner.length === 0) return extremes;
  return [
    ...extremes,
    `? [W] : ${inner[0]}`,
    ...neighbours(inner).map(([low, high]) => `? [W] : (~ ${low} & ${high})`),
    `? [W] : ~ ${inner[inner.length - 1]}`,
  ];
}

/**
 * A logic with N values has N − 1 thresholds, the levels, one in each gap. The constant k/(N − 1) holds at the first k.
 */
function finitenessAxioms(signature: TstpSignature, values: number): string[] {
  const [less, holds] = [signature.word("less"), signature.word("holds")];
  const levels = Array.from({ length: values - 1 }, (_, k) => signature.level(k + 1));
  const places = [...signature.constants]
    .filter(([, value]) => !isExtreme(value))
    .flatMap(([name, { numerator, denominator }]) => {
      const k = Number((numerator * BigInt(values - 1)) / denominator);
      return [`${holds}(${levels[k - 1]},${name})`, `~ ${holds}(${levels[k]},${name})`];
    });
  return [
    `! [W] : ~ ${less}(W,${levels[0]})`,
    ...neighbours(levels).map(([low, high]) => `! [W] : ~ (${less}(${low},W) & ${less}(W,${high}))`),
    `! [W] : ~ ${less}(${levels[levels.length - 1]},W)`,
    ...places,
  ];
}

/** At each threshold, `eq` is a congruence that keeps distinct objects apart. */
export function equalityAxioms(signature: TstpSignature, { isCrisp }: ThresholdAssumptions): string[] {
  const equal = (left: string, right: string, at = "W"): string => equation(signature, left, right, at);
  const axioms = [
    `! [W,X] : ${equal("X", "X")}`,
    `! [W,X,Y] : (${equal("X", "Y")} => ${equal("Y", "X")})`,
    `! [W,X,Y,Z] : ((${equal("X", "Y")} & ${equal("Y", "Z")}) => ${equal("X", "Z")})`,
  ];
  if (isCrisp) axioms.push(`! [V,W,X,Y] : (${equal("X", "Y", "V")} => ${equal("X", "Y")})`);
  for (const [name, congruence] of signature.congruences) {
    if (congruence.individuals.includes(true)) axioms.push(congruenceAxiom(signature, name, congruence));
  }
  if (signature.objects.size > 1) {
    // TPTP's own `=` keeps distinct objects apart, which spares an axiom for each pair.
    const object = signature.word("object");
    axioms.push(`! [W,X,Y] : ((${object}(X) & ${object}(Y) & ${equal("X", "Y")}) => (X = Y))`);
    for (const name of signature.objects) axioms.push(`${object}(${name})`);
  }
  return axioms;
}

function congruenceAxiom(signature: TstpSignature, name: string, { kind, individuals }: SymbolCongruence): string {
  const holds = signature.word("holds");
  const at = kind === "identity" ? signature.word("root") : "W";
  const [xs, ys] = ["X", "Y"].map((stem) => individuals.map((is, i) => `${is ? stem : "W"}${i + 1}`));
  const [left, right] = [xs, ys].map((args) => `${name}(${args.join()})`);
  const hypotheses = xs.flatMap((x, i) => (individuals[i] ? [equation(signature, x, ys[i], at)] : []));
  const conclusion = {
    function: equation(signature, left, right, at),
    value: `(${holds}(W,${left}) => ${holds}(W,${right}))`,
    identity: `(${left} = ${right})`,
  }[kind];
  const variables = new Set([...(kind === "identity" ? [] : ["W"]), ...xs, ...ys]);
  return `! [${[...variables].join()}] : ((${hypotheses.join(" & ")}) => ${conclusion})`;
}

function equation(signature: TstpSignature, left: string, right: string, at: string): string {
  return `${signature.word("holds")}(${at},${signature.word("eq")}(${left},${right}))`;
}

function isExtreme({ denominator }: Rational): boolean {
  return denominator === 1n;
}

function neighbours<T>(items: T[]): [T, T][] {
  return items.slice(1).map((item, i) => [items[i], item]);
}
