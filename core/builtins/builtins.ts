// The one table of builtins. The checker, both backends, the manual and editor help draw on it.
import {
  ANY,
  ARRAY,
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
} from "../contract/kinds.js";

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
  readonly traits: Traits;
}

/** What a backend must know of a primitive, beyond its kinds. */
export interface Traits {
  /** Many arguments are combined two at a time, from the left. */
  readonly folds: boolean;
  /**
   * Where it may compute a lazy cell: in any argument that can hold one, unless it looks at
   * `nothing` but their outsides, only into its second as a `key`, or into a `pair` side by side.
   */
  readonly looksInto: "any" | "nothing" | "key" | "pair";
  /** It has an effect, which must happen once. */
  readonly acts: boolean;
  /** It also takes one seq of operands, which goes to the function `…OfSeq` of `std/`. */
  readonly takesSeq: boolean;
}

type Declare<By extends Provider> = (
  shape: Builtin["shape"],
  result: Kinds,
  traits?: Traits,
) => Builtin<By>;

/** The default is safe for any pure primitive. The others only spare work. */
const PURE: Traits = { folds: false, looksInto: "any", acts: false, takesSeq: false };
const FOLDS: Traits = { ...PURE, folds: true };
const SHALLOW: Traits = { ...PURE, looksInto: "nothing" };
const BY_KEY: Traits = { ...PURE, looksInto: "key" };
const COMPARES: Traits = { ...PURE, looksInto: "pair" };
const ACTS: Traits = { ...PURE, acts: true };
const OR_SEQ: Traits = { ...PURE, takesSeq: true };

function declarer<By extends Provider>(by: By): Declare<By> {
  return (shape, result, traits = PURE) => ({ by, shape, result, traits });
}

const backend: Declare<"backend"> = declarer("backend");
const std: Declare<"std"> = declarer("std");
const core: Declare<"core"> = declarer("core");

const ORDERED: Kinds = NUMBER | STRING;
const INDEXED: Kinds = STRING | UNIT | TUPLE | LIST | MAP | ARRAY;
const oneNumber: Builtin["shape"] = { a: NUMBER };
const twoInts: Builtin["shape"] = { a: INT, b: INT };
const manyInts: Builtin["shape"] = { "...ints": INT, last: INT };
const twoValues: Builtin["shape"] = { a: ANY, b: ANY };
const twoOrdered: Builtin["shape"] = { a: ORDERED, b: ORDERED };
const oneSeq: Builtin["shape"] = { seq: SEQ };
const callback: Builtin["shape"] = { f: FUNCTION, seq: SEQ };
const counted: Builtin["shape"] = { n: INT, seq: SEQ };
const fold: Builtin["shape"] = { f: FUNCTION, start: ANY, seq: SEQ };
const setAndSeq: Builtin["shape"] = { set: SET, seq: SEQ };
const oneString: Builtin["shape"] = { s: STRING };
const search: Builtin["shape"] = { s: STRING, pattern: STRING };

export const BUILTIN_GROUPS = {
  Numbers: {
    "!add": backend({ "...numbers": NUMBER }, NUMBER, FOLDS),
    "!mul": backend({ "...numbers": NUMBER }, NUMBER, FOLDS),
    "!sub": backend({ a: NUMBER, b: NUMBER }, NUMBER),
    "!neg": backend(oneNumber, NUMBER),
    "!abs": backend(oneNumber, NUMBER),
    "!div": backend({ a: NUMBER, b: NUMBER }, FLOAT),
    "!quot": backend(twoInts, INT),
    "!rem": backend(twoInts, INT),
    "!mod": backend(twoInts, INT),
    "!pow": std({ a: NUMBER, n: NUMBER }, NUMBER),
    "!sqrt": backend(oneNumber, FLOAT),
    "!exp": std(oneNumber, FLOAT),
    "!log": std(oneNumber, FLOAT),
    "!log2": std(oneNumber, FLOAT),
    "!log10": std(oneNumber, FLOAT),
    "!sin": std(oneNumber, FLOAT),
    "!cos": std(oneNumber, FLOAT),
    "!tan": std(oneNumber, FLOAT),
    "!asin": std(oneNumber, FLOAT),
    "!acos": std(oneNumber, FLOAT),
    "!atan": std(oneNumber, FLOAT),
    "!atan2": std({ y: NUMBER, x: NUMBER }, FLOAT),
    "!toFloat": backend(oneNumber, FLOAT),
    "!floor": backend(oneNumber, INT),
    "!ceil": backend(oneNumber, INT),
    "!round": backend(oneNumber, INT),
    "!trunc": std(oneNumber, INT),
    "!roundTo": std({ a: NUMBER, n: INT }, NUMBER),
    "!bitAnd": backend(manyInts, INT, FOLDS),
    "!bitOr": backend(manyInts, INT, FOLDS),
    "!bitXor": backend(manyInts, INT, FOLDS),
    "!bitNot": std({ a: INT }, INT),
    "!shiftLeft": backend({ a: INT, n: INT }, INT),
    "!shiftRight": backend({ a: INT, n: INT }, INT),
    "!pi": core({}, FLOAT),
    "!isZero": backend(oneNumber, INT),
  },
  "Comparing and inspecting": {
    "!true": core({}, BOOL),
    "!false": core({}, BOOL),
    "!not": backend({ a: ANY }, BOOL, SHALLOW),
    "!eq": backend(twoValues, BOOL, COMPARES),
    "!ne": backend(twoValues, BOOL, COMPARES),
    "!lt": backend(twoOrdered, BOOL),
    "!le": backend(twoOrdered, BOOL),
    "!gt": backend(twoOrdered, BOOL),
    "!ge": backend(twoOrdered, BOOL),
    "!min": backend(twoOrdered, ORDERED, OR_SEQ),
    "!max": backend(twoOrdered, ORDERED, OR_SEQ),
    "!compare": backend(twoValues, INT, COMPARES),
    "!kind": backend({ a: ANY }, NAME, SHALLOW),
    "!size": std({ a: STRING | UNIT | TUPLE | SEQ }, INT),
    "!tupEl": backend({ t: UNIT | TUPLE, i: INT }, ANY, SHALLOW),
    "!unpack": backend({ t: UNIT | TUPLE, n: INT }, UNIT | TUPLE, SHALLOW),
    "!at": std({ c: INDEXED, key: ANY }, ANY),
    "!lookup": std({ c: INDEXED, key: ANY }, ANY),
    "!contains": std({ c: INDEXED | SET, x: ANY }, BOOL),
    "!fail": backend({ a: ANY }, 0),
    "!trace": backend({ a: ANY }, ANY, ACTS),
  },
  Sequences: {
    "!nil": core({}, LIST),
    "!cons": backend({ "...elements": ANY, list: LIST }, LIST, SHALLOW),
    "!isEmpty": core(oneSeq, BOOL),
    "!first": core(oneSeq, ANY),
    "!rest": core(oneSeq, LIST),
    "!nth": std({ seq: SEQ, i: INT }, ANY),
    "!toList": std({ seq: SEQ | UNIT | TUPLE }, LIST),
    "!toTuple": std(oneSeq, ANY),
    "!reverse": std(oneSeq, LIST),
    "!sort": std(oneSeq, LIST),
    "!sortBy": std(callback, LIST),
    "!concat": std({ "...parts": STRING | LIST | ARRAY }, STRING | LIST | ARRAY),
    "!flatten": std(oneSeq, LIST),
    "!flatMap": std(callback, LIST),
    "!zip": std({ left: SEQ, right: SEQ }, LIST),
    "!map": std(callback, LIST),
    "!filter": std(callback, LIST),
    "!takeWhile": std(callback, LIST),
    "!dropWhile": std(callback, LIST),
    "!take": std(counted, LIST),
    "!drop": std(counted, LIST),
    "!reduce": std(fold, ANY),
    "!reduceWhile": std(fold, ANY),
    "!any": std(callback, BOOL),
    "!all": std(callback, BOOL),
    "!find": std(callback, ANY),
    "!sum": std(oneSeq, NUMBER),
    "!mean": std(oneSeq, FLOAT),
    "!count": std(callback, INT),
    "!last": std(oneSeq, ANY),
    "!minBy": std(callback, ANY),
    "!maxBy": std(callback, ANY),
    "!groupBy": std(callback, MAP),
    "!countBy": std(callback, MAP),
    "!unique": std(oneSeq, LIST),
    "!enumerate": std(oneSeq, LIST),
  },
  "Lazy lists": {
    "!range": backend({ from: INT, to: INT, "step?": INT }, LIST),
    "!unfold": std({ f: FUNCTION, state: ANY }, LIST),
    "!defer": std({ f: FUNCTION, x: ANY }, LIST),
    "!lazyMap": std(callback, LIST),
    "!lazyFilter": std(callback, LIST),
    "!lazyTakeWhile": std(callback, LIST),
    "!lazyTake": std(counted, LIST),
    "!lazyFlatMap": std(callback, LIST),
    "!chunks": std(counted, LIST),
  },
  Arrays: {
    "!toArray": std(oneSeq, ARRAY),
    "!fill": backend({ n: INT, x: ANY }, ARRAY, SHALLOW),
    "!tabulate": std({ f: FUNCTION, n: INT }, ARRAY),
    "!push": backend({ array: ARRAY, x: ANY }, ARRAY, SHALLOW),
    "!pop": backend({ array: ARRAY }, ARRAY, SHALLOW),
  },
  "Maps and sets": {
    "!toMap": std({ pairs: SEQ }, MAP),
    "!record": std({ pairs: SEQ }, MAP),
    "!merge": std({ "...maps": MAP }, MAP),
    "!mapValues": std({ f: FUNCTION, map: MAP }, MAP),
    "!pick": std({ map: MAP, keys: SEQ }, MAP),
    "!putIn": std({ c: ANY, path: LIST, x: ANY }, ANY),
    "!toSet": std(oneSeq, SET),
    "!get": backend({ map: MAP, key: ANY, "default?": ANY }, ANY, BY_KEY),
    "!put": backend({ c: MAP | ARRAY, key: ANY, value: ANY }, MAP | ARRAY, BY_KEY),
    "!insert": backend({ set: SET, element: ANY }, SET, BY_KEY),
    "!has": backend({ keyed: SET | MAP, key: ANY }, BOOL, BY_KEY),
    "!remove": backend({ keyed: SET | MAP, key: ANY }, SET | MAP, BY_KEY),
    "!keys": std({ map: MAP }, LIST),
    "!values": std({ map: MAP }, LIST),
    "!union": std(setAndSeq, SET),
    "!intersection": std(setAndSeq, SET),
    "!difference": std(setAndSeq, SET),
    "!symDifference": std(setAndSeq, SET),
  },
  Strings: {
    "!show": backend({ a: ANY }, STRING),
    "!toString": backend({ a: ANY }, STRING),
    "!source": std({ code: TUPLE }, STRING),
    "!toNumber": backend(oneString, NUMBER | UNIT),
    "!parseJson": backend({ s: STRING, "default?": ANY }, ANY, SHALLOW),
    "!toJson": backend({ a: ANY }, STRING),
    "!split": backend({ s: STRING, sep: STRING }, LIST),
    "!join": std({ seq: SEQ, sep: STRING }, STRING),
    "!replace": std({ s: STRING, old: STRING, new: STRING }, STRING),
    "!toFixed": backend({ a: NUMBER, n: INT }, STRING),
    "!words": backend(oneString, LIST),
    "!trim": backend(oneString, STRING),
    "!slice": backend({ s: STRING | LIST | ARRAY, from: INT, to: INT }, STRING | LIST | ARRAY),
    "!indexOf": backend({ s: STRING, part: STRING }, INT),
    "!startsWith": std({ s: STRING, part: STRING }, BOOL),
    "!endsWith": std({ s: STRING, part: STRING }, BOOL),
    "!repeat": std({ s: STRING, n: INT }, STRING),
    "!padLeft": std({ s: STRING, size: INT, fill: STRING }, STRING),
    "!padRight": std({ s: STRING, size: INT, fill: STRING }, STRING),
    "!toCodes": backend(oneString, LIST),
    "!fromCodes": std(oneSeq, STRING),
    "!asciiLower": backend(oneString, STRING),
    "!asciiUpper": backend(oneString, STRING),
    "!lower": std(oneString, STRING),
    "!upper": std(oneString, STRING),
  },
  "Regular expressions": {
    "!matches": std(search, BOOL),
    "!capture": std(search, LIST | UNIT),
    "!captureNamed": std(search, MAP | UNIT),
    "!captureAll": std(search, LIST),
    "!regexReplace": std({ ...search, new: STRING }, STRING),
    "!regexSplit": std(search, LIST),
  },
  Time: {
    "!parseTime": std(oneString, INT | UNIT),
    "!formatTime": std({ ms: INT }, STRING),
    "!timeParts": std({ ms: INT }, MAP),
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

/** The forms, which stand only on an edge: how each is written. */
// biome-ignore format: a table reads best with one row to a line
export const FORMS = {
  "!if": { usage: "!if < (condition, then, otherwise)" },
  "!and": { usage: "!and < (a, b)" },
  "!or": { usage: "!or < (a, b)" },
  "!match": { usage: "!match < (value, pattern => edge, pattern if guard => edge)" },
  "!recur": { usage: "!recur < argument" },
  "!quote": { usage: "!quote < name" },
  "!code": { usage: "!code < edge" },
  "!macro": { usage: "name = !macro < f" },
  "!import": { usage: 'module = !import < "./file.gg"' },
  "!extern": { usage: 'name = !extern < ("cbrt", "double(double)")' },
  "!param": { usage: '!param < ("name", default)' },
} as const;

export type FormName = keyof typeof FORMS;

export function isBuiltin(name: string): name is BuiltinName {
  return name in BUILTINS;
}

export function isForm(name: string): name is FormName {
  return Object.hasOwn(FORMS, name);
}

const parameterLists: Map<BuiltinName, readonly Parameter[]> = new Map();

/** Several passes ask for each edge, so the answer is kept. */
export function parametersOf(name: BuiltinName): readonly Parameter[] {
  if (!parameterLists.has(name)) parameterLists.set(name, readParameters(name));
  return parameterLists.get(name) as readonly Parameter[];
}

function readParameters(name: BuiltinName): Parameter[] {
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
  const kinds: Kinds[] = [];
  for (let at = 0; at < count; at++) kinds.push(parameters[Math.max(0, at - repeats)].kinds);
  return kinds;
}

/** How a call is written: `!get < (map, key, default?)`. */
export function usageOf(name: BuiltinName): string {
  const spellings = Object.keys(BUILTINS[name].shape);
  if (spellings.length === 0) return name;
  const alone = spellings.length === 1 && !parametersOf(name)[0].many;
  return `${name} < ${alone ? spellings[0] : `(${spellings.join(", ")})`}`;
}
