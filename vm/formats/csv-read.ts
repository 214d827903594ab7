// The input modes `csv` and `tsv`: RFC 4180, and what spreadsheets make of it.
import { INPUT_MESSAGES, worded } from "../../core/contract/input-messages.js";
import { GingerError } from "../../gg/error.js";
import { Failure } from "../runtime/control/failure.js";
import { append, BYTES_PER_VALUE, willAllocate } from "../runtime/control/memory-use.js";
import { MapBuilder } from "../runtime/maps/map-builder.js";
import { recordOf } from "../runtime/maps/maps.js";
import { fieldName, Shape } from "../runtime/maps/shapes.js";
import { textOf, trim, unitsOf } from "../runtime/text/strings.js";
import type { RuntimeValue, Text } from "../runtime/values.js";
import { WIDEST_ROW } from "./layouts.js";
import type { RecordReader } from "./reading.js";
import { detached, refuse, type TextWindow } from "./text-window.js";

const QUOTE = 34;
const SEPARATORS: readonly string[] = [",", ";", "\t"];

function columnNames(cells: readonly Text[]): string[] {
  // A name has a string, a place in the set, and places in two arrays.
  willAllocate(cells.length * 3 * BYTES_PER_VALUE);
  const names = new Set<string>();
  for (const [index, cell] of cells.entries()) {
    let name = detached(unitsOf(trim(cell))) || String(index + 1);
    while (names.has(name)) name += `_${index + 1}`;
    names.add(name);
  }
  return [...names];
}

/** Where the quote is that closes a cell whose content has begun by `from`, or -1. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at;
}

/** The content of a quoted cell, in which each quote stands twice. */
function unquoted(content: string): string {
  let [text, from] = ["", 0];
  for (let at = content.indexOf('"'); at >= 0; at = content.indexOf('"', from)) {
    willAllocate(BYTES_PER_VALUE);
    text += content.slice(from, at + 1);
    from = at + 2;
  }
  return text + content.slice(from);
}

/** The number of the last cell that is not empty. */
function lastFilled(cells: readonly Text[]): number {
  let count = cells.length;
  while (count > 0 && cells[count - 1] === "") count--;
  return count;
}

export class CsvReader implements RecordReader {
  private shape: Shape | undefined = undefined;
  private fitsRow: boolean = false;
  /** The header's line, for as long as it may turn out to be a title. */
  private titleLine: number | undefined = undefined;
  private separator: number = 0;

  /** Without a separator, the header or a `sep=` line shows which it is. */
  constructor(
    private readonly window: TextWindow,
    private readonly given: string | undefined,
  ) {}

  next(): RuntimeValue | undefined {
    const { window } = this;
    this.shape ??= this.header();
    const { keys } = this.shape;
    while (window.hasMore()) {
      const { titleLine } = this;
      // Below a single column, only the first row can show a title, even if it cannot be read.
      if (keys.length === 1) this.titleLine = undefined;
      const cells = this.row();
      const filled = lastFilled(cells);
      if (filled === 0) {
        this.titleLine = titleLine;
        continue;
      }
      if (titleLine !== undefined && filled > 1) this.refuseTitle(titleLine);
      if (filled > keys.length) {
        const line = window.lineAt(window.start);
        refuse(INPUT_MESSAGES.longRow, line, window.name, filled, keys.length);
      }
      willAllocate(keys.length * BYTES_PER_VALUE);
      if (cells.length > keys.length) cells.length = keys.length;
      while (cells.length < keys.length) cells.push("");
      if (this.fitsRow) return recordOf(this.shape, cells);
      const map = new MapBuilder();
      for (const [slot, key] of keys.entries()) map.add(key, cells[slot]);
      return map.finish();
    }
    return undefined;
  }

  private refuseTitle(line: number): never {
    const { window } = this;
    const above = window.lineAt(window.start) - 1;
    const { text, hint } = worded(INPUT_MESSAGES.title, line, window.name, above);
    throw new GingerError({ code: "input", message: text, hint });
  }

  private header(): Shape {
    const { window } = this;
    let cells: Text[] = [];
    try {
      const declared = this.given ?? this.declaredSeparator();
      while (lastFilled(cells) === 0 && window.hasMore()) {
        this.separator = (declared ?? this.commonestSeparator()).charCodeAt(0);
        cells = this.row();
      }
    } catch (thrown) {
      if (!(thrown instanceof Failure) || thrown.fault.code !== "input") throw thrown;
      // No row can be read without the header, so it cannot be skipped.
      const { text, hint } = thrown.fault;
      throw new GingerError({ code: "input", message: text, hint });
    }
    if (lastFilled(cells) === 1) this.titleLine = window.lineAt(window.start);
    const names = columnNames(cells);
    const keys = names.map(textOf);
    this.fitsRow = keys.length <= WIDEST_ROW && keys.every((key) => fieldName(key) !== undefined);
    return new Shape(names, keys);
  }

  private declaredSeparator(): string | undefined {
    const { window } = this;
    if (!window.hasMore()) return undefined;
    const end = window.takeLine();
    const declared = /^sep=([\t !#-~])$/i.exec(window.text.slice(window.start, end))?.[1];
    if (declared === undefined) window.at = window.start;
    return declared;
  }

  /** In the row at hand, outside quotes. */
  private commonestSeparator(): string {
    const { window } = this;
    const counts = SEPARATORS.map(() => 0);
    let startsCell = true;
    for (let offset = 0; window.at + offset < window.text.length; offset++) {
      const character = window.text[window.at + offset];
      if (character === window.lineEnd) break;
      if (character === '"' && startsCell) {
        const close = this.closeOf(offset);
        if (close < 0) break;
        offset = close;
      }
      const which = SEPARATORS.indexOf(character);
      if (which >= 0) counts[which]++;
      startsCell = which >= 0;
    }
    return SEPARATORS[counts.indexOf(Math.max(...counts))];
  }

  /** The quote that closes the one at `open`, or -1. Both count from the row's start. */
  private closeOf(open: number): number {
    const { window } = this;
    let close = closingQuote(window.text, window.at + open + 1);
    if (close < 0 && window.extend((chunk) => closingQuote(chunk, 0) >= 0)) {
      close = closingQuote(window.text, open + 1);
    }
    return close < 0 ? close : close - window.at;
  }

  private row(): Text[] {
    const { window, separator } = this;
    const cells: Text[] = [];
    const lineEnd = window.lineEnd.charCodeAt(0);
    let { text, at } = window;
    window.start = at;
    for (; ; at++) {
      const start = at;
      let unit = at < text.length ? text.charCodeAt(at) : lineEnd;
      if (unit === QUOTE) {
        const open = at - window.at;
        const close = this.closeOf(open);
        if (close < 0) this.refuseRow("openQuote", window.at + open);
        ({ text } = window);
        at = window.at + close + 1;
        append(cells, window.textOf(unquoted(text.slice(window.at + open + 1, at - 1))));
        if (text.startsWith("\r\n", at)) at++;
        unit = at < text.length ? text.charCodeAt(at) : lineEnd;
        if (unit !== separator && unit !== lineEnd) this.refuseRow("afterQuote", at);
      } else {
        while (unit !== separator && unit !== lineEnd) {
          unit = ++at < text.length ? text.charCodeAt(at) : lineEnd;
        }
        const hasReturn = at > start && text.charCodeAt(at - 1) === 13 && text[at] === "\n";
        append(cells, window.textOf(text.slice(start, hasReturn ? at - 1 : at)));
      }
      if (unit === lineEnd) break;
    }
    window.at = Math.min(at + 1, text.length);
    window.checkBytes();
    return cells;
  }

  /** The next row starts on the line after the one at `offset`. */
  private refuseRow(problem: "openQuote" | "afterQuote", offset: number): never {
    const { window } = this;
    window.at = window.lineAfter(offset);
    window.checkBytes();
    return refuse(INPUT_MESSAGES[problem], window.lineAt(window.start), window.name);
  }
}
