/** A quantifier's variables, typed without a space before its body: `∀xyR(x, y)` has `x` and `y`, and the rest `R`. */
export interface TightBinder {
  variables: string[];
  /** The start of the body. It is empty for a run of variables, as in `∀xy`. */
  rest: string;
}

/**
 * Cuts the word after a quantifier, as in `∀xP(x)` or `∀xyR(x, y)`, given the names among the arguments that follow it.
 * The result is undefined if the word is one variable.
 */
export function splitBinder(word: string, names: ReadonlySet<string>): TightBinder | undefined {
  if (names.has(word)) return undefined;
  const variables: string[] = [];
  let rest = word;
  while (rest !== "") {
    const variable = longestPrefix(rest, names);
    if (variable === undefined || variables.includes(variable)) break;
    variables.push(variable);
    rest = rest.slice(variable.length);
  }
  // The last variable need not be among the arguments, as in `∃yP(x)`: there the capital tells.
  const short = shortVariable(rest);
  if (short && /^\p{Lu}/u.test(rest.slice(short.length)) && (variables.length === 0 || /^[u-z]/.test(short))) {
    return { variables: [...variables, short], rest: rest.slice(short.length) };
  }
  return variables.length > 0 && /^(\p{L}|$)/u.test(rest) ? { variables, rest } : undefined;
}

/** Cuts a word that is all there is of a quantified formula, as in `∀xPx`, `∀xyRxy` or `∃xx = a`. */
export function splitBareBinder(word: string): TightBinder | undefined {
  const [, letters, atom] = /^([u-z]{2,3})([A-Z][a-z]{2,3})$/.exec(word) ?? [];
  if (atom && [...letters].every((letter) => atom.includes(letter))) return { variables: [...letters], rest: atom };
  const short = shortVariable(word);
  const rest = word.slice(short?.length);
  return short && /^\p{L}/u.test(rest) ? { variables: [short], rest } : undefined;
}

/** A variable as books write one: a small letter, with an index or primes. */
function shortVariable(text: string): string | undefined {
  return /^\p{Ll}(?:_?\p{N}+|ʹ)*/u.exec(text)?.[0];
}

const LONGEST_VARIABLE = 16;

function longestPrefix(text: string, names: ReadonlySet<string>): string | undefined {
  for (let length = Math.min(text.length, LONGEST_VARIABLE); length > 0; length--) {
    if (names.has(text.slice(0, length))) return text.slice(0, length);
  }
  return undefined;
}
