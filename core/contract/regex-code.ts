// The code that std/regex-code.gg makes of a pattern, and that each backend's matcher runs.

/**
 * An instruction is two ints: one of these, and an operand.
 *
 * The sets are numbered, and set 0 holds whatever a match can start with. A set is a list, and
 * holds the code points of all its members, which may overlap and come in any order:
 *
 *   (97, 122)   the range from the first code point to the last
 *   "$$&%"      a table of ranges, from scripts/unicode-tables.ts
 *   [(10, 10)]  all that is not in this inner set
 *
 * A backend merges each set into ascending *bounds*, at which membership starts and stops in turn.
 * A table lists how far each of its bounds is from the one before, in base 32 with the highest
 * digit first. A digit is written as the character 35 + digit, or 67 + digit if more follow.
 */
export const REGEX_OPERATIONS = [
  /** Takes one code point of the set with this number. */
  "set",
  /** Takes as many as it can, and gives them back one at a time. */
  "run",
  /** Goes on, and if that fails jumps by the operand. */
  "fork",
  /** Jumps by the operand, and if that fails goes on. */
  "leap",
  "jump",
  /** Notes the position in this slot. Group n has the slots 2n and 2n + 1. */
  "save",
  "textStart",
  "textEnd",
  "lineStart",
  "lineEnd",
  "boundary",
  "noBoundary",
  "accept",
] as const;

/** When the compiled patterns pass this many ints, all are forgotten. It holds thousands of usual ones. */
export const REGEX_CACHE_SIZE: number = 1 << 21;
