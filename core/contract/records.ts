// Which maps are held as a shared shape and a row of values.

/** With its shape, a row of this many fills the largest cell that an executable pools. */
export const MOST_RECORD_KEYS = 31;

/** In code points. Longer strings are data rather than the names of fields. */
export const LONGEST_RECORD_KEY = 60;

/** The keys and the values among the arguments of a `_record`. */
export function keysAndValues<T>(args: readonly T[]): [T[], T[]] {
  return [args.slice(0, args.length / 2), args.slice(args.length / 2)];
}
