// Every primitive, for arguments whose kinds have been checked.

import { BUILTINS } from "../../core/builtins/builtins.js";
import { argumentFault, FAULTS } from "../../core/contract/faults.js";
import { MISSING_PARAMETER, worded } from "../../core/contract/input-messages.js";
import { KIND_NAMES, MAP, UNIT } from "../../core/contract/kinds.js";
import { keysAndValues } from "../../core/contract/records.js";
import type { Primitive } from "../../core/resolve/operations.js";
import { parseJson } from "../formats/json-read-exact.js";
import { writeJson } from "../formats/json-write-exact.js";
import * as arrays from "./arrays.js";
import { meter, pay } from "./control/budget.js";
import { fail } from "./control/failure.js";
import { canAdd, exponentOf, hasMinus, twoTo } from "./floats.js";
import { atPosition, type Positional } from "./indexes.js";
import { arrayOf, range, reverseOnto, sliceList } from "./lists.js";
import { MapBuilder } from "./maps/map-builder.js";
import * as maps from "./maps/maps.js";
import * as trees from "./maps/tree.js";
import * as numbers from "./numbers.js";
import { compare, compareAlike, sorted } from "./order.js";
import { show, showPlain } from "./print.js";
import * as regex from "./text/regex.js";
import { append } from "./text/rope.js";
import * as strings from "./text/strings.js";
import { pairOf } from "./tuples.js";
import {
  ArrayVersion,
  BoxedString,
  type Closure,
  type Int,
  InternedName,
  isTrue,
  Keyed,
  kindIndex,
  kindOf,
  List,
  lazyList,
  listOf,
  type RuntimeValue,
  type Text,
  type TreeNode,
} from "./values.js";

type Numeric = numbers.Numeric;
type Tuple = RuntimeValue[] | null;

const KINDS_AS_NAMES: readonly InternedName[] = KIND_NAMES.map(InternedName.of);

export function lookup(keyed: Keyed, key: RuntimeValue): RuntimeValue | undefined {
  const { source, row } = keyed;
  if (row) {
    const slot = maps.slotOf(keyed, key);
    return slot < 0 ? undefined : row[slot];
  }
  if (!source?.lookup) return maps.search(keyed, key);
  const isText = typeof key === "string" || key instanceof BoxedString;
  return isText ? source.lookup(strings.paidUnits(key)) : undefined;
}

function sizeOf(value: Text | Tuple | Keyed | ArrayVersion): number {
  if (value instanceof ArrayVersion) return value.size;
  if (value instanceof Keyed) return maps.sizeOf(value);
  if (value === null) return 0;
  return Array.isArray(value) ? value.length : strings.sizeOfText(value);
}

function parameterValue(_index: number, name: Text, fallback: RuntimeValue): RuntimeValue {
  const text = strings.unitsOf(name);
  const value = meter.run.limits.params.get(text) ?? fallback;
  return value ?? fail({ code: "input", ...worded(MISSING_PARAMETER, text, text) });
}

function callC(name: string, signature: string, argument: RuntimeValue): RuntimeValue {
  const { linked } = meter.run.limits;
  if (!linked) fail({ code: "import", text: `the C function \`${name}\` is not linked` });
  return linked.call(name, signature, argument);
}

function elementsOf(value: RuntimeValue): List {
  const elements = Array.isArray(value) ? value : value === null ? [] : [value];
  pay(elements.length);
  return listOf(elements);
}

function toText(value: RuntimeValue): Text {
  if (typeof value === "string" || value instanceof BoxedString) return value;
  return strings.textOf(show(value));
}

/** One that is declared to fold is here for two arguments. */
export const PRIMITIVES: Readonly<Record<Primitive, (...args: never[]) => RuntimeValue>> = {
  "!add": numbers.add,
  "!mul": numbers.multiply,
  "!sub": numbers.subtract,
  "!neg": numbers.negate,
  "!abs": numbers.absolute,
  "!div": numbers.divide,
  "!quot": numbers.quotient,
  "!rem": numbers.remainder,
  "!mod": numbers.modulo,
  _intPower: numbers.power,
  _exponent: exponentOf,
  _twoTo: twoTo,
  _canAdd: canAdd,
  _hasMinus: hasMinus,
  "!sqrt": numbers.squareRoot,
  "!toFloat": (a: Numeric) => numbers.floatOf(numbers.toDouble(a)),
  "!floor": (a: Numeric) => numbers.rounded(a, Math.floor),
  "!ceil": (a: Numeric) => numbers.rounded(a, Math.ceil),
  "!round": (a: Numeric) => numbers.rounded(a, numbers.halfAwayFromZero),
  "!bitAnd": numbers.bitwise(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  "!bitOr": numbers.bitwise(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  "!bitXor": numbers.bitwise(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  "!shiftLeft": numbers.shiftLeft,
  "!shiftRight": numbers.shiftRight,
  "!isZero": (a: Numeric) => (isTrue(a) ? 0 : 1),

  "!not": (a: RuntimeValue) => !isTrue(a),
  "!eq": (a: RuntimeValue, b: RuntimeValue) => compare(a, b) === 0,
  "!ne": (a: RuntimeValue, b: RuntimeValue) => compare(a, b) !== 0,
  "!lt": (a: RuntimeValue, b: RuntimeValue) => compareAlike(a, b) < 0,
  "!le": (a: RuntimeValue, b: RuntimeValue) => compareAlike(a, b) <= 0,
  "!gt": (a: RuntimeValue, b: RuntimeValue) => compareAlike(a, b) > 0,
  "!ge": (a: RuntimeValue, b: RuntimeValue) => compareAlike(a, b) >= 0,
  "!min": (a: RuntimeValue, b: RuntimeValue) => (compareAlike(a, b) <= 0 ? a : b),
  "!max": (a: RuntimeValue, b: RuntimeValue) => (compareAlike(a, b) >= 0 ? a : b),
  "!compare": (a: RuntimeValue, b: RuntimeValue) => Math.sign(compare(a, b)),
  "!kind": (a: RuntimeValue) => KINDS_AS_NAMES[kindIndex(a)],
  "!tupEl": (tuple: Tuple, index: Int) =>
    tuple && index >= 0 && index < tuple.length
      ? tuple[index as number]
      : fail(FAULTS.tupleIndex, tuple, index),
  "!unpack": (tuple: Tuple, size: Int) =>
    sizeOf(tuple) === size ? tuple : fail(FAULTS.unpackSize, tuple, size),
  "!fail": (a: RuntimeValue) => fail({ code: "fail", text: showPlain(a) }),
  "!trace": (a: RuntimeValue) => {
    meter.run.limits.trace(show(a));
    return a;
  },

  "!cons": (head: RuntimeValue, tail: List) => new List(head, tail),
  "!range": range,

  "!fill": arrays.fill,
  "!push": arrays.push,
  "!pop": arrays.pop,
  _at: arrays.at,
  _index: (c: RuntimeValue, key: RuntimeValue) => {
    if (c instanceof ArrayVersion) return arrays.at(c, key);
    const kind = kindOf(c);
    if (!(kind & BUILTINS["!at"].shape.c)) fail(argumentFault("!at", 0, 2), c);
    if (kind !== MAP) return atPosition(c as Positional, key);
    const found = lookup(c as Keyed, key);
    return found === undefined ? fail(FAULTS.missingKey, c, key) : found;
  },
  _emptyArray: () => new ArrayVersion([]),

  "!get": (map: Keyed, key: RuntimeValue, fallback?: RuntimeValue) => {
    const found = lookup(map, key);
    if (found !== undefined) return found;
    return fallback !== undefined ? fallback : fail(FAULTS.missingKey, map, key);
  },
  _step: (holder: RuntimeValue, key: RuntimeValue) => {
    const kind = kindOf(holder);
    if (kind === MAP) return lookup(holder as Keyed, key) ?? null;
    if (kind === UNIT) return null;
    const isIndexed = kind & BUILTINS["!lookup"].shape.c;
    return fail(isIndexed ? FAULTS.indexKind : argumentFault("!lookup", 0, 2), holder, key);
  },
  "!put": (map: Keyed | ArrayVersion, key: RuntimeValue, value: RuntimeValue) =>
    map instanceof ArrayVersion ? arrays.put(map, key, value) : maps.put(map, key, value),
  "!insert": (set: Keyed, key: RuntimeValue) => maps.put(set, key, null),
  "!has": (keyed: Keyed, key: RuntimeValue) => lookup(keyed, key) !== undefined,
  "!remove": maps.remove,
  _record: (...args: RuntimeValue[]) => {
    const [keys, values] = keysAndValues(args);
    const builder = new MapBuilder();
    for (const [slot, key] of keys.entries()) builder.add(key as Text, values[slot]);
    return builder.finish();
  },
  _ordered: maps.ordered,
  _arrivals: (map: Keyed) => listOf(maps.entriesInOrder(map)),

  "!show": (a: RuntimeValue) => strings.textOf(show(a)),
  "!toString": toText,
  "!toNumber": (s: Text) => numbers.parseNumber(strings.paidUnits(strings.trim(s))) ?? null,
  "!parseJson": (s: Text, fallback?: RuntimeValue) => parseJson(strings.paidUnits(s), fallback),
  "!toJson": (a: RuntimeValue) => strings.textOf(writeJson(a, true)),
  "!split": strings.split,
  "!toFixed": numbers.toFixed,
  "!words": strings.words,
  "!trim": strings.trim,
  "!slice": (whole: Text | List | ArrayVersion, from: Int, to: Int) => {
    if (whole instanceof ArrayVersion) return arrays.slice(whole, from, to);
    return whole instanceof List ? sliceList(whole, from, to) : strings.slice(whole, from, to);
  },
  "!indexOf": strings.indexOf,
  "!toCodes": strings.toCodes,
  "!asciiLower": (s: Text) => strings.changeAsciiCase(s, false),
  "!asciiUpper": (s: Text) => strings.changeAsciiCase(s, true),

  _isEmpty: (cell: List) => cell.tail === null,
  _head: (cell: List) => (cell.tail ? cell.head : fail(FAULTS.emptyFirst)),
  _tail: (cell: List) => cell.tail ?? fail(FAULTS.emptyRest),
  _defer: (thunk: Closure) => lazyList(thunk),
  _isForced: (cell: List) => cell.tail !== undefined,
  _reverseOnto: reverseOnto,
  _sort: (list: List) => listOf(sorted(arrayOf(list), (element) => element)),
  _sortByKey: (list: List) => {
    const pairs = sorted(arrayOf(list), (pair) => (pair as RuntimeValue[])[0]);
    return listOf(pairs.map((pair) => (pair as RuntimeValue[])[1]));
  },
  _size: sizeOf,
  _elements: elementsOf,
  _member: (set: Keyed, key: RuntimeValue) => (trees.find(set.tree, key) as TreeNode).key,
  _last: (keyed: Keyed) => {
    let node = keyed.tree as TreeNode;
    while (node.right) node = node.right;
    return keyed.kind === MAP ? pairOf(node.key, node.value) : node.key;
  },
  _append: append,
  _join: strings.join,
  _repeat: strings.repeat,
  _toTuple: (list: List) => arrayOf(list),
  _fromCodes: strings.fromCodes,
  _isAscii: strings.isAscii,
  _asciiAt: (s: string, index: number) => s.charCodeAt(index),
  _between: strings.between,
  _regexLoad: regex.load,
  _regexRecall: regex.recall,
  _regexFind: regex.find,
  _param: parameterValue,
  _extern: callC,
};
