/** The longest source text, in UTF-16 units or bytes. */
export const MAX_SOURCE_SIZE: number = 16 * 1024 * 1024;

/** How many brackets may stand inside each other, in source and in values. */
export const MAX_NESTING = 300;
