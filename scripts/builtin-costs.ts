// What each builtin costs, for the reference.
import type { BuiltinName } from "../core/builtins/builtins.js";

const CONSTANT = "constant";
const LINEAR = "O(n)";
const SORTING = "O(n log n)";
const LOOKUP = "O(log n)";
const UNTIL_IT_STOPS = "linear in the elements that it looks at";
const PRINTING = "linear in the printed form";
const COMPARING = "linear in the parts that the two have in common";
const OPENING = "constant for a list or an array; O(log n) for a set or a map";
const IN_PLACE = "amortised constant, if the old array is not used again";
const SMALLER =
  "O(m log n) for two sets, where m is the size of the smaller; else m is the size of `seq`";
const LAZY = "constant, and then constant for each cell that it reads or makes";
const TEXTUAL = "linear in its arguments and its result";
const SEARCHING = "for each search, at most the size of the text times that of the pattern";

function each<Name extends BuiltinName>(cost: string, ...names: Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, cost])) as Record<Name, string>;
}

/** There is no default, so the type checker refuses a builtin that is missing here. */
// biome-ignore format: a list of short names reads best in rows
export const BUILTIN_COSTS: Readonly<Record<BuiltinName, string>> = {
  // Numbers
  ...each("constant for each operand", "!add", "!mul", "!bitAnd", "!bitOr", "!bitXor"),
  ...each(CONSTANT, "!sub", "!neg", "!abs", "!div", "!quot", "!rem", "!mod", "!sqrt", "!exp",
    "!log", "!log2", "!log10", "!sin", "!cos", "!tan", "!asin", "!acos", "!atan", "!atan2",
    "!toFloat", "!floor", "!ceil", "!round", "!trunc", "!roundTo", "!bitNot", "!shiftLeft",
    "!shiftRight", "!pi", "!isZero"),
  "!pow": "for two ints O(log n), where n is the power; else constant",

  // Comparing and inspecting
  ...each(CONSTANT, "!true", "!false", "!not", "!kind", "!tupEl", "!unpack"),
  ...each(COMPARING, "!eq", "!ne", "!lt", "!le", "!gt", "!ge", "!compare"),
  ...each(`for each pair that it compares, ${COMPARING}`, "!min", "!max"),
  "!size": "O(n) for a list, else constant",
  ...each("O(log n) for a map, linear in the index for a list, else constant", "!at", "!lookup"),
  "!contains": "O(log n) for a set or a map, else O(n)",
  ...each(PRINTING, "!fail", "!trace"),

  // Sequences
  "!nil": CONSTANT,
  "!cons": "constant for each operand",
  ...each(OPENING, "!isEmpty", "!first", "!rest"),
  "!last": "constant for an array; O(log n) for a set or a map; O(n) for a list",
  "!nth": "constant for an array, else linear in the index",
  ...each(LINEAR, "!toList", "!toTuple", "!reverse", "!map", "!filter", "!reduce", "!sum", "!mean",
    "!count", "!minBy", "!maxBy", "!enumerate"),
  ...each(SORTING, "!sort", "!sortBy"),
  "!concat": "for lists, linear in all but the last; for arrays, in all but the first, if that is not used again; for strings, amortised linear in all but the longest, if that is not used again",
  ...each("linear in the result", "!flatten", "!flatMap"),
  ...each(UNTIL_IT_STOPS, "!zip", "!takeWhile", "!dropWhile", "!take", "!drop", "!reduceWhile",
    "!any", "!all", "!find"),
  ...each("O(n log k), for k different keys", "!groupBy", "!countBy", "!unique"),

  // Lazy lists
  ...each(LAZY, "!range", "!unfold", "!defer", "!lazyMap", "!lazyFilter", "!lazyTakeWhile",
    "!lazyTake", "!lazyFlatMap", "!chunks"),

  // Arrays
  ...each(LINEAR, "!toArray", "!fill", "!tabulate"),
  ...each(IN_PLACE, "!push", "!pop"),

  // Maps and sets
  ...each(SORTING, "!toMap", "!record", "!toSet"),
  "!merge": "O(log n) for each entry of all but the first map",
  ...each("O(log n) for each key", "!mapValues", "!pick"),
  "!putIn": "for each step, O(log n) in a map and linear in the index in a list",
  ...each(LOOKUP, "!get", "!insert", "!has", "!remove"),
  "!put": `O(log n) for a map; for an array, ${IN_PLACE}`,
  ...each(LINEAR, "!keys", "!values"),
  ...each(SMALLER, "!union", "!intersection", "!difference", "!symDifference"),

  // Strings
  ...each(PRINTING, "!show", "!toString"),
  ...each(TEXTUAL, "!source", "!toNumber", "!split", "!join", "!replace", "!words", "!indexOf",
    "!repeat", "!padLeft", "!padRight", "!toCodes", "!fromCodes", "!asciiLower", "!asciiUpper",
    "!lower", "!upper"),
  ...each("linear in the text, and O(n log n) for a map of many keys", "!parseJson", "!toJson"),
  "!toFixed": CONSTANT,
  "!trim": "linear in the blanks that it removes",
  "!slice": "linear in `to` for a list, and in the result for an array; constant for a string, but evaluated, O(log n) for a long one that `!concat` has made",
  ...each("linear in `part`", "!startsWith", "!endsWith"),

  // Regular expressions
  ...each(SEARCHING, "!matches", "!capture", "!captureNamed", "!captureAll", "!regexReplace",
    "!regexSplit"),

  // Time
  "!parseTime": "linear in the text",
  ...each(CONSTANT, "!formatTime", "!timeParts"),
};
