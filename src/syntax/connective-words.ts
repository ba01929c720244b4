/** Names that people write for a connective, in lower case, with our sign. They are not reserved. */
export const CALLED_CONNECTIVES: ReadonlyMap<string, string> = new Map([
  ["and", "&"],
  ["min", "&"],
  ["or", "|"],
  ["max", "|"],
  ["implies", "->"],
  ["imp", "->"],
  ["impl", "->"],
  ["iff", "<->"],
  ["equiv", "<->"],
  ["equivalent", "<->"],
]);

export const PREFIX_WORDS: ReadonlyMap<string, string> = new Map([
  ["not", "~"],
  ["neg", "~"],
  ["delta", "delta"],
  ["inv", "inv"],
]);

export const MODAL_WORDS: ReadonlyMap<string, string> = new Map([
  ["box", "box"],
  ["dia", "dia"],
  ["diamond", "dia"],
]);

export const CONSTANT_WORDS: ReadonlyMap<string, string> = new Map([
  ["true", "true"],
  ["verum", "true"],
  ["false", "false"],
  ["falsum", "false"],
]);

/** Whether a connective with this sign can take so many arguments. */
export function fitsArity(sign: string, arity: number): boolean {
  return arity === 2 || (arity > 2 && (sign === "&" || sign === "|"));
}
