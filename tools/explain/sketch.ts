// Looks at values without touching them. Printing pays steps, computes cells and reads a host's
// objects, any of which a program could notice, so this shows only what is there already.
import { SET } from "../../core/contract/kinds.js";
import { isName } from "../../gg/tokens.js";
import type { Shape } from "../../vm/runtime/maps/shapes.js";
import { showNumber } from "../../vm/runtime/print.js";
import {
  ArrayVersion,
  BoxedString,
  InternedName,
  isTrue,
  Keyed,
  List,
  type RuntimeValue,
  type Tree,
  WholeFloat,
  WideString,
} from "../../vm/runtime/values.js";

/** All that is kept of a value that may be large. Without text, nothing is known of it. */
export class Sketch {
  constructor(readonly text: string | undefined) {}
}

export type Seen = RuntimeValue | Sketch | Seen[];

const LONGEST = 80;

/** Stands for elements that are not computed, or not read from the host. */
const MORE: Sketch = new Sketch("...");

export function cutShort(text: string, longest: number): string {
  if (text.length <= longest) return text;
  return `${text.slice(0, longest - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

function* cellsOf(list: List): Iterable<Seen> {
  let cell = list;
  for (; cell.tail; cell = cell.tail) yield cell.head;
  if (cell.tail === undefined) yield MORE;
}

/** An old version is the differences that lead to the one with the items. */
function* itemsOf(array: ArrayVersion): Iterable<Seen> {
  const changed = new Map<number, RuntimeValue>();
  let version = array;
  for (let count = 0; version.next && !version.items && count < 1000; count++) {
    if (!changed.has(version.index)) changed.set(version.index, version.value);
    version = version.next;
  }
  if (!version.items) yield MORE;
  else
    for (let at = 0; at < array.size; at++)
      yield (changed.has(at) ? changed.get(at) : version.items[at]) as Seen;
}

function* entriesIn(tree: Tree): Iterable<[Seen, Seen]> {
  if (!tree) return;
  yield* entriesIn(tree.left);
  yield [tree.key, tree.value];
  yield* entriesIn(tree.right);
}

function listed<T>(
  open: string,
  elements: Iterable<T>,
  close: string,
  room: number,
  write: (element: T, room: number) => string,
): string {
  let text = "";
  for (const element of elements) {
    const left = room - open.length - text.length;
    if (left < 0) return `${open}${text}…`;
    text += (text && ", ") + write(element, left);
  }
  return open + text + close;
}

/** A map is written as a record, which is much shorter than its printed form. */
function keyedText(keyed: Keyed, room: number): string {
  const { kind, source, row, order, loaded } = keyed;
  if (kind === SET) {
    return source
      ? "!toSet < [...]"
      : listed("!toSet < [", entriesIn(loaded), "]", room, ([key], left) => textOf(key, left));
  }
  if (source) return "{...}";
  const entries =
    row?.map((value, at): [Seen, Seen] => [(order as Shape).keys[at], value]) ?? entriesIn(loaded);
  const text = listed("{", entries, "}", room, ([key, value], left) => {
    const label =
      typeof key === "string" && key.length < left && isName(key) ? key : textOf(key, left);
    return `${label}: ${textOf(value, left - label.length)}`;
  });
  return text === "{}" ? "{:}" : text;
}

/** Stops soon after `room` characters. */
function textOf(value: Seen, room: number): string {
  if (value instanceof Sketch) return value.text ?? "…";
  if (typeof value === "number" || typeof value === "bigint" || value instanceof WholeFloat)
    return showNumber(value);
  if (typeof value === "boolean") return `!${value}`;
  if (value === null) return "()";
  if (typeof value === "string") return JSON.stringify(cutShort(value, LONGEST));
  if (value instanceof WideString) return textOf(value.text, room);
  if (value instanceof BoxedString) return `<a string of ${value.size}>`;
  if (value instanceof InternedName) return cutShort(value.text, LONGEST);
  if (Array.isArray(value)) return listed("(", value as Seen[], ")", room, textOf);
  if (value instanceof List) return listed("[", cellsOf(value), "]", room, textOf);
  if (value instanceof ArrayVersion)
    return listed("!toArray < [", itemsOf(value), "]", room, textOf);
  return value instanceof Keyed ? keyedText(value, room) : "<fn>";
}

export function describe(value: Seen): string | undefined {
  if (value instanceof Sketch) return value.text;
  return cutShort(textOf(value, LONGEST), LONGEST);
}

/** Only a known value has a truth. */
export function truthOf(value: Seen | undefined): boolean | undefined {
  if (value instanceof Sketch) return value.text === undefined ? undefined : true;
  return value === undefined ? undefined : isTrue(value as RuntimeValue);
}

/** Patterns take tuples apart, so one of up to this many values, at any depth, stays a tuple. */
const MOST_KEPT = 256;

/** What can be kept of `value` without keeping alive anything large, such as a stream's head. */
export function sketched(value: Seen, room: number = MOST_KEPT): Seen {
  const isSmall = typeof value === "string" ? value.length <= LONGEST : typeof value !== "object";
  if (isSmall || value === null || value instanceof Sketch || value instanceof WholeFloat)
    return value;
  if (!Array.isArray(value) || value.length > room) return new Sketch(describe(value));
  return value.map((element) => sketched(element, room / value.length));
}
