import { tptpName } from "../../../../syntax/spelling.js";

const UNPRINTABLE = /[^ -~]/gu;

/** TPTP is printable ASCII, even between quotes. Any other character becomes its code, as in `gr_u00f6_u00dfe`. */
export function asciiOf(text: string): string {
  const code = (character: string): string => (character.codePointAt(0) as number).toString(16).padStart(4, "0");
  return text.replace(UNPRINTABLE, (character) => `_u${code(character)}`) || "empty";
}

/** A formula's name may be a whole number, if it fits the machine word that other provers read it into. */
export function formulaName(ascii: string): string {
  return /^(0|[1-9]\d{0,17})$/.test(ascii) ? ascii : tptpName(ascii);
}

/** Hands out names, each only once. */
export class UniqueNames {
  /** For each name that is taken, the last suffix tried on it. */
  private readonly suffixes = new Map<string, number>();

  /** `wanted`, or else that with the first suffix that is neither taken nor reserved. */
  take(wanted: string, isReserved: (name: string) => boolean = () => false): string {
    const { suffixes } = this;
    let name = wanted;
    let suffix = suffixes.get(wanted) ?? 0;
    while (suffixes.has(name) || isReserved(name)) name = `${wanted}_${++suffix}`;
    if (suffixes.has(wanted)) suffixes.set(wanted, suffix);
    suffixes.set(name, 0);
    return name;
  }
}
