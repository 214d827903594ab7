// Strings, with positions in code points.
import { FAULTS } from "../../../core/contract/faults.js";
import { pay, payForText } from "../control/budget.js";
import { fail } from "../control/failure.js";
import { type Int, List, listOf, NIL, type Text, WideString } from "../values.js";
import { isLowSurrogate, sized, sliceContiguous } from "./contiguous.js";
import { LONGEST, Rope, SHORT } from "./rope.js";

const SURROGATE: RegExp = /[\ud800-\udfff]/;

function countCodePoints(text: string, end: number): number {
  let count = end;
  for (let at = 0; at < end; at++) if (isLowSurrogate(text.charCodeAt(at))) count--;
  return count;
}

/** For a short string, a loop is quicker than starting the engine's search. */
export function hasSurrogate(text: string): boolean {
  if (text.length > 12) return SURROGATE.test(text);
  for (let at = 0; at < text.length; at++)
    if ((text.charCodeAt(at) & 0xf800) === 0xd800) return true;
  return false;
}

/** The value for a JavaScript string that has no lone surrogate. */
export function textOf(text: string): Text {
  return hasSurrogate(text) ? new WideString(text, countCodePoints(text, text.length)) : text;
}

export function unitsOf(text: Text): string {
  return typeof text === "string" ? text : text.text;
}

export function sizeOfText(text: Text): number {
  return typeof text === "string" ? text.length : text.size;
}

/** The units of `text`, having paid for one pass over them. */
export function paidUnits(text: Text): string {
  const units = unitsOf(text);
  payForText(units.length);
  return units;
}

/** By code point, where JavaScript's own `<` goes by UTF-16 unit. */
export function compareUnits(left: string, right: string): number {
  const shorter = Math.min(left.length, right.length);
  payForText(shorter);
  for (let at = 0; at < shorter; at++) {
    const a = left.charCodeAt(at);
    const b = right.charCodeAt(at);
    if (a === b) continue;
    if (a < 0xd800 || b < 0xd800) return a - b;
    return (left.codePointAt(at) as number) - (right.codePointAt(at) as number);
  }
  return left.length - right.length;
}

export function join(parts: List, separator: Text): Text {
  const between = unitsOf(separator);
  const units: string[] = [];
  let size = -sizeOfText(separator);
  for (let cell = parts; cell.tail; cell = cell.tail) {
    const part = cell.head as Text;
    pay(1 + (between.length >> 4));
    units.push(paidUnits(part));
    size += sizeOfText(part) + sizeOfText(separator);
  }
  return units.length > 0 ? sized(units.join(between), size) : "";
}

export function repeat(text: Text, count: Int): Text {
  if (sizeOfText(text) === 0) return text;
  const units = unitsOf(text);
  const length = units.length * Number(count);
  if (length > LONGEST) fail(FAULTS.outOfMemory);
  payForText(length);
  return sized(units.repeat(Number(count)), sizeOfText(text) * Number(count));
}

/** The engine's search can take the product of the two lengths, which matters past this. */
const LONGEST_NATIVE_PATTERN = 32;

/** Finds `part` from an offset on, in time linear in both (Knuth, Morris and Pratt). */
function searcher(text: string, part: string): (from: number) => number {
  if (part.length <= LONGEST_NATIVE_PATTERN) return (from) => text.indexOf(part, from);
  const borders = new Uint32Array(part.length);
  const extend = (matched: number, unit: number): number => {
    let length = matched;
    while (length > 0 && part.charCodeAt(length) !== unit) length = borders[length - 1];
    return part.charCodeAt(length) === unit ? length + 1 : 0;
  };
  for (let at = 1; at < part.length; at++)
    borders[at] = extend(borders[at - 1], part.charCodeAt(at));
  return (from) => {
    for (let at = from, matched = 0; at < text.length; at++) {
      matched = extend(matched, text.charCodeAt(at));
      if (matched === part.length) return at + 1 - matched;
    }
    return -1;
  };
}

export function indexOf(text: Text, part: Text): number {
  const offset = searcher(unitsOf(text), paidUnits(part))(0);
  payForText(offset < 0 ? unitsOf(text).length : offset);
  return typeof text === "string" || offset < 0 ? offset : countCodePoints(text.text, offset);
}

function partOf(whole: Text, start: number, end: number): Text {
  return typeof whole === "string" ? whole.slice(start, end) : textOf(whole.text.slice(start, end));
}

export function split(text: Text, separator: Text): List {
  const units = paidUnits(text);
  const between = paidUnits(separator);
  if (between === "") {
    pay(units.length);
    return listOf(Array.from(units, (character) => sized(character, 1)));
  }
  const find = searcher(units, between);
  const parts: Text[] = [];
  for (let start = 0; start <= units.length; ) {
    const found = find(start);
    const end = found < 0 ? units.length : found;
    pay(1);
    parts.push(partOf(text, start, end));
    start = end + between.length;
  }
  return listOf(parts);
}

function isBlank(unit: number): boolean {
  return unit === 32 || (unit >= 9 && unit <= 13);
}

export function words(text: Text): List {
  const units = paidUnits(text);
  let list = NIL;
  for (let at = units.length; at > 0; at--) {
    const end = at;
    while (at > 0 && !isBlank(units.charCodeAt(at - 1))) at--;
    if (at === end) continue;
    pay(1);
    list = new List(partOf(text, at, end), list);
  }
  return list;
}

export function trim(text: Text): Text {
  const units = unitsOf(text);
  let start = 0;
  let end = units.length;
  while (start < end && isBlank(units.charCodeAt(start))) start++;
  while (start < end && isBlank(units.charCodeAt(end - 1))) end--;
  const removed = units.length - (end - start);
  payForText(removed);
  return removed === 0 ? text : slice(text, start, sizeOfText(text) - (units.length - end));
}

export function slice(text: Text, from: Int, to: Int): Text {
  const size = sizeOfText(text);
  const start = Math.min(Math.max(Number(from), 0), size);
  const end = Math.min(Math.max(Number(to), start), size);
  if (typeof text === "string") return text.slice(start, end);
  return text instanceof Rope
    ? text.slice(start, end)
    : sliceContiguous(text as WideString, start, end);
}

/** As `compareUnits`. Of a rope it reads no more than it takes to tell it from a short string. */
export function compareTexts(left: Text, right: Text): number {
  const enough = Math.min(sizeOfText(left), sizeOfText(right)) + 1;
  const unitsToCompare = (text: Text): string =>
    unitsOf(text instanceof Rope && enough < SHORT ? text.slice(0, enough) : text);
  return compareUnits(unitsToCompare(left), unitsToCompare(right));
}

export function toCodes(text: Text): List {
  pay(sizeOfText(text));
  const units = unitsOf(text);
  let list = NIL;
  for (let at = units.length - 1; at >= 0; at--) {
    if (isLowSurrogate(units.charCodeAt(at))) at--;
    list = new List(units.codePointAt(at) as number, list);
  }
  return list;
}

export function fromCodes(codes: List): Text {
  const characters: string[] = [];
  for (let cell = codes; cell.tail; cell = cell.tail) {
    characters.push(String.fromCodePoint(cell.head as number));
  }
  return sized(characters.join(""), characters.length);
}

export function changeAsciiCase(text: Text, upper: boolean): Text {
  const change = (run: string): string => (upper ? run.toUpperCase() : run.toLowerCase());
  const units = paidUnits(text);
  if (!/[\u0080-\uffff]/.test(units)) return change(units);
  pay(units.length >> 1);
  return sized(units.replace(/[A-Za-z]+/g, change), sizeOfText(text));
}

export function isAscii(text: Text): boolean {
  return !/[\u0080-\uffff]/.test(paidUnits(text));
}

/** The part between two offsets in UTF-16 units, where -1 is the end. */
export function between(text: Text, from: number, to: number): Text {
  const end = to < 0 ? unitsOf(text).length : to;
  if (typeof text !== "string") payForText(end - from);
  return partOf(text, from, end);
}
