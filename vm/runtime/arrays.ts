// Persistent arrays, after Baker's shallow binding. An update changes the items in place and hands
// them to the new version; the old one keeps only the difference. Using an old version undoes the
// differences and takes the items back, which is all that a backtracking search needs.
//
// Once as much work has been done on the items as copying them takes, they are copied. So two
// versions that are used in turn soon have items of their own, and an old version keeps no more
// differences alive than its size calls for.
import { FAULTS } from "../../core/contract/faults.js";
import { INT } from "../../core/contract/kinds.js";
import { pay } from "./control/budget.js";
import { fail } from "./control/failure.js";
import { ArrayVersion, type Int, kindOf, type RuntimeValue } from "./values.js";

/** V8 aborts the process when an array outgrows about twice this. */
export const MOST_ELEMENTS: number = 2 ** 26;

/** V8 makes a hash table of a longer `new Array`. */
const MOST_AT_ONCE: number = 2 ** 25;

/** Work that even the shortest items may take, since a copy also has a fixed cost. */
const LEAST_WORK = 64;

/** Pays for `size` new elements. */
export function payForElements(size: Int): number {
  if (size > MOST_ELEMENTS) fail(FAULTS.outOfMemory);
  pay(Number(size));
  return Number(size);
}

/** Moves the items to `array` from the version that holds them, and turns the links round. */
function handBack(array: ArrayVersion, work: number): RuntimeValue[] {
  let holder = array;
  let before: ArrayVersion | null = null;
  while (holder.items === null) {
    const next = holder.next as ArrayVersion;
    holder.next = before;
    before = holder;
    holder = next;
  }
  const { items } = holder;
  holder.items = null;
  for (holder.next = before; holder.next; holder = holder.next) {
    const { index, value } = holder.next;
    holder.index = index;
    holder.value = items[index];
    items[index] = value;
  }
  array.items = items;
  array.value = null;
  array.index = work;
  return items;
}

function takeItems(array: ArrayVersion): RuntimeValue[] {
  let holder = array;
  let versions = 1;
  for (; holder.next; versions++) {
    pay(1);
    holder = holder.next;
  }
  const { length } = holder.items as RuntimeValue[];
  const work = holder.index + versions;
  if (work <= length + LEAST_WORK) return handBack(array, work);
  // Cutting in the middle halves the way between any two versions that still share items.
  pay(length);
  let near = array;
  for (let at = 1; at < versions >> 1; at++) near = near.next as ArrayVersion;
  near.items = handBack(near.next as ArrayVersion, 0).slice();
  near.items[near.index] = near.value;
  return handBack(array, 0);
}

/** Its elements, and perhaps more after them. They are right until another version is used. */
export function itemsOf(array: ArrayVersion): RuntimeValue[] {
  return array.items ?? takeItems(array);
}

/** The version before an update, which a swap reads, is read without taking the items back. */
export function itemAt(array: ArrayVersion, index: number): RuntimeValue {
  const items = array.next?.items;
  if (!items) return itemsOf(array)[index];
  return index === array.index ? array.value : items[index];
}

/** As `changed`, or nothing if that has steps to pay. */
export function changedInPlace(
  array: ArrayVersion,
  size: number,
  index: number,
  value: RuntimeValue,
): ArrayVersion | undefined {
  const { items } = array;
  const work = array.index + 1;
  if (items === null || work > 2 * size + LEAST_WORK) return undefined;
  const next = new ArrayVersion(items, size, work);
  array.items = null;
  array.next = next;
  array.index = index;
  if (index < items.length) array.value = items[index];
  items[index] = value;
  return next;
}

/** Undoes the latest update of `array`, whose result nothing holds. */
export function takeBack(array: ArrayVersion): void {
  const { next } = array;
  if (next?.items) handBack(array, next.index - 1);
}

/** A version of `size` with `value` at `index`, which is at most the size of `array`. */
function changed(
  array: ArrayVersion,
  size: number,
  index: number,
  value: RuntimeValue,
): ArrayVersion {
  const shared = itemsOf(array);
  const next = changedInPlace(array, size, index, value);
  if (next) return next;
  pay(size);
  const items = shared.slice(0, array.size);
  items[index] = value;
  // Otherwise each further update of this version would copy it again.
  array.index = 0;
  return new ArrayVersion(items, size);
}

function indexOf(array: ArrayVersion, key: RuntimeValue): number {
  return kindOf(key) === INT ? Number(key) : fail(FAULTS.indexKind, array, key);
}

export function at(array: ArrayVersion, key: RuntimeValue): RuntimeValue {
  const given = indexOf(array, key);
  const index = given < 0 ? given + array.size : given;
  if (index < 0 || index >= array.size) fail(FAULTS.missingIndex, array, key);
  return itemAt(array, index);
}

export function put(array: ArrayVersion, key: RuntimeValue, value: RuntimeValue): ArrayVersion {
  const index = indexOf(array, key);
  if (index < 0 || index >= array.size) fail(FAULTS.putIndex, key, array.size);
  return changed(array, array.size, index, value);
}

export function push(array: ArrayVersion, value: RuntimeValue): ArrayVersion {
  if (array.size === MOST_ELEMENTS) fail(FAULTS.outOfMemory);
  return changed(array, array.size + 1, array.size, value);
}

export function pop(array: ArrayVersion): ArrayVersion {
  if (array.size === 0) fail(FAULTS.emptyPop);
  return changed(array, array.size - 1, array.size - 1, null);
}

export function fill(count: Int, value: RuntimeValue): ArrayVersion {
  if (count < 0) fail(FAULTS.negativeCount, count);
  const size = payForElements(count);
  const items: RuntimeValue[] = new Array(Math.min(size, MOST_AT_ONCE)).fill(value);
  return new ArrayVersion(
    size > MOST_AT_ONCE ? items.concat(items.slice(0, size - MOST_AT_ONCE)) : items,
  );
}

export function slice(array: ArrayVersion, from: Int, to: Int): ArrayVersion {
  const start = Math.min(Math.max(Number(from), 0), array.size);
  const end = Math.min(Math.max(Number(to), start), array.size);
  pay(end - start);
  return new ArrayVersion(itemsOf(array).slice(start, end));
}
