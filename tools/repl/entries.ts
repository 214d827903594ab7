// Gathers lines into entries. One goes on while a bracket is open, or after `<`, `=` or `=>`.
import { Scanner } from "../typing.js";

/** The entry as one line that means the same. The comments of several lines have to go. */
export function onOneLine(entry: string): string {
  if (!entry.includes("\n")) return entry;
  const scanner = new Scanner();
  const lines = entry.split("\n").map((line) => scanner.scan(line).code.trim());
  return lines.filter(Boolean).join(" ");
}

export class EntryReader {
  private lines: string[] = [];
  private scanner: Scanner = new Scanner();
  private dangling: boolean = false;

  /** Whether an entry has begun. */
  get isOpen(): boolean {
    return this.lines.length > 0;
  }

  /** The entry so far, with a line that is still being typed. */
  textWith(line: string): string {
    return [...this.lines, line].join("\n");
  }

  /** The entry, if this line completes one. */
  add(line: string): string | undefined {
    // These commands take a path or a name, in which a bracket opens nothing.
    if (!this.isOpen && /^\s*:(?![tg])/.test(line)) return line;
    const scanned = this.scanner.scan(line);
    const code = scanned.code.trim();
    if (code === "" && !this.isOpen) return undefined;
    this.lines.push(line);
    const isInString = scanned.endsInText && scanned.code === line;
    if (code !== "") this.dangling = !isInString && /(<|=>?)$/.test(code);
    return this.scanner.depth > 0 || this.dangling ? undefined : this.take();
  }

  /** What has been gathered, complete or not. */
  take(): string {
    const entry = this.lines.join("\n");
    this.lines = [];
    this.scanner = new Scanner();
    this.dangling = false;
    return entry;
  }
}
