/** Cyrillic and Greek letters that print like Latin ones, and primes that are letters. */
const TWINS = new Map(
  [..."аеорсухіјѕАВЕКМНОРСТХІΑΒΕΖΗΙΚΜΝΟΡΤΥΧοʼˈ"].map((twin, at) => [
    twin,
    "aeopcyxijsABEKMHOPCTXIABEZHIKMNOPTYXoʹʹ"[at],
  ]),
);

export function isAscii(text: string): boolean {
  return !/[^ -~]/.test(text);
}

/** A name's skeleton is what is left of it without its typography: `𝑝₁`, `p_1` and `p1` all have the skeleton `p1`. */
export function skeletonOf(name: string): string {
  if (isAscii(name)) return name.replaceAll("_", "");
  const upright = name.replace(/[⁰¹²³⁴-⁹]+/g, "^$&").normalize("NFKC");
  return upright.replace(/[^ -~]|_/gu, (character) => (character === "_" ? "" : (TWINS.get(character) ?? character)));
}
