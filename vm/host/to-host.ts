// Ginger values to JavaScript values. Every cell is computed and paid for, without recursion.

import { SET } from "../../core/contract/kinds.js";
import { meter, pay, payForText } from "../runtime/control/budget.js";
import { Cursor } from "../runtime/lists.js";
import { entriesInOrder } from "../runtime/maps/maps.js";
import type { Shape } from "../runtime/maps/shapes.js";
import { paidUnits } from "../runtime/text/strings.js";
import {
  ArrayVersion,
  BoxedString,
  Closure,
  InternedName,
  Keyed,
  List,
  type RuntimeValue,
  type Text,
  type Tree,
  WholeFloat,
} from "../runtime/values.js";
import { Name, Tuple } from "./host-types.js";

/** Makes a host's function of a Ginger one. */
export type Exporter = (closure: Closure) => unknown;

/** A container that is being filled. */
interface Filling {
  readonly cursor: Cursor;
  readonly add: (element: unknown) => void;
}

/** Keys and values in turn. */
function flatten(tree: Tree, into: RuntimeValue[] = []): RuntimeValue[] {
  if (!tree) return into;
  pay(1);
  flatten(tree.left, into).push(tree.key, tree.value);
  return flatten(tree.right, into);
}

function isText(value: RuntimeValue): value is Text {
  return typeof value === "string" || value instanceof BoxedString;
}

function setProperty(object: Record<string, unknown>, key: string, value: unknown): void {
  // Assigning would run an inherited setter, as `__proto__` has, or trip over a frozen prototype.
  if (key in object) {
    const field = { __proto__: null, value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(object, key, field);
  } else {
    object[key] = value;
  }
}

/** A record of numbers, bools, `()` and strings, which needs no walk. */
function flatRecord({ order, row }: Keyed): object | undefined {
  if (!row) return undefined;
  for (const value of row) {
    if (typeof value === "object" && value !== null && !(value instanceof WholeFloat))
      return undefined;
  }
  const { names, ascending } = order as Shape;
  const { keepOrder } = meter.run.limits;
  const result: Record<string, unknown> = {};
  pay(row.length);
  for (let at = 0; at < row.length; at++) {
    const slot = keepOrder ? at : ascending[at];
    const value = row[slot];
    const unboxed = value instanceof WholeFloat ? value.value : value;
    setProperty(result, names[slot], typeof value === "string" ? paidUnits(value) : unboxed);
  }
  return result;
}

function startMap(map: Keyed, open: Filling[]): unknown {
  const entries = meter.run.limits.keepOrder ? entriesInOrder(map).flat() : flatten(map.tree);
  const plain = entries.every((part, at) => at % 2 === 1 || isText(part));
  const result: Record<string, unknown> | Map<unknown, unknown> = plain ? {} : new Map();
  const cursor = new Cursor(entries);
  let key: unknown;
  const add = (part: unknown): void => {
    if (cursor.count % 2 === 1) key = part;
    else if (result instanceof Map) result.set(key, part);
    else setProperty(result, key as string, part);
  };
  open.push({ cursor, add });
  return result;
}

/** The value's counterpart. A container is still empty, and has been added to `open`. */
function start(value: RuntimeValue, open: Filling[], exporter: Exporter): unknown {
  if (isText(value)) return paidUnits(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof WholeFloat) return value.value;
  if (value instanceof Closure) return exporter(value);
  if (value instanceof InternedName) {
    payForText(value.text.length);
    return new Name(value.text);
  }
  if (Array.isArray(value) || value instanceof List || value instanceof ArrayVersion) {
    const elements: unknown[] = [];
    open.push({ cursor: new Cursor(value), add: (element: unknown) => elements.push(element) });
    return Array.isArray(value) ? new Tuple(elements) : elements;
  }
  if ((value as Keyed).kind !== SET)
    return flatRecord(value as Keyed) ?? startMap(value as Keyed, open);
  const set = new Set<unknown>();
  open.push({ cursor: new Cursor(value as Keyed), add: (element: unknown) => set.add(element) });
  return set;
}

export function toHost(root: RuntimeValue, exporter: Exporter): unknown {
  return typeof root === "object" ? objectToHost(root, exporter) : root;
}

function objectToHost(root: RuntimeValue, exporter: Exporter): unknown {
  if (root instanceof BoxedString) return root.text;
  const flat = root instanceof Keyed && flatRecord(root);
  if (flat) return flat;
  const open: Filling[] = [];
  const result = start(root, open, exporter);
  while (open.length > 0) addNext(open, exporter);
  return result;
}

/**
 * As `toHost`, in a function that goes on where it was after a pause or a blocking cell. It gives
 * `undefined` until it is done.
 */
export function converter(root: RuntimeValue, exporter: Exporter): () => unknown {
  if (isText(root)) return () => toHost(root, exporter);
  const open: Filling[] = [];
  const result = start(root, open, exporter);
  return () => {
    while (open.length > 0) {
      if (meter.run.pausing) return undefined;
      addNext(open, exporter);
    }
    return result;
  };
}

function addNext(open: Filling[], exporter: Exporter): void {
  const { cursor, add } = open[open.length - 1];
  const element = cursor.next();
  if (element === undefined) open.pop();
  else add(start(element, open, exporter));
}
