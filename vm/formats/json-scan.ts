// The quick way through JSON input. It learns which keys follow which, so that a record costs no
// search, and builds only the values that are read. It gives up at anything but plain, valid JSON,
// and json-read.ts then has the last word.
import type { Fields } from "../../core/fields/fields.js";
import { LONGEST_RECORD_KEY } from "../../core/records.js";
import type { MapBuilder } from "../runtime/map-builder.js";
import { recordOf } from "../runtime/maps.js";
import { floatOf, parseNumber } from "../runtime/numbers.js";
import { textOf, unitsOf } from "../runtime/strings.js";
import { List, NIL, type RuntimeValue, type Text } from "../runtime/values.js";
import { type Layout, Layouts } from "./layouts.js";
import { SHORTEST_SHARED } from "./text-window.js";

/** It recurses, on what the evaluator leaves of the stack. */
const DEEPEST = 100;

/** A float holds this many digits exactly, so dividing them by a power of ten rounds just once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN: readonly number[] = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) =>
  Number(`1e${n}`),
);

const ESCAPE: RegExp =
  /["\\/bfnrt]|u(?:[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F]|(?![dD][89a-fA-F])[\da-fA-F]{2})[\da-fA-F]{2}/y;

export class JsonScanner {
  /** Where the latest value ends. */
  at: number = 0;
  private text: string = "";
  private readonly layouts: Layouts;

  constructor(
    wanted: Fields,
    private readonly detaches: boolean,
  ) {
    this.layouts = new Layouts(wanted);
  }

  /** The value that starts at `start`, or nothing if the scanner gives up. */
  scan(text: string, start: number): RuntimeValue | undefined {
    this.text = text;
    this.at = start;
    return this.value(this.layouts.root(), 0);
  }

  /** The next code unit after white space; -1 at the end. */
  private peek(): number {
    const { text } = this;
    for (let at = this.at; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit > 32 || (unit !== 32 && unit !== 10 && unit !== 13 && unit !== 9)) {
        this.at = at;
        return unit;
      }
    }
    return -1;
  }

  /** Without a `layout`, it only checks the value, and gives `()`. */
  private value(layout: Layout | undefined, depth: number): RuntimeValue | undefined {
    const first = this.peek();
    switch (first) {
      case 34:
        return this.string(layout !== undefined);
      case 123:
        if (depth > DEEPEST) return undefined;
        return layout
          ? this.object(layout, depth + 1)
          : this.members(undefined, undefined, depth + 1, true);
      case 91:
        return depth > DEEPEST ? undefined : this.array(layout, depth + 1);
      case 116:
        return this.accept("true") ? true : undefined;
      case 102:
        return this.accept("false") ? false : undefined;
      case 110:
        return this.accept("null") ? null : undefined;
      default:
        return first < 0 ? undefined : this.number(layout !== undefined);
    }
  }

  private accept(spelling: string): boolean {
    const { text, at } = this;
    for (let index = 0; index < spelling.length; index++) {
      if (text.charCodeAt(at + index) !== spelling.charCodeAt(index)) return false;
    }
    this.at = at + spelling.length;
    return true;
  }

  private array(layout: Layout | undefined, depth: number): RuntimeValue | undefined {
    this.at++;
    let first = NIL;
    let last = NIL;
    let after = this.peek();
    if (after === 93) this.at++;
    const inside = layout && this.layouts.ofElements(layout);
    while (after !== 93) {
      const element = this.value(inside, depth);
      if (element === undefined) return undefined;
      if (layout) {
        const cell = new List(element, NIL);
        if (last === NIL) first = cell;
        else last.tail = cell;
        last = cell;
      }
      after = this.peek();
      if (after !== 44 && after !== 93) return undefined;
      this.at++;
    }
    return first;
  }

  private object(start: Layout, depth: number): RuntimeValue | undefined {
    this.at++;
    let layout = start;
    const row: RuntimeValue[] = new Array(start.usualSize);
    let after = this.peek();
    if (after === 125) this.at++;
    while (after !== 125) {
      let next = layout.latest;
      if (next === undefined || !this.accept(next.spelling)) {
        const before = this.at;
        next = this.learnKey(layout);
        if (next === undefined) {
          this.at = before;
          return this.members(layout.builderOf(row), start, depth, false);
        }
      }
      const value = this.value(next.inside, depth);
      if (value === undefined) return undefined;
      row[layout.size] = value;
      layout = next;
      after = this.peek();
      if (after !== 44 && after !== 125) return undefined;
      this.at++;
    }
    if (row.length !== layout.size) row.length = start.usualSize = layout.size;
    return recordOf(layout.shape(), row);
  }

  /** Reads a key and its colon. */
  private key(builds: boolean): Text | undefined {
    const key = this.peek() === 34 ? this.string(builds) : undefined;
    if (key === undefined || this.peek() !== 58) return undefined;
    this.at++;
    return key;
  }

  private learnKey(layout: Layout): Layout | undefined {
    const { at } = this;
    const key = this.key(true);
    if (key === undefined || unitsOf(key).length > LONGEST_RECORD_KEY) return undefined;
    return this.layouts.after(layout, unitsOf(key), this.text.slice(at, this.at));
  }

  /** The rest of an object that has no layout: it is not read, or its keys are data. */
  private members(
    map: MapBuilder | undefined,
    start: Layout | undefined,
    depth: number,
    opens: boolean,
  ): RuntimeValue | undefined {
    if (opens) this.at++;
    let after = opens ? this.peek() : 44;
    if (after === 125) this.at++;
    while (after !== 125) {
      const key = this.key(map !== undefined);
      if (key === undefined) return undefined;
      const inside = start && this.layouts.ofMember(start, unitsOf(key));
      const value = this.value(inside, depth);
      if (value === undefined) return undefined;
      map?.add(key, value);
      after = this.peek();
      if (after !== 44 && after !== 125) return undefined;
      this.at++;
    }
    return map ? map.finish() : null;
  }

  private string(builds: boolean): Text | undefined {
    const { text, at: start } = this;
    let end = start + 1;
    let bits = 0;
    let escaped = false;
    for (let unit = text.charCodeAt(end); unit !== 34; unit = text.charCodeAt(++end)) {
      bits |= unit;
      if (unit === 92) {
        ESCAPE.lastIndex = end + 1;
        if (!ESCAPE.test(text)) return undefined;
        end = ESCAPE.lastIndex - 1;
        escaped = true;
      } else if (!(unit >= 32)) {
        return undefined;
      }
    }
    this.at = end + 1;
    if (!builds) return "";
    // The engine's own reader gives a flat copy, which holds on to nothing and compares quickly.
    const copies = escaped || (this.detaches && end - start > SHORTEST_SHARED);
    const units = copies ? JSON.parse(text.slice(start, end + 1)) : text.slice(start + 1, end);
    return bits < 0xd800 && !escaped ? units : textOf(units);
  }

  private number(builds: boolean): RuntimeValue | undefined {
    const { text, at: start } = this;
    const isNegative = text.charCodeAt(start) === 45;
    const first = isNegative ? start + 1 : start;
    let end = first;
    let point = -1;
    let digits = 0;
    let unit = text.charCodeAt(end);
    for (
      ;
      (unit >= 48 && unit <= 57) || (unit === 46 && point < 0);
      unit = text.charCodeAt(++end)
    ) {
      if (unit === 46) point = end;
      else if (builds) digits = digits * 10 + (unit - 48);
    }
    const whole = (point < 0 ? end : point) - first;
    if (whole === 0 || point === end - 1 || (whole > 1 && text.charCodeAt(first) === 48)) {
      return undefined;
    }
    this.at = end;
    if ((unit | 32) === 101) return this.withExponent(start);
    if (end - first > EXACT_DIGITS) {
      // One of 309 digits is too large for a float.
      if (!builds && whole < 309) return null;
      const spelling = text.slice(start, end);
      return point < 0 || whole >= 309 ? parseNumber(spelling) : floatOf(Number(spelling));
    }
    if (!builds) return null;
    if (point < 0) return isNegative ? 0 - digits : digits;
    const magnitude = digits / POWERS_OF_TEN[end - point - 1];
    return floatOf(isNegative ? -magnitude : magnitude);
  }

  private withExponent(start: number): RuntimeValue | undefined {
    const { text } = this;
    let end = this.at + 1;
    if (text[end] === "+" || text[end] === "-") end++;
    while (text.charCodeAt(end) >= 48 && text.charCodeAt(end) <= 57) end++;
    this.at = end;
    return parseNumber(text.slice(start, end));
  }
}
