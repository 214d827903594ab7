// The order of all values.
import { FAULTS } from "../../core/contract/faults.js";
import {
  BOOL,
  FLOAT,
  FUNCTION,
  INT,
  NAME,
  STRING,
  TUPLE,
  UNIT,
} from "../../core/contract/kinds.js";
import { pay } from "./control/budget.js";
import { fail } from "./control/failure.js";
import { Cursor } from "./lists.js";
import type { Numeric } from "./numbers.js";
import { compareTexts, compareUnits } from "./text/strings.js";
import {
  type InternedName,
  kindOf,
  type List,
  type RuntimeValue,
  type Text,
  WholeFloat,
} from "./values.js";

function rankOf(value: RuntimeValue): number {
  const kind = kindOf(value);
  return kind === FLOAT ? INT : kind;
}

function exactValue(value: Numeric): number | bigint {
  return value instanceof WholeFloat ? value.value : value;
}

/** Nothing if it is up to their elements. */
function compareOutsides(left: RuntimeValue, right: RuntimeValue): number | undefined {
  const rank = rankOf(left);
  if (rank !== rankOf(right)) return rank - rankOf(right);
  switch (rank) {
    case BOOL:
    case UNIT:
      return Number(left) - Number(right);
    case INT: {
      const a = exactValue(left as Numeric);
      const b = exactValue(right as Numeric);
      return a < b ? -1 : Number(a > b);
    }
    case NAME:
      return left === right
        ? 0
        : compareUnits((left as InternedName).text, (right as InternedName).text);
    case STRING:
      return compareTexts(left as Text, right as Text);
    case TUPLE:
      return (left as RuntimeValue[]).length - (right as RuntimeValue[]).length || undefined;
    case FUNCTION:
      return fail(FAULTS.functionsCompared);
    default:
      return undefined;
  }
}

function compareElements(left: RuntimeValue, right: RuntimeValue): number {
  const cursors = [new Cursor(left as List), new Cursor(right as List)];
  while (cursors.length > 0) {
    const a = cursors[cursors.length - 2].next();
    const b = cursors[cursors.length - 1].next();
    if (a === undefined || b === undefined) {
      if (a !== b) return a === undefined ? -1 : 1;
      cursors.length -= 2;
      continue;
    }
    const order = compareOutsides(a, b);
    if (order === undefined) cursors.push(new Cursor(a as List), new Cursor(b as List));
    else if (order !== 0) return order;
  }
  return 0;
}

/** The usual keys, tuples of plain values, need no cursors. */
function compareTuples(left: RuntimeValue[], right: RuntimeValue[]): number {
  pay(left.length);
  for (let at = 0; at < left.length; at++) {
    const a = left[at];
    const b = right[at];
    if (typeof a === "number" && typeof b === "number") {
      if (a === b) continue;
      return a < b ? -1 : 1;
    }
    const order = compareOutsides(a, b) ?? compareElements(a, b);
    if (order !== 0) return order;
  }
  return 0;
}

/** Negative, zero or positive. It computes lazy cells as far as it must look. */
export function compare(left: RuntimeValue, right: RuntimeValue): number {
  if (typeof left === "number" && typeof right === "number")
    return left < right ? -1 : +(left > right);
  if (typeof left === "string" && typeof right === "string") return compareUnits(left, right);
  const order = compareOutsides(left, right);
  if (order !== undefined) return order;
  return Array.isArray(left)
    ? compareTuples(left, right as RuntimeValue[])
    : compareElements(left, right);
}

/** For `!lt` and its kin, which take two numbers or two strings. */
export function compareAlike(left: RuntimeValue, right: RuntimeValue): number {
  return rankOf(left) === rankOf(right)
    ? compare(left, right)
    : fail(FAULTS.mixedOrder, left, right);
}

/**
 * A stable merge sort. Comparing can compute lazy cells and so be seen, which is why it makes the
 * same comparisons as the one in compiler/runtime/values/sort.c.
 */
export function sorted(
  elements: RuntimeValue[],
  keyOf: (element: RuntimeValue) => RuntimeValue,
): RuntimeValue[] {
  const sort = (from: RuntimeValue[], into: RuntimeValue[], start: number, end: number): void => {
    if (end - start < 2) return;
    const middle = start + ((end - start) >> 1);
    sort(into, from, start, middle);
    sort(into, from, middle, end);
    pay((end - start) >> 1);
    for (let at = start, left = start, right = middle; at < end; at++) {
      const takeLeft =
        right === end || (left < middle && compare(keyOf(from[left]), keyOf(from[right])) <= 0);
      into[at] = takeLeft ? from[left++] : from[right++];
    }
  };
  sort(elements.slice(), elements, 0, elements.length);
  return elements;
}
