// JavaScript values to Ginger values. Objects and nested arrays are converted only when, and as
// far as, the program looks at them.

import { MAP, SET } from "../../core/contract/kinds.js";
import { isName } from "../../gg/tokens.js";
import { payForElements } from "../runtime/arrays.js";
import { meter, pay, payForText } from "../runtime/control/budget.js";
import { Cursor } from "../runtime/lists.js";
import { FIRST_RANK } from "../runtime/maps/maps.js";
import { put } from "../runtime/maps/tree.js";
import { intOf } from "../runtime/numbers.js";
import type { Key, Path } from "../runtime/path.js";
import { textOf, unitsOf } from "../runtime/text/strings.js";
import {
  ArrayVersion,
  BoxedString,
  type Closure,
  computed,
  InternedName,
  Keyed,
  List,
  lazyList,
  NIL,
  Producer,
  type RuntimeValue,
  type Tree,
  type TreeSource,
} from "../runtime/values.js";
import { keysNear, paidKeys } from "./host-keys.js";
import { CONVERTED, pathTo, refuse, rootPath, spellPath } from "./host-path.js";
import {
  ignoreRejection,
  isField,
  lengthOf,
  looking,
  readElement,
  readProperty,
  unreadable,
} from "./host-read.js";
import { dateText, isMap, isSet, Name, Tuple, typedArrayLength } from "./host-types.js";

export type HostFunction = (...args: unknown[]) => unknown;

/** Makes a Ginger function of a host's. */
export type Importer = (host: HostFunction, name: () => string) => Closure;

class ArrayElements extends Producer {
  declare private readonly path: Path;
  declare private readonly importer: Importer;

  constructor(path: Path, importer: Importer) {
    super();
    this.path = path;
    this.importer = importer;
  }

  get harmless(): boolean {
    return true;
  }

  fill(cell: List): List {
    const { path, importer } = this;
    const length = lengthOf(path);
    const start = new List(null, NIL);
    pay(length);
    for (let at = 0, last = start; at < length; at++) {
      const element = readElement(path, at);
      const value = isLiteralElement(element)
        ? mapAt(pathTo(path, at, element), importer)
        : convert(element, path, at, importer);
      last = last.tail = new List(value, NIL);
    }
    const { head, tail } = start.tail as List;
    return computed(cell, head, tail);
  }
}

class Properties implements TreeSource {
  declare readonly path: Path;
  declare private readonly importer: Importer;
  /** The properties that were costly to convert, so that reading one in a loop is not. */
  declare private firstKey: string | undefined;
  declare private first: RuntimeValue;
  declare private others: Map<string, RuntimeValue> | undefined;

  constructor(path: Path, importer: Importer) {
    this.path = path;
    this.importer = importer;
    this.firstKey = undefined;
    this.first = null;
    this.others = undefined;
  }

  lookup(key: string): RuntimeValue | undefined {
    if (this.firstKey !== undefined) {
      const known = key === this.firstKey ? this.first : this.others?.get(key);
      if (known !== undefined) return known;
    }
    const { path } = this;
    if (!isField(path, key)) return undefined;
    const property = readProperty(path, key);
    const value = convert(property, path, key, this.importer);
    if (typeof property === "object" || (typeof property === "string" && property.length > 256)) {
      this.remember(key, value);
    }
    return value;
  }

  private remember(key: string, value: RuntimeValue): void {
    if (this.firstKey === undefined) {
      this.firstKey = key;
      this.first = value;
    } else {
      this.others ??= new Map();
      this.others.set(key, value);
    }
  }

  keysNear(key: RuntimeValue, steps: number): RuntimeValue[] {
    const word = typeof key === "string" || key instanceof BoxedString ? unitsOf(key) : "";
    return keysNear(this.path.object, word, steps).map(textOf);
  }

  load(map: Keyed): Tree {
    let tree: Tree = null;
    let rank = FIRST_RANK;
    for (const key of looking(this.path, () => paidKeys(this.path.object))) {
      const converted = convertString(key, this.path, key);
      tree = put(tree, converted, this.lookup(key) ?? null, rank++);
    }
    map.order = rank;
    return tree;
  }
}

function collection(path: Path, hasValues: boolean, importer: Importer): TreeSource {
  const load = (keyed: Keyed): Tree => {
    const { object } = path;
    let tree: Tree = null;
    let at = 0;
    for (const [key, value] of (object as Map<unknown, unknown>).entries()) {
      pay(1);
      const phrase = `${hasValues ? "key" : "element"} ${at++}`;
      const place = typeof key === "string" ? key : { phrase: `value of ${phrase}` };
      const converted = convert(key, path, { phrase }, importer);
      tree = put(tree, converted, hasValues ? convert(value, path, place, importer) : null, at);
    }
    if (hasValues) keyed.order = at + 1;
    return tree;
  };
  // Looking for a key loads it, so by the time that one is missed its tree has the answer.
  return {
    load: (keyed: Keyed) => looking(path, () => load(keyed)),
    path: undefined,
    lookup: undefined,
    keysNear: undefined,
  };
}

/** Tuples cannot be lazy, so nested ones are converted from a list rather than by recursion. */
function convertTuple(root: Path, importer: Importer): RuntimeValue {
  const whole: RuntimeValue[] = [null];
  const pending = [{ path: root, into: whole, slot: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { path } = next;
    const { elements } = path.object as Tuple;
    pay(1 + elements.length);
    const tuple: RuntimeValue[] = Array.from(elements, () => null);
    next.into[next.slot] = tuple.length > 1 ? tuple : null;
    for (let at = 0; at < tuple.length; at++) {
      const element = elements[at];
      const [into, slot] = tuple.length > 1 ? [tuple, at] : [next.into, next.slot];
      if (element instanceof Tuple) pending.push({ path: pathTo(path, at, element), into, slot });
      else into[slot] = convert(element, path, at, importer);
    }
  }
  return whole[0];
}

/** It is copied at once, so that the host's later changes do not reach it. */
function convertTypedArray(path: Path, length: number, importer: Importer): ArrayVersion {
  const numbers = path.object as ArrayLike<number | bigint>;
  const items: RuntimeValue[] = [];
  payForElements(length);
  for (let at = 0; at < length; at++) items.push(convert(numbers[at], path, at, importer));
  return new ArrayVersion(items);
}

function convertString(text: string, parent: Path | undefined, key: Key): RuntimeValue {
  payForText(text.length);
  const value = textOf(text);
  if (value !== text && /[\ud800-\udfff]/u.test(text)) {
    refuse(parent, key, "a string with half of a surrogate pair");
  }
  return value;
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isPlain(value: unknown): value is object {
  // The constructor settles nearly all, and is several times quicker to get than the prototype.
  return isRecord(value) && (value.constructor === Object || isBare(value));
}

/** Admits the plain objects of other realms, such as frames, and those with no prototype. */
function isBare(object: object): boolean {
  const prototype = Object.getPrototypeOf(object);
  return !prototype || !Object.getPrototypeOf(prototype);
}

function mapAt(path: Path, importer: Importer): Keyed {
  return new Keyed(MAP, null, new Properties(path, importer));
}

function convertObject(path: Path, importer: Importer): RuntimeValue {
  try {
    return isPlain(path.object) ? mapAt(path, importer) : convertInstance(path, importer);
  } catch (cause) {
    throw unreadable(path.parent, path.key, cause);
  }
}

function convertInstance(path: Path, importer: Importer): RuntimeValue {
  const { parent, key, object } = path;
  if (Array.isArray(object)) return lazyList(new ArrayElements(path, importer));
  if (isMap(object)) return new Keyed(MAP, null, collection(path, true, importer));
  if (isSet(object)) return new Keyed(SET, null, collection(path, false, importer));
  if (object instanceof Tuple) return convertTuple(path, importer);
  const length = typedArrayLength(object);
  if (length !== undefined) return convertTypedArray(path, length, importer);
  if (!(object instanceof Name)) {
    const date = dateText(object);
    if (date !== undefined) return convert(date, parent, key, importer);
    const given = key === CONVERTED ? undefined : meter.run.limits.convert?.(object);
    if (given !== undefined && given !== object) return convert(given, path, CONVERTED, importer);
    ignoreRejection(object);
    return refuse(parent, key, `an instance of ${object.constructor?.name || "a class"}`);
  }
  const { name } = object;
  if (typeof name === "string" && isName(name) && !name.startsWith("!"))
    return InternedName.of(name);
  return refuse(parent, key, `a Name that is reserved or cannot be written (${String(name)})`);
}

function convert(
  value: unknown,
  parent: Path | undefined,
  key: Key,
  importer: Importer,
): RuntimeValue {
  if (typeof value === "number") {
    return Number.isFinite(value) ? value || 0 : refuse(parent, key, String(value));
  }
  if (typeof value === "string") return convertString(value, parent, key);
  if (typeof value === "object")
    return value && convertObject(pathTo(parent, key, value), importer);
  return typeof value === "boolean" ? value : convertRare(value, parent, key, importer);
}

function convertRare(
  value: unknown,
  parent: Path | undefined,
  key: Key,
  importer: Importer,
): RuntimeValue {
  if (value === undefined) return null;
  if (typeof value === "function")
    return importer(value as HostFunction, () => spellPath(parent, key));
  if (typeof value !== "bigint") return refuse(parent, key, "a symbol");
  return BigInt.asIntN(64, value) === value
    ? intOf(value)
    : refuse(parent, key, "a bigint beyond 64 bits");
}

/** The usual input has a test of its own, since the engine learns shapes by place in the source. */
function isLiteral(value: unknown): value is object {
  try {
    return isRecord(value) && value.constructor === Object;
  } catch {
    return false;
  }
}

/** So has the usual element. */
function isLiteralElement(value: unknown): value is object {
  try {
    return isRecord(value) && value.constructor === Object;
  } catch {
    return false;
  }
}

/** `name` is what errors call the value. */
export function fromHost(value: unknown, name: Key, importer: Importer): RuntimeValue {
  if (isLiteral(value)) return mapAt(rootPath(name, value), importer);
  const converted = convert(value, undefined, name, importer);
  if (converted instanceof List) (converted.head as unknown as Producer).fill(converted);
  return converted;
}

/** Converts all that is left to convert, so that the value no longer depends on the host's. */
export function convertWhole(root: RuntimeValue): RuntimeValue {
  const pending = [root];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (!(Array.isArray(value) || value instanceof List || value instanceof Keyed)) continue;
    const cursor = new Cursor(value);
    for (let part = cursor.next(); part !== undefined; part = cursor.next()) pending.push(part);
  }
  return root;
}
