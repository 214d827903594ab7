// Looks at text that is still being typed, and so need not parse.
import { stringEnd } from "../gg/tokens.js";

/** A bracket, a hole or a template that is open. */
interface Opening {
  readonly closer: string;
  readonly holds: "graph" | "formula" | "text";
}

export interface ScannedLine {
  /** The line up to its comment. */
  readonly code: string;
  /** Whether it ends in a comment, a string or the text of a template. */
  readonly endsInText: boolean;
}

/** Tells code from comments and strings, a line at a time. In a formula, `*` starts no comment. */
export class Scanner {
  private readonly open: Opening[] = [];

  get isInFormula(): boolean {
    return this.open.at(-1)?.holds === "formula";
  }

  get depth(): number {
    return this.open.length;
  }

  /** What would close all that is open, innermost first. */
  get closers(): string {
    return this.open.reduce((inner, { closer }) => closer + inner, "");
  }

  scan(line: string): ScannedLine {
    for (let at = 0; at < line.length; at++) {
      if (this.isInTemplate) {
        at = this.scanText(line, at);
      } else if (line[at] === "*" && !this.isInFormula) {
        return { code: line.slice(0, at), endsInText: true };
      } else if (line[at] === '"') {
        at = stringEnd(line, at);
        if (at === line.length) return { code: line, endsInText: true };
      } else {
        at = this.scanCode(line, at);
      }
    }
    // Only a hole takes a template past its line.
    const endsInText = this.isInTemplate;
    if (endsInText) this.open.pop();
    return { code: line, endsInText };
  }

  private get isInTemplate(): boolean {
    return this.open.at(-1)?.holds === "text";
  }

  /** Like `scanCode`, it gives the offset of the last character that it took. */
  private scanText(line: string, at: number): number {
    if (line[at] === "\\" || line.startsWith("{{", at)) return at + 1;
    if (line[at] === "{") this.open.push({ closer: "}", holds: "formula" });
    if (line[at] === '"') this.open.pop();
    return at;
  }

  private scanCode(line: string, at: number): number {
    const { open } = this;
    const character = line[at];
    if (character === "$" && (line[at + 1] === "(" || line[at + 1] === '"')) {
      const isFormula = line[at + 1] === "(";
      open.push(isFormula ? { closer: ")", holds: "formula" } : { closer: '"', holds: "text" });
      return at + 1;
    }
    const closer = ")]}"["([{".indexOf(character)];
    if (closer) open.push({ closer, holds: this.isInFormula ? "formula" : "graph" });
    // A formula that was left open must not swallow the comments of the rest of the file.
    const closes = ")]}".includes(character);
    if (closes || character === ";") {
      while (open.length > 0 && open.at(-1)?.holds !== "graph") {
        if (open.pop()?.closer === character) return at;
      }
    }
    if (closes) open.pop();
    return at;
  }
}

/** How things stand at the end of `text`. */
export function scanToEnd(text: string): {
  readonly closers: string;
  readonly isInFormula: boolean;
  readonly isInText: boolean;
} {
  const scanner = new Scanner();
  let isInText = false;
  for (const line of text.split(/[\r\n]/)) isInText = scanner.scan(line).endsInText;
  return { closers: scanner.closers, isInFormula: scanner.isInFormula, isInText };
}

/** The part of a name or a path that ends `text`. After `f(x).` or a lone `.`, it starts with `.`. */
export function wordAtEnd(text: string, isInFormula: boolean): string {
  const end = text.slice(-200).replaceAll("...", " ");
  const code = isInFormula ? end.replaceAll("!", " ") : end;
  return /[\p{L}\p{M}!_.][\p{L}\p{M}!_0-9.]*$/u.exec(code)?.[0] ?? "";
}
