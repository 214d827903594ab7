// The REPL's line editing in a terminal: prompts, history, completion and Ctrl-C.
import { readdirSync } from "node:fs";
import { type CompleterResult, createInterface, type Interface } from "node:readline";
import { FORMULA_WORDS, RESERVED_NAMES } from "../../tools/help.js";
import { COMMAND_NAMES } from "../../tools/repl/commands.js";
import { EntryReader } from "../../tools/repl/entries.js";
import { scanToEnd, wordAtEnd } from "../../tools/typing.js";
import { packageVersion } from "../package.js";
import { HISTORY_SIZE, History, ifPossible } from "./history.js";

/** What the prompt needs of whoever evaluates. */
export interface Evaluating {
  interrupt(): void;
  namesFrom(prefix: string): Promise<string[]>;
}

function pathsNear(path: string): string[] {
  const folder = path.replace(/[^/]*$/, "");
  return (ifPossible(() => readdirSync(folder || ".", { withFileTypes: true })) ?? [])
    .filter(
      (entry) => !entry.name.startsWith(".") && (entry.isDirectory() || /\.gg$/i.test(entry.name)),
    )
    .map((entry) => folder + entry.name + (entry.isDirectory() ? "/" : ""));
}

export class Prompt {
  private readonly reader: EntryReader = new EntryReader();
  private readonly history: History = new History();
  private readonly editor: Interface;
  /** Made at once, so that it keeps what is typed before the first prompt. */
  private readonly lines: AsyncIterableIterator<string>;
  private waiting: boolean = false;
  private closed: boolean = false;

  constructor(private readonly evaluating: Evaluating) {
    this.editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      history: this.history.shown,
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, result: CompleterResult) => void): void => {
        this.complete(line).then((result) => done(null, result));
      },
    });
    this.lines = this.editor[Symbol.asyncIterator]();
    this.editor.on("history", () => this.history.dropLooseLines());
    this.editor.on("SIGINT", () => this.cancel());
    this.editor.on("close", () => {
      this.closed = true;
    });
    process.stdout.write(`Ginger ${packageVersion()}. Type :help for help.\n`);
  }

  async *entries(): AsyncIterable<string> {
    this.ask();
    for await (const line of this.lines) {
      this.waiting = false;
      const entry = this.reader.add(line);
      if (entry !== undefined) {
        this.history.add(entry);
        yield entry;
      }
      this.ask();
    }
    process.stdout.write("\n");
  }

  close(): void {
    this.editor.close();
  }

  private ask(): void {
    if (this.closed) return;
    this.waiting = true;
    this.editor.setPrompt(this.reader.isOpen ? "... " : "gg> ");
    this.editor.prompt(true);
  }

  private cancel(): void {
    if (!this.waiting) {
      this.evaluating.interrupt();
      return;
    }
    const abandoned = this.reader.take();
    this.history.add(abandoned);
    const hadText = abandoned !== "" || this.editor.line !== "";
    this.editor.write(null, { ctrl: true, name: "e" });
    process.stdout.write(hadText ? "^C\n" : "^C\n(Ctrl-D or :quit leaves)\n");
    this.editor.write(null, { ctrl: true, name: "u" });
    this.ask();
  }

  private async complete(line: string): Promise<CompleterResult> {
    const among = (choices: readonly string[], start: string): CompleterResult => [
      choices.filter((choice) => choice.startsWith(start)).sort(),
      start,
    ];
    if (/^:\w*$/.test(line)) return among(COMMAND_NAMES, line);
    const path = /^:l\w*\s+(.*)$/.exec(line)?.[1];
    if (path !== undefined) return among(pathsNear(path), path);
    const { isInFormula, isInText } = scanToEnd(this.reader.textWith(line));
    const word = wordAtEnd(line, isInFormula);
    if (word === "" || isInText) return [[], ""];
    if (/^:h/.test(line)) return among([...RESERVED_NAMES, ...FORMULA_WORDS], word);
    const reserved = isInFormula ? FORMULA_WORDS : RESERVED_NAMES;
    return among([...new Set([...reserved, ...(await this.evaluating.namesFrom(word))])], word);
  }
}
