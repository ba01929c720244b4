import { compare, complement, type Rational } from "../../../../formula/rational.js";
import type { Congruence, Signature } from "./signature.js";

/** What a derivation assumes about thresholds and equality, beyond what holds in every logic. */
export interface Assumptions {
  /** `root` is the greatest threshold. */
  isRooted?: boolean;
  isCrisp: boolean;
  /** There are this many truth values, and so no thresholds but the levels between them. */
  values?: number;
}

/** The axioms of `less` and `holds`, for the symbols that the signature has spelt. */
export function orderAxioms(signature: Signature, { isRooted, values }: Assumptions): string[] {
  const [less, holds] = [signature.word("less"), signature.word("holds")];
  const axioms = [
    `! [V,W] : ~ (${less}(V,W) & ${less}(W,V))`,
    `! [U,V,W] : (${less}(U,W) => (${less}(U,V) | ${less}(V,W)))`,
    `! [V,W,A] : (${holds}(W,A) => (${holds}(V,A) | ${less}(W,V)))`,
  ];
  if (isRooted) axioms.push(`! [W] : ~ ${less}(${signature.word("root")},W)`);
  for (const [name, arity] of signature.lowerings) {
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
function mirrorAxioms(signature: Signature): string[] {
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
function constantAxioms(signature: Signature): string[] {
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

/** Every threshold is a level, and the constant k/(N − 1) holds at the first k of them. */
function finitenessAxioms(signature: Signature, values: number): string[] {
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
export function equalityAxioms(signature: Signature, { isCrisp }: Assumptions): string[] {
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

function congruenceAxiom(signature: Signature, name: string, { kind, individuals }: Congruence): string {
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

function equation(signature: Signature, left: string, right: string, at: string): string {
  return `${signature.word("holds")}(${at},${signature.word("eq")}(${left},${right}))`;
}

function isExtreme({ denominator }: Rational): boolean {
  return denominator === 1n;
}

function neighbours<T>(items: T[]): [T, T][] {
  return items.slice(1).map((item, i) => [items[i], item]);
}
