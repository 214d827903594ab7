// The one table of builtins. The checker, both backends, the manual and editor help draw on it.
import {
  ANY,
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  type Kinds,
  LIST,
  MAP,
  NAME,
  NUMBER,
  SEQ,
  SET,
  STRING,
  TUPLE,
  UNIT,
} from "./kinds.js";

/** Who implements a builtin: each backend, Ginger code in `std/`, or an expansion in `core/`. */
type Provider = "backend" | "std" | "core";

export interface Parameter {
  readonly name: string;
  readonly kinds: Kinds;
  readonly optional: boolean;
  /** Stands for any number of arguments. */
  readonly many: boolean;
}

export interface Builtin<By extends Provider = Provider> {
  readonly by: By;
  /** Kinds by parameter name; `name?` is optional and `...name` repeats. None for a constant. */
  readonly shape: Readonly<Record<string, Kinds>>;
  readonly result: Kinds;
  readonly help: string;
}

type Declare<By extends Provider> = (
  shape: Builtin["shape"],
  result: Kinds,
  help: string,
) => Builtin<By>;

function declarer<By extends Provider>(by: By): Declare<By> {
  return (shape, result, help) => ({ by, shape, result, help });
}

const backend: Declare<"backend"> = declarer("backend");
const std: Declare<"std"> = declarer("std");
const core: Declare<"core"> = declarer("core");

const ORDERED: Kinds = NUMBER | STRING;
const oneNumber: Builtin["shape"] = { a: NUMBER };
const twoInts: Builtin["shape"] = { a: INT, b: INT };
const twoValues: Builtin["shape"] = { a: ANY, b: ANY };
const twoOrdered: Builtin["shape"] = { a: ORDERED, b: ORDERED };
const oneSeq: Builtin["shape"] = { seq: SEQ };
const callback: Builtin["shape"] = { f: FUNCTION, seq: SEQ };
const counted: Builtin["shape"] = { n: INT, seq: SEQ };
const fold: Builtin["shape"] = { f: FUNCTION, start: ANY, seq: SEQ };
const setAndSeq: Builtin["shape"] = { set: SET, seq: SEQ };
const oneString: Builtin["shape"] = { s: STRING };

// biome-ignore format: a table reads best with one row to a line
export const BUILTIN_GROUPS = {
  Numbers: {
    "!add": backend({ "...numbers": NUMBER }, NUMBER, "The sum, left to right; `0` for `()`."),
    "!mul": backend({ "...numbers": NUMBER }, NUMBER, "The product, left to right; `1` for `()`."),
    "!sub": backend({ a: NUMBER, b: NUMBER }, NUMBER, "`a` minus `b`."),
    "!neg": backend(oneNumber, NUMBER, "`a` with the other sign."),
    "!abs": backend(oneNumber, NUMBER, "`a` without its sign."),
    "!div": backend({ a: NUMBER, b: NUMBER }, FLOAT, "`a` divided by `b`, always as a float."),
    "!quot": backend(twoInts, INT, "`a` divided by `b`, rounded toward zero."),
    "!rem": backend(twoInts, INT, "The remainder of `a` by `b`, with the sign of `a`."),
    "!mod": backend(twoInts, INT, "The remainder of `a` by `b`, with the sign of `b`."),
    "!pow": backend({ a: INT, n: INT }, INT, "`a` to the power `n`, which may not be negative."),
    "!sqrt": backend(oneNumber, FLOAT, "The square root."),
    "!toFloat": backend(oneNumber, FLOAT, "The nearest float."),
    "!floor": backend(oneNumber, INT, "`a` rounded down."),
    "!ceil": backend(oneNumber, INT, "`a` rounded up."),
    "!round": backend(oneNumber, INT, "The nearest int; halves go away from zero."),
    "!bitAnd": backend(twoInts, INT, "The bits set in both."),
    "!bitOr": backend(twoInts, INT, "The bits set in either."),
    "!bitXor": backend(twoInts, INT, "The bits set in just one."),
    "!shiftLeft": backend({ a: INT, n: INT }, INT, "`a` shifted left by 0 to 63 bits."),
    "!shiftRight": backend({ a: INT, n: INT }, INT, "`a` shifted right by 0 to 63 bits, filling with zeros."),
    "!isZero": backend(oneNumber, INT, "`1` if `a` is zero, else `0`."),
  },
  "Comparing and inspecting": {
    "!true": core({}, BOOL, "The true bool."),
    "!false": core({}, BOOL, "The false bool."),
    "!not": backend({ a: ANY }, BOOL, "Whether `a` is false: `!false`, zero or `()`."),
    "!eq": backend(twoValues, BOOL, "Whether the two are equal; `1` equals `1.0`."),
    "!ne": backend(twoValues, BOOL, "Whether the two differ."),
    "!lt": backend(twoOrdered, BOOL, "Whether `a` is less than `b`; two numbers or two strings."),
    "!le": backend(twoOrdered, BOOL, "Whether `a` is at most `b`; two numbers or two strings."),
    "!gt": backend(twoOrdered, BOOL, "Whether `a` is greater than `b`; two numbers or two strings."),
    "!ge": backend(twoOrdered, BOOL, "Whether `a` is at least `b`; two numbers or two strings."),
    "!min": backend(twoOrdered, ORDERED, "The lesser of two numbers or two strings; `a` on a tie."),
    "!max": backend(twoOrdered, ORDERED, "The greater of two numbers or two strings; `a` on a tie."),
    "!compare": backend(twoValues, INT, "`-1`, `0` or `1`, by the order of all values."),
    "!kind": backend({ a: ANY }, NAME, "The name of `a`'s kind."),
    "!size": std({ a: STRING | UNIT | TUPLE | SEQ }, INT, "How many elements, entries or code points."),
    "!tupEl": backend({ t: UNIT | TUPLE, i: INT }, ANY, "Element `i` of a tuple, counting from 0."),
    "!unpack": backend({ t: UNIT | TUPLE, n: INT }, UNIT | TUPLE, "`t`, if it is a tuple of size `n`."),
    "!fail": backend({ a: ANY }, 0, "Stops with a `fail` error whose message is `!toString < a`."),
    "!trace": backend({ a: ANY }, ANY, "`a`, after writing its printed form to stderr."),
  },
  Sequences: {
    "!nil": core({}, LIST, "The empty list."),
    "!cons": backend({ "...elements": ANY, list: LIST }, LIST, "One or more elements in front of a list."),
    "!isEmpty": core(oneSeq, BOOL, "Whether there is no element."),
    "!first": core(oneSeq, ANY, "The first element."),
    "!rest": core(oneSeq, LIST, "All elements but the first."),
    "!nth": std({ seq: SEQ, i: INT }, ANY, "Element `i`, counting from 0."),
    "!toList": std(oneSeq, LIST, "The elements, with every cell computed."),
    "!reverse": std(oneSeq, LIST, "The elements, last first."),
    "!sort": std(oneSeq, LIST, "The elements in ascending order; stable."),
    "!sortBy": std(callback, LIST, "The elements in ascending order of `f`, called once for each; stable."),
    "!concat": std({ "...parts": STRING | LIST }, STRING | LIST, "Strings, or lists, joined end to end; the last list is shared."),
    "!flatten": std(oneSeq, LIST, "The elements, with those that are seqs spliced in, one level deep."),
    "!flatMap": std(callback, LIST, "`!flatten` of `!map`."),
    "!zip": std({ left: SEQ, right: SEQ }, LIST, "Pairs of elements, as many as the shorter has."),
    "!map": std(callback, LIST, "`f` of each element."),
    "!filter": std(callback, LIST, "The elements for which `f` is true."),
    "!takeWhile": std(callback, LIST, "The elements before the first for which `f` is false."),
    "!dropWhile": std(callback, LIST, "The elements from the first for which `f` is false."),
    "!take": std(counted, LIST, "The first `n` elements, or all if there are fewer."),
    "!drop": std(counted, LIST, "The elements after the first `n`."),
    "!reduce": std(fold, ANY, "Folds from the left with `f < (acc, element)`."),
    "!reduceWhile": std(fold, ANY, "Folds while `f`, which gives `(acc, goOn)`, says to go on."),
    "!any": std(callback, BOOL, "Whether `f` is true of some element; stops early."),
    "!all": std(callback, BOOL, "Whether `f` is true of every element; stops early."),
    "!find": std(callback, ANY, "The first element for which `f` is true, or `()`."),
    "!sum": std(oneSeq, NUMBER, "`!add` of the elements."),
  },
  "Lazy lists": {
    "!range": backend({ from: INT, to: INT, "step?": INT }, LIST, "The ints from `from` up to, but without, `to`."),
    "!unfold": std({ f: FUNCTION, state: ANY }, LIST, "Elements from `f < state`, which gives `(element, nextState)`, or `()` to end."),
    "!defer": std({ f: FUNCTION, x: ANY }, LIST, "The list that `f < x` gives, computed on first use."),
    "!lazyMap": std(callback, LIST, "`!map`, computing nothing until asked."),
    "!lazyFilter": std(callback, LIST, "`!filter`, computing nothing until asked."),
    "!lazyTakeWhile": std(callback, LIST, "`!takeWhile`, computing nothing until asked."),
    "!lazyTake": std(counted, LIST, "`!take`, computing nothing until asked."),
  },
  "Maps and sets": {
    "!toMap": std({ pairs: SEQ }, MAP, "A map from `(key, value)` pairs; the last value of a key wins."),
    "!toSet": std(oneSeq, SET, "The set of the elements."),
    "!get": backend({ map: MAP, key: ANY, "default?": ANY }, ANY, "The value of `key`; if it is missing, `default` or a `range` error."),
    "!put": backend({ map: MAP, key: ANY, value: ANY }, MAP, "The map with `key` set to `value`."),
    "!insert": backend({ set: SET, element: ANY }, SET, "The set with `element`."),
    "!has": backend({ keyed: SET | MAP, key: ANY }, BOOL, "Whether the map or set holds `key`."),
    "!remove": backend({ keyed: SET | MAP, key: ANY }, SET | MAP, "The map or set without `key`."),
    "!keys": std({ map: MAP }, LIST, "The keys, ascending."),
    "!values": std({ map: MAP }, LIST, "The values, in the order of their keys."),
    "!union": std(setAndSeq, SET, "The elements that are in either."),
    "!intersection": std(setAndSeq, SET, "The elements that are in both."),
    "!difference": std(setAndSeq, SET, "The elements of `set` that are not in `seq`."),
    "!symDifference": std(setAndSeq, SET, "The elements that are in just one."),
  },
  Strings: {
    "!show": backend({ a: ANY }, STRING, "The printed form."),
    "!toString": backend({ a: ANY }, STRING, "The printed form; a string stays as it is."),
    "!toNumber": backend(oneString, NUMBER | UNIT, "The number that `s` spells, with blanks around it allowed; else `()`."),
    "!split": backend({ s: STRING, sep: STRING }, LIST, "The parts between separators; an empty `sep` splits into code points."),
    "!join": std({ seq: SEQ, sep: STRING }, STRING, "The strings of `seq`, with `sep` between them."),
    "!replace": std({ s: STRING, old: STRING, new: STRING }, STRING, "`s` with `new` in place of each `old`."),
    "!toFixed": backend({ a: NUMBER, n: INT }, STRING, "`a` with 0 to 20 decimals; halves go away from zero."),
    "!words": backend(oneString, LIST, "The runs of non-blanks."),
    "!trim": backend(oneString, STRING, "`s` without blanks at its ends."),
    "!slice": backend({ s: STRING, from: INT, to: INT }, STRING, "The code points from `from` up to, but without, `to`; both are clamped."),
    "!indexOf": backend({ s: STRING, part: STRING }, INT, "The first position of `part`, or `-1`."),
    "!toCodes": backend(oneString, LIST, "The code points, as ints."),
    "!fromCodes": std(oneSeq, STRING, "The string of these code points."),
    "!asciiLower": backend(oneString, STRING, "`s` with `A-Z` in lower case."),
    "!asciiUpper": backend(oneString, STRING, "`s` with `a-z` in upper case."),
  },
} as const;

type Groups = typeof BUILTIN_GROUPS;

/** The names of the builtins that `By` implements. */
export type NamesBy<By extends Provider> = {
  [Group in keyof Groups]: {
    [Name in keyof Groups[Group]]: Groups[Group][Name] extends Builtin<By> ? Name : never;
  }[keyof Groups[Group]];
}[keyof Groups];

export type BuiltinName = NamesBy<Provider>;

export const BUILTINS: Readonly<Record<BuiltinName, Builtin>> = Object.assign(
  Object.create(null),
  ...Object.values(BUILTIN_GROUPS),
);

/** The forms, which stand only on an edge: how each is written, and what it means. */
// biome-ignore format: a table reads best with one row to a line
export const FORMS = {
  "!if": { usage: "!if < (condition, then, otherwise)", help: "Evaluates only the branch that is taken. More `condition, then` pairs may come first." },
  "!and": { usage: "!and < (a, b)", help: "The first false operand, else the last; later ones are not evaluated." },
  "!or": { usage: "!or < (a, b)", help: "The first true operand, else the last; later ones are not evaluated." },
  "!recur": { usage: "!recur < argument", help: "Calls the innermost graph." },
  "!quote": { usage: "!quote < name", help: "The name itself, bound or not; `'name` for short." },
  "!import": { usage: 'module = !import < "./file.gg"', help: "Makes the file's bindings available as `module.name`." },
} as const;

export type FormName = keyof typeof FORMS;

export function isBuiltin(name: string): name is BuiltinName {
  return name in BUILTINS;
}

export function isForm(name: string): name is FormName {
  return Object.hasOwn(FORMS, name);
}

export function parametersOf(name: BuiltinName): Parameter[] {
  return Object.entries(BUILTINS[name].shape).map(([spelling, kinds]) => ({
    name: spelling.replace(/[.?]/g, ""),
    kinds,
    optional: spelling.endsWith("?"),
    many: spelling.startsWith("..."),
  }));
}

/** The kinds that each of `count` arguments may have. A repeated parameter always comes first. */
export function argumentKinds(name: BuiltinName, count: number): Kinds[] {
  const parameters = parametersOf(name);
  const repeats = parameters[0].many ? count - parameters.length : 0;
  return Array.from({ length: count }, (_, at) => parameters[Math.max(0, at - repeats)].kinds);
}

/** How a call is written: `!get < (map, key, default?)`. */
export function usageOf(name: BuiltinName): string {
  const spellings = Object.keys(BUILTINS[name].shape);
  if (spellings.length === 0) return name;
  const alone = spellings.length === 1 && !parametersOf(name)[0].many;
  return `${name} < ${alone ? spellings[0] : `(${spellings.join(", ")})`}`;
}
