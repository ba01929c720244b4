import { Kind } from "./formulas.js";

/** Parts of the language beyond atoms, `true`, `false`, `&`, `|` and `->`. Each is a bit, so sets of them are numbers. */
export const enum Feature {
  Constant = 1,
  Delta = 2,
  Comparison = 4,
  Inv = 8,
  /** An atom with arguments. */
  Terms = 16,
  Equality = 32,
  DistinctObjects = 64,
  Quantifier = 128,
  Modality = 256,
  Agent = 512,
  /** A connective that the logic itself declares. */
  Declared = 1024,
  /** With any of these, a formula can tell more about values than their order. */
  NotPlain = Constant | Delta | Comparison | Inv,
  /** With any of these, atoms are not independent of each other. */
  NotGround = Equality | Quantifier | Modality,
}

/**
 * How a formula's value follows an argument's: with it, against it, or in no known way. As bits, the same values say
 * with which signs a subformula occurs.
 */
export const enum Polarity {
  Positive = 1,
  Negative = 2,
  Both = 3,
}

/** How a sign is printed. A connective that TPTP lacks has a system symbol there, which starts with `$$`. */
export interface Spelling {
  readonly native: string;
  readonly unicode: string;
  readonly tptp: string;
}

export interface Connective {
  /** Its word in stored certificates, which never changes. */
  readonly name: string;
  readonly sort: "leaf" | "connective" | "quantifier" | "modality" | "term";
  readonly arity: number | "any";
  /** Whether a node's label is a symbol. */
  readonly hasSymbol?: true;
  /** Of the first argument, and of all others. The default is positive. */
  readonly polarity?: readonly [first: Polarity, others?: Polarity];
  readonly feature?: Feature;
  readonly spelling?: Spelling;
}

/** Every kind of node, once. No code may rely on the order of `Kind`. */
export const CONNECTIVES: Readonly<Record<Kind, Connective>> = {
  [Kind.Constant]: { name: "constant", sort: "leaf", arity: 0, feature: Feature.Constant },
  [Kind.Atom]: { name: "atom", sort: "leaf", arity: "any", hasSymbol: true },
  [Kind.And]: { name: "and", sort: "connective", arity: "any", spelling: { native: "&", unicode: "∧", tptp: "&" } },
  [Kind.Or]: { name: "or", sort: "connective", arity: "any", spelling: { native: "|", unicode: "∨", tptp: "|" } },
  [Kind.Implies]: {
    name: "implies",
    sort: "connective",
    arity: 2,
    polarity: [Polarity.Negative],
    spelling: { native: "->", unicode: "→", tptp: "=>" },
  },
  [Kind.Delta]: {
    name: "delta",
    sort: "connective",
    arity: 1,
    feature: Feature.Delta,
    spelling: { native: "delta", unicode: "Δ", tptp: "$$delta" },
  },
  [Kind.Inv]: {
    name: "inv",
    sort: "connective",
    arity: 1,
    polarity: [Polarity.Negative],
    feature: Feature.Inv,
    spelling: { native: "inv", unicode: "inv", tptp: "$$inv" },
  },
  [Kind.Less]: {
    name: "less",
    sort: "connective",
    arity: 2,
    polarity: [Polarity.Negative],
    feature: Feature.Comparison,
    spelling: { native: "<", unicode: "<", tptp: "$$less" },
  },
  [Kind.AtMost]: {
    name: "less-or-equal",
    sort: "connective",
    arity: 2,
    polarity: [Polarity.Negative],
    feature: Feature.Comparison,
    spelling: { native: "<=", unicode: "≤", tptp: "$$lesseq" },
  },
  [Kind.Forall]: {
    name: "forall",
    sort: "quantifier",
    arity: 1,
    hasSymbol: true,
    feature: Feature.Quantifier,
    spelling: { native: "forall", unicode: "∀", tptp: "!" },
  },
  [Kind.Exists]: {
    name: "exists",
    sort: "quantifier",
    arity: 1,
    hasSymbol: true,
    feature: Feature.Quantifier,
    spelling: { native: "exists", unicode: "∃", tptp: "?" },
  },
  [Kind.Box]: {
    name: "box",
    sort: "modality",
    arity: 1,
    hasSymbol: true,
    feature: Feature.Modality,
    spelling: { native: "box", unicode: "□", tptp: "$$box" },
  },
  [Kind.Dia]: {
    name: "dia",
    sort: "modality",
    arity: 1,
    hasSymbol: true,
    feature: Feature.Modality,
    spelling: { native: "dia", unicode: "◇", tptp: "$$dia" },
  },
  [Kind.Variable]: { name: "variable", sort: "term", arity: 0, hasSymbol: true, feature: Feature.Terms },
  [Kind.Function]: { name: "function", sort: "term", arity: "any", hasSymbol: true, feature: Feature.Terms },
  [Kind.Declared]: {
    name: "declared",
    sort: "connective",
    arity: "any",
    hasSymbol: true,
    polarity: [Polarity.Both, Polarity.Both],
    feature: Feature.Declared,
  },
};

function spellingOf(kind: Kind): Spelling {
  return CONNECTIVES[kind].spelling as Spelling;
}

/** Every sign of the native syntax: first those of the table above, then those that have no kind of their own. */
export const SIGN_SPELLINGS = {
  and: spellingOf(Kind.And),
  or: spellingOf(Kind.Or),
  implies: spellingOf(Kind.Implies),
  delta: spellingOf(Kind.Delta),
  inv: spellingOf(Kind.Inv),
  less: spellingOf(Kind.Less),
  atMost: spellingOf(Kind.AtMost),
  forall: spellingOf(Kind.Forall),
  exists: spellingOf(Kind.Exists),
  box: spellingOf(Kind.Box),
  dia: spellingOf(Kind.Dia),
  true: { native: "true", unicode: "⊤", tptp: "$true" },
  false: { native: "false", unicode: "⊥", tptp: "$false" },
  not: { native: "~", unicode: "¬", tptp: "~" },
  iff: { native: "<->", unicode: "↔", tptp: "<=>" },
  same: { native: "==", unicode: "==", tptp: "$$same" },
  atLeast: { native: ">=", unicode: "≥", tptp: "$$greatereq" },
  greater: { native: ">", unicode: ">", tptp: "$$greater" },
  unequal: { native: "!=", unicode: "≠", tptp: "!=" },
} as const satisfies Record<string, Spelling>;

/** A column of the table as an array, for code that asks once for each node. */
function column(entry: (connective: Connective) => number | boolean | undefined): Int32Array {
  return Int32Array.from(Object.values(CONNECTIVES), (connective) => Number(entry(connective) ?? 0));
}

const TERMS = column(({ sort }) => sort === "term");
const QUANTIFIERS = column(({ sort }) => sort === "quantifier");
const MODALITIES = column(({ sort }) => sort === "modality");
const PROPOSITIONAL = column(({ sort }) => sort === "connective");
const FEATURES = column(({ feature }) => feature);
const FIRST_POLARITIES = column(({ polarity }) => polarity?.[0] ?? Polarity.Positive);
const OTHER_POLARITIES = column(({ polarity }) => polarity?.[1] ?? Polarity.Positive);

/** An atom or a truth constant. */
export function isAtomic(kind: Kind): boolean {
  return kind === Kind.Atom || kind === Kind.Constant;
}

export function isTerm(kind: Kind): boolean {
  return TERMS[kind] === 1;
}

export function isQuantifier(kind: Kind): boolean {
  return QUANTIFIERS[kind] === 1;
}

export function isModality(kind: Kind): boolean {
  return MODALITIES[kind] === 1;
}

/** Whether the node's value depends on its arguments' values alone. */
export function isTruthFunctional(kind: Kind): boolean {
  return PROPOSITIONAL[kind] === 1;
}

/** The feature that the kind alone implies, or 0. */
export function featureOfKind(kind: Kind): number {
  return FEATURES[kind];
}

/** The signs with which an argument occurs, if its parent occurs with these. */
export function polarityOfArgument(kind: Kind, position: number, parent: Polarity): Polarity {
  const own = (position === 0 ? FIRST_POLARITIES : OTHER_POLARITIES)[kind];
  const flipped = ((parent & Polarity.Positive) << 1) | (parent >> 1);
  return (own & Polarity.Positive ? parent : 0) | (own & Polarity.Negative ? flipped : 0);
}

/** For the `default` of a switch over kinds, so that a new connective cannot pass for another. */
export function unexpectedKind(kind: Kind): Error {
  return new Error(`a node of the kind \`${CONNECTIVES[kind].name}\` was not expected here`);
}
