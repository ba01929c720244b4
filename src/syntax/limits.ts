/** The bytes of one problem, with everything that it includes. */
export const MAX_INPUT_BYTES = 500 * 2 ** 20;
/** Brackets, operators and function symbols that are open at once. */
export const MAX_NESTING = 10_000_000;
export const MAX_NAME_BYTES = 100_000;
/** The `include` directives that one problem follows, and how deep they nest. */
export const MAX_INCLUDES = 100_000;
export const MAX_INCLUDE_DEPTH = 1000;
/** Further warnings about one problem are dropped. */
export const MAX_WARNINGS = 20;
/** The terms of one `$distinct`, which stands for an inequality between each two. */
export const MAX_DISTINCT_TERMS = 2000;
export const MAX_DIMACS_VARIABLE = 2 ** 31 - 1;
/** A larger text must keep to the native spellings. Respelling takes some hundred bytes for each token. */
export const MAX_INFORMAL_BYTES = 10 * 2 ** 20;
