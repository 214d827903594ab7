// The part of one input that a reader is looking at, which always ends with a whole line.
import { INPUT_MESSAGES, type InputMessage, worded } from "../../core/contract/input-messages.js";
import type { RunOptions } from "../../core/contract/run-options.js";
import { own } from "../../gg/own.js";
import { badInput } from "../runtime/control/failure.js";
import { append, joined, willAllocate } from "../runtime/control/memory-use.js";
import { hasSurrogate, textOf } from "../runtime/text/strings.js";
import type { Text } from "../runtime/values.js";
import { type ByteSource, Decoder } from "./decoder.js";

export function refuse(message: InputMessage, ...values: (string | number)[]): never {
  const { text, hint } = worded(message, ...values);
  return badInput(text, hint);
}

/** V8 copies a slice that is shorter. A longer one keeps alive all that it was cut from. */
export const SHORTEST_SHARED = 13;

/** A copy that keeps no longer text alive. */
export function detached(slice: string): string {
  if (slice.length < SHORTEST_SHARED) return slice;
  willAllocate(slice.length);
  return ` ${slice}`.slice(1);
}

export class TextWindow {
  text: string = "";
  /** Where the reader goes on. */
  at: number = 0;
  /** Where its latest record starts. */
  start: number = 0;
  readonly name: string;
  /** Whether a record may outlive the text, and so must not hold on to it. */
  readonly detaches: boolean;
  private readonly decoder: Decoder;
  private readonly isLenient: boolean;
  private bytes: Uint8Array | undefined = undefined;
  private damaged: number[] = [];
  private isWide: boolean | undefined = undefined;
  /** Lines are counted only when asked for: this offset is on this line. */
  private counted: number = 0;
  private line: number = 1;

  constructor(source: ByteSource, options: RunOptions) {
    const isLegacy = (own(options, "encoding") ?? "utf-8") !== "utf-8";
    this.name = source.name;
    this.detaches = !own(options, "each");
    this.decoder = new Decoder(source, isLegacy ? "windows-1252" : "utf-8");
    this.isLenient = own(options, "lenient") === true;
  }

  get lineEnd(): string {
    return this.decoder.lineEnd;
  }

  /** Whether there is any text from `at` on. It reads more if it must. */
  hasMore(): boolean {
    return this.at < this.text.length || this.extend(() => true);
  }

  /** Drops the text before `at`, and adds chunks until one `isEnough`. Gives whether it added any. */
  extend(isEnough: (chunk: string) => boolean): boolean {
    const { at } = this;
    const pieces = at < this.text.length ? [this.text.slice(at)] : [];
    const damaged: number[] = [];
    for (const offset of this.damaged) append(damaged, offset - at);
    const kept = this.text.length - at;
    let length = kept;
    this.bytes = undefined;
    for (let chunk = this.decoder.next(); chunk; chunk = this.decoder.next()) {
      if (!this.isLenient) for (const offset of chunk.damaged) append(damaged, length + offset);
      pieces.push(chunk.text);
      this.bytes = pieces.length === 1 ? chunk.bytes : undefined;
      length += chunk.text.length;
      if (isEnough(chunk.text)) break;
    }
    if (length === kept) return false;
    this.lineAt(at);
    this.text = pieces.length === 1 ? pieces[0] : joined(pieces);
    this.damaged = damaged;
    this.isWide = undefined;
    this.at = this.start = this.counted = 0;
    return true;
  }

  utf8(): Uint8Array {
    this.bytes ??= new TextEncoder().encode(this.text);
    return this.bytes;
  }

  lineAt(offset: number): number {
    const { text, lineEnd } = this;
    const step = offset < this.counted ? -1 : 1;
    const part = text.slice(Math.min(offset, this.counted), Math.max(offset, this.counted));
    for (let at = part.indexOf(lineEnd); at >= 0; at = part.indexOf(lineEnd, at + 1)) {
      this.line += step;
    }
    this.counted = offset;
    return this.line;
  }

  /** Where the line after the one at `offset` starts. */
  lineAfter(offset: number): number {
    return this.text.indexOf(this.lineEnd, offset) + 1 || this.text.length;
  }

  /** Moves over the line at `at`, and gives where its content ends. */
  takeLine(): number {
    const { text, at } = this;
    const next = this.lineAfter(at);
    this.start = at;
    this.at = next;
    if (text[next - 1] !== this.lineEnd) return next;
    return next - 2 >= at && text.charCodeAt(next - 2) === 13 ? next - 2 : next - 1;
  }

  /** What these lines hold does not matter, not even bad bytes. */
  skipLines(count: number): void {
    for (let left = count; left > 0 && this.hasMore(); left--) {
      this.takeLine();
      this.forgive();
    }
  }

  /** Forgets the bad bytes before `at`. */
  forgive(): void {
    let count = 0;
    while (count < this.damaged.length && this.damaged[count] < this.at) count++;
    this.damaged.splice(0, count);
  }

  /** Refuses the text before `end` if it had bad bytes. */
  checkBytes(end: number = this.at): void {
    if (this.damaged.length === 0 || this.damaged[0] >= end) return;
    const line = this.lineAt(this.damaged[0]);
    this.forgive();
    const { notUtf8, notUtf16 } = INPUT_MESSAGES;
    refuse(this.decoder.unit === 1 ? notUtf8 : notUtf16, line, this.name);
  }

  /** A part of the text, as a value. */
  textOf(part: string): Text {
    const copy = this.detaches ? detached(part) : part;
    this.isWide ??= hasSurrogate(this.text);
    return this.isWide ? textOf(copy) : copy;
  }

  /** Makes the text all that is left of the input. */
  takeAll(): void {
    this.extend(() => false);
    this.checkBytes(this.text.length);
  }
}
