// Every run-time error that both backends raise, worded once.
import type { ErrorCode } from "../../gg/diagnostic.js";
import {
  argumentKinds,
  BUILTINS,
  type BuiltinName,
  parametersOf,
  usageOf,
} from "../builtins/builtins.js";
import { ANY, describeKinds, FUNCTION, NUMBER } from "./kinds.js";

/**
 * In `text`, `$1` and `$2` describe the values involved ("the name `totl`", "a function",
 * "`()`"), and `#1` and `#2` are their printed forms. Both are cut short and compute nothing
 * lazy. If a described value is a name with a hint of its own, that hint replaces `hint`.
 * `@1` names the keys of the map that are nearest to the second value, and none of its values.
 * `core/contract/wording.ts` rewords a fault for an edge that was written in shorthand.
 */
export interface Fault {
  readonly code: ErrorCode;
  readonly text: string;
  readonly hint?: string;
}

/** How many code points of a value a message shows. */
export const BRIEF_LENGTH = 60;

const COMPARISON_HINT =
  "`<` applies its left side to its right; to compare, write `$(a < b)` or `!lt < (a, b)`";

// biome-ignore format: a table reads best with one row to a line
export const FAULTS = {
  notCallable: { code: "type", text: "only a function can be called, but this is $1" },
  numberCalled: { code: "type", text: "only a function can be called, but this is $1", hint: COMPARISON_HINT },
  noResult: { code: "type", text: "this graph cannot be called, because it has no !out" },
  unpackSize: { code: "type", text: "expected a tuple of #2 elements, but got $1" },
  noArm: { code: "type", text: "no arm fits $1", hint: "a last arm `_ => …` takes whatever is left" },
  listPattern: { code: "type", text: "this pattern does not fit $1" },
  indexKind: { code: "type", text: "the index of $1 must be an int, but is $2" },
  partKind: { code: "type", text: "only a string can be part of a string, but this is $1" },
  mergeShape: { code: "type", text: "!merge needs one or more maps, but got $1" },
  pathHolder: { code: "type", text: "!putIn goes through maps, lists and arrays, but the key #2 meets $1" },
  notCode: { code: "type", text: "!source needs an edge as data, but one part is $1", hint: "`!code < …` makes one" },
  mixedOrder: { code: "type", text: "only two numbers or two strings have an order here, but these are $1 and $2", hint: "`!compare` orders any two values" },
  functionsCompared: { code: "type", text: "two functions cannot be compared" },
  notNumbers: { code: "type", text: "only numbers can be added or multiplied, but one element is $1" },
  unordered: { code: "type", text: "!min and !max need numbers or strings, but one element is $1" },
  bitOperands: { code: "type", text: "only two or more ints can be combined bit by bit, but this is $1" },
  mixedConcat: { code: "type", text: "!concat needs only strings, only lists or only arrays, but got $1 and $2", hint: "`!toString` makes a string of any value" },
  concatShape: { code: "type", text: "!concat needs one or more strings, lists or arrays, but got $1" },
  consShape: { code: "type", text: "!cons needs one or more elements and then a list, but got $1" },
  joinElement: { code: "type", text: "!join needs strings, but one element is $1", hint: "convert them first: `!map < (!toString, seq)`" },
  codeKind: { code: "type", text: "!fromCodes needs ints, but one element is $1" },
  mapEntry: { code: "type", text: "a map is made of (key, value) pairs, but one element is $1" },
  reduceStep: { code: "type", text: "the function of !reduceWhile must give (acc, goOn), but gave $1" },
  unfoldStep: { code: "type", text: "the function of !unfold must give (element, nextState) or (), but gave $1" },
  deferResult: { code: "type", text: "the function of !defer must give a list, but gave $1" },
  outputNotSeq: { code: "type", text: "this output mode needs a list, a set, a map or an array, but the result is $1" },
  jsonFunction: { code: "type", text: "a function cannot be written as JSON" },
  jsonKey: { code: "type", text: "a JSON key must be a string or a name, but one is $1" },
  jsonKeyTwice: { code: "type", text: "two keys would both be written as #1 in JSON" },
  csvKey: { code: "type", text: "the header, which is the first row's keys, has no column #1", hint: "give every row the same keys" },
  csvRow: { code: "type", text: "either all rows are maps or none is, but this one is $1" },
  tupleIndex: { code: "range", text: "there is no element #2 in #1; elements count from 0" },
  missingIndex: { code: "range", text: "there is no element #2 in $1; elements count from 0, or back from -1", hint: "`!lookup` gives `()` for an element that is missing" },
  pathIndex: { code: "range", text: "!putIn finds no element #2 in $1; elements count from 0, or back from -1" },
  seqIndex: { code: "range", text: "!nth finds no element #1; elements count from 0" },
  putIndex: { code: "range", text: "!put finds no element #1 in an array of size #2; elements count from 0", hint: "`!push` adds an element at the end" },
  emptyPop: { code: "range", text: "!pop needs an element, but the array is empty" },
  emptyFirst: { code: "range", text: "!first needs an element, but the seq is empty" },
  emptyRest: { code: "range", text: "!rest needs an element, but the seq is empty" },
  missingKey: { code: "range", text: "there is no key #2 in the map@1", hint: "a third element is the default: `!get < (map, key, default)`" },
  negativeCount: { code: "range", text: "the count may not be negative, but it is #1" },
  emptySeq: { code: "range", text: "!#1 needs an element, but the seq is empty" },
  chunkSize: { code: "range", text: "a chunk holds 1 or more elements, but the count is #1" },
  padFill: { code: "range", text: "the fill must be one code point, but it is #1" },
  roundedDecimals: { code: "range", text: "!roundTo keeps 0 to 20 decimals, but was asked for #1" },
  timeRange: { code: "range", text: "the time #1 is outside the years 1 to 9999" },
  negativePower: { code: "range", text: "the power may not be negative, but it is #1" },
  shiftCount: { code: "range", text: "a shift goes from 0 to 63 bits, but this is #1" },
  zeroStep: { code: "range", text: "the step of !range may not be 0" },
  intTooLarge: { code: "range", text: "#1 does not fit in an int" },
  decimals: { code: "range", text: "!toFixed writes 0 to 20 decimals, but was asked for #1" },
  codeRange: { code: "range", text: "#1 is not a Unicode scalar value" },
  patternUnclosed: { code: "range", text: "a bracket is never closed, at position #2 of the pattern #1", hint: "a backslash before a bracket matches the bracket itself" },
  patternUnopened: { code: "range", text: "a `)` closes nothing, at position #2 of the pattern #1" },
  patternRepeat: { code: "range", text: "a repeat has nothing to repeat, at position #2 of the pattern #1" },
  patternCount: { code: "range", text: "counts must ascend and be at most 1000, at position #2 of the pattern #1" },
  patternRange: { code: "range", text: "a range runs backwards, at position #2 of the pattern #1" },
  patternClass: { code: "range", text: "there is no such class as the one at position #2 of the pattern #1" },
  patternEscape: { code: "range", text: "there is no such escape as the one at position #2 of the pattern #1" },
  patternBackReference: { code: "range", text: "back-references are not supported, but one is at position #2 of the pattern #1" },
  patternLookAround: { code: "range", text: "look-arounds are not supported, but one is at position #2 of the pattern #1" },
  patternName: { code: "range", text: "a group needs a name of its own, of letters, digits and `_`, at position #2 of the pattern #1" },
  patternFlags: { code: "range", text: "`(?` must be followed by `:`, `<name>` or flags from `imsU`, at position #2 of the pattern #1" },
  replacementGroup: { code: "range", text: "the pattern has no such group as the one at position #2 of the replacement #1", hint: "a group's name goes in braces after the `$`, and `$$` is a dollar sign" },
  patternSize: { code: "limit", text: "the pattern #1 is too large to compile" },
  divisionByZero: { code: "arithmetic", text: "#1 cannot be divided by zero" },
  floatOverflow: { code: "arithmetic", text: "the result for #1 and #2 is too large for a float" },
  negativeRoot: { code: "arithmetic", text: "#1 has no square root" },
  noLogarithm: { code: "arithmetic", text: "#1 has no logarithm" },
  noAngle: { code: "arithmetic", text: "#1 is not from -1 to 1, so no angle has it as its sine or cosine" },
  expOverflow: { code: "arithmetic", text: "!exp of #1 is too large for a float" },
  powerOfZero: { code: "arithmetic", text: "zero has no negative power, but the power is #1" },
  unrealPower: { code: "arithmetic", text: "#1 to the power #2 is not a real number" },
  tooDeep: { code: "limit", text: "calls are nested too deeply", hint: "does the recursion ever end? A call in tail position takes no stack" },
  wideTuple: { code: "limit", text: "a tuple holds at most 16,777,215 elements" },
  outOfMemory: { code: "limit", text: "the program ran out of memory" },
} as const satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;

const ORDINALS: readonly string[] = ["first", "second", "third", "fourth", "fifth"];

function usageHint(name: BuiltinName): string {
  return `it is called as \`${usageOf(name)}\``;
}

/** Argument `index` of `count` has the wrong kind; it is the fault's one value. */
export function argumentFault(name: BuiltinName, index: number, count: number): Fault {
  const all = argumentKinds(name, count);
  const wanted = describeKinds(all[index]);
  const code = "type";
  if (count === 1) return { code, text: `${name} needs ${wanted}, but got $1` };
  if (name === "!tupEl" && index === 0) {
    return {
      code,
      text: "only a tuple has numbered elements, but this is $1",
      hint: `${COMPARISON_HINT}; for a list, \`!nth < (list, i)\``,
    };
  }
  const element = index < ORDINALS.length ? `${ORDINALS[index]} element` : `element ${index + 1}`;
  if (all.every((kinds) => kinds === NUMBER)) {
    return { code, text: `${name} needs numbers, but its ${element} is $1` };
  }
  const position = name === "!cons" ? "last element" : element;
  const text = `${name} needs ${wanted} as its ${position}, but got $1`;
  if (name === "!concat") return { code, text, hint: FAULTS.mixedConcat.hint };
  // Languages differ on where a callback goes.
  return { code, text, hint: all[0] === FUNCTION ? usageHint(name) : undefined };
}

/** The argument is not a tuple of the right size; it is the fault's one value. */
export function shapeFault(name: BuiltinName): Fault {
  const parameters = parametersOf(name);
  const required = parameters.filter(({ optional }) => !optional).length;
  const sizes = required < parameters.length ? `${required} or ${parameters.length}` : required;
  const orSeq = BUILTINS[name].traits.takesSeq ? " or one seq" : "";
  const text = `${name} needs a tuple of ${sizes} elements${orSeq}, but got $1`;
  return { code: "type", text, hint: usageHint(name) };
}

/** The arguments of a call that can have a wrong kind, with the kinds they may have. */
export function kindChecks(name: BuiltinName, count: number): { index: number; kinds: number }[] {
  return argumentKinds(name, count).flatMap((kinds, index) =>
    kinds === ANY ? [] : [{ index, kinds }],
  );
}
