// A kernel's reads and updates of arrays.
//
// An update changes the items in place (vm/runtime/arrays.ts), and the round may yet be dropped. So
// each update first notes the old version in a slot of the frame, from which kernel.ts undoes it.
import { changedInPlace, at as elementAt, itemAt, pop, push, put } from "../runtime/arrays.js";
import { ArrayVersion, type RuntimeValue, WholeFloat } from "../runtime/values.js";
import { fixed, GIVE_UP, type Part, part } from "./parts.js";
import { asAny, asInt, typed, type Value } from "./typed.js";

/** Where nearly every value is of one class, this is quicker than `instanceof`. */
function isArray(value: RuntimeValue): value is ArrayVersion {
  return value?.constructor === ArrayVersion;
}

function tested(value: RuntimeValue): ArrayVersion {
  if (isArray(value)) return value;
  throw GIVE_UP;
}

/** `at >>> 0 === at` holds for an index from 0 up. One from the end must be a constant. */
export function element(array: Value, index: Value): Value {
  const { constant } = index;
  if (index.type === "int" && (constant as number) < 0) {
    const fromEnd = part((x) => (f) => elementAt(tested(x(f)), constant as number), asAny(array));
    return typed("any", fromEnd);
  }
  const read = part(
    (x, y) => (f) => {
      const version = x(f);
      const at = y(f);
      if (isArray(version) && at >>> 0 === at && at < version.size)
        return version.items ? version.items[at >>> 0] : itemAt(version, at >>> 0);
      throw GIVE_UP;
    },
    asAny(array),
    asInt(index),
  );
  return { ...typed("any", read), asFloat: () => floatElement(array, index) };
}

function floatIn(item: RuntimeValue): number | undefined {
  if (typeof item === "number") return Number.isSafeInteger(item) ? undefined : item;
  return item instanceof WholeFloat ? item.value : undefined;
}

/** A count of reads that is so far below zero that no copy is tried again. */
const NOT_ALL_FLOATS: number = -(2 ** 30);

/**
 * Reads a float from a version that has no unboxed copy yet. Boxed floats lie all over the heap, so
 * reading each misses the cache. Once a version has had twice as many reads as it has elements, it
 * gets the copy, which then costs less than those reads already have.
 */
function countedRead(version: ArrayVersion, at: number): number {
  const { floats, items, size } = version;
  if (typeof floats === "number" && items)
    version.floats = floats < 2 * size + LEAST_READS ? floats + 1 : unboxed(items, size);
  const float = floatIn(itemAt(version, at));
  if (float === undefined) throw GIVE_UP;
  return float;
}

/** Making even the shortest typed array takes about as long as this many reads. */
const LEAST_READS = 64;

function unboxed(items: readonly RuntimeValue[], size: number): Float64Array | number {
  const floats = new Float64Array(size);
  for (let at = 0; at < size; at++) {
    const float = floatIn(items[at]);
    if (float === undefined) return NOT_ALL_FLOATS;
    floats[at] = float;
  }
  return floats;
}

function floatElement(array: Value, index: Value): Part<number> {
  return part(
    (x, y) => (f) => {
      const version = x(f);
      const at = y(f);
      if (!(isArray(version) && at >>> 0 === at && at < version.size)) throw GIVE_UP;
      const { floats, items } = version;
      return typeof floats === "number" || items === null
        ? +countedRead(version, at >>> 0)
        : +floats[at >>> 0];
    },
    asAny(array),
    asInt(index),
  );
}

/** `!put`. The old version is noted in `slot`. */
export function updated([array, index, value]: Value[], slot: number): Value {
  const update = part(
    (x, y, z) => (f) => {
      const version = x(f);
      const at = y(f);
      const item = z(f);
      if (!(isArray(version) && at >>> 0 === at && at < version.size)) throw GIVE_UP;
      f[slot] = version;
      return changedInPlace(version, version.size, at >>> 0, item) ?? put(version, at, item);
    },
    asAny(array),
    asInt(index),
    asAny(value),
  );
  return typed("any", update);
}

/** `!push`, or with no value `!pop`. The old version is noted in `slot`. */
export function resized([array, value]: Value[], slot: number): Value {
  const resize = value ? push : pop;
  const update = part(
    (x, y) => (f) => {
      const version = tested(x(f));
      const item = y(f);
      const next = resize(version, item);
      f[slot] = version;
      return next;
    },
    asAny(array),
    value ? asAny(value) : fixed(null),
  );
  return typed("any", update);
}
