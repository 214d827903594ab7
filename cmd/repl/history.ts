// The entries of this session and of earlier ones. Each is one line, which the editor can edit.
import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { onOneLine } from "../../tools/repl/entries.js";

export const HISTORY_SIZE = 1000;

/** History and completion are courtesies: a file that cannot be had must not stop the REPL. */
export function ifPossible<T>(operation: () => T): T | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

function historyFile(): string {
  return process.env.GINGER_HISTORY ?? join(homedir(), ".ginger_history");
}

export class History {
  /** The newest first. */
  private readonly entries: string[];
  /** The line editor's copy, to which it adds every line that is typed. */
  readonly shown: string[];

  constructor() {
    const saved = ifPossible(() => readFileSync(historyFile(), "utf8")) ?? "";
    this.entries = saved.split("\n").filter(Boolean).slice(-HISTORY_SIZE).reverse();
    this.shown = [...this.entries];
  }

  add(entry: string): void {
    const line = onOneLine(entry);
    if (line.trim() === "") return;
    ifPossible(() => appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 }));
    if (line !== this.entries[0]) this.entries.unshift(line);
    this.entries.splice(HISTORY_SIZE);
    this.dropLooseLines();
  }

  dropLooseLines(): void {
    this.shown.splice(0, this.shown.length, ...this.entries);
  }
}
