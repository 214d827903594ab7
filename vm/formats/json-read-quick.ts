// The quick JSON reader. It learns which keys follow which, so that a record costs no search, and
// builds only the values that are read. It gives up at anything but plain, valid JSON, and
// json-read-exact.ts then decides.

import { LONGEST_RECORD_KEY } from "../../core/contract/records.js";
import type { Fields } from "../../core/fields/fields.js";
import { BYTES_PER_VALUE, willAllocate } from "../runtime/control/memory-use.js";
import type { MapBuilder } from "../runtime/maps/map-builder.js";
import { recordOf } from "../runtime/maps/maps.js";
import { floatOf, parseNumber } from "../runtime/numbers.js";
import { textOf, unitsOf } from "../runtime/text/strings.js";
import { List, NIL, type RuntimeValue, type Text } from "../runtime/values.js";
import { type Layout, Layouts } from "./layouts.js";
import { SHORTEST_SHARED, type TextWindow } from "./text-window.js";

/** In brackets. This reader recurses, on whatever stack the running program has left. */
const DEEPEST = 100;

/** A float holds this many digits exactly, so dividing them by a power of ten rounds just once. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN: readonly number[] = Array.from({ length: EXACT_DIGITS + 1 }, (_, n) =>
  Number(`1e${n}`),
);

const ESCAPE: RegExp =
  /["\\/bfnrt]|u(?:[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F]|(?![dD][89a-fA-F])[\da-fA-F]{2})[\da-fA-F]{2}/y;

/** Of what follows a backslash; 0 if that is no escape, or half of a surrogate pair. */
function escapeLength(text: string, at: number): number {
  ESCAPE.lastIndex = at;
  return ESCAPE.test(text) ? ESCAPE.lastIndex - at : 0;
}

const [TRUE, FALSE, NULL]: Uint8Array[] = ["true", "false", "null"].map((word) =>
  new TextEncoder().encode(word),
);

/** It walks the UTF-8 bytes, in a quarter of the time of a string, and cuts strings from the text. */
export class QuickJsonReader {
  /** Where in the text the latest value ends. */
  end: number = 0;
  private text: string = "";
  private bytes: Uint8Array = new Uint8Array(0);
  /** In bytes. */
  private at: number = 0;
  /** How many more bytes than code units stand before `at`. */
  private surplus: number = 0;
  private readonly layouts: Layouts;
  private readonly detaches: boolean;

  constructor(
    private readonly window: TextWindow,
    wanted: Fields,
  ) {
    this.layouts = new Layouts(wanted);
    this.detaches = window.detaches;
  }

  /** The value that starts at `start` in the window's text, or nothing if it gives up. */
  scan(start: number): RuntimeValue | undefined {
    this.moveTo(start);
    const { at, surplus } = this;
    const value = this.value(this.layouts.root(), 0);
    if (value === undefined) {
      this.at = at;
      this.surplus = surplus;
    }
    this.end = this.at - this.surplus;
    return value;
  }

  private moveTo(start: number): void {
    const bytes = this.window.utf8();
    if (bytes !== this.bytes || start < this.end) this.end = this.surplus = 0;
    this.bytes = bytes;
    this.text = this.window.text;
    for (let at = this.end; at < start; at++) {
      const unit = this.text.charCodeAt(at);
      if (unit >= 0x80) this.surplus += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
    }
    this.at = start + this.surplus;
  }

  /** The text of these bytes, which are ASCII and end by `at`. */
  private ascii(start: number, end: number): string {
    return this.text.slice(start - this.surplus, end - this.surplus);
  }

  /** The next byte after white space; -1 at the end. */
  private peek(): number {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > 32 || (byte !== 32 && byte !== 10 && byte !== 13 && byte !== 9)) {
        this.at = at;
        return byte;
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
        return this.accept(TRUE) ? true : undefined;
      case 102:
        return this.accept(FALSE) ? false : undefined;
      case 110:
        return this.accept(NULL) ? null : undefined;
      default:
        return first < 0 ? undefined : this.number(layout !== undefined);
    }
  }

  private accept(spelling: Uint8Array): boolean {
    const { bytes, at } = this;
    for (let index = 0; index < spelling.length; index++) {
      if (bytes[at + index] !== spelling[index]) return false;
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
        willAllocate(BYTES_PER_VALUE);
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
      if (next !== undefined && this.accept(next.spelling)) {
        this.surplus += next.surplus;
      } else {
        next = this.nextLayout(layout);
        if (next === undefined) return this.members(layout.builderOf(row), start, depth, false);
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
    willAllocate((1 + row.length) * BYTES_PER_VALUE);
    return recordOf(layout.shape(), row);
  }

  /** Reads a key and its colon. */
  private key(builds: boolean): Text | undefined {
    const key = this.peek() === 34 ? this.string(builds) : undefined;
    if (key === undefined || this.peek() !== 58) return undefined;
    this.at++;
    return key;
  }

  /** Reads a key that is not the expected one. Gives nothing, and stays, if it has no layout. */
  private nextLayout(layout: Layout): Layout | undefined {
    const { at, surplus } = this;
    const key = this.key(true);
    if (key !== undefined && unitsOf(key).length <= LONGEST_RECORD_KEY) {
      const spelling = this.text.slice(at - surplus, this.at - this.surplus);
      const next = this.layouts.after(layout, unitsOf(key), spelling);
      if (next) return next;
    }
    this.at = at;
    this.surplus = surplus;
    return undefined;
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
    const { bytes, text } = this;
    const start = this.at - this.surplus;
    let { at, surplus } = this;
    let isEscaped = false;
    let isWide = false;
    for (let byte = bytes[++at]; byte !== 34; byte = bytes[++at]) {
      if (byte >= 0xc0) {
        surplus += byte < 0xe0 ? 1 : 2;
        isWide ||= byte >= 0xf0;
      } else if (byte === 92) {
        isEscaped = true;
        const length = bytes[at + 1] === 34 ? 1 : escapeLength(text, at + 1 - surplus);
        if (length === 0) return undefined;
        at += length;
      } else if (!(byte >= 32)) {
        return undefined;
      }
    }
    this.at = at + 1;
    this.surplus = surplus;
    if (!builds) return "";
    const end = at - surplus;
    // The engine's own reader gives a flat copy, which holds on to nothing and compares quickly.
    const copies = isEscaped || (this.detaches && end - start > SHORTEST_SHARED);
    if (copies) willAllocate(2 * (end - start));
    const units = copies ? JSON.parse(text.slice(start, end + 1)) : text.slice(start + 1, end);
    return isWide || isEscaped ? textOf(units) : units;
  }

  private number(builds: boolean): RuntimeValue | undefined {
    const { bytes, at: start } = this;
    const isNegative = bytes[start] === 45;
    const first = isNegative ? start + 1 : start;
    let end = first;
    let point = -1;
    let digits = 0;
    let byte = bytes[end];
    for (; (byte >= 48 && byte <= 57) || (byte === 46 && point < 0); byte = bytes[++end]) {
      if (byte === 46) point = end;
      else if (builds) digits = digits * 10 + (byte - 48);
    }
    const whole = (point < 0 ? end : point) - first;
    if (whole === 0 || point === end - 1 || (whole > 1 && bytes[first] === 48)) {
      return undefined;
    }
    this.at = end;
    if ((byte | 32) === 101) return this.withExponent(start);
    if (end - first > EXACT_DIGITS) {
      // With 309 digits before its point, a number may be too large for a float.
      if (!builds && whole < 309) return null;
      const spelling = this.ascii(start, end);
      return point < 0 || whole >= 309 ? parseNumber(spelling) : floatOf(Number(spelling));
    }
    if (!builds) return null;
    if (point < 0) return isNegative ? 0 - digits : digits;
    const magnitude = digits / POWERS_OF_TEN[end - point - 1];
    return floatOf(isNegative ? -magnitude : magnitude);
  }

  private withExponent(start: number): RuntimeValue | undefined {
    const { bytes } = this;
    let end = this.at + 1;
    if (bytes[end] === 43 || bytes[end] === 45) end++;
    while (bytes[end] >= 48 && bytes[end] <= 57) end++;
    this.at = end;
    return parseNumber(this.ascii(start, end));
  }
}
