/** The longest source text, in UTF-16 units or bytes. */
export const MAX_SOURCE_SIZE: number = 16 * 1024 * 1024;

/** How many brackets may stand inside each other, in source and in values. */
export const MAX_NESTING = 300;

/** How many of each one file may hold. Far more would exhaust memory before they ran. */
export const MAX_COUNTS = {
  bindings: 250_000,
  calls: 500_000,
  /** Of names and literals, with a separator each. Space and comments cost nothing. */
  "characters of code": 8_500_000,
} as const;

/** How deep the tree of one formula may be. A bracket and an operator are a level each. */
export const MAX_FORMULA_DEPTH = 1000;

/** How many expansions of macros may stand inside each other. */
export const MAX_MACRO_NESTING = 200;
