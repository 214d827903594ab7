import { displayWidth } from "../../gg/diagnostic.js";
import { GingerError } from "../../gg/error.js";
import { MAX_SOURCE_SIZE } from "../../gg/limits.js";

export const WIDTH = 80;
export const INDENT = 4;

const UTF8: InstanceType<typeof TextEncoder> = new TextEncoder();

/** Formatted text, written a line at a time. */
export class Page {
  /** Of the line being written. */
  indent: number = 0;
  private readonly lines: string[] = [];
  private line: string = "";
  private column: number = 0;
  private size: number = 0;

  /** `name` is what an error calls the text. */
  constructor(private readonly name: string) {}

  /** How many columns the line has left. */
  get room(): number {
    return WIDTH - this.column;
  }

  write(text: string): void {
    this.line += text;
    this.column += displayWidth(text);
  }

  /** Starts a line. The page itself never starts with an empty one. */
  newLine(indent: number, afterBlankLine: boolean = false): void {
    if (this.line !== "") {
      const line = `${" ".repeat(this.indent)}${this.line}\n${afterBlankLine ? "\n" : ""}`;
      this.lines.push(line);
      this.size += UTF8.encode(line).length;
    }
    if (this.size > MAX_SOURCE_SIZE) {
      const message = `formatted, ${this.name} would pass ${MAX_SOURCE_SIZE >> 20} MiB, the limit for a source file`;
      throw new GingerError({ code: "limit", message });
    }
    this.line = "";
    this.indent = this.column = indent;
  }

  finish(): string {
    this.newLine(0);
    return this.lines.join("");
  }
}
