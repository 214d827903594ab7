// The `--input` modes of `ginger eval`.
import type { InputMode } from "../../core/modes.js";
import { readData } from "../../vm/formats/data.js";
import { readJson } from "../../vm/formats/json-read.js";
import { badInput } from "../../vm/runtime/failure.js";
import { textOf, trim } from "../../vm/runtime/strings.js";
import {
  computed,
  type List,
  lazyList,
  listOf,
  Producer,
  type RuntimeValue,
  tupleOf,
} from "../../vm/runtime/values.js";
import { StdinLines } from "./stdin-lines.js";

class LineList extends Producer {
  private readonly lines: StdinLines = new StdinLines();

  /** `parse` gives nothing for a line that is to be skipped. */
  constructor(private readonly parse: (line: string, number: number) => RuntimeValue | undefined) {
    super();
  }

  get harmless(): boolean {
    return false;
  }

  fill(cell: List): List {
    for (let line = this.lines.next(); line !== undefined; line = this.lines.next()) {
      const end = line.endsWith("\r\n") ? -2 : line.endsWith("\n") ? -1 : line.length;
      const element = this.parse(line.slice(0, end), this.lines.count);
      if (element !== undefined) return computed(cell, element, lazyList(this));
    }
    return computed(cell, null, null);
  }
}

function jsonLine(line: string, number: number): RuntimeValue | undefined {
  return trim(line) === "" ? undefined : readJson(line, number);
}

const STDIN_MODES: Partial<Record<InputMode, () => RuntimeValue>> = {
  gg: () => readData(new StdinLines().rest(), "stdin", false),
  text: () => textOf(new StdinLines().rest()),
  json: () => readJson(new StdinLines().rest()),
  lines: () => lazyList(new LineList(textOf)),
  jsonl: () => lazyList(new LineList(jsonLine)),
};

/** The program's `!in`. */
export function readInput(mode: InputMode | undefined, values: readonly string[]): RuntimeValue {
  if (!mode) return tupleOf(values.map((text, at) => readData(text, `argument ${at + 1}`, true)));
  if (mode === "args") return listOf(values.map(textOf));
  if (values.length > 0) badInput(`the input mode ${mode} reads stdin, so it takes no VALUE`);
  return (STDIN_MODES[mode] ?? badInput(`eval cannot read ${mode}`))();
}
