// Bytes to text, some whole lines at a time. Bad bytes are noted, and are an error only once read.
import { detectEncoding } from "../../gg/encoding.js";
import { payForText } from "../runtime/control/budget.js";
import { append, inSlices, willAllocate } from "../runtime/control/memory-use.js";

export interface ByteSource {
  /** What errors call it. */
  readonly name: string;
  /** Fills `buffer` from `offset` with what there is. Gives the count, which is 0 at the end. */
  read(buffer: Uint8Array, offset: number): number;
}

export function sourceOfBytes(name: string, bytes: Uint8Array): ByteSource {
  let done = 0;
  const read = (buffer: Uint8Array, offset: number): number => {
    const part = bytes.subarray(done, done + buffer.length - offset);
    buffer.set(part, offset);
    done += part.length;
    return part.length;
  };
  return { name, read };
}

export interface Chunk {
  readonly text: string;
  /** The text in UTF-8, if that is how it came. It is overwritten by the next chunk. */
  readonly bytes: Uint8Array | undefined;
  /** Where each run of bad bytes starts. They have become U+FFFD. */
  readonly damaged: readonly number[];
}

/** What a pipe holds on Linux. Its text is also small enough for V8's cheap, young collections. */
const CHUNK_BYTES: number = 1 << 16;

/** Bytes 0x80 to 0x9f. Some releases of Node decode them as Latin-1 would. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function mendWindows1252(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);
}

/** At most, in bytes. One character beyond ASCII can make V8 give two bytes to each. */
function sizeOfText(bytes: Uint8Array): number {
  // Only a very long line is worth a search.
  if (bytes.length < 16 * CHUNK_BYTES) return 2 * bytes.length;
  let at = 0;
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at < bytes.length ? 2 * bytes.length : bytes.length;
}

export class Decoder {
  /** It is CR if the input has turned out to have no LF at all. */
  lineEnd: "\n" | "\r" = "\n";
  /** The bytes of a code unit. */
  unit: 1 | 2 = 1;
  private buffer: Uint8Array = new Uint8Array(CHUNK_BYTES);
  private start: number = 0;
  private end: number = 0;
  private ended: boolean = false;
  private isFirst: boolean = true;
  private isBigEndian: boolean = false;

  /** A byte-order mark overrules the `encoding`. */
  constructor(
    private readonly source: ByteSource,
    private encoding: string,
  ) {}

  /** One or more lines, with their ends. It waits for no more than one. */
  next(): Chunk | undefined {
    if (this.isFirst) this.readByteOrderMark();
    let length = this.wholeLines(0);
    while (length === 0 && !this.ended) {
      const searched = this.end - this.start;
      this.readMore();
      length = this.wholeLines(searched);
    }
    if (length === 0 && this.isFirst) this.lineEnd = "\r";
    this.isFirst = false;
    const bytes = this.buffer.subarray(this.start, length > 0 ? this.start + length : this.end);
    this.start += bytes.length;
    if (bytes.length === 0) return undefined;
    const text = this.decode(bytes, true);
    if (text === undefined) return this.repair(bytes);
    return { text, bytes: this.encoding === "utf-8" ? bytes : undefined, damaged: [] };
  }

  private decode(bytes: Uint8Array, fatal: boolean): string | undefined {
    willAllocate(sizeOfText(bytes));
    let text: string;
    try {
      // With `ignoreBOM`, some releases of Node drop a first `ÿ` of that encoding.
      const ignoreBOM = this.encoding !== "windows-1252";
      text = new TextDecoder(this.encoding, { fatal, ignoreBOM }).decode(bytes);
    } catch (thrown) {
      if (fatal && thrown instanceof TypeError) return undefined;
      throw new RangeError("the line is too long for a string");
    }
    return this.encoding === "windows-1252" ? inSlices(text, mendWindows1252) : text;
  }

  private repair(bytes: Uint8Array): Chunk {
    const text = this.decode(bytes, false) as string;
    // Once each true U+FFFD has become U+FFFC, those that decoding still gives are the damage.
    const { unit } = this;
    const spelling =
      unit === 1 ? [0xef, 0xbf, 0xbd] : this.isBigEndian ? [0xff, 0xfd] : [0xfd, 0xff];
    const lowest = unit === 1 ? 2 : Number(this.isBigEndian);
    let marked = text;
    for (let at = 0; at < bytes.length; at += unit) {
      if (bytes[at] !== spelling[0] || spelling.some((byte, n) => bytes[at + n] !== byte)) continue;
      bytes[at + lowest]--;
      marked = "";
    }
    marked ||= this.decode(bytes, false) as string;
    const damaged: number[] = [];
    for (let at = marked.indexOf("\ufffd"); at >= 0; at = marked.indexOf("\ufffd", at + 1)) {
      if (marked[at - 1] !== "\ufffd") append(damaged, at);
    }
    return { text, bytes: undefined, damaged };
  }

  private endsLine(bytes: Uint8Array, at: number): boolean {
    const code = this.lineEnd === "\n" ? 10 : 13;
    if (this.unit === 1) return bytes[at] === code;
    const low = Number(this.isBigEndian);
    return bytes[at + low] === code && bytes[at + 1 - low] === 0;
  }

  /** The length of all whole lines, given that none ends within `searched` bytes. */
  private wholeLines(searched: number): number {
    const { buffer, start, end, unit } = this;
    const least = searched - (searched % unit);
    for (let length = end - start - ((end - start) % unit); length > least; length -= unit) {
      if (this.endsLine(buffer, start + length - unit)) return length;
    }
    return 0;
  }

  private readByteOrderMark(): void {
    // Waits for more only if what has come could be the start of a mark.
    const undecided = (): boolean =>
      this.end === 0 || (this.buffer[0] >= 0xef && this.end < (this.buffer[0] === 0xef ? 3 : 2));
    while (undecided() && !this.ended) this.readMore();
    const first = this.buffer.subarray(0, this.end);
    const announced = detectEncoding(first);
    if (announced !== "utf-8") this.start = this.unit = 2;
    else if (first[0] === 0xef && first[1] === 0xbb && first[2] === 0xbf) this.start = 3;
    if (this.start > 0) this.encoding = announced;
    this.isBigEndian = announced === "utf-16be";
  }

  private readMore(): void {
    const { buffer, start, end } = this;
    if (start > 0) buffer.copyWithin(0, start, end);
    this.start = 0;
    this.end -= start;
    if (this.end === buffer.length) {
      this.buffer = new Uint8Array(2 * buffer.length);
      this.buffer.set(buffer);
    }
    const count = this.source.read(this.buffer.subarray(0, this.end + CHUNK_BYTES), this.end);
    payForText(count);
    this.end += count;
    this.ended = count === 0;
  }
}
