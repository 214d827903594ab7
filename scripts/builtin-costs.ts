// What each builtin costs, for the reference.
import { BUILTIN_GROUPS, type BuiltinName } from "../core/builtins/builtins.js";

type Group = keyof typeof BUILTIN_GROUPS;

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

const USUAL: Readonly<Record<Group, string>> = {
  Numbers: CONSTANT,
  "Comparing and inspecting": CONSTANT,
  Sequences: LINEAR,
  "Lazy lists": "constant, and then constant for each cell that it reads or makes",
  Arrays: LINEAR,
  "Maps and sets": LOOKUP,
  Strings: "linear in its arguments and its result",
  Time: CONSTANT,
  "Regular expressions": "for each search, at most the size of the text times that of the pattern",
};

function each(cost: string, ...names: BuiltinName[]): [BuiltinName, string][] {
  return names.map((name) => [name, cost]);
}

const EXCEPTIONS: ReadonlyMap<BuiltinName, string> = new Map([
  ...each("constant for each operand", "!add", "!mul", "!cons", "!bitAnd", "!bitOr", "!bitXor"),
  ...each("for two ints O(log n), where n is the power; else constant", "!pow"),
  ...each(COMPARING, "!eq", "!ne", "!lt", "!le", "!gt", "!ge", "!compare"),
  ...each(`for each pair that it compares, ${COMPARING}`, "!min", "!max"),
  ...each("O(n log k), for k different keys", "!groupBy", "!countBy", "!unique"),
  ...each("linear in `part`", "!startsWith", "!endsWith"),
  ...each("linear in the text", "!parseTime"),
  ...each("O(n) for a list, else constant", "!size"),
  ...each("O(log n) for a map, linear in the index for a list, else constant", "!at", "!lookup"),
  ...each("O(log n) for a set or a map, else O(n)", "!contains"),
  ...each("O(log n) for each entry of all but the first map", "!merge"),
  ...each("O(log n) for each key", "!pick", "!mapValues"),
  ...each("for each step, O(log n) in a map and linear in the index in a list", "!putIn"),
  ...each("linear in the text, and O(n log n) for a map of many keys", "!parseJson", "!toJson"),
  ...each(PRINTING, "!fail", "!trace", "!show", "!toString"),
  ...each(CONSTANT, "!nil", "!toFixed"),
  ...each(
    "linear in `to` for a list, and in the result for an array; constant for a string, but evaluated, O(log n) for a long one that `!concat` has made",
    "!slice",
  ),
  ...each(IN_PLACE, "!push", "!pop"),
  ...each(`O(log n) for a map; for an array, ${IN_PLACE}`, "!put"),
  ...each("constant for an array, else linear in the index", "!nth"),
  ...each(OPENING, "!isEmpty", "!first", "!rest"),
  ...each(UNTIL_IT_STOPS, "!take", "!drop", "!takeWhile", "!dropWhile", "!zip"),
  ...each(UNTIL_IT_STOPS, "!reduceWhile", "!any", "!all", "!find"),
  ...each(SORTING, "!sort", "!sortBy", "!toMap", "!record", "!toSet"),
  ...each("linear in the result", "!flatten", "!flatMap"),
  ...each(
    "for lists, linear in all but the last; for arrays, in all but the first, if that is not used again; for strings, amortised linear in all but the longest, if that is not used again",
    "!concat",
  ),
  ...each(LINEAR, "!keys", "!values"),
  ...each(SMALLER, "!union", "!intersection", "!difference", "!symDifference"),
  ...each("linear in the blanks that it removes", "!trim"),
]);

export function costOf(name: BuiltinName): string {
  const groups = Object.keys(BUILTIN_GROUPS) as Group[];
  const group = groups.find((each) => name in BUILTIN_GROUPS[each]) as Group;
  return EXCEPTIONS.get(name) ?? USUAL[group];
}
