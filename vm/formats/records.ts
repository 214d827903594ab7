// A run's input: the one value of a file, or the records of several in turn.
import { INPUT_MESSAGES, MOST_SKIPS_REPORTED, worded } from "../../core/contract/input-messages.js";
import type { RecordMode, WholeMode } from "../../core/contract/modes.js";
import { own } from "../../gg/own.js";
import { Failure } from "../runtime/control/failure.js";
import { textOf } from "../runtime/text/strings.js";
import {
  computed,
  type List,
  lazyList,
  Producer,
  type RuntimeValue,
  type Text,
} from "../runtime/values.js";
import { CsvReader } from "./csv-read.js";
import { readData } from "./data.js";
import type { ByteSource } from "./decoder.js";
import { JsonDocument, JsonDocuments, JsonLines } from "./json-input.js";
import type { Reading, RecordReader } from "./reading.js";
import { TextWindow } from "./text-window.js";

export class Lines implements RecordReader {
  constructor(private readonly window: TextWindow) {}

  next(): Text | undefined {
    const { window } = this;
    if (!window.hasMore()) return undefined;
    const end = window.takeLine();
    window.checkBytes();
    return window.textOf(window.text.slice(window.start, end));
  }
}

function open(source: ByteSource, { options }: Reading): TextWindow {
  const window = new TextWindow(source, options);
  window.skipLines(own(options, "skipLines") ?? 0);
  return window;
}

function allText(window: TextWindow): string {
  window.takeAll();
  return window.text.slice(window.at);
}

export function readWhole(mode: WholeMode, source: ByteSource, reading: Reading): RuntimeValue {
  const window = open(source, reading);
  switch (mode) {
    case "gg":
      return readData(allText(window), source.name, false);
    case "text":
      return textOf(allText(window));
    case "json":
      return new JsonDocument(window, reading).read();
  }
}

function readerFor(mode: RecordMode, window: TextWindow, reading: Reading): RecordReader {
  switch (mode) {
    case "lines":
      return new Lines(window);
    case "jsonl":
      return new JsonLines(window, reading);
    case "jsons":
      return new JsonDocuments(window, reading);
    case "csv":
      return new CsvReader(window, undefined);
    case "tsv":
      return new CsvReader(window, "\t");
  }
}

/** The records that `--skip-errors` leaves out. */
export class Skips {
  private count: number = 0;

  constructor(private readonly report: (line: string) => void) {}

  add(describe: () => string): void {
    if (++this.count <= MOST_SKIPS_REPORTED) this.report(describe());
  }

  finish(): void {
    const words = this.count === 1 ? "record was" : "records were";
    if (this.count > 0) this.report(worded(INPUT_MESSAGES.skippedCount, this.count, words).text);
  }
}

export class Records {
  private window: TextWindow | undefined = undefined;
  private reader: RecordReader | undefined = undefined;
  private opened: number = 0;

  constructor(
    private readonly mode: RecordMode,
    private readonly sources: readonly ByteSource[],
    private readonly reading: Reading,
    private readonly skips: Skips | undefined,
  ) {}

  next(): RuntimeValue | undefined {
    for (;;) {
      try {
        const record = this.reader?.next();
        if (record !== undefined || this.opened === this.sources.length) return record;
        this.window = open(this.sources[this.opened++], this.reading);
        this.reader = readerFor(this.mode, this.window, this.reading);
      } catch (thrown) {
        if (!this.skips || !(thrown instanceof Failure) || thrown.fault.code !== "input")
          throw thrown;
        this.skips.add(() => worded(INPUT_MESSAGES.skippedInput, thrown.fault.text).text);
      }
    }
  }

  /** The line and the file of the latest record. */
  where(): [number, string] {
    const window = this.window as TextWindow;
    return [window.lineAt(window.start), window.name];
  }
}

class RecordList extends Producer {
  constructor(private readonly reader: RecordReader) {
    super();
  }

  get harmless(): boolean {
    return false;
  }

  fill(cell: List): List {
    const record = this.reader.next();
    return record === undefined
      ? computed(cell, null, null)
      : computed(cell, record, lazyList(this));
  }
}

export function listOfRecords(reader: RecordReader): List {
  return lazyList(new RecordList(reader));
}
