// Gathers lines into entries. An entry goes on while a bracket is open, or after `<` or `=`.
import { codeOf } from "../typing.js";

/** The entry as one line that means the same. The comments of several lines have to go. */
export function onOneLine(entry: string): string {
  if (!entry.includes("\n")) return entry;
  const code = entry.replace(/("(?:[^"\\\n]|\\.)*"?)|\*[^\n]*/g, "$1");
  const lines = code.split("\n").map((line) => line.trim());
  return lines.filter(Boolean).join(" ");
}

export class EntryReader {
  private lines: string[] = [];
  private depth: number = 0;
  private dangling: boolean = false;

  /** Whether an entry has begun. */
  get isOpen(): boolean {
    return this.lines.length > 0;
  }

  /** The entry, if this line completes one. */
  add(line: string): string | undefined {
    const code = codeOf(line).trim();
    if (code === "" && !this.isOpen) return undefined;
    // These commands take a path or a name, in which a bracket opens nothing.
    if (!this.isOpen && /^:(?![tg])/.test(code)) return line;
    this.lines.push(line);
    for (const character of code) {
      if ("([{".includes(character)) this.depth++;
      else if (")]}".includes(character)) this.depth--;
    }
    if (code !== "") this.dangling = code.endsWith("<") || code.endsWith("=");
    return this.depth > 0 || this.dangling ? undefined : this.take();
  }

  /** What has been gathered, complete or not. */
  take(): string {
    const entry = this.lines.join("\n");
    this.lines = [];
    this.depth = 0;
    this.dangling = false;
    return entry;
  }
}
