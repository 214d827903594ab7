// The input modes `json`, `jsonl` and `jsons`.

import { INPUT_MESSAGES, JSON_PROBLEMS, worded } from "../../core/contract/input-messages.js";
import type { Fields } from "../../core/fields/fields.js";
import { own } from "../../gg/own.js";
import { badInput } from "../runtime/control/failure.js";
import { BYTES_PER_VALUE, inSlices, willAllocate } from "../runtime/control/memory-use.js";
import type { RuntimeValue } from "../runtime/values.js";
import { type Dialect, ExactJsonReader, Refusal } from "./json-read-exact.js";
import { QuickJsonReader } from "./json-read-quick.js";
import type { Reading, RecordReader } from "./reading.js";
import type { TextWindow } from "./text-window.js";

/** An unclosed document is read again once its text is this many times as long, to find errors early. */
const GROWTH = 8;

const CLOSED_COMMENT: RegExp = /\/\/[^\r\n]*|\/\*.*?\*\//sy;

const STARTS_VALUE: RegExp = /^[-"[{\dtfn]/;

/**
 * Gives a function that is shown each further chunk of the document that `text` starts. It tells
 * when the open brackets may have closed, or the text has grown by `GROWTH`.
 */
function closingWatch(text: string): (chunk: string) => boolean {
  let [depth, length] = [0, 0];
  const closes = (chunk: string): boolean => {
    let [closed, inString] = [false, false];
    for (let at = 0; at < chunk.length; at++) {
      const unit = chunk.charCodeAt(at);
      if (unit === 34 || unit === 10) inString = unit === 34 && !inString;
      else if (inString) at += Number(unit === 92);
      else if (unit === 91 || unit === 123) depth++;
      else if ((unit === 93 || unit === 125) && --depth <= 0) closed = true;
    }
    length += chunk.length;
    return closed || length >= GROWTH * text.length;
  };
  closes(text);
  return closes;
}

function repair(text: string): string {
  return inSlices(text, (slice) => slice.replace(/\p{Cs}/gu, "\ufffd"));
}

abstract class JsonInput {
  protected readonly quick: QuickJsonReader;
  protected readonly dialect: Dialect;

  constructor(
    protected readonly window: TextWindow,
    private readonly reading: Reading,
  ) {
    const { options, wanted } = reading;
    this.quick = new QuickJsonReader(window, wanted);
    this.dialect = {
      pay: (values: number, units: number = 0): void =>
        willAllocate(values * BYTES_PER_VALUE + 2 * units),
      lenient: own(options, "lenient") ? { repair } : null,
      keepsDigits: own(options, "bigInts") === "string",
    };
  }

  /** The exact reader, for the window's text from `start` to `end`. */
  protected readerOf(start: number, end: number = this.window.text.length): ExactJsonReader {
    return new ExactJsonReader(this.window.text.slice(0, end), start, this.dialect);
  }

  protected warnOfRounding({ rounded }: ExactJsonReader): void {
    const { window, reading } = this;
    const read = rounded.find(({ path }) => isRead(reading.wanted, path));
    if (read) reading.warn(worded(INPUT_MESSAGES.bigInt, window.lineAt(read.at), window.name));
  }

  /** Where the text has no more than one document. Gives nothing if it has none. */
  protected onlyDocument(start: number, end: number): RuntimeValue | Refusal | undefined {
    const { quick, window } = this;
    const plain = quick.scan(start);
    if (plain !== undefined && quick.end <= end && isBlank(window.text, quick.end, end)) {
      return plain;
    }
    const reader = this.readerOf(start, end);
    const value = reader.next();
    if (value === undefined || value instanceof Refusal) return value;
    const refusal = reader.end();
    if (!refusal) this.warnOfRounding(reader);
    const isSecond =
      refusal?.problem === JSON_PROBLEMS.end && STARTS_VALUE.test(window.text[refusal.at]);
    return isSecond ? new Refusal(refusal.at, JSON_PROBLEMS.severalDocuments) : (refusal ?? value);
  }

  /** The text before `start` was skipped, and so has no columns. */
  protected refuse({ at, problem }: Refusal, start: number = 0): never {
    const { window } = this;
    const lineStart = at > 0 ? window.text.lastIndexOf(window.lineEnd, at - 1) + 1 : 0;
    let column = 1;
    for (const _ of window.text.slice(Math.max(start, lineStart), at)) column++;
    const where = [window.name, window.lineAt(at), column];
    return badInput(worded(INPUT_MESSAGES.notJson, ...where, problem.text).text, problem.hint);
  }
}

function isRead(wanted: Fields | undefined, [key, ...rest]: readonly (string | false)[]): boolean {
  if (wanted?.kind === "keys" && typeof key === "string")
    return isRead(wanted.keys.get(key)?.fields, rest);
  if (wanted?.kind === "elements" && typeof key !== "string") return isRead(wanted.element, rest);
  return wanted !== undefined;
}

function isBlank(text: string, start: number, end: number): boolean {
  return start === end || !/[^ \t\r\n]/.test(text.slice(start, end));
}

export class JsonDocument extends JsonInput {
  read(): RuntimeValue {
    const { window } = this;
    window.takeAll();
    const { at, text } = window;
    const found = this.onlyDocument(at, text.length);
    const value = found === undefined ? new Refusal(text.length, JSON_PROBLEMS.empty) : found;
    return value instanceof Refusal ? this.refuse(value, at) : value;
  }
}

export class JsonLines extends JsonInput implements RecordReader {
  next(): RuntimeValue | undefined {
    const { window } = this;
    while (window.hasMore()) {
      const end = window.takeLine();
      const { text, start } = window;
      window.checkBytes();
      if (text.charCodeAt(start) <= 32 && !/[^\t-\r ]/.test(text.slice(start, end))) continue;
      const value = this.onlyDocument(start, end);
      if (value === undefined) continue;
      if (!(value instanceof Refusal)) return value;
      const goesOn = value.at === end && value.problem !== JSON_PROBLEMS.openComment;
      this.refuse(goesOn ? new Refusal(end, JSON_PROBLEMS.severalLines) : value);
    }
    return undefined;
  }
}

export class JsonDocuments extends JsonInput implements RecordReader {
  private isInBadDocument: boolean = false;

  next(): RuntimeValue | undefined {
    const { window, quick } = this;
    if (this.isInBadDocument) this.passBadDocument();
    while (window.hasMore()) {
      const { text, at } = window;
      const first = text.charCodeAt(at);
      if (first === 10 || first === 32 || first === 13 || first === 9) {
        window.at++;
        continue;
      }
      if (first === 47 && this.dialect.lenient && this.passComment()) continue;
      window.start = at;
      const value = quick.scan(at);
      const found = value === undefined ? this.readExactly() : this.ending(value, quick.end);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private passComment(): boolean {
    const { window } = this;
    CLOSED_COMMENT.lastIndex = window.at;
    const isClosed = CLOSED_COMMENT.test(window.text);
    if (isClosed) window.at = CLOSED_COMMENT.lastIndex;
    return isClosed;
  }

  /** A number or a word must stand apart, or `01` and `2026-03-01` would be several documents. */
  private ending(value: RuntimeValue, end: number): RuntimeValue {
    const { window } = this;
    const last = window.text.charCodeAt(end - 1);
    const isClosed = last === 125 || last === 93 || last === 34;
    if (!isClosed && /[^ \t\r\n"[{/]/.test(window.text.charAt(end))) {
      this.giveUp(new Refusal(end, JSON_PROBLEMS.end));
    }
    window.at = end;
    window.checkBytes();
    return value;
  }

  /** Gives nothing if it has only read more text. */
  private readExactly(): RuntimeValue | undefined {
    const { window } = this;
    const { text, at } = window;
    const reader = this.readerOf(at);
    // There is one or the other, since blanks and closed comments have been passed.
    const value = reader.next() as RuntimeValue | Refusal;
    if (value instanceof Refusal) {
      const isCut = value.at === text.length;
      if (isCut && window.extend(closingWatch(text.slice(at)))) return undefined;
      this.giveUp(value);
    }
    this.ending(value, reader.at);
    this.warnOfRounding(reader);
    return value;
  }

  private giveUp(refusal: Refusal): never {
    const { window } = this;
    this.isInBadDocument = true;
    window.at = window.lineAfter(window.start);
    while (window.at <= refusal.at && this.lineContinues()) window.at = window.lineAfter(window.at);
    // Bad bytes are blamed if they come before the mistake, on the lines that are skipped.
    window.checkBytes(Math.min(refusal.at + 1, window.at));
    window.forgive();
    return this.refuse(refusal);
  }

  /** After a bad document, a line that is indented or starts by closing a bracket is part of it. */
  private lineContinues(): boolean {
    return /[\t-\r \]}]/.test(this.window.text.charAt(this.window.at));
  }

  private passBadDocument(): void {
    const { window } = this;
    this.isInBadDocument = false;
    while (window.hasMore() && this.lineContinues()) window.skipLines(1);
  }
}
