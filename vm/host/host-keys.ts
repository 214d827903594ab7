// The keys of a host's object. JavaScript lists them all at once or not at all, so this is the one
// piece of work that cannot be paid for in advance, and it is avoided where that is possible.
import { closestKey } from "../../core/check/suggest.js";
import { pay, stepsLeft } from "../runtime/control/budget.js";

/** A shorter list is made again in well under a millisecond. */
const WORTH_REMEMBERING = 1000;

const listed: WeakMap<object, readonly string[]> = new WeakMap();

export function hasKey(object: object, key: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** Whether an earlier listing proves that `object` still has more than `count` keys. */
function isKnownToExceed(object: object, count: number): boolean {
  const keys = listed.get(object) ?? [];
  return keys.length > count && keys.slice(0, count + 1).every((key) => hasKey(object, key));
}

function list(object: object): readonly string[] {
  const keys = Object.keys(object);
  if (keys.length > WORTH_REMEMBERING) listed.set(object, keys);
  return keys;
}

/** A step for each. */
export function paidKeys(object: object): readonly string[] {
  if (isKnownToExceed(object, stepsLeft())) pay(stepsLeft() + 1);
  const keys = list(object);
  pay(keys.length);
  return keys;
}

const LONGEST_RESPELT = 40;
const LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789_-";

/** What `word` becomes by one slip of the hand, or in another case. */
function* respellings(word: string): Iterable<string> {
  if (word.length > LONGEST_RESPELT) return;
  yield* [word.toLowerCase(), word.toUpperCase()];
  for (let at = 0; at <= word.length; at++) {
    const [start, letter, end] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)];
    yield start + letter.toUpperCase() + end;
    yield start + end.charAt(0) + letter + end.slice(1);
    yield start + end;
    for (const other of LETTERS) yield* [start + other + letter + end, start + other + end];
  }
}

/** A run with fewer steps left is not made to wait for a listing of unknown length. */
const LEAST_TO_LIST = 500;

/** A key that `word` misspells, or else those next to it in order, if `steps` cover the search. */
export function keysNear(object: object, word: string, steps: number): string[] {
  for (const key of respellings(word)) if (hasKey(object, key)) return [key];
  if (steps < LEAST_TO_LIST || isKnownToExceed(object, steps)) return [];
  const keys = list(object);
  if (keys.length > steps) return [];
  const meant = closestKey(word, keys);
  if (meant !== undefined) return [meant];
  let before: string | undefined;
  let after: string | undefined;
  for (const key of keys) {
    if (key < word) before = before === undefined || key > before ? key : before;
    else after = after === undefined || key < after ? key : after;
  }
  return [before, after].filter((key) => key !== undefined);
}
