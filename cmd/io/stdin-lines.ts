// Stdin as decoded lines. A line is decoded, and so can be refused, only when it is asked for.
import { detectEncoding, type Encoding } from "../../gg/encoding.js";
import { payForText } from "../../vm/runtime/budget.js";
import { badInput } from "../../vm/runtime/failure.js";
import { readStdin } from "./stdio.js";

const LINE_FEEDS: Readonly<Record<Encoding, readonly number[]>> = {
  "utf-8": [10],
  "utf-16le": [10, 0],
  "utf-16be": [0, 10],
};

export class StdinLines {
  /** How many lines have been given. */
  count: number = 0;
  private buffer: Buffer = Buffer.allocUnsafe(1 << 16);
  private start: number = 0;
  private end: number = 0;
  private ended: boolean = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private lineFeed: readonly number[] = [];

  /** The next line with its line end, if it has one. */
  next(): string | undefined {
    this.decoder ??= this.readByteOrderMark();
    let length = this.lineLength(0);
    while (length === undefined) {
      const searched = this.end - this.start;
      length = this.readMore() ? this.lineLength(searched) : searched;
    }
    if (length === 0) return undefined;
    const bytes = this.buffer.subarray(this.start, this.start + length);
    this.start += length;
    this.count++;
    try {
      return this.decoder.decode(bytes);
    } catch (thrown) {
      if (!(thrown instanceof TypeError)) throw new RangeError("the line is too long for a string");
      const what =
        this.lineFeed.length > 1
          ? "UTF-16 text"
          : "UTF-8 text: it looks like Windows-1252, another legacy encoding or binary data";
      return badInput(`line ${this.count} of stdin is not ${what}`, "convert it to UTF-8");
    }
  }

  /** All that is left. */
  rest(): string {
    const lines: string[] = [];
    for (let line = this.next(); line !== undefined; line = this.next()) lines.push(line);
    return lines.join("");
  }

  private readByteOrderMark(): InstanceType<typeof TextDecoder> {
    // Waits for more only if what has come could be the start of a mark.
    const undecided = (): boolean =>
      this.end === 0 || (this.buffer[0] >= 0xef && this.end < (this.buffer[0] === 0xef ? 3 : 2));
    while (undecided() && this.readMore());
    const first = this.buffer.subarray(0, this.end);
    const encoding = detectEncoding(first);
    if (encoding !== "utf-8") this.start = 2;
    else if (first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf) this.start = 3;
    this.lineFeed = LINE_FEEDS[encoding];
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  }

  /** The length of the first whole line, given that it is longer than `searched`. */
  private lineLength(searched: number): number | undefined {
    const { buffer, start, end, lineFeed } = this;
    if (lineFeed.length === 1) {
      const at = buffer.subarray(0, end).indexOf(10, start + searched);
      return at < 0 ? undefined : at + 1 - start;
    }
    for (let at = start + (searched & ~1); at + 1 < end; at += 2) {
      if (buffer[at] === lineFeed[0] && buffer[at + 1] === lineFeed[1]) return at + 2 - start;
    }
    return undefined;
  }

  private readMore(): boolean {
    if (this.ended) return false;
    if (this.end === this.buffer.length) {
      const kept = this.buffer.subarray(this.start, this.end);
      if (kept.length > this.buffer.length / 2)
        this.buffer = Buffer.allocUnsafe(2 * this.buffer.length);
      this.end = kept.copy(this.buffer);
      this.start = 0;
    }
    const count = readStdin(this.buffer, this.end);
    payForText(count);
    this.end += count;
    this.ended = count === 0;
    return !this.ended;
  }
}
